import { defineStore } from 'pinia'
import { ref, shallowRef, watch } from 'vue'
import { UNDO_MS } from '../../../engine/model/deletion.ts'
import type { EntryEdit, HistoryEntry, HistoryPage, RerunPlan, Trend } from '../../workbench/history/api.ts'
import { PAGE_SIZE } from '../history/listing.ts'
import { withTasks } from '../../../engine/model/task-blocks.ts'
import { host } from '../host.ts'
import { useActivity } from './activity.ts'
import { useComparisons } from './comparisons.ts'
import { useScreen } from './screen.ts'

export interface ChosenRun {
  entry: HistoryEntry
  variant: string
}

/** The saved comparisons, and what the user is doing with them. */
export const useHistory = defineStore('history', () => {
  const screen = useScreen()
  const activity = useActivity()
  const comparisons = useComparisons()
  const search = ref('')
  const showsDeleted = ref(false)
  const page = shallowRef<HistoryPage>()
  /** The first is the baseline. */
  const chosen = shallowRef<ChosenRun[]>([])
  /** The latest is last. */
  const deletions = shallowRef<{ entry: HistoryEntry; at: number }[]>([])
  const trend = shallowRef<Trend>()
  /** The entry that the trend was opened from. */
  const trendEntry = ref<string>()
  /** A run that waits for the user to agree. */
  const asking = shallowRef<{ id: string; plan: RerunPlan }>()
  let latestLoad = 0

  /** Not through `attempt`, which would clear a notice that the user has yet to read. */
  async function load(kept: HistoryEntry[], limit: number): Promise<void> {
    const ticket = ++latestLoad
    try {
      const request = { search: search.value, deleted: showsDeleted.value, offset: kept.length, limit }
      const { entries, hasMore } = await host.pageHistory(request)
      // What the command line has saved meanwhile pushes some entries onto the next page too.
      const ids = new Set(kept.map(({ id }) => id))
      if (ticket === latestLoad)
        page.value = { entries: [...kept, ...entries.filter(({ id }) => !ids.has(id))], hasMore }
    } catch (thrown) {
      screen.notice = { tone: 'danger', text: (thrown as Error).message }
      // A damaged history has just been replaced by what could be read of it.
      if ((thrown as Error).name === 'Mended') await load([], limit)
    }
  }

  const refresh = (): Promise<void> => load([], Math.max(PAGE_SIZE, page.value?.entries.length ?? 0))
  const loadMore = (): Promise<void> => load(page.value?.entries ?? [], PAGE_SIZE)
  // A new run would be missing from the trend. One of its own points, once read, leads back to it.
  watch(
    () => comparisons.current,
    (shown) => {
      if (!trend.value?.points.some(({ id }) => id === shown?.id)) trend.value = undefined
    },
  )
  watch([search, showsDeleted], () => load([], PAGE_SIZE))

  // By the clock, because a timer stands still while the machine sleeps.
  setInterval(() => {
    if (deletions.value.length > 0)
      deletions.value = deletions.value.filter(({ at }) => Date.now() - at < UNDO_MS)
  }, 1000)

  /** Gives whether it was done. */
  async function change(work: () => Promise<unknown>): Promise<boolean> {
    let isDone = false
    await screen.attempt(async () => {
      await work()
      isDone = true
    })
    await refresh()
    return isDone
  }

  function edit(changes: EntryEdit): Promise<boolean> {
    return change(() => host.editEntry(changes))
  }

  async function remove(entry: HistoryEntry): Promise<void> {
    await change(async () => {
      await host.deleteEntries({ ids: [entry.id] })
      deletions.value = [...deletions.value, { entry, at: Date.now() }]
      chosen.value = chosen.value.filter((run) => run.entry.id !== entry.id)
    })
  }

  async function restore(id: string): Promise<void> {
    await change(async () => {
      // Opening its export, or the command line, may have brought it back already.
      if (!(await host.getEntry({ id }))) await host.restoreEntries({ ids: [id] })
      deletions.value = deletions.value.filter(({ entry }) => entry.id !== id)
    })
  }

  function isChosen(id: string, variant: string): boolean {
    return chosen.value.some((run) => run.entry.id === id && run.variant === variant)
  }

  function toggle(entry: HistoryEntry, variant: string): void {
    chosen.value = isChosen(entry.id, variant)
      ? chosen.value.filter((run) => run.entry.id !== entry.id || run.variant !== variant)
      : [...chosen.value, { entry, variant }]
  }

  async function compareChosen(): Promise<void> {
    const runs = chosen.value.map(({ entry, variant }) => ({ id: entry.id, variant }))
    await activity.perform(async () => comparisons.show(await host.compareRuns({ runs })))
  }

  async function open(id: string): Promise<void> {
    await screen.attempt(async () =>
      comparisons.show(withTasks(await host.getComparison({ id, keepsBlocks: true }))),
    )
  }

  async function openExport(path: string): Promise<void> {
    await activity.perform(async () => comparisons.show(await host.openExport({ path })))
  }

  async function showTrend(id: string): Promise<void> {
    await screen.attempt(async () => {
      trend.value = await host.getTrend({ id })
      trendEntry.value = id
    })
  }

  async function runAgain(id: string): Promise<void> {
    await activity.perform(async () => {
      const plan = await host.planRerun({ id })
      if (plan.cautions.length > 0 || plan.missingData) asking.value = { id, plan }
      else if (!activity.cancelled)
        comparisons.show(
          await activity.measuring(() => host.rerun({ id }), { name: plan.sources[0]?.name, variants: [] }),
        )
    })
  }

  async function runAgreed(id: string, data?: string): Promise<void> {
    const name = asking.value?.plan.sources[0]?.name
    await activity.perform(async () =>
      comparisons.show(
        await activity.measuring(() => host.rerun({ id, agreed: true, data }), { name, variants: [] }),
      ),
    )
  }

  return {
    search,
    showsDeleted,
    page,
    chosen,
    deletions,
    trend,
    trendEntry,
    asking,
    refresh,
    loadMore,
    edit,
    remove,
    restore,
    isChosen,
    toggle,
    compareChosen,
    open,
    openExport,
    showTrend,
    runAgain,
    runAgreed,
  }
})

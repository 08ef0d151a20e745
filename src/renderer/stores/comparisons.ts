import { defineStore } from 'pinia'
import { shallowRef } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { CompareRequest, SweepRequest } from '../../../engine/model/request.ts'
import { host } from '../host.ts'
import { useActivity } from './activity.ts'
import { useDraft } from './draft.ts'
import { useScreen } from './screen.ts'

/** The comparison on show, and those in the history. */
export const useComparisons = defineStore('comparisons', () => {
  const screen = useScreen()
  const activity = useActivity()
  const draft = useDraft()
  // Shallow, because a comparison never changes and can hold a hundred thousand tasks.
  const current = shallowRef<Comparison>()
  const history = shallowRef<Awaited<ReturnType<typeof host.listHistory>>>()

  function show(comparison: Comparison): void {
    current.value = comparison
    screen.view = 'comparison'
  }

  async function measure(
    path: string | undefined,
    read: typeof draft.readJob,
    call: (request: CompareRequest) => Promise<Comparison>,
  ): Promise<void> {
    if (!path) return
    await activity.perform(async () => {
      activity.jobOutput = ''
      // The user edits the job elsewhere, so its source and variants may have changed since it was opened.
      await read(path)
      // Until now the workbench had nothing to cancel.
      if (activity.cancelled) return
      show(await call(draft.request(path)))
    })
  }

  async function run(path = draft.job?.path, read = draft.readJob): Promise<void> {
    await measure(path, read, (request) =>
      draft.job?.isScript ? host.profileScripts(draft.scriptsRequest(request.job)) : host.compare(request),
    )
  }

  async function sweep(over: SweepRequest['over']): Promise<void> {
    await measure(draft.job?.path, draft.readJob, (request) => host.sweep({ ...request, over }))
  }

  async function runExample(path: string): Promise<void> {
    await run(path, draft.readExample)
  }

  async function importLogs(paths: string[]): Promise<void> {
    await activity.perform(async () => show(await host.importLogs({ paths })))
  }

  async function chooseLogs(folders: boolean): Promise<void> {
    await screen.attempt(async () => {
      const paths = await host.chooseLogs({ folders })
      if (paths.length > 0) await importLogs(paths)
    })
  }

  async function loadHistory(): Promise<void> {
    await screen.attempt(async () => {
      history.value = await host.listHistory()
    })
  }

  async function open(id: string): Promise<void> {
    await screen.attempt(async () => show(await host.getComparison({ id })))
  }

  async function exportCurrent(): Promise<void> {
    await screen.attempt(async () => {
      if (!current.value) throw new Error('There is nothing to export. Run a job, or open one from History.')
      const { id, job } = current.value
      const path = await host.chooseExportPath({
        name: `${job?.name.replace(/\.\w+$/, '') ?? 'partscope'}-report`,
      })
      if (!path) return
      await host.exportComparison({ id, path })
      screen.notice = { tone: 'good', text: `Exported to ${path}` }
    })
  }

  return {
    current,
    show,
    history,
    run,
    sweep,
    runExample,
    importLogs,
    chooseLogs,
    loadHistory,
    open,
    exportCurrent,
  }
})

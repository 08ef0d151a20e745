import { defineStore } from 'pinia'
import { ref, shallowRef } from 'vue'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { CompareRequest, SweepRequest } from '../../../engine/model/request.ts'
import { host } from '../host.ts'
import { useActivity } from './activity.ts'
import { useDraft } from './draft.ts'
import { useEditor } from './editor.ts'
import { useScreen } from './screen.ts'

/** The comparison on show, and the ways to make one. */
export const useComparisons = defineStore('comparisons', () => {
  const screen = useScreen()
  const activity = useActivity()
  const draft = useDraft()
  const editor = useEditor()
  // Shallow, because a comparison never changes and can hold a hundred thousand tasks.
  const current = shallowRef<Comparison>()
  /** From the moment that a run is asked for, which is before it is measuring. */
  const isRunning = ref(false)

  const waitingExample = ref<string>()

  function show(comparison: Comparison): void {
    current.value = comparison
    screen.view = 'comparison'
  }

  async function measure(
    call: (request: CompareRequest) => Promise<Comparison>,
    open?: () => Promise<void>,
  ): Promise<void> {
    if (!open && !draft.job) return
    const work = async (): Promise<void> => {
      await open?.()
      const { path, source } = await editor.fileToRun()
      if (draft.obstacle) throw new Error(draft.obstacle)
      // Until now the workbench had nothing to cancel.
      if (activity.cancelled) return
      const { view } = screen
      const subject = { name: draft.job?.name, variants: draft.variants }
      try {
        show(await activity.measuring(() => call({ ...draft.request(path), source }), subject))
      } catch (error) {
        if (screen.view === 'comparison') screen.view = view
        editor.noteRefusal((error as Error).message)
        throw error
      }
    }
    await activity.perform(async () => {
      isRunning.value = true
      await work().finally(() => (isRunning.value = false))
    })
  }

  /** Runs the job in the editor, or else the one at `path`. */
  async function run(path?: string, read = draft.readJob): Promise<void> {
    await measure(
      (request) =>
        draft.job?.isScript ? host.profileScripts(draft.scriptsRequest(request.job)) : host.compare(request),
      path === undefined ? undefined : () => read(path),
    )
  }

  async function sweep(over: SweepRequest['over']): Promise<void> {
    await measure((request) => host.sweep({ ...request, over }))
  }

  /** An example brings its own data, so the user is asked before it takes the place of theirs. */
  async function runExample(path: string): Promise<void> {
    const mustAsk = draft.dataset !== undefined && waitingExample.value !== path
    waitingExample.value = mustAsk ? path : undefined
    if (!mustAsk) await run(path, draft.readExample)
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

  return {
    current,
    isRunning,
    show,
    run,
    sweep,
    runExample,
    waitingExample,
    importLogs,
    chooseLogs,
  }
})

// The engine's parts are imported when first called, so that a command loads only what it uses.
import type { Comparison } from '../../engine/model/comparison.ts'
import { InputError } from '../../engine/model/errors.ts'
import type { Runtime, Watch } from '../../engine/runtime.ts'
import type { WorkbenchCalls, WorkbenchEvent } from './api.ts'
import { listExamples } from './examples.ts'
import { exportFile } from './export-file.ts'
import { withoutSamples } from './exporters/samples.ts'
import { History } from './history/history.ts'
import { reasonOf } from './reason.ts'

export type Workbench = WorkbenchCalls & { close(): void }

export function createWorkbench(runtime: Runtime, emit: (event: WorkbenchEvent) => void): Workbench {
  const history = new History(runtime.homeFolder)
  let cancellation = new AbortController()
  let profiling = new AbortController()
  let isComparing = false
  /** Kept so that it can be shown and exported even when it is not in the history. */
  let latest: Comparison | undefined

  function watch(): Watch {
    return {
      signal: cancellation.signal,
      onProgress: (progress) => emit({ type: 'progress', progress }),
      onJobOutput: (text) => emit({ type: 'jobOutput', text }),
    }
  }

  function cancel(): void {
    cancellation.abort()
    cancellation = new AbortController()
  }

  async function saveOrWarn(comparison: Comparison): Promise<Comparison> {
    try {
      await history.save(comparison)
      return comparison
    } catch (error) {
      const warning = `This comparison was not saved; export it to keep it. ${reasonOf(error)}`
      return { ...comparison, warnings: [...comparison.warnings, warning] }
    }
  }

  async function measuring(
    save: boolean,
    measure: (watching: Watch) => Promise<Comparison>,
  ): Promise<Comparison> {
    // Two at once would share the cores and spoil each other's times.
    if (isComparing) throw new InputError('A comparison is already running. Wait for it, or cancel it.')
    isComparing = true
    profiling.abort()
    try {
      const comparison = await measure(watch())
      latest = save ? await saveOrWarn(comparison) : comparison
      return latest
    } finally {
      isComparing = false
    }
  }

  async function find(id: string): Promise<Comparison> {
    return latest?.id === id ? latest : history.get(id)
  }

  return {
    listExamples: async () => listExamples(runtime.appFolder),

    async outlineJob({ path }) {
      const { outlineJob } = await import('../../engine/jobs/outline.ts')
      return outlineJob(path)
    },

    async openDataset(request) {
      // Taken before the import, so that a cancel during it counts.
      const watching = watch()
      const { openDataset, previewDataset } = await import('../../engine/open-dataset.ts')
      return previewDataset(await openDataset(request, runtime, watching))
    },

    async profileDataset(request) {
      profiling.abort()
      profiling = new AbortController()
      const watching: Watch = {
        signal: AbortSignal.any([cancellation.signal, profiling.signal]),
        onProgress: (progress) => emit({ type: 'progress', progress, ofProfile: true }),
      }
      const { profileDataset } = await import('../../engine/open-dataset.ts')
      return profileDataset(request, runtime, watching)
    },

    cancelProfile: async () => profiling.abort(),

    async generateDataset({ path, recipe }) {
      const watching = watch()
      const { generateDataset } = await import('../../engine/datasets/generator/generate-dataset.ts')
      await generateDataset(path, recipe, runtime, watching)
    },

    compare: ({ save = true, ...request }) =>
      measuring(save, async (watching) =>
        (await import('../../engine/compare.ts')).compare(request, runtime, watching),
      ),

    sweep: ({ save = true, ...request }) =>
      measuring(save, async (watching) =>
        (await import('../../engine/sweep.ts')).sweep(request, runtime, watching),
      ),

    importLogs: ({ paths, save = true }) =>
      measuring(save, async (watching) =>
        (await import('../../engine/import-logs.ts')).importLogs(paths, watching),
      ),

    profileScripts: ({ save = true, ...request }) =>
      measuring(save, async (watching) =>
        (await import('../../engine/spark/profile-scripts.ts')).profileScripts(request, runtime, watching),
      ),

    isEventLog: async ({ path }) =>
      (await import('../../engine/spark/event-log/read-logs.ts')).isEventLog(path),

    cancel: async () => cancel(),
    listHistory: () => history.list(),
    getComparison: ({ id }) => find(id),

    async exportComparison({ id, path, withSamples }) {
      const comparison = await find(id)
      await exportFile(withSamples ? comparison : withoutSamples(comparison), path, runtime.appFolder)
    },

    close() {
      cancel()
      history.close()
    },
  }
}

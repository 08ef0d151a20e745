// The engine's parts are imported when first called, so that a command loads only what it uses.
import type { Runtime } from '../../engine/runtime.ts'
import type { WorkbenchCalls, WorkbenchEvent } from './api.ts'
import { listExamples } from './examples.ts'
import { exportFile } from './export-file.ts'
import { withoutSamples } from './exporters/samples.ts'
import { historyCalls } from './history/calls.ts'
import { jobFileCalls } from './job-files/calls.ts'
import { Session } from './session.ts'

export type Workbench = WorkbenchCalls & { close(): void }

export function createWorkbench(runtime: Runtime, emit: (event: WorkbenchEvent) => void): Workbench {
  const session = new Session(runtime, emit)

  return {
    ...jobFileCalls(session),
    ...historyCalls(session),

    listExamples: async () => listExamples(runtime.appFolder),

    async openDataset(request) {
      // Taken before the import, so that a cancel during it counts.
      const watching = session.watch()
      const { openDataset, previewDataset } = await import('../../engine/open-dataset.ts')
      return previewDataset(await openDataset(request, runtime, watching))
    },

    async profileDataset(request) {
      const watching = session.watchProfile()
      const { profileDataset } = await import('../../engine/open-dataset.ts')
      return profileDataset(request, runtime, watching)
    },

    cancelProfile: async () => session.cancelProfile(),

    async generateDataset({ path, recipe }) {
      const watching = session.watch()
      const { generateDataset } = await import('../../engine/datasets/generator/generate-dataset.ts')
      await generateDataset(path, recipe, runtime, watching)
    },

    compare: ({ save = true, ...request }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/compare.ts')).compare(request, runtime, watching),
      ),

    sweep: ({ save = true, ...request }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/sweep.ts')).sweep(request, runtime, watching),
      ),

    importLogs: ({ paths, save = true }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/import-logs.ts')).importLogs(paths, watching),
      ),

    profileScripts: ({ save = true, ...request }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/spark/profile-scripts.ts')).profileScripts(request, runtime, watching),
      ),

    isEventLog: async ({ path }) =>
      (await import('../../engine/spark/event-log/read-logs.ts')).isEventLog(path),

    cancel: async () => session.cancel(),

    async exportComparison({ id, path, withSamples }) {
      const comparison = await session.find(id)
      await exportFile(withSamples ? comparison : withoutSamples(comparison), path, runtime.appFolder)
    },

    close() {
      session.cancel()
      session.history.close()
    },
  }
}

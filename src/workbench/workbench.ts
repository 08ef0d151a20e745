// The engine's parts are imported when first called, so that a command loads only what it uses.
import { join } from 'node:path'
import type { Comparison } from '../../engine/model/comparison.ts'
import { KeepAlive } from '../../engine/processes/keep-alive.ts'
import type { Runtime } from '../../engine/processes/runtime.ts'
import type { WorkbenchCalls, WorkbenchEvent } from './api.ts'
import { listExamples } from './examples.ts'
import { exporterFor, exportFile } from './export-file.ts'
import { type Exporter, exporters } from './exporters/list.ts'
import { withoutSamples } from './exporters/samples.ts'
import { historyCalls } from './history/calls.ts'
import { jobFileCalls } from './job-files/calls.ts'
import { PreferenceFile } from './preferences.ts'
import { Session } from './session.ts'
import { writeWhole } from './whole-file.ts'

export type Workbench = WorkbenchCalls & { close(): void }

interface HostOptions {
  /** Formats that only this host can make. */
  ownExporters?: Exporter[]
  /** For a host that runs many comparisons. */
  keepsSparkWarm?: boolean
}

export function createWorkbench(
  hostRuntime: Runtime,
  emit: (event: WorkbenchEvent) => void,
  { ownExporters = [], keepsSparkWarm }: HostOptions = {},
): Workbench {
  const keepAlive = keepsSparkWarm ? new KeepAlive((isWarm) => emit({ type: 'spark', isWarm })) : undefined
  const runtime = { ...hostRuntime, keepAlive }
  const session = new Session(runtime, emit)
  const preferences = new PreferenceFile(join(runtime.homeFolder, 'preferences.json'))
  const offered = [...exporters, ...ownExporters]

  async function toExport({ id, withSamples }: { id: string; withSamples?: boolean }): Promise<Comparison> {
    const comparison = await session.find(id)
    return withSamples ? comparison : withoutSamples(comparison)
  }

  return {
    ...jobFileCalls(session),
    ...historyCalls(session),

    listExamples: async () => listExamples(runtime.appFolder),

    async openDataset(request) {
      // Taken before the import, so that a cancel during it counts.
      const watching = session.watch()
      const { openDataset, previewDataset } = await import('../../engine/commands/open-dataset.ts')
      return previewDataset(await openDataset(request, runtime, watching))
    },

    async profileDataset(request) {
      const watching = session.watchProfile()
      const { profileDataset } = await import('../../engine/commands/open-dataset.ts')
      return profileDataset(request, runtime, watching)
    },

    cancelProfile: async () => session.cancelProfile(),

    async generateDataset({ path, recipe }) {
      const watching = session.watch()
      const { generateDataset } = await import('../../engine/commands/generate-dataset.ts')
      await generateDataset(path, recipe, runtime, watching)
    },

    compare: ({ save = true, ...request }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/commands/compare.ts')).compare(request, runtime, watching),
      ),

    sweep: ({ save = true, ...request }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/commands/sweep.ts')).sweep(request, runtime, watching),
      ),

    importLogs: ({ paths, save = true }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/commands/import-logs.ts')).importLogs(paths, watching),
      ),

    profileScripts: ({ save = true, ...request }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/commands/watch-programs.ts')).watchPrograms(request, runtime, watching),
      ),

    proposeRewrite: async ({ id, variant }) =>
      (await import('../../engine/commands/fix.ts')).proposeRewrite(await session.find(id), variant, runtime),

    fixProgram: ({ save = true, ...request }) =>
      session.measuring(save, async (watching) =>
        (await import('../../engine/commands/fix.ts')).fixProgram(request, runtime, watching),
      ),

    saveRewrite: async ({ files, path }) => (await import('./save-rewrite.ts')).saveRewrite({ files }, path),

    isEventLog: async ({ path }) =>
      (await (await import('../../engine/recordings/program/read-recording.ts')).isRecording(path)) ||
      (await import('../../engine/recordings/event-log/read-logs.ts')).isEventLog(path),

    saveWheel: async ({ folder }) => (await import('./wheel.ts')).saveWheel(runtime.appFolder, folder),

    cancel: async () => session.cancel(),
    isSparkWarm: async () => keepAlive?.isKeeping ?? false,
    checkSpark: async ({ sparkSubmit }) =>
      (await import('../../engine/commands/check-spark.ts')).checkSpark(sparkSubmit),
    getNotices: async () => (await import('./notices.ts')).readNotices(runtime.appFolder),
    stopSpark: async () => keepAlive?.stop(),

    exportComparison: async ({ path, ...which }) =>
      exportFile(await toExport(which), path, runtime.appFolder, offered),
    renderExport: async ({ name, ...which }) =>
      String(await exporterFor(name).render(await toExport(which), runtime.appFolder)),
    listExportFormats: async () => offered.map(({ render: _, ...format }) => format),
    saveImage: async ({ path, base64 }) => writeWhole(path, Buffer.from(base64, 'base64')),

    getPreferences: async () => preferences.read(),
    setPreferences: async (change) => preferences.change(change),

    close() {
      session.cancel()
      void keepAlive?.close()
      session.history.close()
    },
  }
}

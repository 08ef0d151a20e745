import { dialog, type BrowserWindow, type OpenDialogOptions } from 'electron'
import { basename, extname } from 'node:path'
import * as z from 'zod'
import type { DialogCalls, FileKind } from '../preload/bridge.ts'

export const dialogSchemas = {
  chooseFile: z.strictObject({ kind: z.enum(['dataset', 'folder', 'job', 'export']) }),
  chooseScripts: z.undefined(),
  chooseJobPath: z.strictObject({ name: z.string().min(1) }),
  chooseLogs: z.strictObject({ folders: z.boolean() }),
  chooseGeneratedPath: z.strictObject({ name: z.string().min(1) }),
  chooseExportPath: z.strictObject({ name: z.string().min(1) }),
}

const ON_SPARK = ['py', 'scala', 'java', 'jar']

const OPEN_OPTIONS: Record<FileKind | 'export', OpenDialogOptions> = {
  dataset: {
    title: 'Open a dataset',
    filters: [
      {
        name: 'Datasets',
        extensions: ['csv', 'tsv', 'txt', 'json', 'jsonl', 'ndjson', 'parquet', 'xlsx', 'gz'],
      },
      { name: 'All files', extensions: ['*'] },
    ],
  },
  // Only macOS has a dialog that takes either a file or a folder.
  folder: { title: 'Choose a folder', properties: ['openDirectory'] },
  export: {
    title: 'Open an exported comparison',
    filters: [{ name: 'Partscope JSON', extensions: ['json'] }],
  },
  job: {
    title: 'Open a job or a Spark program',
    filters: [{ name: 'Jobs and Spark programs', extensions: ['ts', 'mts', 'js', 'mjs', ...ON_SPARK] }],
  },
}

export function createDialogs(window: BrowserWindow): DialogCalls {
  async function save(title: string, name: string): Promise<string | undefined> {
    const extension = extname(name).slice(1)
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      defaultPath: basename(name),
      filters: [
        { name: extension.toUpperCase(), extensions: [extension] },
        { name: 'All files', extensions: ['*'] },
      ],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    return canceled ? undefined : filePath
  }

  return {
    async chooseFile({ kind }) {
      const choice = await dialog.showOpenDialog(window, { properties: ['openFile'], ...OPEN_OPTIONS[kind] })
      return choice.canceled ? undefined : choice.filePaths[0]
    },

    async chooseScripts() {
      const choice = await dialog.showOpenDialog(window, {
        title: 'Choose scripts to run beside this one',
        filters: [{ name: 'Spark programs', extensions: ON_SPARK }],
        properties: ['openFile', 'multiSelections'],
      })
      return choice.canceled ? [] : choice.filePaths
    },

    async chooseLogs({ folders }) {
      const choice = await dialog.showOpenDialog(window, {
        title: 'Open recordings or Spark event logs',
        properties: [folders ? 'openDirectory' : 'openFile', 'multiSelections'],
      })
      return choice.canceled ? [] : choice.filePaths
    },

    chooseJobPath: ({ name }) => save('Save the job', name),
    chooseGeneratedPath: ({ name }) => save('Save the generated dataset', name),
    chooseExportPath: ({ name }) => save('Export', name),
  }
}

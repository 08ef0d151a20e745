import { app, dialog, type BrowserWindow, type OpenDialogOptions } from 'electron'
import { existsSync } from 'node:fs'
import { basename, dirname, extname, join } from 'node:path'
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
        extensions: [
          'csv',
          'tsv',
          'txt',
          'json',
          'jsonl',
          'ndjson',
          'parquet',
          'xlsx',
          'avro',
          'orc',
          'gz',
          'zst',
          'bz2',
          'snappy',
          'lz4',
          'deflate',
        ],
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
  // Without a path, newer versions of Electron open every dialog in Downloads.
  let folder = app.getPath('home')

  async function open(options: OpenDialogOptions): Promise<string[]> {
    const { canceled, filePaths } = await dialog.showOpenDialog(window, {
      defaultPath: folder,
      properties: ['openFile'],
      ...options,
    })
    if (canceled) return []
    if (filePaths[0]) folder = dirname(filePaths[0])
    return filePaths
  }

  async function save(title: string, name: string): Promise<string | undefined> {
    const extension = extname(name).slice(1)
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      title,
      defaultPath: join(folder, basename(name)),
      filters: [
        { name: extension.toUpperCase(), extensions: [extension] },
        { name: 'All files', extensions: ['*'] },
      ],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    })
    if (canceled || !filePath) return undefined
    folder = dirname(filePath)
    return filePath
  }

  return {
    chooseFile: async ({ kind }) => (await open(OPEN_OPTIONS[kind]))[0],
    chooseScripts: () =>
      open({
        title: 'Choose scripts to run beside this one',
        filters: [{ name: 'Spark programs', extensions: ON_SPARK }],
        properties: ['openFile', 'multiSelections'],
      }),
    chooseLogs: ({ folders }) =>
      open({
        title: 'Open recordings or Spark event logs',
        properties: [folders ? 'openDirectory' : 'openFile', 'multiSelections'],
      }),
    chooseJobPath: ({ name }) => save('Save the job', name),
    chooseGeneratedPath: ({ name }) => save('Save the generated dataset', name),
    // The extension says which format is written, so a name that lacks the chosen one is given it.
    chooseExportPath: async function choose({ name }): Promise<string | undefined> {
      const ending = /(\.trace|\.speedscope)?\.\w+$/.exec(name)?.[0] ?? ''
      const path = await save('Export', name)
      if (!path || path.toLowerCase().endsWith(ending)) return path
      // The dialog has not asked whether to replace that file.
      return existsSync(path + ending) ? choose({ name: basename(path) + ending }) : path + ending
    },
  }
}

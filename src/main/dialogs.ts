import { dialog, type BrowserWindow, type OpenDialogOptions } from 'electron'
import { basename } from 'node:path'
import * as z from 'zod'
import type { DialogCalls, FileKind } from '../preload/bridge.ts'
import { exporters } from '../workbench/exporters/list.ts'

export const dialogSchemas = {
  chooseFile: z.strictObject({ kind: z.enum(['dataset', 'folder', 'job']) }),
  chooseScripts: z.undefined(),
  chooseJobPath: z.strictObject({ name: z.string().min(1) }),
  chooseLogs: z.strictObject({ folders: z.boolean() }),
  chooseGeneratedPath: z.strictObject({ name: z.string().min(1) }),
  chooseExportPath: z.strictObject({ name: z.string().min(1) }),
}

const OPEN_OPTIONS: Record<FileKind, OpenDialogOptions> = {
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
  folder: { title: 'Open a folder of part files', properties: ['openDirectory'] },
  job: {
    title: 'Open a job',
    filters: [{ name: 'TypeScript, JavaScript or Python', extensions: ['ts', 'mts', 'js', 'mjs', 'py'] }],
  },
}

export function createDialogs(window: BrowserWindow): DialogCalls {
  return {
    async chooseFile({ kind }) {
      const choice = await dialog.showOpenDialog(window, { properties: ['openFile'], ...OPEN_OPTIONS[kind] })
      return choice.canceled ? undefined : choice.filePaths[0]
    },

    async chooseScripts() {
      const choice = await dialog.showOpenDialog(window, {
        title: 'Choose scripts to run beside this one',
        filters: [{ name: 'Python', extensions: ['py'] }],
        properties: ['openFile', 'multiSelections'],
      })
      return choice.canceled ? [] : choice.filePaths
    },

    async chooseJobPath({ name }) {
      const choice = await dialog.showSaveDialog(window, {
        title: 'Save the job',
        defaultPath: basename(name),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      return choice.canceled ? undefined : choice.filePath
    },

    async chooseLogs({ folders }) {
      const choice = await dialog.showOpenDialog(window, {
        title: 'Open Spark event logs',
        properties: [folders ? 'openDirectory' : 'openFile', 'multiSelections'],
      })
      return choice.canceled ? [] : choice.filePaths
    },

    async chooseGeneratedPath({ name }) {
      const choice = await dialog.showSaveDialog(window, {
        title: 'Save the generated dataset',
        defaultPath: basename(name),
        filters: [{ name: 'CSV', extensions: ['csv'] }],
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      return choice.canceled ? undefined : choice.filePath
    },

    async chooseExportPath({ name }) {
      const filters = exporters.map(({ label, extension }) => ({
        name: label,
        extensions: [extension.replace(/^\./, '')],
      }))
      const choice = await dialog.showSaveDialog(window, {
        title: 'Export the comparison',
        defaultPath: `${basename(name)}.html`,
        // The first filter is the one selected, so it has to agree with the name on offer.
        filters: filters.toSorted((a, b) => +b.extensions.includes('html') - +a.extensions.includes('html')),
        properties: ['createDirectory', 'showOverwriteConfirmation'],
      })
      return choice.canceled ? undefined : choice.filePath
    },
  }
}

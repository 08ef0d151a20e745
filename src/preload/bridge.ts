// What the page can ask of its host. The page imports only the types here, so any host can stand behind them.
import type { Command } from '../renderer/window/commands.ts'
import type { WorkbenchCalls, WorkbenchEvent } from '../workbench/api.ts'
import type { Reply } from '../workbench/dispatch.ts'
import type { JsonText } from '../workbench/json-text.ts'

export const CALL_CHANNEL = 'partscope:call'
export const EVENT_CHANNEL = 'partscope:event'

export type FileKind = 'dataset' | 'folder' | 'job'

/** Each gives the chosen path, or nothing when the user backs out. */
export interface DialogCalls {
  chooseFile(argument: { kind: FileKind | 'export' }): Promise<string | undefined>
  chooseScripts(): Promise<string[]>
  /** Where to save a job. */
  chooseJobPath(argument: { name: string }): Promise<string | undefined>
  chooseLogs(argument: { folders: boolean }): Promise<string[]>
  chooseGeneratedPath(argument: { name: string }): Promise<string | undefined>
  chooseExportPath(argument: { name: string }): Promise<string | undefined>
}

export interface FolderListing {
  folder: string
  /** What goes before a name in it. */
  prefix: string
  parent: string
  /** Present when the path that was asked for is this file. */
  file?: string
  entries: { name: string; path: string; isFolder: boolean }[]
  unlisted: number
}

type Received<Call> = Call extends (argument: infer Argument) => Promise<JsonText<infer Value>>
  ? (argument: Argument) => Promise<Value>
  : Call

/** Only `serve` has `listFolder`, with which a browser's page makes its own dialogs. */
export type HostCalls = { [Name in keyof WorkbenchCalls]: Received<WorkbenchCalls[Name]> } & DialogCalls & {
    listFolder(argument: { path?: string }): Promise<FolderListing>
  }
export type HostEvent =
  WorkbenchEvent | { type: 'command'; command: Command } | { type: 'open'; paths: string[] }
export type { Command, Reply }

export interface Bridge {
  isBrowser?: true
  /** Gives a `Reply` as JSON. */
  call(name: string, argument: unknown): Promise<string>
  onEvent(listener: (event: HostEvent) => void): void
  /** Where a dropped file is on disk; empty if it is not. */
  pathOf(file: File): string
}

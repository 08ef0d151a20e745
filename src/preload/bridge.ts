// What the page can ask of its host. The page imports only the types here, so any host can stand behind them.
import type { WorkbenchCalls, WorkbenchEvent } from '../workbench/api.ts'

export const CALL_CHANNEL = 'partscope:call'
export const EVENT_CHANNEL = 'partscope:event'

export type FileKind = 'dataset' | 'folder' | 'job'

/** Each gives the chosen path, or nothing when the user backs out. */
export interface DialogCalls {
  chooseFile(argument: { kind: FileKind }): Promise<string | undefined>
  chooseScripts(): Promise<string[]>
  /** Where to save a job. */
  chooseJobPath(argument: { name: string }): Promise<string | undefined>
  chooseLogs(argument: { folders: boolean }): Promise<string[]>
  chooseGeneratedPath(argument: { name: string }): Promise<string | undefined>
  chooseExportPath(argument: { name: string }): Promise<string | undefined>
}

export type HostCalls = WorkbenchCalls & DialogCalls
export type Command =
  | 'openDataset'
  | 'openFolder'
  | 'generate'
  | 'newJob'
  | 'openJob'
  | 'saveJob'
  | 'saveJobAs'
  | 'openLogs'
  | 'openLogFolders'
  | 'export'
  | 'run'
  | 'cancel'
  | 'history'
  | 'examples'
export type HostEvent = WorkbenchEvent | { type: 'command'; command: Command }

/** An error travels as a value: Electron would prefix a thrown one's message and drop its name. */
export type Reply = { ok: true; value: unknown } | { ok: false; name: string; message: string }

export interface Bridge {
  call(name: string, argument: unknown): Promise<Reply>
  onEvent(listener: (event: HostEvent) => void): void
  /** Where a dropped file is on disk; empty if it is not. */
  pathOf(file: File): string
}

import type { LiveTasks, PrintSource } from '../model/live.ts'
import type { Progress } from '../model/progress.ts'
import type { KeepAlive } from './keep-alive.ts'

/** A disposable child process. Messages are structured clones. */
export interface Child {
  /** Nothing until it has started, and once it has ended. */
  pid(): number | undefined
  send(message: unknown): void
  onMessage(listener: (message: unknown) => void): void
  /** Called once, however it ends. `how` is an exit code or a signal, in words. */
  onExit(listener: (how: string) => void): void
  /** Its standard output and standard error. */
  onOutput(listener: (text: string) => void): void
  /** Ends it at once, whatever it is doing. */
  kill(): void
}

/** What the engine needs from the program that hosts it. */
export interface Runtime {
  /** The folder with package.json, out/ and resources/. */
  appFolder: string
  /** Holds the history and the cache. */
  homeFolder: string
  /** Starts a script: a `utilityProcess` in the app, a forked process under the command line. */
  spawn(script: string, env: NodeJS.ProcessEnv): Child
  /** Present in a host that runs many comparisons, where Spark is kept warm between them. */
  keepAlive?: KeepAlive
}

export interface RunObserver {
  signal?: AbortSignal
  onProgress?(progress: Progress): void
  /** What the job printed, bounded. */
  onJobOutput?(text: string, source?: PrintSource): void
  onTasks?(live: LiveTasks): void
}

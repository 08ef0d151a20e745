import type { SpawnOptions } from 'node:child_process'

export const JAVA_UTF8_PIPES = ['stdout', 'stderr', 'sun.stdout', 'sun.stderr'].map(
  (pipe) => `-D${pipe}.encoding=UTF-8`,
)

export interface Launch {
  program: string
  words: string[]
  options: SpawnOptions
}

/** Runs one of the system's own programs to its end, and gives what it printed. */
export type RunTool = (program: string, words: string[]) => string

/** All that differs between Linux, macOS and Windows. */
export interface Platform {
  /** The file name of a compiled program, such as `java`. */
  program(name: string): string
  /** The file name of a shell script, such as `spark-submit`. */
  script(name: string): string
  /** The Python that belongs to the folder in which pip has put a script. */
  pythonsBeside(scriptsFolder: string): string[]
  /** Where this user's applications keep their data. */
  dataFolder(env: NodeJS.ProcessEnv): string
  /** Whether an app that is started from a Dock or a launcher lacks the variables of the user's shell. */
  hasLoginShell: boolean
  /** How to start a script so that `endTree` can end all that it starts. */
  launchTree(script: string, words: string[], env: NodeJS.ProcessEnv): Launch
  endTree(pid: number, signal: 'SIGTERM' | 'SIGKILL', hasEnded: boolean): void
  /** Whether a child has died, even if its parent has yet to collect it. */
  hasDied(pid: number): boolean
  /** Kills every process that has `mark` in its environment, or descends from one that has or from `root`. */
  killDescendants(mark: string, root?: number): void
}

import { forkRuntime } from '../../engine/processes/fork-runtime.ts'
import type { Runtime, RunObserver } from '../../engine/processes/runtime.ts'
import { homeFolder } from '../workbench/home.ts'
import { createWorkbench, type Workbench } from '../workbench/workbench.ts'
import { describeProgress } from './text/progress-text.ts'
import type { Terminal } from './terminal.ts'

/** What a command works with. */
export interface Host {
  terminal: Terminal
  workbench: Workbench
  /** With `watch`, for the commands that stream records, which the workbench never holds. */
  runtime: Runtime
  watch: Required<Omit<RunObserver, 'onTasks'>>
  /** Ends whatever is loading or running. */
  cancel(): void
}

export function createHost(appFolder: string, terminal: Terminal): Host {
  const runtime = forkRuntime(appFolder, homeFolder())
  const cancellation = new AbortController()
  const watch: Host['watch'] = {
    signal: cancellation.signal,
    onProgress: (progress) => terminal.progress(describeProgress(progress)),
    onJobOutput: (text) => terminal.jobOutput(text),
  }
  const workbench = createWorkbench(runtime, (event) => {
    if (event.type === 'progress') watch.onProgress(event.progress)
    else if (event.type === 'jobOutput') watch.onJobOutput(event.text)
  })
  return {
    terminal,
    workbench,
    runtime,
    watch,
    cancel() {
      cancellation.abort()
      void workbench.cancel()
    },
  }
}

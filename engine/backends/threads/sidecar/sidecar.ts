import { removeAbandoned } from '../../../datasets/cache-limit.ts'
import { cacheFolderOf } from '../../../processes/orphan-cleanup.ts'
import { Cancelled, InputError } from '../../../model/errors.ts'
import { formatMs } from '../../../model/units.ts'
import type { Child, Runtime, Watch } from '../../../processes/runtime.ts'
import { startChild } from '../../../processes/start-child.ts'
import type { DriverCalls, FromDriver } from './calls.ts'
import { placeIn } from '../job/place.ts'
import { followRawOutput } from '../../../processes/raw-output.ts'

export interface CallOptions {
  /** What is being done, as the subject of a sentence: "Loading job.ts". */
  doing: string
  /** The dataset's name, for progress. */
  loading?: string
  /** The call fails after this long without a sign of life. */
  patienceMs?: number
  /** Goes on even after Cancel. */
  always?: boolean
  /** For `callDriver`: a file that the driver removes if the coordinator is killed. */
  draft?: string
}

/** The coordinator's handle on the driver's process. It makes one call at a time. */
export class DriverProcess {
  /** The compiled job, for placing its errors. */
  modulePath: string | undefined
  private readonly child: Child
  private readonly exited: Promise<void>
  private readonly watch: Watch
  private listener: ((message: FromDriver) => void) | undefined
  private lost: FromDriver | undefined

  constructor(runtime: Runtime, watch: Watch, draft?: string) {
    this.watch = watch
    this.child = startChild('sidecar', runtime, draft)
    const ranOutOfMemory = followRawOutput(this.child, (text) => watch.onJobOutput?.(text))
    const receive = (message: FromDriver): void => {
      if (message.type === 'print') watch.onJobOutput?.(message.text)
      else if (this.listener) this.listener(message)
      else if (message.type === 'error') this.lost ??= message
      if (message.type === 'error' && message.fatal) {
        this.lost ??= message
        this.child.kill()
      }
    }
    this.child.onMessage((message) => receive(message as FromDriver))
    this.exited = new Promise((resolve) => {
      this.child.onExit((how) => {
        const ended: FromDriver = {
          type: 'error',
          known: false,
          message: ranOutOfMemory()
            ? 'it ran out of memory, which ended its process'
            : `its process ended unexpectedly (${how})`,
        }
        receive(ended)
        this.lost ??= ended
        removeAbandoned(cacheFolderOf(runtime))
        resolve()
      })
    })
  }

  call<Name extends keyof DriverCalls>(
    name: Name,
    values: Parameters<DriverCalls[Name]>,
    { doing, loading, patienceMs, always }: CallOptions,
  ): Promise<Awaited<ReturnType<DriverCalls[Name]>>> {
    const signal = always ? undefined : this.watch.signal
    let timer: NodeJS.Timeout | undefined
    let cancel = (): void => {}
    return new Promise<Awaited<ReturnType<DriverCalls[Name]>>>((resolve, reject) => {
      cancel = () => reject(new Cancelled())
      if (signal?.aborted) return cancel()
      signal?.addEventListener('abort', cancel)
      if (patienceMs !== undefined) {
        const message = `${doing} got nowhere in ${formatMs(patienceMs)}. If it needs longer, raise the budget.`
        timer = setTimeout(() => reject(new InputError(message)), patienceMs)
      }
      this.listener = (message) => {
        if (message.type === 'result') resolve(message.value as never)
        if (message.type === 'error') reject(this.errorFrom(message, doing))
        if (message.type !== 'progress') return
        timer?.refresh()
        this.watch.onProgress?.({ phase: 'loading', name: loading ?? '', ...message.progress })
      }
      if (this.lost) this.listener(this.lost)
      else this.child.send({ name, values })
    }).finally(() => {
      clearTimeout(timer)
      signal?.removeEventListener('abort', cancel)
      this.listener = undefined
    })
  }

  private errorFrom({ known, message, stack }: FromDriver & { type: 'error' }, doing: string): InputError {
    if (known) return new InputError(message)
    const place = this.modulePath && placeIn(stack, this.modulePath)
    return new InputError(`${doing} failed${place ? ` at ${place}` : ''}: ${message}`)
  }

  async close(): Promise<void> {
    this.child.kill()
    await this.exited
  }
}

/** One call in a process of its own, so that the caller stays free and Cancel always works. */
export async function callDriver<Name extends keyof DriverCalls>(
  name: Name,
  values: Parameters<DriverCalls[Name]>,
  options: CallOptions,
  runtime: Runtime,
  watch: Watch,
): Promise<Awaited<ReturnType<DriverCalls[Name]>>> {
  const driver = new DriverProcess(runtime, watch, options.draft)
  try {
    return await driver.call(name, values, options)
  } finally {
    await driver.close()
  }
}

import { removeAbandoned } from '../../../datasets/cache-limit.ts'
import { cacheFolderOf } from '../../../processes/orphan-cleanup.ts'
import { Cancelled, InputError } from '../../../model/errors.ts'
import { formatMs } from '../../../model/units.ts'
import type { Child, Runtime, RunObserver } from '../../../processes/runtime.ts'
import { startChild } from '../../../processes/start-child.ts'
import type { SidecarCalls, FromSidecar } from './calls.ts'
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
  /** For `callSidecar`: a file that the sidecar removes if the coordinator is killed. */
  draft?: string
}

/** The coordinator's handle on the sidecar's process. It makes one call at a time. */
export class Sidecar {
  /** The compiled job, for placing its errors. */
  modulePath: string | undefined
  private readonly child: Child
  private readonly exited: Promise<void>
  private readonly observer: RunObserver
  private listener: ((message: FromSidecar) => void) | undefined
  private lost: FromSidecar | undefined

  constructor(runtime: Runtime, observer: RunObserver, draft?: string) {
    this.observer = observer
    this.child = startChild('sidecar', runtime, draft)
    const ranOutOfMemory = followRawOutput(this.child, (text) => observer.onJobOutput?.(text))
    const receive = (message: FromSidecar): void => {
      if (message.type === 'print') observer.onJobOutput?.(message.text)
      else if (this.listener) this.listener(message)
      else if (message.type === 'error') this.lost ??= message
      if (message.type === 'error' && message.fatal) {
        this.lost ??= message
        this.child.kill()
      }
    }
    this.child.onMessage((message) => receive(message as FromSidecar))
    this.exited = new Promise((resolve) => {
      this.child.onExit((how) => {
        const ended: FromSidecar = {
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

  call<Name extends keyof SidecarCalls>(
    name: Name,
    values: Parameters<SidecarCalls[Name]>,
    { doing, loading, patienceMs, always }: CallOptions,
  ): Promise<Awaited<ReturnType<SidecarCalls[Name]>>> {
    const signal = always ? undefined : this.observer.signal
    let timer: NodeJS.Timeout | undefined
    let cancel = (): void => {}
    return new Promise<Awaited<ReturnType<SidecarCalls[Name]>>>((resolve, reject) => {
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
        this.observer.onProgress?.({ phase: 'loading', name: loading ?? '', ...message.progress })
      }
      if (this.lost) this.listener(this.lost)
      else this.child.send({ name, values })
    }).finally(() => {
      clearTimeout(timer)
      signal?.removeEventListener('abort', cancel)
      this.listener = undefined
    })
  }

  private errorFrom({ known, message, stack }: FromSidecar & { type: 'error' }, doing: string): InputError {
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
export async function callSidecar<Name extends keyof SidecarCalls>(
  name: Name,
  values: Parameters<SidecarCalls[Name]>,
  options: CallOptions,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Awaited<ReturnType<SidecarCalls[Name]>>> {
  const sidecar = new Sidecar(runtime, observer, options.draft)
  try {
    return await sidecar.call(name, values, options)
  } finally {
    await sidecar.close()
  }
}

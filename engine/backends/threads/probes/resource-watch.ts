// Sees a resource being used after its teardown. An open resource is never wrapped or changed, so a Map or a
// native handle works as ever. Only once it is closed do its properties start to report who reads them.
import { JOB_MODULE_NAME } from '../job/place.ts'
import { isThenable } from '../rdd/cursor.ts'

/** Changing an object is slow, and a job that does it wrong does it wrong from the start. */
const MAX_WATCHED = 64
const MAX_PROPERTIES = 64
const MAX_STACKS = 256

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null
}

/** Makes every read of the object call `touched`. Gives the function that undoes that. */
function trap(resource: object, touched: () => void): () => void {
  const undo: (() => void)[] = []
  const isList = Array.isArray(resource) || ArrayBuffer.isView(resource)
  for (const key of isList ? [] : Object.keys(resource).slice(0, MAX_PROPERTIES)) {
    const own = Object.getOwnPropertyDescriptor(resource, key)
    if (!own?.configurable || !own.writable) continue
    const get = (): unknown => (touched(), own.value)
    Object.defineProperty(resource, key, { get, set: (value) => (own.value = value) })
    undo.push(() => Object.hasOwn(resource, key) && Reflect.defineProperty(resource, key, own))
  }
  const prototype = Object.getPrototypeOf(resource) as object | null
  const watcher = new Proxy(Object.create(prototype) as object, {
    get(target, key, receiver) {
      // Resolving a promise with the resource looks for `then`.
      if (key !== 'then') touched()
      return Reflect.get(target, key, receiver) as unknown
    },
  })
  if (Reflect.setPrototypeOf(resource, watcher)) undo.push(() => Reflect.setPrototypeOf(resource, prototype))
  return () => undo.forEach((step) => step())
}

export class ResourceWatch {
  private readonly openings = new WeakMap<object, number>()
  private readonly traps = new WeakMap<object, () => void>()
  private watched = 0
  private stacks = 0
  /** A pool may look at a closed resource while it opens or closes another. */
  private busy = 0
  private readonly report: (stack: string) => void

  constructor(report: (stack: string) => void) {
    this.report = report
  }

  watching(
    open: () => unknown,
    close: (resource: unknown) => unknown,
  ): { open: typeof open; close: typeof close } {
    return {
      open: () => this.during(open, (resource) => this.opened(resource)),
      close: (resource) =>
        this.during(
          () => close(resource),
          () => this.closed(resource),
        ),
    }
  }

  private during(call: () => unknown, then: (result: unknown) => void): unknown {
    let result: unknown
    this.busy++
    try {
      result = call()
    } finally {
      if (!isThenable(result)) this.busy--
    }
    if (!isThenable(result)) return (then(result), result)
    return Promise.resolve(result)
      .finally(() => this.busy--)
      .then((value) => (then(value), value))
  }

  private opened(resource: unknown): void {
    if (!isObject(resource) || (this.watched === MAX_WATCHED && !this.traps.has(resource))) return
    this.openings.set(resource, (this.openings.get(resource) ?? 0) + 1)
    this.traps.get(resource)?.()
    this.traps.delete(resource)
  }

  private closed(resource: unknown): void {
    // One that setup has given out twice is shared or pooled, and teardown does not end its life.
    if (!isObject(resource) || this.watched === MAX_WATCHED || this.openings.get(resource) !== 1) return
    if (this.traps.has(resource)) return
    this.watched++
    this.traps.set(
      resource,
      trap(resource, () => this.touched()),
    )
  }

  /** A socket's own callbacks read it after it is closed. Only a read that the job's code led to counts. */
  private touched(): void {
    if (this.busy > 0 || this.stacks++ >= MAX_STACKS) return
    const frames = (new Error().stack ?? '').split('\n').filter((frame) => !frame.includes(' at async '))
    if (!frames.some((frame) => frame.includes(JOB_MODULE_NAME))) return
    this.stacks = MAX_STACKS
    this.report(frames.join('\n'))
  }
}

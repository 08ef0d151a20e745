// Follows each resource and connection of one worker's inspection pass: where it was opened, whether it was closed, and
// whether it was used afterwards.
import { JOB_SETUP } from '../../../model/job-outline.ts'
import { jobFramesOf } from '../job/place.ts'
import { isThenable } from '../rdd/cursor.ts'
import { now } from '../shared-state.ts'
import {
  closingNames,
  hearOwnClosing,
  isObject,
  membersOf,
  saysItIsClosed,
  trapCalls,
} from './closed-resource.ts'
import type { ConnectionListener, Opening } from './connections.ts'
import type { SiteTallies, StackTally } from './site-tallies.ts'

/** Changing an object is slow, and a job that does it wrong does it wrong from the start. */
const MAX_TRAPPED = 64
const MAX_STACKS = 256
/** Open resources are held so that they can be asked at the end. Holding many would be measured as the job's memory. */
const MAX_HELD = 64

interface Entry {
  tally: StackTally
  isClosed: boolean
  /** The connections that its setup opened. */
  connections: object[]
}

export interface LedgerOptions {
  /** The job's own `teardown`. Without one, its resources need no closing. */
  teardown: unknown
  /** Whether the job's own code calls `ctx.setup`, so that each call has a line. */
  hasOwnSites: boolean
  tallies(): SiteTallies | undefined
  usedAfterClose(stack: string): void
}

export class ResourceLedger implements ConnectionListener {
  private readonly byObject = new WeakMap<object, Entry[]>()
  private readonly byValue = new Map<unknown, Entry[]>()
  private readonly held = new Map<object, Entry>()
  private readonly closedConnections = new WeakSet<object>()
  private readonly givenTwice = new WeakSet<object>()
  private readonly traps = new WeakMap<object, () => void>()
  private readonly tasks: StackTally[][] = []
  private readonly closing: PropertyKey[]
  private readonly options: LedgerOptions
  /** The setups that are under way. A connection that is opened meanwhile is part of the latest. */
  private readonly opening: Entry[] = []
  private tearingDown = 0
  private trapped = 0
  private stacks = 0

  constructor(options: LedgerOptions) {
    this.options = options
    this.closing = closingNames(options.teardown)
  }

  watching(
    open: (prepared: unknown) => unknown,
    close: (resource: unknown) => unknown,
  ): { open: typeof open; close: typeof close } {
    return {
      open: (prepared) => this.setUp(() => open(prepared)),
      close: (resource) => this.tearDown(resource, close),
    }
  }

  private setUp(open: () => unknown): unknown {
    const tally = this.options.tallies()?.count(JOB_SETUP, this.options.hasOwnSites)
    if (!tally) return open()
    const entry: Entry = { tally, isClosed: false, connections: [] }
    this.opening.push(entry)
    const began = now()
    const end = (): void => {
      tally.ms += now() - began
      this.opening.splice(this.opening.indexOf(entry), 1)
    }
    return afterwards(open, end, (resource) => this.options.teardown && this.enter(resource, entry))
  }

  private tearDown(resource: unknown, close: (resource: unknown) => unknown): unknown {
    if (!this.options.teardown) return close(resource)
    const known = isObject(resource) ? this.byObject.get(resource) : this.byValue.get(resource)
    // A teardown of something that no setup gave, such as a wrapper, is taken to close the oldest open resource.
    this.markClosed(known ? known.pop() : this.held.values().next().value, resource)
    this.tearingDown++
    return afterwards(
      () => close(resource),
      () => this.tearingDown--,
      () => this.trap(resource),
    )
  }

  private enter(resource: unknown, entry: Entry): void {
    entry.tally.closed ??= 0
    if (!isObject(resource)) {
      if (!this.byValue.get(resource)?.push(entry)) this.byValue.set(resource, [entry])
      return
    }
    const earlier = this.byObject.get(resource)
    if (earlier) {
      // A resource that setup gives out twice is shared or pooled, and a teardown does not end its life.
      this.givenTwice.add(resource)
      this.traps.get(resource)?.()
      earlier.push(entry)
    } else this.byObject.set(resource, [entry])
    if (this.held.size === MAX_HELD) this.sweep()
    if (this.held.size < MAX_HELD) this.held.set(resource, entry)
    if (earlier || !this.options.hasOwnSites || entry.tally.call !== JOB_SETUP) return
    hearOwnClosing(resource, this.closing, () => this.tearingDown === 0 && this.closeByItself(resource))
  }

  private closeByItself(resource: object): void {
    this.markClosed(this.byObject.get(resource)?.pop(), resource)
    this.trap(resource)
  }

  private markClosed(entry: Entry | undefined, resource: unknown): void {
    if (!entry || entry.isClosed) return
    entry.isClosed = true
    entry.tally.closed = (entry.tally.closed ?? 0) + 1
    if (isObject(resource) && this.held.delete(resource)) return
    for (const [object, other] of this.held) if (other === entry) this.held.delete(object)
  }

  /** Closes the entries of resources that were closed behind Partscope's back. */
  private sweep(): void {
    const isClosed = (one: object): boolean => this.closedConnections.has(one) || saysItIsClosed(one)
    for (const [resource, entry] of this.held) {
      const parts =
        entry.connections.length > 0
          ? entry.connections.every(isClosed)
          : membersOf(resource).some(saysItIsClosed)
      if (parts || isClosed(resource)) this.markClosed(entry, resource)
    }
  }

  opened({ call, connection, startedAt, ready }: Opening): void {
    const owner = this.opening.at(-1)
    if (owner) {
      owner.tally.connection = true
      return void owner.connections.push(connection)
    }
    const tally = this.options.tallies()?.count(call, true)
    if (!tally) return
    tally.connection = true
    const timed = (): void => void (tally.ms += now() - startedAt)
    if (ready) void ready.then(timed)
    else timed()
    this.enter(connection, { tally, isClosed: false, connections: [] })
  }

  closed(connection: object): void {
    this.closedConnections.add(connection)
    const [entry] = this.byObject.get(connection) ?? []
    if (!entry || entry.tally.call === JOB_SETUP) return
    this.markClosed(entry, connection)
    // A socket reads itself for a while after it has been ended.
    if (entry.tally.call !== 'net.connect') this.trap(connection)
  }

  private trap(resource: unknown): void {
    if (
      !isObject(resource) ||
      this.trapped === MAX_TRAPPED ||
      this.givenTwice.has(resource) ||
      this.traps.has(resource)
    )
      return
    this.trapped++
    const closedMembers = membersOf(resource).filter(
      (member) => this.closedConnections.has(member) || saysItIsClosed(member),
    )
    const undo = [resource, ...closedMembers].map((one) => trapCalls(one, this.closing, () => this.used()))
    this.traps.set(resource, () => undo.forEach((step) => step()))
  }

  /** A closed socket calls its own methods too. Only a call that the job's code makes itself counts. */
  private used(): void {
    if (this.tearingDown > 0 || this.opening.length > 0 || this.stacks++ >= MAX_STACKS) return
    const trace: { stack?: string } = {}
    Error.captureStackTrace(trace, this.used)
    const frames = (trace.stack ?? '').split('\n').filter((frame) => !frame.includes(' at async '))
    const caller = frames.find((frame) => /^\s+at /.test(frame) && !frame.includes('worker.cjs'))
    const stack = jobFramesOf(frames.join('\n'))
    if (!stack || caller?.includes('node:')) return
    this.stacks = MAX_STACKS
    this.options.usedAfterClose(stack)
  }

  endTask(tallies: StackTally[]): void {
    this.tasks.push(tallies)
  }

  /** A resource that is left open is a leak unless the worker's later tasks made do with it. */
  finish(): StackTally[] {
    this.sweep()
    const leftOpen = ({ calls, closed }: StackTally): number => (closed === undefined ? 0 : calls - closed)
    const keyOf = ({ call, stack }: StackTally): string => call + stack
    const leaving = new Map<string, number>()
    for (const tally of this.tasks.flat())
      if (leftOpen(tally) > 0) leaving.set(keyOf(tally), (leaving.get(keyOf(tally)) ?? 0) + 1)
    return this.tasks.flatMap((own) =>
      own.map((tally) => {
        const opening = leaving.get(keyOf(tally)) ?? 0
        const isAlone = this.tasks.length === 1 && tally.call === JOB_SETUP
        // A package's pool of sockets grows now and then, and that is no leak.
        const repeats = opening > 1 && (tally.call === JOB_SETUP || opening > this.tasks.length / 2)
        const isLeak =
          repeats || isAlone || (tally.call === JOB_SETUP && (leftOpen(tally) > 1 || (tally.closed ?? 0) > 0))
        return { ...tally, leaked: tally.closed === undefined ? undefined : isLeak ? leftOpen(tally) : 0 }
      }),
    )
  }
}

/** Calls `always` when `call` has returned or its promise has settled, and then `then` with its result. */
function afterwards(call: () => unknown, always: () => void, then: (result: unknown) => void): unknown {
  let result: unknown
  try {
    result = call()
  } finally {
    if (!isThenable(result)) always()
  }
  if (!isThenable(result)) return (then(result), result)
  return Promise.resolve(result)
    .finally(always)
    .then((value) => (then(value), value))
}

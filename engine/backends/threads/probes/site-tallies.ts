import type { SiteTally } from '../../../model/site.ts'
import { jobFramesOf } from '../job/place.ts'

const MAX_POSITIONS = 64
/** Reading a stack costs microseconds. After this many calls from one line, a task's later calls are only sampled. */
const STACKS_READ = 2000
const STACK_STRIDE = 64

/** The operator whose function is running, or ran last. */
export interface RunningStep {
  api: string
  inRecordFunction: boolean
  /** The records that it has been given in this task. */
  records: number
  batched?: boolean
}

/** Its place is still a stack, which only the coordinator can turn into a line. */
export type StackTally = SiteTally & { stack: string }

interface Counting {
  tally: StackTally
  step: RunningStep | undefined
  stride: number
}

/** One task's calls, by the line that made them. */
export class SiteTallies {
  step: RunningStep | undefined
  private readonly byCall = new Map<string, Counting[]>()

  /** Counts one call. Without `readsStack` it has no line of its own. */
  count(call: string, readsStack: boolean): StackTally {
    const { step } = this
    const known = this.byCall.get(call) ?? []
    const [only] = known.length === 1 && known[0].step === step ? known : []
    const isFamiliar = only && only.tally.calls > STACKS_READ && only.tally.calls % STACK_STRIDE !== 0
    const stack = isFamiliar ? only.tally.stack : readsStack ? jobFramesOf(new Error().stack) : ''
    let counting = known.find((one) => one.step === step && one.tally.stack === stack)
    if (!counting) {
      const { api, inRecordFunction } = step ?? {}
      const tally: StackTally = {
        task: '',
        stack,
        call,
        kind: 'setup',
        calls: 0,
        ms: 0,
        records: 0,
        positions: [],
        api,
        inRecordFunction,
      }
      this.byCall.set(call, [...known, (counting = { tally, step, stride: 1 })])
    }
    const { tally } = counting
    if (tally.calls++ % counting.stride === 0) tally.positions.push(step?.records ?? 0)
    if (tally.positions.length > MAX_POSITIONS) {
      tally.positions = tally.positions.filter((_, at) => at % 2 === 0)
      counting.stride *= 2
    }
    return tally
  }

  /** The tallies stay live, since a resource may be closed after its task. */
  finish(task: string, taskMs: number): StackTally[] {
    return [...this.byCall.values()]
      .flat()
      .map(({ tally, step }) =>
        Object.assign(tally, { task, records: step?.records ?? 0, batched: step?.batched, taskMs }),
      )
  }
}

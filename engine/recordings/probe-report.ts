// What the probe in a Python worker reports. Python's None is left out of every object as it arrives.
import type { Misuse, Task } from '../model/run.ts'
import type { SiteTally } from '../model/site.ts'

export interface PythonFailure {
  message: string
  /** The message is already whole. */
  known?: boolean
  place?: string
  partition?: number
  recordIndex?: number
  record?: string
  /** The function that failed is called for each record, and had been given `record` itself. */
  isArgument?: boolean
  emptyPartition?: boolean
  misuses?: Pick<Misuse, 'kind' | 'place'>[]
  printed?: string
}

/** One function of the user's, as one task ran it. */
export interface StepReport {
  step: number
  api: string
  name: string
  /** Of the function, and of the line that gave it to its operator. */
  place?: string
  appliedAt?: string
  /** The partition of the step's own RDD. */
  split: number
  records: number
  /** Sampled, in a program. */
  ms: number
  /** Hashes of a UDF's first arguments. They are compared, and never stored. */
  firstInputs: number[]
}

/** From one Python worker about one task. Times are from when it began the task. */
export interface TaskReport {
  /** Spark's id of the task. */
  task: number
  partition: number
  pid: number
  /** Which of the functions that Spark sent it ran. A task may run several at once, or one many times over. */
  command: number
  /** Seconds on the executor's clock. */
  startedAt: number
  /** An exception ended it. */
  failed: boolean
  elapsedMs: number
  /** Its input was cut short, by the budget or by the heap limit. */
  stopped: boolean
  breachBytes?: number
  readsDataset?: boolean
  /** The records of the dataset's partition, whether or not they were read. */
  offered?: number
  recordsIn?: number
  /** Only from the task that ends the variant. */
  recordsOut?: number
  setups: number
  teardowns: number
  setupMs: number
  teardownMs: number
  /** In Python's own collections. */
  gcMs: number
  setupPoints: [atMs: number, setups: number, teardowns: number][]
  sharedSetups?: number
  steps: StepReport[]
  sites: (SiteTally & { step?: number })[]
  misuses: Pick<Misuse, 'kind' | 'place' | 'records'>[]
  hotKey?: Task['hotKey']
  /** Records that were placed here by key, with a group's values counted singly. */
  keyedRecords?: number
  /** Loaded libraries whose connections cannot be seen. */
  unseen?: string[]
  /** Those whose connections are seen, and not their requests. */
  unseenRoundTrips?: string[]
  memory?: { peakBytes: number; atMs: number[]; bytes: number[] }
  held?: Task['held']
  orderPoints?: [index: number, input: number, atMs: number][]
  traced?: boolean
  printed: string
}

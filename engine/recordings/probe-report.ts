// What the probe in a Python worker reports. Python's None is left out of every object as it arrives.
import type { Profile, ProgramOutput, SourceFile } from '../model/program.ts'
import type { Misuse, Run, Task } from '../model/run.ts'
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
  stage: number
  partition: number
  pid: number
  /** Which of the functions that Spark sent it ran. A task may run several at once, or one many times over. */
  command: number
  /** Seconds on the executor's clock. */
  startedAt: number
  /** An exception ended it. */
  failed: boolean
  elapsedMs: number
  /** The part of that in which it waited for its first input, which is Spark's cost and not Python's. */
  stalledMs?: number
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
  /** Here `step` is the probe's own number, and `places` are all the user's lines on the stack. */
  sites: (SiteTally & { places?: string[]; isKept?: boolean })[]
  /** Sampled, in a program. */
  stacks?: { frames: Profile['frames']; ms: number }[]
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

/** All that the probe saw of a program. */
export interface ProgramFacts {
  /** One for each SparkContext. */
  contexts: {
    /** Spark's log of it, or the folder that holds that. */
    logFolder?: string
    reports: TaskReport[]
    /** Tasks that began in Python and left no report. Known only when the workers are on the driver's machine. */
    silentTasks?: number[]
  }[]
  outputs?: ProgramOutput[]
  sources?: SourceFile[]
  schemas?: Run['schemas']
  /** What ran and could not be watched, each as it follows "Not watched:". */
  unwatched?: string[]
  /** Only a block of it was watched, so tasks may have run functions that were sent before. */
  isBlock?: boolean
  /** Sampled, where the reports do not hold their own. */
  profile?: TaskReport['stacks']
  /** It ran on the JVM, where every task reports, and `files` are its sources with their packages' folders. */
  jvm?: boolean
  files?: string[]
  warnings?: string[]
  failure?: PythonFailure
}

/** What a job's text shows without running it. Whatever the job computes at run time is absent. */
export interface JobOutline {
  /** The file's name. */
  name: string
  path: string
  source: string
  /** Every variant on offer, and whether it runs by default. Those that do are in the order they run. */
  variants?: { name: string; byDefault: boolean }[]
  partitions?: number
  heapLimitMb?: number
  /** A Python file that starts Spark for itself, and so is run as it is. */
  isScript?: boolean
  /** Whether the job exports `data`. */
  hasData: boolean
  /** The absolute path that `data` names, when it is a plain string. */
  dataPath?: string
}

/** A mistake in a job's text. Lines count from 1, and columns from 0 in UTF-16 units. */
export interface SyntaxProblem {
  line: number
  column: number
  length: number
  message: string
}

/** The names at the top of a job's file, in either language. */
export interface JobNames {
  /** With its value, where that is a plain number, string or list of them. */
  values: Map<string, unknown>
  /** The keys of `variants`. Absent when they are computed. */
  ownVariants?: string[]
  /** It may get more names from another file. */
  hidden: boolean
}

/** The `call` of a site at which a job runs its own `setup`. */
export const JOB_SETUP = 'setup'

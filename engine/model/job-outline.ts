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
  /** Whether the job exports `data`. */
  hasData: boolean
  /** The absolute path that `data` names, when it is a plain string. */
  dataPath?: string
}

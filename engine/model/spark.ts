// What only a run on Spark has. Where the log of an older Spark lacks a figure, it is absent.
import * as z from 'zod'

const figure = z.number().optional()

export const sparkTaskSchema = z.object({
  id: z.number(),
  /** Its position among the stage attempt's tasks. Before Spark 3.3, `partition` is this too. */
  index: z.number(),
  attempt: z.number(),
  speculative: z.literal(true).optional(),
  /** Why it did not succeed, as Spark names it: ExceptionFailure, FetchFailed, TaskKilled… */
  reason: z.string().optional(),
  /** It succeeded, but its executor was lost and its output with it. */
  resubmitted: z.literal(true).optional(),
  /** Spark logged no metrics for it. Its `runMs` is then 0, and only its start and end are known. */
  unmeasured: z.literal(true).optional(),
  schedulerDelayMs: figure,
  deserializeMs: figure,
  resultSerializationMs: figure,
  gettingResultMs: figure,
  cpuMs: figure,
  fetchWaitMs: figure,
  shuffleWriteMs: figure,
  resultBytes: figure,
  inputBytes: figure,
  inputRecords: figure,
  outputBytes: figure,
  outputRecords: figure,
  shuffleReadBytes: figure,
  shuffleReadRecords: figure,
  shuffleWriteBytes: figure,
  shuffleWriteRecords: figure,
  /** The size in memory of what the task's `spilledBytes` were on disk. */
  memorySpilledBytes: figure,
  /** Memory for shuffles, joins and sorts: not the heap. */
  peakExecutionBytes: figure,
  /** The most heap that its whole executor had in use while it ran, garbage included. Only where Spark polled it. */
  executorHeapBytes: figure,
})

export const sparkStageSchema = z.object({
  status: z.enum(['ok', 'failed', 'running']),
  /** The first line of Spark's reason. */
  failure: z.string().optional(),
  /** In the order that records pass through them. */
  operators: z.array(z.string()),
  /** The most heap that any of its executors had in use. */
  peakHeapBytes: figure,
  /** Present for Spark's own work, which is no part of the program: what it was doing. */
  housekeeping: z.string().optional(),
  /** One of its RDDs is cached, so the operators before that may not have run. */
  cached: z.literal(true).optional(),
  /** The id of the query in `sqlPlans` that it belongs to. */
  query: z.number().optional(),
  /** From the start of the application's first job. */
  startMs: z.number(),
  endMs: z.number(),
  /** By metric, over every attempt of every task, as Spark adds them up. */
  totals: z.record(z.string(), z.number()),
  /** By metric: the least, the quartiles and the greatest, over the tasks that succeeded. */
  summary: z.record(z.string(), z.array(z.number())),
})

/** A query's physical plan, as it finally ran: its operators from the top down, without their arguments. */
export const sqlPlanSchema = z.object({
  id: z.number(),
  nodes: z.array(
    z.object({
      name: z.string(),
      depth: z.number(),
      /** The generated function that it is fused into. */ codegen: z.number().optional(),
      /** The rows that it gave. */
      rows: figure,
      /** The longest of its own timings, over all tasks. For the first step of a generated function, that function's time. */
      ms: figure,
      /** Of a scan. */
      table: z.string().optional(),
      /** The stages that ran it, where its metrics tell. */
      stages: z.array(z.number()).optional(),
      /** Of a step that calls Python. Older Sparks lack the times. */
      python: z
        .object({
          functions: z.array(z.string()),
          startMs: figure,
          initializeMs: figure,
          runMs: figure,
          sentBytes: figure,
          returnedBytes: figure,
        })
        .optional(),
    }),
  ),
})

export const sparkRunSchema = z.object({
  /** The file or folder that was read, or the file that was run. */
  log: z.string(),
  /** Absent for an imported log. */
  source: z.enum(['job', 'script']).optional(),
  /** Present for a job or a program in Scala or Java. `builtin`: the variant is a query that calls none of its code. */
  jvm: z.object({ builtin: z.boolean().optional() }).optional(),
  version: z.string().optional(),
  appId: z.string().optional(),
  appName: z.string().optional(),
  /** When the application or the recording began, in ISO 8601. */
  startedAt: z.string().optional(),
  /** False for a log that is still being written, or was cut short. */
  ended: z.boolean(),
  /** The most that its executors had at one time. */
  cores: figure,
  /** Executors that were lost, by reason. Those that Spark let go are left out. */
  lostExecutors: z.array(z.object({ reason: z.string(), executors: z.number() })).optional(),
  /** Only settings that bear on speed, and whose value is a number, a size or a switch. */
  settings: z.record(z.string(), z.string()),
  sqlPlans: z.array(sqlPlanSchema),
})

/** What the probe saw inside Python, beyond its counts. */
export const pythonRunSchema = z.object({
  /** The RDD operators that a variant called, in order. */
  operators: z.array(z.string()).optional(),
  /** A query that sent no row to Python. */
  builtin: z.boolean().optional(),
  /** Setups by `ctx.shared()`, whose resources stay open for as long as their worker lives. */
  sharedSetups: figure,
  /** A script's connections that were opened inside a function that Spark calls for each record. */
  perRecordSetups: figure,
  /** Connections of task attempts that failed, which are no part of `setups`. */
  failedSetups: figure,
  /** Where the busiest task connected, as in `job.py:12`. */
  setupPlace: z.string().optional(),
})

const stageKeySchema = z.object({ id: z.number(), attempt: z.number() })

/** A stage of the baseline beside its counterpart. One side is absent when it has none. */
export const stagePairSchema = z.object({
  baseline: stageKeySchema.optional(),
  variant: stageKeySchema.optional(),
  /** What changed, in words. Empty when nothing did by much. */
  changes: z.array(z.string()),
})

export type SparkTask = z.infer<typeof sparkTaskSchema>
export type SparkStage = z.infer<typeof sparkStageSchema>
export type SqlPlan = z.infer<typeof sqlPlanSchema>
export type StagePair = z.infer<typeof stagePairSchema>

// What `compare` and `run` have in common: the job, its data and the threads to run it on.
import type { Command } from 'commander'
import type { ZodType } from 'zod'
import { InputError } from '../../../engine/model/errors.ts'
import { isAddress } from '../../../engine/model/file-kinds.ts'
import type { PartitionBy } from '../../../engine/model/partitioning.ts'
import {
  compareRequestSchema,
  type CompareRequest,
  type SparkRequest,
} from '../../../engine/model/request.ts'
import type { Example } from '../../workbench/api.ts'
import type { Workbench } from '../../workbench/workbench.ts'
import { absolutePath, notEmpty, numberIn, numbersIn, partitioning } from './flag-values.ts'
import { addReadFlags, readOptionsFrom, type ReadFlags } from './read-flags.ts'
import { addSparkFlags, sparkRequestFrom } from './spark-flags.ts'

const EXAMPLE = 'example:'

export interface JobFlags extends ReadFlags, SparkRequest {
  data?: string
  partitions?: number
  partitionBy?: PartitionBy
  workers?: number
  batchSize?: number
  heapLimit?: number
  budget?: number
}

/** With `lists`, the three flags that a sweep varies each take several numbers. */
export function addJobFlags(command: Command, lists = false): Command {
  const n = lists ? '<n,n>' : '<n>'
  const counts = (schema: ZodType<number | undefined>): ((text: string, earlier: unknown) => unknown) =>
    lists ? (text, earlier) => numbersIn(schema)(text, earlier as number[] | undefined) : numberIn(schema)
  const { partitions, workers, batchSize, heapLimitMb, budgetSeconds } = compareRequestSchema.shape
  command
    .argument('<job>', `a TypeScript, JavaScript, Python, Scala or Java file, or ${EXAMPLE}<id>`, notEmpty)
    .option('--data <file>', "the dataset, in place of the job's own", (text) =>
      isAddress(text) ? text : absolutePath(text),
    )
    .option(`--partitions ${n}`, "how many partitions, in place of the job's own count", counts(partitions))
    .option('--partition-by <way>', 'range, file or hash:COLUMN', partitioning)
    .option(`--workers ${n}`, 'how many worker threads', counts(workers))
    .option(`--batch-size ${n}`, 'records in each call of transformBatch', counts(batchSize))
    .option('--heap-limit <mb>', "fail a run when a worker's live heap passes this", numberIn(heapLimitMb))
    .option(
      '--budget <seconds>',
      'the most time for each variant, all its passes together',
      numberIn(budgetSeconds),
    )
  return addReadFlags(addSparkFlags(command))
}

/** The example that an argument names, if it names one. */
export async function exampleOf(job: string, workbench: Workbench): Promise<Example | undefined> {
  if (!job.startsWith(EXAMPLE)) return undefined
  const id = job.slice(EXAMPLE.length)
  const example = (await workbench.listExamples()).find((candidate) => candidate.id === id)
  if (!example) throw new InputError(`There is no example "${id}". "partscope examples" lists them.`)
  return example
}

async function jobPath(job: string, workbench: Workbench): Promise<string> {
  const example = await exampleOf(job, workbench)
  if (example?.logs)
    throw new InputError(`That example is a pair of event logs. Open it with: partscope import ${job}`)
  return example?.path ?? absolutePath(job)
}

export async function requestFrom(
  job: string,
  flags: JobFlags,
  workbench: Workbench,
): Promise<CompareRequest> {
  return {
    job: await jobPath(job, workbench),
    data: flags.data,
    read: readOptionsFrom(flags),
    partitions: flags.partitions,
    partitionBy: flags.partitionBy,
    workers: flags.workers,
    batchSize: flags.batchSize,
    heapLimitMb: flags.heapLimit,
    budgetSeconds: flags.budget,
    ...sparkRequestFrom(flags),
  }
}

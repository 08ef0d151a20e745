// What `compare` and `run` have in common: the job, its data and the threads to run it on.
import type { Command } from 'commander'
import type { ZodType } from 'zod'
import { InputError } from '../../engine/model/errors.ts'
import type { PartitionBy } from '../../engine/model/partitioning.ts'
import { compareRequestSchema, type CompareRequest } from '../../engine/model/request.ts'
import type { Workbench } from '../workbench/workbench.ts'
import { absolutePath, notEmpty, numberIn, numbersIn, partitioning } from './flag-values.ts'
import { addReadFlags, readOptionsFrom, type ReadFlags } from './read-flags.ts'

const EXAMPLE = 'example:'

export interface JobFlags extends ReadFlags {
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
    .argument('<job>', `a TypeScript or JavaScript file, or ${EXAMPLE}<id>`, notEmpty)
    .option('--data <file>', "the dataset, in place of the job's own", absolutePath)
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
  return addReadFlags(command)
}

async function jobPath(job: string, workbench: Workbench): Promise<string> {
  if (!job.startsWith(EXAMPLE)) return absolutePath(job)
  const id = job.slice(EXAMPLE.length)
  const example = (await workbench.listExamples()).find((candidate) => candidate.id === id)
  if (!example) throw new InputError(`There is no example "${id}". "partscope examples" lists them.`)
  return example.path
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
  }
}

// The variants that come from `setup`, `transform` and `teardown`, written with the API that jobs use.
import { countOf } from '../../../model/units.ts'
import { kindOf } from '../../../model/errors.ts'
import { andThen, isThenable } from '../rdd/cursor.ts'
import { Rows } from '../rdd/rows.ts'
import type { Context, Job, Rdd, Variant } from '../../../api.ts'
import type { DerivedName } from '../../../measuring/variant-names.ts'

type Transform = NonNullable<Job['transform']>

/** Setup, transform and teardown for one record. Spelt out, because closures here would cost on every record. */
function withOwnResource(transform: Transform, ctx: Context): (record: unknown) => unknown {
  const fail = async (resource: unknown, error: unknown): Promise<never> => {
    try {
      await ctx.teardown(resource)
    } catch {
      // The first error is the cause, and the one to report.
    }
    throw error
  }
  const finishLater = (resource: unknown, result: unknown): unknown =>
    Promise.resolve(result).then(
      (value) => andThen(ctx.teardown(resource), () => value),
      (error) => fail(resource, error),
    )
  const give = (result: unknown) => (): unknown => result
  const use = (record: unknown, resource: unknown): unknown => {
    let result: unknown
    try {
      result = transform(record, resource)
    } catch (error) {
      return fail(resource, error)
    }
    if (isThenable(result)) return finishLater(resource, result)
    const closed = ctx.teardown(resource)
    return closed ? closed.then(give(result)) : result
  }
  const useLater = (record: unknown, opening: PromiseLike<unknown>): unknown =>
    opening.then((resource) => use(record, resource))
  return (record) => {
    const resource = ctx.setup()
    return isThenable(resource) ? useLater(record, resource) : use(record, resource)
  }
}

/** One resource for each partition, closed when its task ends. */
function onPartitions(
  rdd: Rdd<unknown>,
  ctx: Context,
  f: (rows: Rows<unknown>, resource: unknown) => Iterable<unknown>,
): Rdd<unknown> {
  return rdd.mapPartitions((rows) =>
    andThen(ctx.setup(), (resource) => {
      ctx.onTaskCompletion(() => ctx.teardown(resource))
      return f(rows, resource)
    }),
  )
}

function inBatches(
  rows: Rows<unknown>,
  size: number,
  transformBatch: (batch: unknown[]) => unknown,
): Rows<unknown> {
  return rows.grouped(size).flatMap((batch) => {
    const { length } = batch
    return andThen(transformBatch(batch), (returned) => {
      const results =
        typeof returned === 'object' && returned && Symbol.iterator in returned
          ? [...(returned as unknown[])]
          : undefined
      if (results?.length === length) return results
      const got = results ? countOf(results.length, 'result') : kindOf(returned)
      throw new TypeError(
        `transformBatch must return one result for each record, but gave ${got} for ${countOf(length, 'record')}.`,
      )
    })
  })
}

function withSharedResource(transform: Transform, ctx: Context): (record: unknown) => unknown {
  const later = (record: unknown, opening: PromiseLike<unknown>): unknown =>
    opening.then((resource) => transform(record, resource))
  return (record) => {
    const resource = ctx.shared()
    return isThenable(resource) ? later(record, resource) : transform(record, resource)
  }
}

/** `builtin` is not here: it runs no function of the job. */
export function deriveVariant(name: Exclude<DerivedName, 'builtin'>, job: Job): Variant {
  const transform = job.transform as Transform
  const transformed = (rows: Rows<unknown>, resource: unknown): Rows<unknown> =>
    Rows.mapped(rows, job.setup ? (record) => transform(record, resource) : transform)
  const variants: Record<typeof name, Variant> = {
    map: (rdd, ctx) => rdd.map(job.setup ? withOwnResource(transform, ctx) : transform),
    mapPartitions: (rdd, ctx) => onPartitions(rdd, ctx, transformed),
    'mapPartitions-list': (rdd, ctx) =>
      onPartitions(rdd, ctx, (rows, resource) => transformed(rows, resource).toArray()),
    'mapPartitions-batch': (rdd, ctx) =>
      onPartitions(rdd, ctx, (rows, resource) =>
        inBatches(rows, ctx.batchSize, (batch) => job.transformBatch?.(batch, resource)),
      ),
    'map-shared': (rdd, ctx) => rdd.map(job.setup ? withSharedResource(transform, ctx) : transform),
  }
  return variants[name]
}

import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { job } from '../../support/jobs.ts'

/** Both workers want the one cached partition, and whichever claims it goes on only once the other has begun. */
const racing = (step: string): string => `import { appendFileSync, readFileSync } from 'node:fs'
  const path = import.meta.dirname + '/log'
  const log = (text) => appendFileSync(path, text + ' ')
  export const data = [1, 2, 3]
  export const partitions = 1
  export const setup = () => log('open')
  export const teardown = () => log('close')
  export const variants = {
    twice(rdd, ctx) {
      const cached = rdd.map((n) => {
        while (!readFileSync(path, 'utf8').includes('open open'));
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20)
        ${step}
      }).cache()
      return cached.union(cached).mapPartitions(function* (rows) {
        const it = ctx.setup()
        try { yield* rows } finally { ctx.teardown(it) }
      })
    },
  }`

test('of two tasks that want a cached partition at once, one computes it and both read it whole', async () => {
  const it = job(racing('log(n); return n * 10'))
  expect(await it.output('twice', { budgetSeconds: 60 })).toEqual([10, 20, 30, 10, 20, 30])
  expect(readFileSync(it.path('log'), 'utf8')).toBe('open open 1 2 3 close close ')
})

test('when the task that computes it fails, the one that waits is torn down too', async () => {
  const it = job(racing('throw new Error("boom")'))
  await expect(it.output('twice', { budgetSeconds: 60 })).rejects.toThrow('boom')
  expect(readFileSync(it.path('log'), 'utf8')).toBe('open open close close ')
})

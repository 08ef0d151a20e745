import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { MB } from '../../../engine/model/units.ts'
import { Fingerprint, joinFingerprints } from '../../../engine/backends/threads/probes/fingerprint.ts'
import { hashRecord } from '../../../engine/backends/threads/probes/record-hash.ts'
import { job } from '../../support/jobs.ts'

test('a task’s time is split into setup, compute and teardown, none shorter than the job made it', async () => {
  const { runs } = await job(`
    const block = (ms) => { for (const end = performance.now() + ms; performance.now() < end; ); }
    export const data = [1, 2, 3, 4]
    export const setup = () => block(8)
    export const transform = () => block(2)
    export const teardown = async () => { await null; block(4) }`).compare({ partitions: 2, workers: 1 })
  for (const [run, setups] of [
    [runs[0], 2],
    [runs[1], 1],
  ] as const) {
    const [first, second] = run.stages[0].tasks
    for (const task of [first, second]) {
      expect(task.setupMs).toBeGreaterThan(7.9 * setups)
      expect(task.teardownMs).toBeGreaterThan(3.9 * setups)
      expect(task.computeMs).toBeGreaterThan(3.9)
      expect(task.setupMs! + task.computeMs! + task.teardownMs!).toBeCloseTo(task.endMs - task.startMs, 2)
      expect([task.setupTimeline?.setups.at(-1), task.setupTimeline?.teardowns.at(-1)]).toEqual([
        setups,
        setups,
      ])
    }
    expect(second.waitMs).toBeGreaterThanOrEqual(first.runMs)
    expect(run.wallMs?.median).toBeGreaterThanOrEqual(second.endMs)
  }
})

test('every one of many quick setups is counted, though only a sample is timed', async () => {
  const { run } = await job(`
    export function* data() { for (let i = 0; i < 100_003; i++) yield i }
    export const setup = () => ({})
    export const transform = (x) => x`).compare({ variants: ['map'], partitions: 1 })
  expect(run.map.stages[0].tasks[0]).toMatchObject({
    setups: 100_003,
    teardowns: 100_003,
    setupSampled: true,
  })
})

test('live heap tells a built list from a lazy pass', async () => {
  // 500 arrays of 12,500 doubles are 50,000,000 bytes.
  const { run } = await job(`
    export const data = Array.from({ length: 1000 }, (_, i) => i)
    export const transform = (x) => new Float64Array(12_500).fill(x)`).compare({
    variants: ['mapPartitions', 'mapPartitions-list'],
    partitions: 2,
    workers: 1,
  })
  expect(run.mapPartitions.peakLiveHeapBytes).toBeLessThan(2 * MB)
  for (const task of run['mapPartitions-list'].stages[0].tasks)
    expect(task.peakLiveHeapBytes! / 50e6).toBeCloseTo(1, 1)
})

test('output is identical, reordered or different, and the order shows where each record came from', async () => {
  const { run, verdicts } = await job(`
    export const data = [0, 1, 2, 3, 4, 5].map((id) => ({ id, tag: 'x' }))
    export const variants = {
      plain: (rdd) => rdd,
      keysSwapped: (rdd) => rdd.mapPartitions((rows) => [...rows].map(({ id, tag }) => ({ tag, id }))),
      reversed: (rdd) => rdd.mapPartitions((rows) => [...rows].reverse()),
      changed: (rdd) => rdd.map((row) => (row.id === 4 ? { ...row, id: '4' } : row)),
      fewer: (rdd) => rdd.filter(({ id }) => id % 2),
    }`).compare({ partitions: 2 })
  expect(verdicts.map(({ output }) => output)).toEqual(['identical', 'reordered', 'different', 'different'])
  expect(verdicts[2].message).toMatch(/^changed gives different output/)
  const collected = [0, 1, 2, 3, 4, 5]
  expect(run.plain.order).toMatchObject({ partition: [0, 0, 0, 1, 1, 1], input: collected, collected })
  expect(run.keysSwapped.order).toMatchObject({ input: collected, traced: true })
  expect(run.reversed.order).toMatchObject({ input: [2, 1, 0, 5, 4, 3], collected, traced: true })
  expect(run.fewer.order).toMatchObject({ input: [1, 3, 5], collected: [0, 1, 2] })
})

test('arrival order follows time, and collected order the partitions', async () => {
  // The first partition waits until the second has given both its records.
  const { run } = await job(`
    import { existsSync, rmSync, writeFileSync } from 'node:fs'
    const flag = import.meta.dirname + '/flag'
    export const data = [0, 1, 2, 3]
    export const variants = {
      it: (rdd) => rdd.mapPartitionsWithIndex(function* (index, rows) {
        if (index === 0) { while (!existsSync(flag)); rmSync(flag) }
        yield* rows
        if (index === 1) writeFileSync(flag, '')
      }),
    }`).compare({ partitions: 2 })
  expect(run.it.order).toMatchObject({ collected: [0, 1, 2, 3], arrival: [2, 3, 0, 1] })
})

function fingerprintOf(partitions: unknown[][]) {
  return joinFingerprints(
    partitions.map((records) => {
      const fingerprint = new Fingerprint()
      for (const record of records) fingerprint.add(hashRecord(record))
      return { records: records.length, hash: fingerprint.hash }
    }),
  )
}

test('a fingerprint does not depend on where partitions are cut', () => {
  fc.assert(
    fc.property(fc.array(fc.array(fc.jsonValue({ maxDepth: 2 }))), (partitions) => {
      expect(fingerprintOf(partitions)).toEqual(fingerprintOf([partitions.flat()]))
    }),
    { seed: 1 },
  )
})

test('values that differ have different hashes', () => {
  const values = [
    ...[null, undefined, true, false, 0, 1, NaN, 0.1, 2n ** 70n, '', '0', '1', 'ab', 'ba'],
    ...[
      [],
      [[]],
      [1, 2],
      [2, 1],
      [[1], 2],
      [1, [2]],
      [[1, 2]],
      ['a', 'b'],
      ['ab', ''],
      {},
      { a: 1 },
      { b: 1 },
    ],
    ...[{ a: 1, b: 2 }, { a: 2, b: 1 }, { a: { b: 1 } }, { b: { a: 1 } }, { '': 1 }, { a: undefined }],
    ...[
      new Date(0),
      new Date(1),
      new Map([[1, 2]]),
      new Map([[2, 1]]),
      new Set([1]),
      Buffer.from('a'),
      Buffer.from('b'),
    ],
    ...Array.from({ length: 50_000 }, (_, i) => ({ id: i, name: `P${i % 100}` })),
  ]
  expect(new Set(values.map((value) => hashRecord(value).join())).size).toBe(values.length)
})

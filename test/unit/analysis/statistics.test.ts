import { expect, test } from 'vitest'
import { breakEvenOf } from '../../../engine/analysis/break-even.ts'
import { noiseWarning } from '../../../engine/analysis/noise.ts'
import { project } from '../../../engine/analysis/projection.ts'
import { judgeTime, speedupOf } from '../../../engine/analysis/speedup.ts'
import { median, studentT975 } from '../../../engine/analysis/statistics.ts'
import { verdictOf } from '../../../engine/analysis/verdict.ts'
import type { Run, Task } from '../../../engine/model/run.ts'
import { seeded } from '../../../resources/examples/seeded.ts'

test("Student's t matches the printed tables", () => {
  for (const [degrees, value] of [
    [1, 12.706],
    [6, 2.447],
    [10, 2.228],
    [30, 2.042],
    [120, 1.98],
  ]) {
    expect(studentT975(degrees)).toBeCloseTo(value, 2)
  }
})

/** Passes of `ms`, in sets of five. Each set has luck of its own, each pass noise, and one in twenty is interrupted. */
function simulate(below: (bound: number) => number, ms: number, sets: number, noise: number) {
  const normal = () => Array.from({ length: 12 }, () => below(1e6) / 1e6).reduce((a, b) => a + b) - 6
  const luck = Array.from({ length: sets }, () => 1 + (noise / 2) * normal())
  const setOf = Array.from({ length: 5 * sets }, (_, i) => Math.floor(i / 5))
  return {
    sets: setOf,
    samples: setOf.map((set) => ms * luck[set] * (1 + noise * normal()) * (below(20) ? 1 : 2)),
  }
}

test.for([1, 3, 8])(
  'with %i sets of workers, the interval holds the true ratio at least 95 times in 100',
  (sets) => {
    const below = seeded(sets)
    const held = Array.from({ length: 1000 }, () =>
      speedupOf(simulate(below, 120, sets, 0.05), simulate(below, 100, sets, 0.05)),
    )
    expect(held.filter(({ low, high }) => low <= 1.2 && high >= 1.2).length).toBeGreaterThanOrEqual(950)
  },
)

test.for([
  ['quiet and equal', 100, 0.005, 'same'],
  ['quiet, and 2% apart', 102, 0.005, 'same'],
  ['quiet, and 20% apart', 120, 0.005, 'faster'],
  ['quiet, and the other way', 80, 0.005, 'slower'],
  ['too noisy to tell', 104, 0.25, 'unclear'],
] as const)('%s is %s', ([, ms, noise, time]) => {
  const below = seeded(9)
  expect(judgeTime(simulate(below, ms, 4, noise), simulate(below, 100, 4, noise))).toBe(time)
})

function runOf(variant: string, tasks: Partial<Task>[], samples: number[]): Run {
  const all = tasks.map((task, partition) => ({
    partition,
    worker: '0',
    status: 'ok' as const,
    startMs: 0,
    endMs: 0,
    runMs: 0,
    ...task,
  }))
  const total = (of: (task: Task) => number | undefined) =>
    all.reduce((sum, task) => sum + (of(task) ?? 0), 0)
  const records = total((task) => task.records?.in)
  return {
    variant,
    status: 'ok',
    setups: total((task) => task.setups),
    records: { in: records, out: records },
    wallMs: { median: median(samples), samples },
    stages: [{ id: 0, attempt: 0, tasks: all }],
  }
}

test('a noisy machine gets a warning, and a quiet one with an outlier does not', () => {
  expect(noiseWarning([runOf('a', [], [100, 150, 90, 160, 120])])).toEqual([expect.stringContaining('noisy')])
  expect(noiseWarning([runOf('a', [], [100, 101, 99, 300, 102])])).toEqual([])
})

// Four tasks of 100 records on two workers. A setup takes 2 ms, and a record 1 ms in `map` and 1.5 ms in the other.
const records = { in: 100, out: 100 }
const open = { atMs: [0], setups: [1], teardowns: [0] }
const perRecord = runOf(
  'map',
  Array(4).fill({
    records,
    setups: 100,
    teardowns: 100,
    setupMs: 200,
    runMs: 300,
    setupTimeline: open,
    peakLiveHeapBytes: 500,
  }),
  [600],
)
const perPartition = runOf(
  'list',
  Array(4).fill({
    records,
    setups: 1,
    teardowns: 1,
    setupMs: 2,
    runMs: 152,
    setupTimeline: open,
    peakLiveHeapBytes: 1500,
    held: { records: 100, bytes: 1000 },
  }),
  [304],
)

test('the break-even is where the two would tie', () => {
  // 400c + 400 = 4c + 600, and on one partition 3n = 2 + 1.5n.
  expect(breakEvenOf(perRecord, perPartition)).toMatchObject({
    setupMs: expect.closeTo(200 / 396),
    measuredSetupMs: 2,
    recordsPerPartition: 2,
  })
})

test('a break-even that only rounding puts above zero is no cost at all', () => {
  // 0.1 + 0.2 is a little more than 0.3 in floating point.
  const few = runOf('few', [{ records, setups: 1, setupMs: 0, runMs: 0.1 + 0.2 }], [1])
  const many = runOf('many', [{ records, setups: 100, setupMs: 0, runMs: 0.3 }], [1])
  expect(breakEvenOf(many, few)?.message).toContain('however cheap a setup is')
})

test('a projection scales what grows with the rows, and nothing else', () => {
  const measured = { workers: 2, partitions: 4 }
  expect(project([perRecord, perPartition], { rowFactor: 10, cores: 3 }, measured).runs).toEqual([
    {
      variant: 'map',
      wallMs: 2 * 3000,
      lowMs: 3000,
      highMs: 4 * 3000,
      setups: 4000,
      openAtOnce: 3,
      taskHeapBytes: 500,
    },
    {
      variant: 'list',
      wallMs: 2 * 1502,
      lowMs: 1502,
      highMs: 4 * 1502,
      setups: 4,
      openAtOnce: 3,
      taskHeapBytes: 10_500,
    },
  ])
  // Forty partitions of 100 records, in two waves on twenty cores.
  expect(project([perPartition], { rowFactor: 10, cores: 20, partitions: 40 }, measured).runs).toEqual([
    {
      variant: 'list',
      wallMs: 2 * 152,
      lowMs: 152,
      highMs: 4 * 152,
      setups: 40,
      openAtOnce: 20,
      taskHeapBytes: 1500,
    },
  ])
})

test("a projection keeps Spark's fixed cost for each task apart from what grows", () => {
  // Each task spans 100 ms, of which 10 are inside Python. Two waves on two cores.
  const tasks = Array(4).fill({ records, endMs: 100, runMs: 95, pythonMs: 10, fixedMs: 90 })
  const { runs } = project(
    [runOf('map', tasks, [200])],
    { rowFactor: 10, cores: 2 },
    { workers: 2, partitions: 4 },
  )
  expect(runs).toMatchObject([{ wallMs: 2 * (90 + 100), fixedMs: 2 * 90 }])
})

test('with no luck between workers, identical samples are the same, and a gain inside the function is given apart', () => {
  const onSpark = (variant: string, pythonMs: number): Run => {
    const run = runOf(
      variant,
      [{ endMs: 1000, runMs: 1000, pythonMs, fixedMs: 1000 - pythonMs }],
      Array(5).fill(1000),
    )
    return { ...run, wallMs: { ...run.wallMs!, setNoise: 0, functionSamples: Array(5).fill(pythonMs) } }
  }
  const verdict = verdictOf(onSpark('map', 30), onSpark('mapPartitions', 10))
  expect(verdict).toMatchObject({ time: 'same', inFunction: { time: 'faster', fixedShare: 0.99 } })
  expect(verdict.message).toMatch(
    /fixed cost for each task is 99% .* inside your function, mapPartitions is 3\.0× faster/,
  )
})

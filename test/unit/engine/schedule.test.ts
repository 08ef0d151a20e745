// The schedule of passes, on a clock that only the passes move.
import { expect, onTestFinished, test, vi } from 'vitest'
import { runPasses } from '../../../engine/measuring/schedule.ts'
import { VariantPasses } from '../../../engine/measuring/variant-passes.ts'

/** How many rounds each set of workers ran. `passMs` gives a pass's time from its variant and its set. */
async function roundsBySet(passMs: (variant: number, set: number) => number, repeats?: number) {
  let clock = 0
  const now = vi.spyOn(performance, 'now').mockImplementation(() => clock)
  onTestFinished(() => now.mockRestore())
  const traits = { noiseBetweenWorkerSets: 0.1, inspectionCost: 1, rounds: { min: 5, max: 20 } }
  const variants = [0, 1].map((variant) => {
    let set = -1
    const runner = {
      renewWorkers: async () => void set++,
      pass: async () => ((clock += passMs(variant, set)), { wallMs: passMs(variant, set) }),
      toRun: () => ({ stages: [] }),
    }
    return new VariantPasses({ label: String(variant), runner, traits, budgetMs: 30_000, observer: {} })
  })
  await runPasses(
    variants,
    { partitions: 2, workers: 2, batchSize: 1, budgetSeconds: 30, repeats },
    async () => {},
  )
  return Object.values(Object.groupBy(variants[0].timed, ({ set }) => set)).map((passes) => passes.length)
}

/** The variants take turns at being a fifth slower, so no number of sets settles the verdict. */
const luckOf = (ms: number) => (variant: number, set: number) => ((variant + set) % 2 === 0 ? ms : ms * 1.2)

test('a clear difference takes one set of five rounds', async () => {
  expect(await roundsBySet((variant) => (variant === 0 ? 400 : 40))).toEqual([5])
})

test('a close call goes on with fresh workers, and each set is timed for a second', async () => {
  // A round takes 110 ms, so the tenth is the first to end after a second.
  expect(await roundsBySet(luckOf(50))).toEqual([5, 10, 10, 10])
})

test('long passes get five rounds in each set, and brief ones get three short sets', async () => {
  expect(await roundsBySet(luckOf(500))).toEqual([5, 5, 5, 5])
  // A round takes 8.8 ms, so the eighteenth is the first to end after 150 ms.
  expect(await roundsBySet(luckOf(4))).toEqual([18, 18, 18])
})

test('a fixed number of repeats is kept, over sets of five', async () => {
  expect(await roundsBySet(luckOf(50), 12)).toEqual([5, 5, 2])
})

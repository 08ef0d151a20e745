import { countOf } from '../../model/units.ts'
import { sum } from '../statistics.ts'
import { atPlace, type Rule } from './rule.ts'

export const falsePreservesPartitioning: Rule = {
  code: 'false-preserves-partitioning',
  title: 'preservesPartitioning is true, but the keys change',
  severity: 'wrong',
  needs: ['key-placement'],
  check(run) {
    const misuses = run.signs?.filter(({ kind }) => kind === 'misplaced-keys') ?? []
    if (misuses.length === 0) return undefined
    // Later steps only hand on what the first one misplaced.
    const [{ step, partition }] = misuses
    const misplaced = sum(
      misuses
        .filter((misuse) => misuse.step === step && misuse.place === misuses[0].place)
        .map(({ records = 0 }) => records),
    )
    const place = misuses[0].place ?? (step === undefined ? undefined : run.plan?.steps[step].place)
    return {
      message: `${run.variant} says${atPlace(place)} that it preserves the partitioning, but gives ${countOf(misplaced, 'pair')} whose key belongs in another partition. The next by-key operator skips its shuffle, and splits those keys' results.`,
      evidence: { misplaced },
      chart: { row: run.plan ? 'plan' : 'tasks', step, partition },
      place,
    }
  },
  fix: {
    typescript: 'pairs.mapPartitions(changeKeys) // and mapValues where keys stay',
    pyspark: 'pairs.mapPartitions(change_keys, preservesPartitioning=False)',
    scala: 'pairs.mapPartitions(changeKeys, preservesPartitioning = false)',
  },
}

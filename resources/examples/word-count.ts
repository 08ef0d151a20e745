// 100,000 words are counted by groupByKey, by reduceByKey, and by counting in mapPartitions first.
// See groupByKey shuffle every word, while the other two shuffle the same 800 partial counts.
import type { Variants } from 'partscope'
import { seeded } from './seeded.ts'

export const partitions = 4

export function* data(): Iterable<string> {
  const below = seeded(1)
  for (let line = 0; line < 10_000; line++) yield Array.from({ length: 10 }, () => `w${below(200)}`).join(' ')
}

const wordsOf = (line: string): string[] => line.split(' ')
const once = (word: string): [string, number] => [word, 1]
const add = (a: number, b: number): number => a + b

function countWords(lines: Iterable<string>): Map<string, number> {
  const counts = new Map<string, number>()
  for (const line of lines) {
    for (const word of wordsOf(line)) counts.set(word, (counts.get(word) ?? 0) + 1)
  }
  return counts
}

export const variants: Variants<string> = {
  groupByKey: (rdd) =>
    rdd
      .flatMap(wordsOf)
      .map(once)
      .groupByKey()
      .mapValues((ones) => ones.reduce(add)),
  reduceByKey: (rdd) => rdd.flatMap(wordsOf).map(once).reduceByKey(add),
  countFirst: (rdd) => rdd.mapPartitions(countWords).reduceByKey(add),
}

// 400 reviews are scored by a model that must first be read from a file and parsed.
// See it loaded for each record (map), each partition (mapPartitions) and each worker (map-shared).
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { seeded } from './seeded.ts'

type Review = { id: number; text: string }
/** A linear model: one weight for each word. */
type Model = Map<string, number>

const WORDS = 3_000

export const compare = ['map', 'mapPartitions', 'map-shared']
export const partitions = 16

export function* data(): Iterable<Review> {
  const below = seeded(1)
  for (let id = 1; id <= 400; id++)
    yield { id, text: Array.from({ length: 20 }, () => `w${below(WORDS)}`).join(' ') }
}

export function beforeAll(folder: string): string {
  const below = seeded(2)
  const weights = Array.from({ length: WORDS }, (_, word) => [`w${word}`, below(201) - 100])
  const path = join(folder, 'model.json')
  writeFileSync(path, JSON.stringify(weights))
  return path
}

export function setup(path: string): Model {
  return new Map(JSON.parse(readFileSync(path, 'utf8')) as [string, number][])
}

export function transform({ id, text }: Review, model: Model): { id: number; score: number } {
  return { id, score: text.split(' ').reduce((score, word) => score + (model.get(word) ?? 0), 0) }
}

import { writeFile } from 'node:fs/promises'
import type { Recipe } from '../../model/generator.ts'
import { seededRandom } from '../keys/random.ts'
import type { LoadProgress } from '../stored-dataset.ts'
import { zipfSampler } from './zipf.ts'

const BLOCK_BYTES = 1 << 20
const POOL_LETTERS = 1 << 18
// Without vowels, no payload can spell null or true.
const LETTERS = 'bcdfghjklmnpqrstvwxz'

export function* generatedCsv(recipe: Recipe): Generator<{ text: string; rows: number }> {
  const [high, low, random] = [0, 1, 2].map((stream) => seededRandom(recipe.seed, stream))
  // 32 bits alone would favour some of many millions of keys.
  const nextKey = zipfSampler(recipe.keys, recipe.skew, () => high() + low() / 2 ** 32)
  const below = (bound: number): number => Math.floor(random() * bound)
  const pool = Array.from({ length: POOL_LETTERS }, () => LETTERS[below(LETTERS.length)]).join('')
  let text = 'id,key,value,payload\n'
  for (let id = 1; id <= recipe.rows; id++) {
    const fields = `${id},k${nextKey()},${below(10_000)},`
    const length = recipe.widthBytes - fields.length - 1
    const start = below(POOL_LETTERS - length)
    text += `${fields}${pool.slice(start, start + length)}\n`
    if (text.length < BLOCK_BYTES && id < recipe.rows) continue
    yield { text, rows: id }
    text = ''
  }
}

export async function writeGeneratedCsv(
  path: string,
  recipe: Recipe,
  onProgress: (progress: LoadProgress) => void,
): Promise<void> {
  function* blocks(): Generator<string> {
    for (const { text, rows } of generatedCsv(recipe)) {
      onProgress({ rows, fraction: rows / recipe.rows })
      yield text
    }
  }
  await writeFile(path, blocks(), { flag: 'wx', flush: true })
}

import { randomUUID } from 'node:crypto'
import { existsSync } from 'node:fs'
import { rename, rm, writeFile } from 'node:fs/promises'
import { dirname, join } from 'node:path'
import type { Command } from 'commander'
import { generatedCsv } from '../../../engine/datasets/generator/generated-csv.ts'
import { Cancelled, InputError } from '../../../engine/model/errors.ts'
import { recipeSchema, type Recipe } from '../../../engine/model/generator.ts'
import { countOf, formatPercent } from '../../../engine/model/units.ts'
import { reasonOf } from '../../workbench/reason.ts'
import { absolutePath, numberIn } from '../flag-values.ts'
import type { Host } from '../host.ts'

type GenerateFlags = Omit<Recipe, 'widthBytes'> & { width: number; force?: boolean }

export function addGenerate(program: Command, host: Host): void {
  const { rows, widthBytes, keys, skew, seed } = recipeSchema.shape
  program
    .command('generate')
    .description('write a seeded CSV file with skewed keys')
    .argument('<file>', 'where to write it', absolutePath)
    .option('--rows <n>', 'how many rows', numberIn(rows), 100_000)
    .option('--width <bytes>', 'the length of each row', numberIn(widthBytes), 100)
    .option('--keys <n>', 'how many keys to draw from', numberIn(keys), 1000)
    .option('--skew <s>', 'the Zipf exponent; 0 is uniform', numberIn(skew), 1)
    .option('--seed <n>', 'the same seed gives the same bytes', numberIn(seed), 1)
    .option('--force', 'replace the file if it exists')
    .action((path: string, flags: GenerateFlags) => generate(path, flags, host))
}

async function generate(path: string, flags: GenerateFlags, { terminal, watch }: Host): Promise<void> {
  const { force, width, ...recipe } = flags
  function checkFree(): void {
    if (!force && existsSync(path)) throw new Error('it exists. Use --force to replace it')
  }
  function* blocks(): Generator<string> {
    for (const { text, rows } of generatedCsv({ ...recipe, widthBytes: width })) {
      if (watch.signal.aborted) throw new Cancelled()
      terminal.progress(`Generating: ${countOf(rows, 'row')}, ${formatPercent(rows / recipe.rows)}`)
      yield text
    }
  }
  // Beside the target, because a rename is only atomic within one file system.
  const draft = join(dirname(path), `.partscope-${randomUUID()}.tmp`)
  try {
    checkFree()
    await writeFile(draft, blocks(), { flag: 'wx', flush: true })
    checkFree()
    await rename(draft, path)
  } catch (error) {
    if (existsSync(draft)) await rm(draft)
    throw error instanceof Cancelled ? error : new InputError(`Cannot write ${path}: ${reasonOf(error)}.`)
  }
  terminal.note(`Wrote ${countOf(recipe.rows, 'row')} to ${path}`)
}

import { existsSync } from 'node:fs'
import type { Command } from 'commander'
import { InputError } from '../../../engine/model/errors.ts'
import { recipeSchema, type Recipe } from '../../../engine/model/generator.ts'
import { countOf } from '../../../engine/model/units.ts'
import { absolutePath, numberIn } from '../flags/flag-values.ts'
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

async function generate(path: string, flags: GenerateFlags, { workbench, terminal }: Host): Promise<void> {
  const { force, width, ...recipe } = flags
  if (!force && existsSync(path))
    throw new InputError(`Cannot write ${path}: it exists. Use --force to replace it.`)
  await workbench.generateDataset({ path, recipe: { ...recipe, widthBytes: width } })
  terminal.clearProgress()
  terminal.note(`Wrote ${countOf(recipe.rows, 'row')} to ${path}`)
}

// What `compare` and `sweep` have in common: which variants run, and what becomes of the result.
import { type Command, InvalidArgumentError } from 'commander'
import { FINDING_CODES } from '../../../engine/analysis/findings/list.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import { projectionTargetSchema } from '../../../engine/model/projection.ts'
import { type CompareRequest, compareRequestSchema } from '../../../engine/model/request.ts'
import { listOf } from '../../../engine/model/units.ts'
import { checkExportPath } from '../../workbench/export-file.ts'
import { toJson } from '../../workbench/exporters/json.ts'
import { describeComparison, describeRunError } from '../text/comparison-text.ts'
import { EXIT } from '../exit-codes.ts'
import { absolutePath, names, numberIn } from './flag-values.ts'
import type { Host } from '../host.ts'

const DIFFERENT_OUTPUT = 'different-output'
const NOT_CHECKED = 'not-checked'

export interface ResultFlags {
  data?: string
  variants?: string[]
  repeats?: number
  failOn?: string[]
  projectRows?: number
  projectCores?: number
  projectPartitions?: number
  report?: string
  withSamples?: boolean
  save: boolean
  json?: boolean
}

function codes(text: string, earlier?: string[]): string[] {
  const known = [...FINDING_CODES, DIFFERENT_OUTPUT, NOT_CHECKED].sort()
  const unknown = names(text).find((code) => !known.includes(code))
  if (unknown)
    throw new InvalidArgumentError(`There is no code "${unknown}". Choose from ${known.join(', ')}.`)
  return names(text, earlier)
}

export function addResultFlags(command: Command): Command {
  const { rowFactor, cores, partitions } = projectionTargetSchema.shape
  command
    .option('--variants <a,b>', 'which to run; the first is the baseline', names)
    .option(
      '--repeats <n>',
      'a fixed number of timed passes for each variant',
      numberIn(compareRequestSchema.shape.repeats),
    )
    .option('--project-rows <n>', 'add a projection to this many times the rows', numberIn(rowFactor))
    .option('--project-cores <n>', 'project to this many cores', numberIn(cores))
    .option('--project-partitions <n>', 'project to this many partitions', numberIn(partitions))
  return addDeliveryFlags(command)
}

/** Those that `import` has too. */
export function addDeliveryFlags(command: Command): Command {
  return command
    .option(
      '--fail-on <code,code>',
      `exit 1 on these findings, on ${DIFFERENT_OUTPUT}, or with ${NOT_CHECKED} when one of them could not be checked`,
      codes,
    )
    .option('--report <file>', 'also write the result, in the format that the extension names', absolutePath)
    .option('--with-samples', 'keep sample records in the report, and output previews in --json')
    .option('--no-save', 'leave it out of the history')
    .option('--json', 'print the whole result as JSON')
}

/** A bad path should not cost the user a whole comparison. */
export function checkReport({ report, withSamples, json, data }: ResultFlags): void {
  if (!report) {
    if (withSamples && !json)
      throw new InputError('--with-samples says what goes in a report, so it needs --report or --json.')
    return
  }
  try {
    checkExportPath(report, [data])
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--report: ${error.message}`) : error
  }
}

export function resultRequestFrom(
  flags: ResultFlags,
): Pick<CompareRequest, 'variants' | 'repeats' | 'project'> & { save: boolean } {
  checkReport(flags)
  const {
    variants,
    repeats,
    save,
    projectRows: rowFactor,
    projectCores: cores,
    projectPartitions: partitions,
  } = flags
  return {
    variants,
    repeats,
    save,
    project: (rowFactor ?? cores ?? partitions) ? { rowFactor, cores, partitions } : undefined,
  }
}

/** What a script logs must not start to hold the user's records. */
function withoutPreviews(comparison: Comparison): Comparison {
  return { ...comparison, runs: comparison.runs.map(({ preview, ...run }) => run) }
}

export async function deliver(
  comparison: Comparison,
  flags: ResultFlags,
  { workbench, terminal }: Host,
): Promise<void> {
  const { id, runs, verdicts, findings, sweep, notChecked = [] } = comparison
  terminal.clearProgress()
  await terminal.print(
    flags.json
      ? toJson(flags.withSamples ? comparison : withoutPreviews(comparison))
      : describeComparison(comparison),
  )
  terminal.warn(comparison.warnings)

  const swept = sweep?.points.flatMap((point) => point.runs) ?? []
  const errors = new Map([...swept, ...runs].flatMap(({ error }) => (error ? [[error.message, error]] : [])))
  for (const error of errors.values()) terminal.note(`error: ${describeRunError(error)}`)

  const outputs = [...verdicts, ...swept].map(({ output }) => output)
  const unchecked = [
    ...notChecked.map(({ code }) => code),
    ...(outputs.includes('unknown') ? [DIFFERENT_OUTPUT] : []),
  ]
  const missed = [...new Set(flags.failOn)].filter((code) => unchecked.includes(code))
  const raised = [
    ...(missed.length > 0 ? [NOT_CHECKED] : []),
    ...findings.map(({ code }) => code),
    ...(outputs.includes('different') ? [DIFFERENT_OUTPUT] : []),
  ]
  const matched = [...new Set(flags.failOn)].filter((code) => raised.includes(code))
  if (matched.length > 0) terminal.note(`--fail-on matched: ${matched.join(', ')}`)
  if (flags.failOn?.includes(DIFFERENT_OUTPUT) && outputs.includes('unknown')) {
    terminal.warn([
      `Not every output could be compared, so --fail-on ${DIFFERENT_OUTPUT} did not check them all.`,
    ])
  }
  const blind = missed.filter((code) => code !== DIFFERENT_OUTPUT && !matched.includes(code))
  if (blind.length > 0) terminal.warn([`--fail-on could not check ${listOf(blind)} in every run.`])
  if (errors.size > 0 || matched.length > 0) process.exitCode = EXIT.failed

  if (flags.report) {
    await workbench.exportComparison({ id, path: flags.report, withSamples: flags.withSamples })
    terminal.note(`Wrote ${flags.report}`)
  }
}

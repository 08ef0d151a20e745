import type { Command } from 'commander'
import { InputError } from '../../../engine/model/errors.ts'
import { compareRequestSchema } from '../../../engine/model/request.ts'
import { checkExportPath } from '../../workbench/export-file.ts'
import { toJson } from '../../workbench/exporters/json.ts'
import { describeComparison, describeRunError } from '../comparison-text.ts'
import { EXIT } from '../exit-codes.ts'
import { absolutePath, names, numberIn } from '../flag-values.ts'
import type { Host } from '../host.ts'
import { addJobFlags, requestFrom, type JobFlags } from '../job-flags.ts'

interface CompareFlags extends JobFlags {
  variants?: string[]
  repeats?: number
  report?: string
  withSamples?: boolean
  save: boolean
  json?: boolean
}

export function addCompare(program: Command, host: Host): void {
  const { repeats } = compareRequestSchema.shape
  const command = program
    .command('compare')
    .summary("run a job's variants side by side and give the verdict")
    .description("Runs a job's variants side by side. Each runs several times, side effects included.")
  addJobFlags(command)
    .option('--variants <a,b>', 'which to run; the first is the baseline', names)
    .option('--repeats <n>', 'a fixed number of timed passes for each variant', numberIn(repeats))
    .option('--report <file>', 'also write the result, in the format that the extension names', absolutePath)
    .option('--with-samples', 'keep sample records in the report')
    .option('--no-save', 'leave it out of the history')
    .option('--json', 'print the whole result as JSON')
    .action((job: string, flags: CompareFlags) => compare(job, flags, host))
}

/** A bad path should not cost the user a whole comparison. */
function checkReport({ report, withSamples, data }: CompareFlags): void {
  if (!report) {
    if (withSamples) throw new InputError('--with-samples says what goes in a report, so it needs --report.')
    return
  }
  try {
    checkExportPath(report, [data])
  } catch (error) {
    throw error instanceof InputError ? new InputError(`--report: ${error.message}`) : error
  }
}

async function compare(job: string, flags: CompareFlags, { workbench, terminal }: Host): Promise<void> {
  checkReport(flags)
  const comparison = await workbench.compare({
    ...(await requestFrom(job, flags, workbench)),
    variants: flags.variants,
    repeats: flags.repeats,
    save: flags.save,
  })

  terminal.clearProgress()
  await terminal.print(flags.json ? toJson(comparison) : describeComparison(comparison))
  terminal.warn(comparison.warnings)
  for (const { error } of comparison.runs) if (error) terminal.note(`error: ${describeRunError(error)}`)
  if (comparison.runs.some((run) => run.status === 'failed')) process.exitCode = EXIT.failed

  if (flags.report) {
    await workbench.exportComparison({
      id: comparison.id,
      path: flags.report,
      withSamples: flags.withSamples,
    })
    terminal.note(`Wrote ${flags.report}`)
  }
}

import type { Command } from 'commander'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import { absolutePath, notEmpty } from '../flags/flag-values.ts'
import type { Host } from '../host.ts'
import { exampleOf } from '../flags/job-flags.ts'
import { addDeliveryFlags, checkReport, deliver, type ResultFlags } from '../flags/result-flags.ts'

async function open(paths: string[], save: boolean, { workbench }: Host): Promise<Comparison> {
  for (const path of paths) {
    // A tool that sorts its keys leaves an export whole, but with other first bytes.
    const isExport =
      (await workbench.isExport({ path })) ||
      (paths.length === 1 && /\.json$/i.test(path) && !(await workbench.isEventLog({ path })))
    if (!isExport) continue
    if (paths.length === 1) return workbench.openExport({ path, save })
    throw new InputError(
      `${path} is an export, so import it by itself. "partscope history compare" then compares its runs with others.`,
    )
  }
  return workbench.importLogs({ paths, save })
}

export function addImport(program: Command, host: Host): void {
  const command = program
    .command('import')
    .description('open a JSON export, or Spark event logs: one run for each, with the first as the baseline')
    .argument(
      '<log...>',
      "files, rolling folders, or zips from Spark's UI; or one JSON export",
      (text, earlier: string[] = []) => [...earlier, notEmpty(text)],
    )
  addDeliveryFlags(command).action(async (logs: string[], flags: ResultFlags) => {
    checkReport(flags)
    const paths: string[] = []
    for (const log of logs)
      paths.push(...((await exampleOf(log, host.workbench))?.logs ?? [absolutePath(log)]))
    await deliver(await open(paths, flags.save, host), flags, host)
  })
}

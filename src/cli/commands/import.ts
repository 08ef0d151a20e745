import type { Command } from 'commander'
import { absolutePath, notEmpty } from '../flag-values.ts'
import type { Host } from '../host.ts'
import { exampleOf } from '../job-flags.ts'
import { addDeliveryFlags, checkReport, deliver, type ResultFlags } from '../result-flags.ts'

export function addImport(program: Command, host: Host): void {
  const command = program
    .command('import')
    .description('open Spark event logs: one run for each, with the first as the baseline')
    .argument(
      '<log...>',
      "files, rolling folders, or zips from Spark's UI",
      (text, earlier: string[] = []) => [...earlier, notEmpty(text)],
    )
  addDeliveryFlags(command).action(async (logs: string[], flags: ResultFlags) => {
    checkReport(flags)
    const paths: string[] = []
    for (const log of logs)
      paths.push(...((await exampleOf(log, host.workbench))?.logs ?? [absolutePath(log)]))
    await deliver(await host.workbench.importLogs({ paths, save: flags.save }), flags, host)
  })
}

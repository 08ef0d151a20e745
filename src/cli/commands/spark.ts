import type { Command } from 'commander'
import type { SparkRequest } from '../../../engine/model/request.ts'
import { absolutePath } from '../flags/flag-values.ts'
import type { Host } from '../host.ts'
import { addDeliveryFlags, checkReport, deliver, type ResultFlags } from '../flags/result-flags.ts'
import { addSparkFlags, sparkRequestFrom } from '../flags/spark-flags.ts'

export function addSpark(program: Command, host: Host): void {
  const command = program
    .command('spark')
    .description("run unchanged PySpark scripts once each, and watch their tasks' connections and memory")
    .argument('<script...>', 'the first is the baseline', (text, earlier: string[] = []) => [
      ...earlier,
      absolutePath(text),
    ])
    .option(
      '--arg <text>',
      'an argument for every script; may be repeated',
      (text, earlier: string[] = []) => [...earlier, text],
    )
  addDeliveryFlags(addSparkFlags(command)).action(
    async (scripts: string[], flags: ResultFlags & SparkRequest & { arg?: string[] }) => {
      checkReport(flags)
      const request = { scripts, arguments: flags.arg, save: flags.save, ...sparkRequestFrom(flags) }
      await deliver(await host.workbench.profileScripts(request), flags, host)
    },
  )
}

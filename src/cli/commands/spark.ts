import type { Command } from 'commander'
import { addProgramFlags, programRequestFrom } from '../flags/program-flags.ts'
import { addDeliveryFlags, checkReport, deliver, type ResultFlags } from '../flags/result-flags.ts'
import type { Host } from '../host.ts'

export function addSpark(program: Command, host: Host): void {
  const command = program
    .command('spark')
    .description('run unchanged Spark programs, name their costly lines, and compare their output')
    .usage('[options] <program...> [-- arguments...]')
    .argument('<program...>', 'the first is the baseline')
  addDeliveryFlags(addProgramFlags(command)).action(async (_: string[], flags: ResultFlags) => {
    checkReport(flags)
    const request = { ...programRequestFrom(command), save: flags.save }
    await deliver(await host.workbench.profileScripts(request), flags, host)
  })
}

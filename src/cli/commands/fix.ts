import type { Command } from 'commander'
import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { InputError } from '../../../engine/model/errors.ts'
import { realPathOf } from '../../../engine/processes/real-path.ts'
import { EXIT } from '../exit-codes.ts'
import { absolutePath } from '../flags/flag-values.ts'
import { addProgramFlags, programRequestFrom } from '../flags/program-flags.ts'
import { addDeliveryFlags, checkReport, deliver, type ResultFlags } from '../flags/result-flags.ts'
import type { Host } from '../host.ts'

export function addFix(program: Command, host: Host): void {
  const command = program
    .command('fix')
    .description(
      'rewrite a PySpark script from its findings, run both, and prove that the output is the same',
    )
    .usage('[options] <script> --out <file> [-- arguments...]')
    .argument('<script...>', 'it is never changed')
    .requiredOption('--out <file>', 'where the rewrite goes; a folder, if a module changes too', absolutePath)
    .option('--unproven', 'also write a rewrite whose output could not be compared')
  addDeliveryFlags(addProgramFlags(command)).action(
    async (_: string[], flags: ResultFlags & { out: string; unproven?: boolean }) => {
      const { workbench, terminal } = host
      checkReport(flags)
      const request = programRequestFrom(command)
      const [script] = request.scripts
      if (existsSync(flags.out) && existsSync(script) && realPathOf(flags.out) === realPathOf(script))
        throw new InputError('--out names the script itself, which is never changed. Choose another file.')
      terminal.note(
        `${basename(script)} will run, and then its rewrite. Both run in full, side effects included.`,
      )
      const comparison = await workbench.fixProgram({ ...request, save: flags.save })
      await deliver(comparison, flags, host)
      const { fix } = comparison
      if (fix?.status === 'proven' || (fix?.status === 'unproven' && flags.unproven)) {
        for (const path of await workbench.saveRewrite({ files: fix.files, path: flags.out }))
          terminal.note(`Wrote ${path}`)
        return
      }
      terminal.note(
        `No file was written.${fix?.status === 'unproven' ? ' To write the unproven rewrite, add --unproven.' : ''}`,
      )
      process.exitCode = EXIT.failed
    },
  )
}

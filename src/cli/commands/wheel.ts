import type { Command } from 'commander'
import { absolutePath } from '../flags/flag-values.ts'
import type { Host } from '../host.ts'
import { printable } from '../text/printable.ts'

export function addWheel(program: Command, host: Host): void {
  program
    .command('wheel')
    .description('save the Python package that records from a notebook, for upload to a cluster')
    .argument('[folder]', 'where to save it', '.')
    .action(async (folder: string) => {
      await host.terminal.print(
        `${printable(await host.workbench.saveWheel({ folder: absolutePath(folder) }))}\n`,
      )
    })
}

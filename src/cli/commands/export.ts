import type { Command } from 'commander'
import { exporters } from '../../workbench/exporters/list.ts'
import { absolutePath, notEmpty } from '../flags/flag-values.ts'
import type { Host } from '../host.ts'

export function addExport(program: Command, { workbench, terminal }: Host): void {
  const extensions = exporters.map(({ extension }) => `.${extension}`).join(', ')
  program
    .command('export')
    .description('write a saved comparison to a file')
    .argument('<id>', 'its id in the history, or the start of it', notEmpty)
    .argument('<file>', `the extension chooses the format: ${extensions}`, absolutePath)
    .option('--with-samples', 'keep sample records, such as the one in an error')
    .action(async (id: string, path: string, { withSamples }: { withSamples?: boolean }) => {
      await workbench.exportComparison({ id, path, withSamples })
      terminal.note(`Wrote ${path}`)
    })
}

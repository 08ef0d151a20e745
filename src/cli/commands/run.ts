import type { Command } from 'commander'
import { Cancelled } from '../../../engine/model/errors.ts'
import { describeRunError } from '../text/comparison-text.ts'
import { EXIT } from '../exit-codes.ts'
import { notEmpty } from '../flags/flag-values.ts'
import type { Host } from '../host.ts'
import { addJobFlags, requestFrom, type JobFlags } from '../flags/job-flags.ts'

interface RunFlags extends JobFlags {
  variant: string
}

export function addRun(program: Command, host: Host): void {
  const command = program
    .command('run')
    .description('run one variant exactly once and print its output, one JSON value a line')
    .requiredOption('--variant <name>', 'which to run, such as mapPartitions', notEmpty)
  addJobFlags(command).action((job: string, flags: RunFlags) => run(job, flags, host))
}

async function run(job: string, flags: RunFlags, host: Host): Promise<void> {
  const { workbench, terminal, runtime, watch } = host
  const request = { ...(await requestFrom(job, flags, workbench)), variants: [flags.variant] }
  const { runOnce } = await import('../../../engine/commands/run-once.ts')

  let outputIsClosed = false
  let writeError: unknown
  async function print(jsonLines: string): Promise<void> {
    try {
      if (await terminal.print(jsonLines)) return
    } catch (error) {
      writeError = error
    }
    // There is nowhere to put the rest, so it need not be read.
    outputIsClosed = true
    host.cancel()
  }

  const error = await runOnce(request, runtime, print, watch).catch((thrown: unknown) => {
    if (!(outputIsClosed && thrown instanceof Cancelled)) throw thrown
  })
  if (writeError) throw writeError
  if (error && !outputIsClosed) {
    terminal.note(`error: ${describeRunError(error)}`)
    process.exitCode = EXIT.failed
  }
}

import type { Command } from 'commander'
import { InputError } from '../../../engine/model/errors.ts'
import type { SweepRequest } from '../../../engine/model/request.ts'
import type { Host } from '../host.ts'
import { addJobFlags, type JobFlags, requestFrom } from '../flags/job-flags.ts'
import { addResultFlags, deliver, type ResultFlags, resultRequestFrom } from '../flags/result-flags.ts'

type Lists = SweepRequest['over']
type SweepFlags = Omit<JobFlags, keyof Lists> & Lists & ResultFlags

export function addSweep(program: Command, host: Host): void {
  const command = program
    .command('sweep')
    .summary('compare at several settings and name the best')
    .description(
      'Compares at every combination of the lists. Each variant runs several times at each, side effects included.',
    )
  addResultFlags(addJobFlags(command, true)).action(async (job: string, all: SweepFlags) => {
    const { partitions, workers, batchSize, ...flags } = all
    if (!partitions && !workers && !batchSize) {
      throw new InputError(
        'A sweep needs a list: --partitions, --workers or --batch-size, as in --partitions 2,8,32.',
      )
    }
    const request = { ...resultRequestFrom(flags), ...(await requestFrom(job, flags, host.workbench)) }
    await deliver(
      await host.workbench.sweep({ ...request, over: { partitions, workers, batchSize } }),
      flags,
      host,
    )
  })
}

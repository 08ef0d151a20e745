import type { Command } from 'commander'
import type { Host } from '../host.ts'
import { addJobFlags, type JobFlags, requestFrom } from '../flags/job-flags.ts'
import { addResultFlags, deliver, type ResultFlags, resultRequestFrom } from '../flags/result-flags.ts'

export function addCompare(program: Command, host: Host): void {
  const command = program
    .command('compare')
    .summary("run a job's variants side by side and give the verdict")
    .description("Runs a job's variants side by side. Each runs several times, side effects included.")
  addResultFlags(addJobFlags(command)).action(async (job: string, flags: JobFlags & ResultFlags) => {
    const request = { ...resultRequestFrom(flags), ...(await requestFrom(job, flags, host.workbench)) }
    await deliver(await host.workbench.compare(request), flags, host)
  })
}

import { createReadStream } from 'node:fs'
import type { Run } from '../../../model/run.ts'
import { Application } from '../../../recordings/event-log/application.ts'
import { EventLines } from '../../../recordings/event-log/event-lines.ts'

/** Reads a running application's event log a piece at a time, and makes a run of each piece. */
export class LogFollower {
  private readonly application = new Application()
  private readonly lines = new EventLines("Spark's event log", this.application.handlers)
  private position = 0

  private async readTo(path: string, end: number): Promise<void> {
    if (end <= this.position) return
    for await (const block of createReadStream(path, { start: this.position, end: end - 1 }))
      this.lines.push(block as Buffer)
    this.position = end
  }

  async runOf({ path, start, bytes }: { path: string; start: number; bytes: number }): Promise<Run> {
    await this.readTo(path, start)
    this.application.forgetJobs()
    await this.readTo(path, bytes)
    const run = this.application.finish('')
    // A stage with no name began before this piece, and only a late task of it is here.
    const stages = run.stages.flatMap((stage) =>
      stage.name === undefined ? [] : { ...stage, name: stage.name.replace(/ at .*/, '') },
    )
    return { ...run, stages }
  }
}

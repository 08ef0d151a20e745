import { basename } from 'node:path'
import { analyse } from './analysis/analyse.ts'
import { newDocument } from './document.ts'
import { DriverProcess } from './jobs/driver-process.ts'
import type { Comparison } from './model/comparison.ts'
import type { Run } from './model/run.ts'
import type { Runtime, Watch } from './runtime.ts'
import type { ImportedLog } from './spark/event-log/read-logs.ts'

/** Two runs of one program have the same application name, and then go by their logs' names. */
function named(runs: Run[]): Run[] {
  const distinct = (names: string[]): boolean => new Set(names).size === names.length
  if (distinct(runs.map(({ variant }) => variant))) return runs
  const names = runs.map(({ spark, variant }) => spark?.log ?? variant)
  return runs.map((run, index) => ({
    ...run,
    variant: distinct(names) ? names[index] : `${names[index]} (${index + 1})`,
  }))
}

/** Spark event logs as a comparison, with a run for each and the first as the baseline. */
export async function importLogs(paths: string[], runtime: Runtime, watch: Watch = {}): Promise<Comparison> {
  const createdAt = new Date()
  const driver = new DriverProcess(runtime, watch)
  const logs: ImportedLog[] = []
  try {
    for (const path of paths) {
      const name = basename(path)
      logs.push(
        ...(await driver.call('readLogs', [path], {
          doing: `Reading ${name}`,
          loading: name,
          unit: 'event',
        })),
      )
    }
  } finally {
    await driver.close()
  }
  const analysis = analyse(named(logs.map(({ run }) => run)), { hasTeardown: false })
  return {
    ...newDocument(createdAt),
    ...analysis,
    warnings: [...logs.flatMap(({ warnings }) => warnings), ...analysis.warnings],
  }
}

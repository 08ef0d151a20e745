// A Python job's variants take turns in one Spark application.
import { analyse } from '../../analysis/analyse.ts'
import { isSettled, type Samples } from '../../analysis/speedup.ts'
import { highest } from '../../analysis/statistics.ts'
import { outputOf } from '../../analysis/verdict.ts'
import type { Measured } from '../../commands/compare.ts'
import { labelOf } from '../../measuring/variant-names.ts'
import { Cancelled, InputError } from '../../model/errors.ts'
import type { OutputDifference } from '../../model/output-difference.ts'
import type { CompareRequest } from '../../model/request.ts'
import type { Run } from '../../model/run.ts'
import type { Runtime, RunObserver } from '../../processes/runtime.ts'
import { type PythonJob, withPythonJob } from './python/session.ts'
import { sparkDifference } from './difference.ts'
import { isUnfinished, type Passes, sparkRun } from './assemble-run.ts'

const MIN_ROUNDS = 3
const MAX_ROUNDS = 10
/** Following every allocation and hashing every record makes a pass about this many times as long. */
const INSPECTION_COST = 3

class SparkContender implements Passes {
  readonly label: string
  readonly variant: string
  readonly warmUps: Passes['warmUps'] = []
  readonly timed: Passes['timed'] = []
  inspection: Passes['inspection']
  unfinished: Passes['unfinished']
  crash: string | undefined
  leftMs: number
  private lastPassMs = 0
  private readonly job: PythonJob
  private readonly observer: RunObserver

  constructor(index: number, job: PythonJob, observer: RunObserver) {
    this.label = labelOf(job.variants, index)
    this.variant = job.variants[index]
    this.leftMs = job.settings.budgetSeconds * 1000
    this.job = job
    this.observer = observer
  }

  get samples(): Samples {
    return { samples: this.timed.map(({ wallMs }) => wallMs) }
  }

  affords(passes: number): boolean {
    const isActive = !this.unfinished && !this.crash && !this.observer.signal?.aborted && this.job.spark.alive
    return isActive && passes * this.lastPassMs * 1.1 < this.leftMs
  }

  async run(name: 'warm-up' | 'inspection' | 'timed'): Promise<void> {
    const { label: variant, leftMs, timed } = this
    const onProgress = (fraction: number): void =>
      this.observer.onProgress?.({ phase: 'running', variant, pass: name, repeat: timed.length, fraction })
    const prints = this.warmUps.length === 0 && !this.inspection
    try {
      const pass = await this.job.pass(this.variant, name === 'inspection' ? name : 'timed', {
        leftMs,
        prints,
        onProgress,
      })
      this.leftMs -= pass.wallMs
      if (isUnfinished(pass)) this.unfinished = pass
      else if (name === 'inspection') this.inspection = pass
      else {
        this.lastPassMs = pass.wallMs
        ;(name === 'timed' ? timed : this.warmUps).push(pass)
      }
    } catch (error) {
      if (error instanceof InputError) this.crash = error.message
      else if (!(error instanceof Cancelled)) throw error
    }
  }
}

async function timedRounds(contenders: SparkContender[], repeats: number | undefined): Promise<void> {
  const able = (): SparkContender[] => contenders.filter((contender) => contender.affords(1))
  const [baseline] = contenders
  for (let round = 0; round < (repeats ?? MAX_ROUNDS) && able().length > 0; round++) {
    const isKnown = (other: SparkContender): boolean =>
      other === baseline || !baseline.affords(1) || isSettled(baseline.samples, other.samples)
    if (repeats === undefined && round >= MIN_ROUNDS && able().every(isKnown)) return
    for (const contender of round % 2 === 0 ? able() : able().reverse()) await contender.run('timed')
  }
}

export function measureOnSpark(
  request: CompareRequest,
  runtime: Runtime,
  observer: RunObserver,
): Promise<Measured> {
  if (request.project)
    throw new InputError('A projection is made from tasks on threads, so it needs a TypeScript job.')
  return withPythonJob(request, runtime, observer, async (job) => {
    const contenders = job.variants.map((_, index) => new SparkContender(index, job, observer))
    const runs = (): Run[] =>
      contenders.map((contender) => sparkRun(contender, job, observer.signal?.aborted ?? false))
    // Only the inspection pass can follow the heap up to a limit, so with a limit it goes first.
    const firsts = job.settings.heapLimitMb
      ? (['inspection', 'warm-up'] as const)
      : (['warm-up', 'inspection'] as const)
    for (const name of firsts) {
      for (const contender of contenders) {
        if (contender.affords(name === 'inspection' ? INSPECTION_COST : 1)) await contender.run(name)
      }
    }
    const inspected = runs()
    const differences: (OutputDifference | undefined)[] = []
    for (const [index, contender] of contenders.entries()) {
      const pair = [contenders[0], contender]
      if (outputOf(inspected[0], inspected[index]) !== 'different' || !pair.every((side) => side.affords(2)))
        continue
      const began = performance.now()
      const timeoutMs = Math.min(...pair.map(({ leftMs }) => leftMs))
      // If it cannot be done in time, the hashes' answer stands.
      differences[index] = await sparkDifference(
        pair.map(({ variant }) => variant),
        timeoutMs,
        job,
        runtime,
        observer,
      ).catch(() => undefined)
      for (const side of pair) side.leftMs -= (performance.now() - began) / 2
    }
    await timedRounds(contenders, job.settings.repeats)
    const measured = runs()
    const settings = { ...job.settings, workers: highest(measured.map(({ spark }) => spark?.cores ?? 0)) }
    return {
      prepared: job,
      settings,
      analysis: analyse(measured, { settings, hasTeardown: job.hasTeardown, differences }),
    }
  })
}

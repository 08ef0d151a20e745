// A Spark application for jobs. Where the host keeps it warm, its JVM serves one comparison after another.
import { once } from 'node:events'
import { mkdtempSync } from 'node:fs'
import { join } from 'node:path'
import { Cancelled } from '../../model/errors.ts'
import { DEFAULTS } from '../../model/request-limits.ts'
import type { SparkRequest } from '../../model/request.ts'
import type { Reusable } from '../../processes/keep-alive.ts'
import type { RunObserver, Runtime } from '../../processes/runtime.ts'
import { makeScratchFolder } from '../../processes/scratch.ts'
import { Submission } from './submit/submission.ts'
import { clearAway } from '../../processes/held-files.ts'

export class JobApplication implements Reusable {
  readonly spark: Submission
  readonly exited: Promise<void>
  /** The working files of the present driver. */
  folder = ''
  private started: Promise<unknown> = Promise.resolve()
  private readonly key: string
  private readonly scratchFolder: string
  private readonly runtime: Runtime

  /** Gives it with a SparkContext that has run nothing of any job's. */
  static async open(
    { name, entry }: { name: string; entry: string[] },
    request: SparkRequest,
    timeoutMs: number,
    runtime: Runtime,
    observer: RunObserver,
  ): Promise<JobApplication> {
    const { master, conf, sparkSubmit } = request
    const key = JSON.stringify([master, sparkSubmit, Object.entries(conf ?? {}).sort()])
    const warm = (await runtime.keepAlive?.take(key)) as JobApplication | undefined
    // A warm Spark may have lost its cluster meanwhile, and a new one then says why.
    if (
      warm &&
      (await warm.awaitStart(observer).then(
        () => true,
        () => false,
      ))
    )
      return warm
    if (observer.signal?.aborted) throw new Cancelled()
    const scratchFolder = makeScratchFolder(runtime.homeFolder)
    const keepWarm = runtime.keepAlive !== undefined
    const launch = { name: keepWarm ? 'Partscope' : name, scratchFolder, keepWarm }
    const spark = await Submission.start(entry, launch, request, observer).catch(async (error: unknown) => {
      await clearAway(scratchFolder)
      throw error
    })
    const application = new JobApplication(spark, key, scratchFolder, runtime)
    application.startContext(timeoutMs)
    await application.awaitStart(observer)
    return application
  }

  private constructor(spark: Submission, key: string, scratchFolder: string, runtime: Runtime) {
    this.spark = spark
    this.key = key
    this.scratchFolder = scratchFolder
    this.runtime = runtime
    this.exited = spark.exited.then(() => clearAway(scratchFolder))
  }

  private startContext(timeoutMs: number): void {
    const [earlier, folder] = [this.folder, (this.folder = mkdtempSync(join(this.scratchFolder, 'driver-')))]
    this.started = this.spark.call('start_spark', { folder }, { doing: 'Starting Spark', timeoutMs })
    // The earlier driver has ended by then.
    this.started.then(() => (earlier ? clearAway(earlier) : undefined)).catch(() => {})
  }

  private async awaitStart(observer: RunObserver): Promise<void> {
    this.spark.observer = observer
    const done = new AbortController()
    const cancelled =
      observer.signal &&
      once(observer.signal, 'abort', { signal: done.signal }).then(() => Promise.reject(new Cancelled()))
    try {
      await Promise.race([this.started, ...(cancelled ? [cancelled] : [])])
    } catch (error) {
      await this.close()
      throw error
    } finally {
      done.abort()
    }
  }

  /** Ends the job's driver. The JVM ends too, unless the host keeps it and the user has not cancelled. */
  async release(): Promise<void> {
    const { spark, runtime } = this
    if (!runtime.keepAlive || !spark.alive || spark.observer.signal?.aborted) return this.close()
    spark.restart()
    this.startContext(DEFAULTS.sparkBudgetSeconds * 1000)
    await runtime.keepAlive.keep(this.key, this)
  }

  async close(): Promise<void> {
    await this.spark.close()
    await this.exited
  }
}

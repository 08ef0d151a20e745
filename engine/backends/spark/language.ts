// What differs between the languages that run on Spark. All else is shared.
import type { Session } from '../../measuring/backend.ts'
import type { SourceFile } from '../../model/program.ts'
import type { ScriptsRequest, SparkRequest } from '../../model/request.ts'
import type { RunObserver, Runtime } from '../../processes/runtime.ts'
import type { ProgramFacts } from '../../recordings/probe-report.ts'
import type { AnsweredPass } from './assemble-run.ts'
import type { Matching } from './difference.ts'
import type { ProbeCalls } from './protocol.ts'
import type { Submission } from './submit/submission.ts'

export interface Preparing<Request> {
  file: SourceFile
  request: Request
  runtime: Runtime
  observer: RunObserver
}

export interface JobLanguage {
  isJvm: boolean
  /** Each derived variant, and the export that it comes from. */
  derived: Record<string, string>
  /** Finds the line that declares `setup`. */
  setupLine: RegExp
  /** Compiles, where there is anything to compile. `entry` is the end of spark-submit's command line. */
  prepare(
    what: Preparing<SparkRequest>,
  ): Promise<{ entry: string[]; job: ProbeCalls['import_job']['arguments'] }>
  difference(a: AnsweredPass, b: AnsweredPass, how: Matching): ReturnType<NonNullable<Session['difference']>>
}

export interface ProgramCall {
  spark: Submission
  folder: string
  comparesOutput: boolean
  /** Run in the place of these files, which stay as they are. */
  rewrites: { path: string; original: Buffer; rewrite: Buffer }[]
  calling: Parameters<Submission['call']>[2]
}

export type ProgramLanguage = (
  what: Preparing<ScriptsRequest>,
) => Promise<{ entry: string[]; run(call: ProgramCall): Promise<ProgramFacts> }>

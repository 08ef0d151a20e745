// Asks the user's Python to rewrite a program, since only it parses every program that it runs.
import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { isPerRecord } from '../../../analysis/sites.ts'
import { InputError } from '../../../model/errors.ts'
import { withUtf8Pipes } from '../../../processes/process-tree.ts'
import type { Finding } from '../../../model/finding.ts'
import { FIXABLE_CODES, type Rewrite } from '../../../model/fix.ts'
import type { SourceFile } from '../../../model/program.ts'
import type { Run } from '../../../model/run.ts'
import { pythonCommands } from '../submit/find-spark.ts'

const TIMEOUT_MS = 60_000

/** Each finding with the site and the function that it is about. */
function faultsOf({ sites = [], steps = [] }: Run, findings: Finding[]): object[] {
  const unused = sites
    .filter((site) => site.kind === 'setup' && isPerRecord(site))
    .sort((a, b) => Number(!a.connection) - Number(!b.connection))
  return findings.flatMap(({ code, place, evidence }): object[] => {
    if (!FIXABLE_CODES.includes(code)) return []
    if (code === 'recomputed')
      return [
        {
          code,
          place,
          step: steps.find(
            (step) => step.place === place && step.repeated && step.records === evidence?.records,
          ),
        },
      ]
    if (code !== 'setup-per-record') return [{ code, place }]
    const [site] = unused.splice(
      unused.findIndex((one) => one.place === place),
      1,
    )
    const stepWrites = sites.some(({ step, writes }) => step === site.step && writes)
    return [{ code, place, site: { ...site, stepWrites }, step: steps[site.step ?? -1] ?? {} }]
  })
}

/** `files` start with the script. */
export async function rewriteProgram(
  files: SourceFile[],
  run: Run,
  findings: Finding[],
  appFolder: string,
): Promise<Rewrite> {
  const request = {
    files,
    faults: faultsOf(run, findings),
    steps: run.steps ?? [],
    schemas: run.schemas ?? [],
  }
  let reason = 'no Python was found'
  for (const python of pythonCommands()) {
    try {
      const script = join(appFolder, 'engine', 'probes', 'python', 'rewrite.py')
      const running = promisify(execFile)(python, [script], {
        env: withUtf8Pipes(process.env),
        timeout: TIMEOUT_MS,
        maxBuffer: Infinity,
        windowsHide: true,
      })
      running.child.stdin?.on('error', () => {}).end(JSON.stringify(request))
      const { sources, ...rest } = JSON.parse((await running).stdout) as Omit<Rewrite, 'files'> & {
        sources: string[]
      }
      return {
        ...rest,
        files: files.map(({ name, path, source }, at) => ({
          name,
          path,
          before: source,
          after: sources[at],
        })),
      }
    } catch (error) {
      reason = (error as { stderr?: string }).stderr?.trim().split('\n').at(-1) || reason
    }
  }
  throw new InputError(
    `${files[0].name} could not be rewritten: ${reason}. Set PYSPARK_PYTHON to the Python that runs it.`,
  )
}

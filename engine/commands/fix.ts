// Writes the rewrite of a program from its findings, runs both, and says whether it is proven.
import { createPatch, FILE_HEADERS_ONLY } from 'diff'
import { existsSync, readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { describeFix, proofOf } from '../analysis/proof.ts'
import { filesOf } from '../analysis/source-lines.ts'
import { rewriteProgram } from '../backends/spark/python/rewrite.ts'
import { runProgram } from '../backends/spark/run-program.ts'
import { decode, encode } from '../measuring/source-encoding.ts'
import type { Comparison } from '../model/comparison.ts'
import { Cancelled, InputError } from '../model/errors.ts'
import { isPythonFile } from '../model/file-kinds.ts'
import type { Fix, Rewrite } from '../model/fix.ts'
import type { FixRequest } from '../model/request.ts'
import type { Run } from '../model/run.ts'
import type { Runtime, RunObserver } from '../processes/runtime.ts'
import { makeScratchFolder } from '../processes/scratch.ts'
import { mergeRepeats } from '../recordings/program/repeats.ts'
import { programsComparison, readProgram } from './watch-programs.ts'
import { clearAway } from '../processes/held-files.ts'

type File = Rewrite['files'][number]

/** A module that came from an archive has only its text. */
const bytesOf = ({ path, before }: File): Buffer =>
  existsSync(path) ? readFileSync(path) : Buffer.from(before)

/** With the original's encoding and line ends. */
export const rewrittenBytes = (file: File): Buffer => encode(file.after, bytesOf(file))

/** The rewrite for one program of a comparison. Nothing is run. */
export async function proposeRewrite(
  comparison: Comparison,
  variant: string,
  runtime: Runtime,
): Promise<Rewrite> {
  const run = comparison.runs.find((one) => one.variant === variant)
  const [script, ...modules] = run ? filesOf(comparison, run) : []
  if (!run || !script || !isPythonFile(script.path))
    throw new InputError(`${variant} is not a PySpark script, so it has no rewrite.`)
  const lineCount = (text: string): number => text.trimEnd().split(/\r\n?|\n/).length
  const ascii = (text: string): string => text.replace(/[^!-~]/g, '')
  const files = [script, ...modules].map((file) => {
    if (!existsSync(file.path) && file !== script) return file
    const source = existsSync(file.path) ? decode(readFileSync(file.path)) : ''
    if (ascii(source) !== ascii(file.source) || lineCount(source) !== lineCount(file.source))
      throw new InputError(
        `${file.path} is no longer as it was measured. Run it again, and then try the fix.`,
      )
    return { ...file, source }
  })
  return rewriteProgram(
    files,
    run,
    comparison.findings.filter((one) => one.variant === variant),
    runtime.appFolder,
  )
}

function withFix(
  comparison: Comparison,
  rewrite: Rewrite,
  proof: Pick<Fix, 'status' | 'checks'>,
): Comparison {
  const patches = rewrite.files.flatMap(({ name, before, after }) =>
    before === after
      ? []
      : createPatch(name, before, after, undefined, undefined, {
          headerOptions: FILE_HEADERS_ONLY,
          context: 3,
        }),
  )
  const fix = { ...rewrite, ...proof, patch: patches.join('') }
  return {
    ...comparison,
    fix,
    summary: `${describeFix(fix, comparison.runs[0].variant)} ${comparison.summary}`,
  }
}

export async function fixProgram(
  request: FixRequest,
  runtime: Runtime,
  observer: RunObserver = {},
): Promise<Comparison> {
  const { scripts, repeats = 1 } = request
  if (scripts.length > 1) throw new InputError('fix takes one script. Its arguments go last, after --.')
  if (!isPythonFile(scripts[0]))
    throw new InputError(`fix rewrites PySpark scripts, and ${basename(scripts[0])} is not one.`)
  const createdAt = new Date()
  const original = readProgram(scripts[0])
  const scratchFolder = makeScratchFolder(runtime.homeFolder)
  const turn = { scratchFolder, comparesOutput: true, repeat: 0, isFirst: false }
  try {
    const runs: Run[][] = [
      [await runProgram(original, { ...turn, isFirst: true }, request, runtime, observer)],
      [],
    ]
    if (observer.signal?.aborted) throw new Cancelled()
    const alone = programsComparison(createdAt, [original], runs[0])
    if (runs[0][0].status !== 'ok') return alone
    const rewrite = request.rewrite ?? (await proposeRewrite(alone, original.name, runtime))
    const changed = rewrite.files.filter(({ before, after }) => before !== after)
    if (changed.length === 0) return withFix(alone, { ...rewrite, files: [] }, { status: 'none', checks: [] })

    const rewritten = { ...original, name: `${original.name} (fixed)`, source: rewrite.files[0].after }
    const rewrites = changed.map((file) => ({
      path: file.path,
      original: bytesOf(file),
      rewrite: rewrittenBytes(file),
    }))
    for (let repeat = 0; repeat < repeats && !observer.signal?.aborted; repeat++) {
      if (repeat > 0)
        runs[0].push(await runProgram(original, { ...turn, repeat }, request, runtime, observer))
      runs[1].push(await runProgram(rewritten, { ...turn, repeat, rewrites }, request, runtime, observer))
      if (runs[1][repeat].status !== 'ok') break
    }
    const comparison = programsComparison(
      createdAt,
      [original, rewritten],
      runs.filter(({ length }) => length).map(mergeRepeats),
    )
    return withFix(comparison, rewrite, proofOf(comparison, rewrite))
  } finally {
    await clearAway(scratchFolder)
  }
}

import type { Comparison } from '../../../engine/model/comparison.ts'
import type { Fix } from '../../../engine/model/fix.ts'
import { printable, printableLines } from './printable.ts'

/** The findings, the patch, and then the proof. */
export function describeFixed(
  { summary, findings, runs }: Comparison,
  { patch, checks, refusals, changes }: Fix,
): string {
  const [before, after] = runs.map(({ variant }) =>
    findings.filter((one) => one.variant === variant && one.severity !== 'note'),
  )
  const paragraphs = [
    ...before.map(({ code, message }) => printable(`${code}: ${message}`)),
    patch
      .split('\n')
      .map((line) => line.split('\t').map(printable).join('\t'))
      .join('\n')
      .trimEnd(),
    [...new Set(changes.map(({ how }) => printable(`The rewrite ${how}.`)))].join('\n'),
    refusals
      .map(({ code, place, reason }) => printable(`Not rewritten (${code}), at ${place}: ${reason}.`))
      .join('\n'),
    checks
      .map(({ name, result, detail }) => printable(`${result.padEnd(11)}  ${name}. ${detail}`))
      .join('\n'),
    ...(after ?? []).map(({ code, message }) => printable(`In the rewrite, ${code}: ${message}`)),
    printableLines(summary),
  ]
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`
}

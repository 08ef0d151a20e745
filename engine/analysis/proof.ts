// Whether a rewrite is proven, from a comparison of the program with it.
import type { Comparison } from '../model/comparison.ts'
import type { Finding } from '../model/finding.ts'
import type { Fix, Rewrite } from '../model/fix.ts'
import { formatMs, listOf } from '../model/units.ts'
import { differingClause, sameOutputsSentence } from './program-output.ts'

type Check = Fix['checks'][number]
type Facts = Pick<Comparison, 'runs' | 'verdicts' | 'findings' | 'notChecked'>

/** A rewrite can bring these about, so it is not proven unless they were looked for. */
const RISKS = ['use-after-close', 'iterator-reused', 'reused-record', 'resource-leak']

const codesOf = (some: { code: string }[]): string[] => [...new Set(some.map(({ code }) => code))]
const countOf = (some: { code: string }[], wanted: string): number =>
  some.filter(({ code }) => code === wanted).length

function outputCheck({ verdicts: [{ output, outputs = [] }] }: Facts): Check {
  const name = 'The output is the same'
  if (output === 'different') return { name, result: 'failed', detail: `No: ${differingClause(outputs)}.` }
  const isShuffled = outputs.some((pair) => pair.output === 'reordered' && !pair.rounding)
  const result = isShuffled ? 'failed' : output === 'unknown' ? 'not checked' : 'passed'
  return { name, result, detail: sameOutputsSentence(outputs) }
}

function findingChecks({ runs, findings, notChecked = [] }: Facts, { changes }: Rewrite): Check[] {
  const [before, after] = runs.map(({ variant }) =>
    findings.filter((one) => one.variant === variant && one.severity !== 'note'),
  )
  const unseen = notChecked.filter(({ variant }) => variant === runs[1].variant)
  const check = (name: string, wrong: Finding[], codes: string[], good: string): Check => {
    const missed = unseen.find(({ code }) => codes.includes(code))
    if (wrong.length > 0) return { name, result: 'failed', detail: wrong[0].message }
    return missed
      ? { name, result: 'not checked', detail: missed.reason }
      : { name, result: 'passed', detail: good }
  }
  const mended = codesOf(changes)
  const remaining = after.filter(
    ({ code }) =>
      mended.includes(code) &&
      countOf(after, code) > Math.max(0, countOf(before, code) - countOf(changes, code)),
  )
  const risks = after.filter(
    ({ code, severity }) => severity === 'wrong' && countOf(after, code) > countOf(before, code),
  )
  return [
    check('The finding is gone', remaining, mended, `The rewrite no longer raises ${listOf(mended)} there.`),
    check('No new risk appears', risks, RISKS, 'None was raised.'),
  ]
}

function timeCheck({ runs, verdicts: [{ time }] }: Facts): Check {
  const [before, after] = runs.map(({ wallMs }) => formatMs(wallMs?.median ?? 0))
  const doubt = time === 'unclear' ? ', which these runs cannot tell from chance' : ''
  return {
    name: 'It is not slower',
    result: time === 'slower' ? 'failed' : 'passed',
    detail: `${after} against ${before}${doubt}.`,
  }
}

export function proofOf(facts: Facts, rewrite: Rewrite): Pick<Fix, 'status' | 'checks'> {
  const name = 'Both scripts ran'
  const unfinished = facts.runs.find(({ status }) => status !== 'ok')
  if (unfinished || facts.runs.length < 2)
    return {
      status: 'failed',
      checks: [{ name, result: 'failed', detail: unfinished?.error?.message ?? 'The run was cancelled.' }],
    }
  const checks: Check[] = [
    { name, result: 'passed', detail: 'Each to its end.' },
    outputCheck(facts),
    ...findingChecks(facts, rewrite),
    timeCheck(facts),
  ]
  const results = checks.map(({ result }) => result)
  return {
    status: results.includes('failed') ? 'failed' : results.includes('not checked') ? 'unproven' : 'proven',
    checks,
  }
}

/** The first sentence of the answer. */
export function describeFix({ status, checks, refusals }: Omit<Fix, 'patch'>, name: string): string {
  const check = checks.find(({ result }) => result === (status === 'failed' ? 'failed' : 'not checked'))
  if (status === 'proven') return 'The rewrite is proven.'
  if (status === 'unproven') return 'The rewrite is unproven: no check failed, but not all could be made.'
  if (status === 'failed') return `The rewrite failed its proof, at "${check?.name}".`
  return refusals.length > 0
    ? `There is no safe rewrite of ${name}.`
    : `There is nothing in ${name} that Partscope can rewrite.`
}

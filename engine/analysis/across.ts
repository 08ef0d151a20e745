// Runs from several comparisons, judged against each other.
import type { Comparison, Origin, Verdict } from '../model/comparison.ts'
import type { Finding } from '../model/finding.ts'
import type { Run } from '../model/run.ts'
import { formatPercent } from '../model/units.ts'
import { warningsOf } from './analyse.ts'
import { dataDifference, machineDifference, settingsDifference } from './circumstances.ts'
import { ranked } from './findings/list.ts'
import { DRIFT } from './speedup.ts'
import { clockOf, summaryOf, verdictAcross, verdictOf } from './verdict.ts'

export interface ChosenRun {
  comparison: Comparison
  /** Of the run, in that comparison. */
  index: number
  /** Ways to tell its comparison from the others, the plainest first. */
  labels: string[]
}

/** These judge a run against neighbours or settings that it has left behind. */
const RELATIVE_FINDINGS = ['no-gain', 'builtin-faster', 'depends-on-partitioning']

function namesOf(chosen: ChosenRun[]): string[] {
  const plain = chosen.map(({ comparison, index }) => comparison.runs[index].variant)
  const labelled = chosen[0].labels.map((_, at) =>
    plain.map((name, i) => `${name} (${chosen[i].labels[at]})`),
  )
  return (
    [plain, ...labelled].find((names) => new Set(names).size === names.length) ??
    plain.map((name, i) => `${name} (${i + 1})`)
  )
}

function originOf({ comparison, index }: ChosenRun): Origin {
  const { id, createdAt, runs, job, scripts, dataset, settings, machine, origins } = comparison
  const { variant } = runs[index]
  return (
    origins?.[index] ?? { id, createdAt, variant, job: job ?? scripts?.[index], dataset, settings, machine }
  )
}

function findingsOf({ comparison, index }: ChosenRun, name: string): Finding[] {
  return comparison.findings
    .filter(
      ({ variant, code }) => variant === comparison.runs[index].variant && !RELATIVE_FINDINGS.includes(code),
    )
    .map((finding) => ({ ...finding, variant: name }))
}

/** Runs that differ from the baseline in the same way share a sentence. */
function differenceWarnings(runs: Run[], origins: Origin[]): string[] {
  const baseline = runs[0].variant
  const sentences = runs.flatMap((run, at) => {
    const [data, settings, machine] = [dataDifference, settingsDifference, machineDifference].map((differ) =>
      differ(origins[0], origins[at]),
    )
    const isUnknown = origins[0].id !== origins[at].id && !(origins[0].dataset && origins[at].dataset)
    return [
      clockOf(run) !== clockOf(runs[0]) &&
        `timed ${clockOf(run)}, and ${baseline} ${clockOf(runs[0])}. Such times cannot be compared.`,
      data && `had other data than ${baseline}: ${data}.`,
      settings && `had other settings than ${baseline}: ${settings}.`,
      machine && `had another machine or runtime than ${baseline}: ${machine}.`,
      isUnknown && `may have had other data or another machine than ${baseline}: Spark's logs do not say.`,
    ].flatMap((rest) => (rest ? { name: run.variant, rest } : []))
  })
  return [...new Set(sentences.map(({ rest }) => rest))].map((rest) => {
    const names = sentences.filter((sentence) => sentence.rest === rest).map(({ name }) => name)
    return `${names.join(' and ')} ${rest}`
  })
}

function shared<Key extends keyof Origin>(origins: Origin[], key: Key): Origin[Key] | undefined {
  return new Set(origins.map((origin) => JSON.stringify(origin[key]))).size === 1
    ? origins[0][key]
    : undefined
}

/** The first is the baseline. */
export function analyseAcross(chosen: ChosenRun[]): Omit<Comparison, 'format' | 'id' | 'createdAt'> {
  const names = namesOf(chosen)
  const runs = chosen.map(({ comparison, index }, at) => ({ ...comparison.runs[index], variant: names[at] }))
  const origins = chosen.map(originOf)
  const tookTurns = (at: number): boolean => origins[at].id === origins[0].id
  const verdictAt = (at: number): Verdict => {
    if (!tookTurns(at)) return verdictAcross(runs[0], runs[at], !!dataDifference(origins[0], origins[at]))
    const known = chosen[at].comparison.verdicts.find(
      ({ baseline, variant }) => baseline === origins[0].variant && variant === origins[at].variant,
    )
    return verdictOf(runs[0], runs[at], known?.difference)
  }
  const verdicts = runs.slice(1).map((_, at) => verdictAt(at + 1))
  const warnings = [
    ...differenceWarnings(runs, origins),
    ...runs.flatMap((run) => warningsOf(run, undefined)),
  ]
  if (verdicts.some(({ speedup }, at) => speedup.estimate && !tookTurns(at + 1))) {
    warnings.push(
      `These runs did not take turns, so the range also allows for the machine's pace to have moved by ${formatPercent(DRIFT - 1)}. For a close call, run them as variants of one job.`,
    )
  }
  return {
    summary: summaryOf(runs, verdicts),
    job: shared(origins, 'job'),
    dataset: shared(origins, 'dataset'),
    settings: shared(origins, 'settings'),
    machine: shared(origins, 'machine'),
    origins,
    runs,
    verdicts,
    findings: ranked(
      chosen.flatMap((one, at) => findingsOf(one, names[at])),
      runs,
    ),
    notChecked: chosen.flatMap(({ comparison, index }, at) =>
      (comparison.notChecked ?? []).flatMap((entry) =>
        entry.variant === comparison.runs[index].variant ? { ...entry, variant: names[at] } : [],
      ),
    ),
    warnings,
  }
}

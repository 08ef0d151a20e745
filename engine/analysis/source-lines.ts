// Sets what was measured of a program beside the lines of its source.
import type { Comparison } from '../model/comparison.ts'
import type { Finding } from '../model/finding.ts'
import type { SourceFile } from '../model/program.ts'
import type { Run } from '../model/run.ts'
import type { Site } from '../model/site.ts'
import { sum } from './statistics.ts'

/** The name of a profile's empty stack. */
export const SPARKS_OWN = "Spark's own work, such as reading and sending records"

export interface SourceLine {
  place: string
  number: number
  /** Absent when the file's text is not at hand. */
  text?: string
  ms: number
  /** Of all the sampled time, Spark's own included. */
  share: number
  sites: Site[]
  findings: Finding[]
}

export function splitPlace(place: string): { file: string; line: number } {
  const at = place.lastIndexOf(':')
  return { file: place.slice(0, at), line: Number(place.slice(at + 1)) }
}

export function sampledMsOf({ profile }: Run): number {
  return sum(profile?.stacks.map(({ ms }) => ms) ?? [])
}

/** A run's files, each by the name that its places use. */
export function filesOf({ scripts, origins, runs }: Comparison, run: Run): SourceFile[] {
  const at = runs.findIndex(({ variant }) => variant === run.variant)
  const script = scripts?.[at] ?? origins?.[at]?.job
  const main = script?.source ? [{ ...script, name: script.path.replace(/^.*[\\/]/, '') }] : []
  return [
    ...main.filter(({ name }) => !run.sources?.some((file) => file.name === name)),
    ...(run.sources ?? []),
  ]
}

/** Gives the line at any place of one run. */
export function lineReader(comparison: Comparison, run: Run): (place: string) => SourceLine {
  const texts = new Map(filesOf(comparison, run).map(({ name, source }) => [name, source.split(/\r\n?|\n/)]))
  const times = new Map(run.lines?.map(({ place, ms }) => [place, ms]))
  const wholeMs = sampledMsOf(run) || 1
  const findings = comparison.findings.filter(({ variant }) => variant === run.variant)
  return (place) => {
    const { file, line } = splitPlace(place)
    const ms = times.get(place) ?? 0
    return {
      place,
      number: line,
      text: texts.get(file)?.[line - 1],
      ms,
      share: ms / wholeMs,
      sites: run.sites?.filter((site) => site.place === place) ?? [],
      findings: findings.filter((finding) => finding.place === place),
    }
  }
}

// What a backend's probes can observe. A rule names the kinds that it needs, and a run lists those that it has.

export const EVIDENCE = {
  tasks: 'the times and records of tasks',
  passes: 'several passes of the same code',
  repeats: 'the output of the same code more than once',
  setups: 'setups',
  closing: 'which resources were closed',
  iterators: 'how partition functions read their input',
  'held-memory': 'the memory that partition functions hold',
  records: 'the records as they are given',
  'key-placement': 'the keys that partition functions give',
  grouping: 'what becomes of grouped values',
  'round-trips': 'requests and statements',
  recomputation: 'how often a function sees a partition',
  sweep: 'several partition counts',
} as const

export type EvidenceKind = keyof typeof EVIDENCE

/** One reason for the lack of every kind but those listed. */
export function unseenBeside(kinds: EvidenceKind[], reason: string): Record<string, string> {
  const others = (Object.keys(EVIDENCE) as EvidenceKind[]).filter((kind) => !kinds.includes(kind))
  return Object.fromEntries(others.map((kind) => [kind, reason]))
}

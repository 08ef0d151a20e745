// What is wrong with a job, line by line: from its text, and from its last run.
import type { SyntaxProblem } from '../../../engine/model/job-outline.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import type { JobOutline } from '../../../engine/model/job-outline.ts'

export interface Mark {
  line: number
  /** Absent when it is about the whole line. */
  column?: number
  length?: number
  severity: 'error' | 'warning'
  origin: 'Syntax' | 'Last run' | 'Finding'
  message: string
}

/** Where a line of `then` is in `now`. Nowhere once it has been edited, since its mark may no longer hold. */
export function lineNow(then: string, now: string, line: number): number | undefined {
  const [old, lines] = [then, now].map((text) => text.split(/\r\n?|\n/))
  const wanted = old.at(line - 1)?.trim()
  const twinsIn = (all: string[]): number[] =>
    all.flatMap((text, index) => (text.trim() === wanted ? index + 1 : []))
  const [before, after] = [twinsIn(old), twinsIn(lines)]
  return before.length === after.length ? after[before.indexOf(line)] : undefined
}

/** The line in `job.ts:12`, when that stands in `text` and the file is this one. */
function lineIn(text: string | undefined, name: string): number | undefined {
  const file = name.replace(/[^\w]/g, '\\$&')
  const found = new RegExp(`(?:^|[\\s(/\\\\])${file}:(\\d+)`).exec(text ?? '')
  return found ? Number(found[1]) : undefined
}

export function marksOf(
  { name, path, source }: JobOutline,
  problems: SyntaxProblem[],
  last: { refusal?: { text: string; message: string }; comparison?: Comparison },
): Mark[] {
  const marks = problems.map((problem): Mark => ({ ...problem, severity: 'error', origin: 'Syntax' }))
  const add = (ran: string, place: string | undefined, mark: Omit<Mark, 'line'>): void => {
    const then = lineIn(place, name)
    const line = then && lineNow(ran, source, then)
    const isKnown = marks.some(
      (other) => other.line === line && (other.origin === 'Syntax' || other.message === mark.message),
    )
    if (line && !isKnown) marks.push({ ...mark, line })
  }
  const { refusal, comparison } = last
  const ran = [comparison?.job, ...(comparison?.scripts ?? [])].find((file) => file?.path === path)
  if (refusal) {
    // A compiler's errors come one on each line.
    const errors = refusal.message.split('\n').filter((line) => line.startsWith(`${name}:`))
    for (const message of errors.length > 1 ? errors : [refusal.message])
      add(refusal.text, message, { severity: 'error', origin: 'Last run', message })
  } else if (comparison && ran) {
    for (const { error } of comparison.runs)
      if (error)
        add(ran.source, error.place, { severity: 'error', origin: 'Last run', message: error.message })
    for (const { place, message } of comparison.findings)
      add(ran.source, place, { severity: 'warning', origin: 'Finding', message })
  }
  return marks
}

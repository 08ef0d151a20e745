import { analyseAcross, type ChosenRun } from '../../../engine/analysis/across.ts'
import { finished, newDocument } from '../../../engine/commands/document.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'
import type { RunChoice } from './api.ts'
import type { History } from './history.ts'

const LONGEST_LABEL = 28
const DAY = { month: 'short', day: 'numeric' } as const
const MINUTE = { ...DAY, hour: '2-digit', minute: '2-digit', hourCycle: 'h23' } as const

function labelsOf({ id, createdAt }: Comparison, name: string | undefined): string[] {
  const moments = [DAY, MINUTE, { ...MINUTE, second: '2-digit' } as const].map((parts) =>
    new Date(createdAt).toLocaleString('en-US', parts),
  )
  const letters = [...(name ?? '')]
  const short = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL - 1).join('')}…` : name
  return [...moments.map((moment) => short ?? moment), moments[2], id]
}

export async function compareRuns(choices: RunChoice[], history: History): Promise<Comparison> {
  const documents = new Map<string, Comparison>()
  const chosen: ChosenRun[] = []
  for (const { id, variant } of choices) {
    const comparison = documents.get(id) ?? (await history.get(id))
    documents.set(id, comparison)
    const names = comparison.runs.map((run) => run.variant)
    const index = names.indexOf(variant)
    if (index < 0)
      throw new InputError(`Comparison ${id} has no run "${variant}". It has ${names.join(', ')}.`)
    if (chosen.some((other) => other.comparison.id === comparison.id && other.index === index))
      throw new InputError(`The run ${variant} of ${id} is chosen twice.`)
    chosen.push({
      comparison,
      index,
      labels: labelsOf(comparison, (await history.entry(comparison.id))?.name),
    })
  }
  return finished({ ...newDocument(new Date()), ...analyseAcross(chosen) })
}

// The words on a plan. A count that is absent is left out, and never written as 0.
import type { Run } from '../../../engine/model/run.ts'
import { countOf, formatBytes } from '../../../engine/model/units.ts'
import type { PlanRow } from './layout.ts'

/** What these give is each task's part of the answer, or nothing, and would be misread as output. */
const NO_RECORDS_OUT = new Set(['count', 'reduce', 'aggregate', 'foreach', 'foreachPartition'])

function joined(parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' · ')
}

export function edgeLabel({ edge, source, target }: Extract<PlanRow, { kind: 'edge' }>): string {
  const origin = source && (source.stage === target.stage ? source.operator : `stage ${source.stage}`)
  const from = origin ? ` from ${origin}` : ''
  if (edge.kind === 'driver') return `via the driver${from}`
  const records = edge.records !== undefined && countOf(edge.records, 'record')
  if (edge.kind === 'narrow') return `${records || ''}${from}`.trim()
  return joined([`shuffle${from}`, records, edge.bytes !== undefined && formatBytes(edge.bytes)])
}

export function stepNote({ step, ownPartitions }: Extract<PlanRow, { kind: 'step' }>): string {
  return joined([step.detail, ownPartitions && countOf(step.partitions, 'partition')])
}

/** Any other step's records are on the edge that leaves it. */
export function outputLabel({ step, isLast }: Extract<PlanRow, { kind: 'step' }>): string | undefined {
  if (!isLast || step.records === undefined || NO_RECORDS_OUT.has(step.operator)) return undefined
  return `${countOf(step.records, 'record')} out`
}

export function planCaption({ plan, status, spark }: Run): string | undefined {
  if (spark && !plan) return 'It ran on Spark: see its stages.'
  if (!plan) return status === 'ok' ? 'This run recorded no plan.' : 'The run ended before it had a plan.'
  if (plan.steps.some(({ records }) => records !== undefined)) return undefined
  return `Not counted: ${status === 'failed' ? 'the run failed first' : 'no inspection pass finished'}.`
}

/** Plans of one stage say little that the figures do not, so they leave the first screen to the charts. */
export function planLeads(runs: Run[]): boolean {
  return runs.some(({ plan }) => plan?.edges.some(({ kind }) => kind !== 'narrow'))
}

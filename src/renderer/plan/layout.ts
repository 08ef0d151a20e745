// A plan as rows of text beside a rail, like a commit graph: it needs only the width of one label, however
// many branches it has. Places are row and lane numbers, so the page may wrap any row to its column.
import type { Plan, PlanEdge, PlanStep } from '../../../engine/model/plan.ts'

export type PlanRow =
  | { kind: 'stage'; stage: number; partitions: number }
  /** `ownPartitions`: the step has another count than its stage. `isLast`: nothing reads from it. */
  | { kind: 'step'; step: PlanStep; ownPartitions: boolean; isLast: boolean }
  /** `source` is present when the edge does not come from the step just above. */
  | { kind: 'edge'; edge: PlanEdge; source?: PlanStep; target: PlanStep }

/** From the row of one step to that of another. Lane 0 runs through the steps; the others pass beside them. */
export interface Link {
  kind: PlanEdge['kind']
  fromRow: number
  toRow: number
  lane: number
}

export interface PlanLayout {
  rows: PlanRow[]
  /** The first and last row of each stage. */
  boxes: { fromRow: number; toRow: number }[]
  links: Link[]
  /** The outermost lane in use. */
  lanes: number
}

function stagesOf(steps: PlanStep[]): PlanStep[][] {
  const stages = new Map<number, PlanStep[]>()
  for (const step of steps) stages.set(step.stage, [...(stages.get(step.stage) ?? []), step])
  return [...stages.values()]
}

/** Short links take the inner lanes, so one that lies within another does not cross it. */
function assignLanes(detours: Link[]): void {
  const placed: Link[] = []
  for (const link of detours.toSorted((a, b) => a.toRow - a.fromRow - (b.toRow - b.fromRow))) {
    const beside = placed.filter((other) => other.fromRow <= link.toRow && link.fromRow <= other.toRow)
    while (beside.some(({ lane }) => lane === link.lane)) link.lane++
    placed.push(link)
  }
}

export function layOutPlan({ steps, edges }: Plan): PlanLayout {
  const stages = stagesOf(steps)
  const places = new Map(stages.flat().map(({ id }, place) => [id, place]))
  const isDirect = ({ from, to }: PlanEdge): boolean => places.get(to)! - places.get(from)! === 1
  const edgeRows = (target: PlanStep): PlanRow[] =>
    edges
      .filter(({ to }) => to === target.id)
      .sort((a, b) => b.from - a.from)
      .map((edge) => ({ kind: 'edge', edge, target, source: isDirect(edge) ? undefined : steps[edge.from] }))

  const rows: PlanRow[] = []
  const boxes: PlanLayout['boxes'] = []
  const rowOf = new Map<number, number>()
  for (const members of stages) {
    // What enters a stage at its top is named in the gap before it, where the shuffle is.
    rows.push(...edgeRows(members[0]))
    const fromRow = rows.length
    const { stage, partitions } = members.at(-1)!
    rows.push({ kind: 'stage', stage, partitions })
    for (const step of members) {
      if (step !== members[0]) rows.push(...edgeRows(step))
      rowOf.set(step.id, rows.length)
      const isLast = !edges.some(({ from }) => from === step.id)
      rows.push({ kind: 'step', step, ownPartitions: step.partitions !== partitions, isLast })
    }
    boxes.push({ fromRow, toRow: rows.length - 1 })
  }

  const links = edges.map((edge): Link => ({
    kind: edge.kind,
    fromRow: rowOf.get(edge.from)!,
    toRow: rowOf.get(edge.to)!,
    lane: isDirect(edge) ? 0 : 1,
  }))
  assignLanes(links.filter(({ lane }) => lane > 0))
  return { rows, boxes, links, lanes: links.reduce((most, { lane }) => Math.max(most, lane), 0) }
}

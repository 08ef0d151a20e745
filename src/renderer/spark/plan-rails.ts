// Lays a plan out as a graph on rails, one step to a row, which stays narrow however deep the plan is.
import type { SqlPlan } from '../../../engine/model/spark.ts'

export interface PlanRow {
  node: SqlPlan['nodes'][number]
  lane: number
  /** The lane of the step that it feeds. Absent for the last step. */
  parentLane?: number
  /** The lanes whose lines pass this row, on their way to a later input of an earlier step. */
  passing: number[]
  hasInputs: boolean
}

/** A step's last input stays in its lane, and its others branch off to the right. */
export function planRows({ nodes }: SqlPlan): PlanRow[] {
  const open: { lane: number; isWaiting: boolean }[] = []
  return nodes.map((node, at) => {
    const isLast = nodes.slice(at + 1).find(({ depth }) => depth <= node.depth)?.depth !== node.depth
    open.length = Math.min(open.length, node.depth)
    const parent = open.at(-1)
    if (parent) parent.isWaiting = !isLast
    const lane = (parent?.lane ?? 0) + Number(parent?.isWaiting ?? false)
    const passing = open.flatMap((step) => (step.isWaiting ? step.lane : []))
    open.push({ lane, isWaiting: false })
    return {
      node,
      lane,
      parentLane: parent?.lane,
      passing,
      hasInputs: (nodes[at + 1]?.depth ?? 0) > node.depth,
    }
  })
}

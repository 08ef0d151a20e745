import type { Plan } from '../../../model/plan.ts'
import type { RddNode, StagePlan } from './node.ts'

/** A pipeline cut into stages, in an order in which they can run. */
export class StagedPlan {
  readonly stages: StagePlan[] = []
  /** The same on every worker. A step is a node within one stage: a node that two stages compute is two steps. */
  readonly outline: Plan = { steps: [], edges: [] }
  /** By step. */
  readonly nodes: RddNode[] = []
  private readonly ids = new Map<RddNode, number>()
  private readonly steps: Map<RddNode, number>[] = []

  constructor(last: RddNode) {
    this.add({ purpose: 'result', node: last })
  }

  idOf(node: RddNode): number {
    return this.ids.get(node) ?? -1
  }

  stepOf(stage: number, node: RddNode): number {
    return this.steps[stage].get(node) ?? -1
  }

  /** Whether the node is a `groupByKey`'s groups, or is made from them within the same task. */
  followsGrouping(node: RddNode): boolean {
    const isGrouping = node.operator === 'groupByKey' && node.parents.length === 0
    return isGrouping || (node.parents.length === 1 && this.followsGrouping(node.parents[0]))
  }

  has(node: RddNode): boolean {
    return this.ids.has(node)
  }

  private add(stage: StagePlan): void {
    if (this.stages.includes(stage)) return
    const nodes = new Set<RddNode>()
    const visit = (node: RddNode): void => {
      if (nodes.has(node)) return
      node.parents.forEach(visit)
      nodes.add(node)
    }
    visit(stage.node)
    for (const node of nodes) node.needs?.forEach((earlier) => this.add(earlier))

    const index = this.stages.push(stage) - 1
    const steps = (this.steps[index] = new Map())
    for (const node of nodes) {
      if (!this.ids.has(node)) this.ids.set(node, this.ids.size)
      const { operator, detail, partitions } = node
      const to = this.outline.steps.length
      steps.set(node, to)
      this.nodes.push(node)
      this.outline.steps.push({ id: to, stage: index, operator, detail, partitions })
      for (const parent of new Set(node.parents))
        this.outline.edges.push({ from: this.stepOf(index, parent), to, kind: 'narrow' })
      for (const earlier of node.needs ?? []) {
        const from = this.stepOf(this.stages.indexOf(earlier), earlier.node)
        this.outline.edges.push({ from, to, kind: earlier.purpose === 'shuffle' ? 'shuffle' : 'driver' })
      }
    }
  }
}

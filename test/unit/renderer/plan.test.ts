import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import type { Plan, PlanEdge, PlanStep } from '../../../engine/model/plan.ts'
import {
  edgeLabel,
  outputLabel,
  planCaption,
  planLeads,
  stepNote,
} from '../../../src/renderer/plan/labels.ts'
import { layOutPlan } from '../../../src/renderer/plan/layout.ts'
import { run } from './runs.ts'

function plan(steps: [number, string, Partial<PlanStep>?][], edges: PlanEdge[]): Plan {
  return {
    steps: steps.map(([stage, operator, more], id) => ({ id, stage, operator, partitions: 2, ...more })),
    edges,
  }
}

function lines(drawn: Plan): string[] {
  return layOutPlan(drawn).rows.map((row) => {
    if (row.kind === 'stage') return `stage ${row.stage}`
    return row.kind === 'edge'
      ? edgeLabel(row)
      : `${row.step.operator} ${stepNote(row)}${outputLabel(row) ?? ''}`.trim()
  })
}

const JOIN = plan(
  [
    [0, 'left'],
    [1, 'right'],
    [2, 'join', { detail: 'read', partitions: 4 }],
    [2, 'coalesce', { records: 0 }],
  ],
  [
    { from: 0, to: 2, kind: 'shuffle', records: 1200, bytes: 2048 },
    { from: 1, to: 2, kind: 'shuffle', records: 1, bytes: 8 },
    { from: 2, to: 3, kind: 'narrow', records: 0 },
  ],
)

test('both sides of a join are named before its stage, and the far one passes beside the near one', () => {
  expect(lines(JOIN)).toEqual([
    'stage 0',
    'left',
    'stage 1',
    'right',
    'shuffle · 1 record · 8 B',
    'shuffle from stage 0 · 1,200 records · 2 KB',
    'stage 2',
    'join read · 4 partitions',
    '0 records',
    'coalesce 0 records out',
  ])
  const { links, boxes } = layOutPlan(JOIN)
  expect(links.map(({ fromRow, toRow, lane }) => [fromRow, toRow, lane]).join(' ')).toBe('1,7,1 3,7,0 7,9,0')
  expect(boxes.map(({ fromRow, toRow }) => [fromRow, toRow]).join(' ')).toBe('0,1 2,3 6,9')
})

test('the plan of a failed run has no counts, and says why', () => {
  const bare = plan(
    [
      [0, 'input'],
      [0, 'groupByKey'],
      [1, 'groupByKey'],
    ],
    [
      { from: 0, to: 1, kind: 'narrow' },
      { from: 1, to: 2, kind: 'shuffle' },
    ],
  )
  expect(lines(bare)).toEqual(['stage 0', 'input', '', 'groupByKey', 'shuffle', 'stage 1', 'groupByKey'])
  expect(planCaption(run([], { status: 'failed', plan: bare }))).toBe('Not counted: the run failed first.')
})

test('the partial answers of count are not shown as its output', () => {
  expect(lines(plan([[0, 'count', { records: 2 }]], []))).toEqual(['stage 0', 'count'])
})

test('plans come before the charts only when one has several stages', () => {
  const plain = run([], {
    plan: plan(
      [
        [0, 'input'],
        [0, 'map'],
      ],
      [{ from: 0, to: 1, kind: 'narrow' }],
    ),
  })
  expect(planLeads([plain, plain])).toBe(false)
  expect(planLeads([plain, run([], { plan: JOIN })])).toBe(true)
})

test('in any graph of 15 steps, no two links run along the same stretch of a lane', () => {
  const pair = fc
    .uniqueArray(fc.nat(14), { minLength: 2, maxLength: 2 })
    .map((ends) => ends.sort((a, b) => a - b))
  fc.assert(
    fc.property(fc.uniqueArray(pair, { selector: String }), (pairs) => {
      const steps = Array.from({ length: 15 }, (_, id): [number, string] => [Math.floor(id / 4), 'map'])
      const { links } = layOutPlan(
        plan(
          steps,
          pairs.map(([from, to]) => ({ from, to, kind: 'narrow' })),
        ),
      )
      const stretches = links.flatMap(({ fromRow, toRow, lane }) =>
        Array.from({ length: toRow - fromRow }, (_, down) => `${lane} ${fromRow + down}`),
      )
      expect(links).toHaveLength(pairs.length)
      expect(new Set(stretches).size).toBe(stretches.length)
    }),
  )
})

import { expect, test } from 'vitest'
import { tasksChart } from '../../../src/renderer/charts/tasks.ts'
import { captionOf, dataOf, frame, rangeOf, run, task, tooltipOf } from './runs.ts'

const split = task(3, 10, 20, { waitMs: 4, setupMs: 5, computeMs: 2, teardownMs: 1, shuffleMs: 2 })
const slow = run([task(0, 0, 1000)])
const quick = run([task(0, 0, 1)])

test('a bar is its wait, then setup, compute, teardown and shuffle end to end, on its partition', () => {
  const one = run([split])
  const chart = tasksChart(one, frame([one]), 'partition')
  const phases = ['wait', 'setup', 'compute', 'teardown', 'shuffle']
  expect(phases.map((phase) => dataOf(chart, phase)[0].slice(0, 3))).toEqual([
    [6, 10, 3],
    [10, 15, 3],
    [15, 17, 3],
    [17, 18, 3],
    [18, 20, 3],
  ])
})

test('worker lanes count 2 before 10, span every stage and show no wait', () => {
  const stages = [
    { id: 0, attempt: 0, tasks: [task(0, 0, 1, { worker: '10' })] },
    { id: 1, attempt: 0, tasks: [task(0, 2, 3, { worker: '2', waitMs: 1 })] },
  ]
  const one = run([], { stages })
  const chart = tasksChart(one, frame([one]), 'worker')
  expect(dataOf(chart, 'compute').map(([fromMs, , lane]) => [lane, fromMs])).toEqual([
    [0, 2],
    [1, 0],
  ])
  expect(dataOf(chart, 'wait')).toEqual([])
  expect(captionOf(chart)).toBe('2 tasks of 2 stages in 3 ms')
})

test('time is shared unless asked otherwise, and a sliver keeps two pixels', () => {
  const shared = tasksChart(quick, frame([slow, quick]), 'partition')
  const own = tasksChart(quick, frame([slow, quick], { timeScale: 'own' }), 'partition')
  expect(rangeOf(shared, 'xAxis')).toEqual([0, 1000])
  expect(rangeOf(own, 'xAxis')).toEqual([0, 1])
  expect(dataOf(shared, 'compute')[0][4]).toBe(2)
})

test('zooming leaves out the tasks that are off the chart', () => {
  const one = run([task(0, 0, 10), task(1, 60, 100)])
  const chart = tasksChart(one, frame([one], { zoom: [0.5, 1] }), 'partition')
  expect(rangeOf(chart, 'xAxis')).toEqual([50, 100])
  expect(dataOf(chart).map((piece) => piece[2])).toEqual([1])
})

test('200,000 tasks are thinned to the pixels, keeping the slowest and the failed one', () => {
  const tasks = Array.from({ length: 200_000 }, (_, index) => task(index, index, index + 1))
  tasks[77_777] = task(77_777, 77_777, 77_800)
  tasks[5_003] = task(5_003, 5_003, 5_003.5, { status: 'failed' })
  const one = run(tasks)
  const chart = tasksChart(one, frame([one]), 'partition')
  expect(dataOf(chart).length).toBeLessThan(2000)
  expect(dataOf(chart, 'compute').map((piece) => piece[2])).toContain(77_777)
  expect(dataOf(chart, 'failed').map((piece) => piece[2])).toEqual([5_003])
  expect(captionOf(chart)).toMatch(/^200,000 tasks .* the longest is drawn$/)
})

test('sampled setup times are called estimates', () => {
  const one = run([{ ...split, setupSampled: true }])
  const chart = tasksChart(one, frame([one]), 'partition')
  expect(captionOf(chart)).toContain('estimated')
  expect(tooltipOf(chart, dataOf(chart, 'setup')[0])).toContain('<dt>Setup</dt><dd>5 ms (estimate)</dd>')
})

test('a task with no split is not drawn as compute', () => {
  const one = run([task(0, 0, 9, { computeMs: undefined, status: 'killed' })], { status: 'stopped' })
  const chart = tasksChart(one, frame([one]), 'partition')
  expect(dataOf(chart, 'compute')).toEqual([])
  expect(dataOf(chart, 'unsplit')[0].slice(0, 2)).toEqual([0, 9])
  expect(captionOf(chart)).toContain('the unfinished pass')
})

test('a run with no timed pass names the pass that is shown instead', () => {
  const one = run([split], { wallMs: { median: 20, samples: [20], from: 'warm-up' } })
  expect(captionOf(tasksChart(one, frame([one]), 'partition'))).toContain('the warm-up pass')
})

test('markup in a name stays text in a tooltip', () => {
  const name = '<img src=x onerror=alert(1)>'
  const one = run([], { stages: [{ id: 0, attempt: 0, name, tasks: [task(0, 0, 1, { worker: name })] }] })
  const chart = tasksChart(one, frame([one]), 'worker')
  const html = tooltipOf(chart, dataOf(chart)[0])
  expect(html).not.toContain('<img')
  expect(html.match(/&#60;img src=x/g)).toHaveLength(2)
})

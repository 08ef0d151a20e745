import type { LiveTasks } from '../../../engine/model/live.ts'

export const CELLS = 2048
const MAX_LANES = 32

/** What a cell holds. Where tasks share one, the highest wins. Neighbours alternate, to be told apart. */
export const INK = { none: 0, even: 1, odd: 2, failed: 3 } as const

interface Lane {
  cells: Uint8Array
  tasks: number
}

/**
 * One variant's latest pass. Tasks are painted into a fixed row of cells for each worker and then forgotten, so
 * memory and drawing cost the same for any number of them. When time outgrows the row, cells merge in pairs.
 */
export class Timeline {
  pass = -1
  tasks = 0
  failed = 0
  endMs = 0
  /** Of the pass before, so that the axis holds still while this one fills it. */
  previousEndMs = 0
  cellMs = 0
  lanes: Lane[] = []
  /** Each worker's place in the order of first appearance. */
  workers = new Map<string, number>()

  add({ pass, tasks }: LiveTasks): void {
    if (pass !== this.pass) this.begin(pass)
    for (const { worker, status, startMs, endMs } of tasks) {
      while (endMs >= this.cellMs * CELLS && Number.isFinite(endMs)) this.halve()
      const lane = this.laneOf(worker)
      const ink = status === 'failed' ? INK.failed : lane.tasks % 2 === 0 ? INK.even : INK.odd
      const last = Math.min(CELLS - 1, Math.floor(endMs / this.cellMs))
      for (let cell = Math.max(0, Math.floor(startMs / this.cellMs)); cell <= last; cell++)
        lane.cells[cell] = Math.max(lane.cells[cell], ink)
      lane.tasks++
      this.tasks++
      if (status === 'failed') this.failed++
      this.endMs = Math.max(this.endMs, endMs)
    }
  }

  private begin(pass: number): void {
    this.pass = pass
    this.previousEndMs = this.endMs
    this.tasks = this.failed = this.endMs = 0
    this.cellMs = 1 / CELLS
    this.lanes = []
    this.workers.clear()
  }

  private laneOf(worker: string): Lane {
    if (!this.workers.has(worker)) this.workers.set(worker, this.workers.size)
    return (this.lanes[this.workers.get(worker)! % MAX_LANES] ??= { cells: new Uint8Array(CELLS), tasks: 0 })
  }

  private halve(): void {
    this.cellMs *= 2
    for (const { cells } of this.lanes) {
      for (let cell = 0; cell < CELLS / 2; cell++)
        cells[cell] = Math.max(cells[2 * cell], cells[2 * cell + 1])
      cells.fill(INK.none, CELLS / 2)
    }
  }
}

export interface Bar {
  lane: number
  startMs: number
  endMs: number
  ink: number
}

/** Each stretch of cells with one ink. */
export function barsOf({ lanes, cellMs }: Timeline): Bar[] {
  const bars: Bar[] = []
  for (const [lane, { cells }] of lanes.entries()) {
    for (let start = 0, end = 1; start < CELLS; start = end++) {
      while (end < CELLS && cells[end] === cells[start]) end++
      if (cells[start] !== INK.none)
        bars.push({ lane, startMs: start * cellMs, endMs: end * cellMs, ink: cells[start] })
    }
  }
  return bars
}

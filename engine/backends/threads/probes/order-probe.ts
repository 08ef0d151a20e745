import type { OutputTrace } from '../protocol.ts'

type Points = OutputTrace['points']

/** Where a task's records come from, as far as the order probe needs to know. */
export interface Origins {
  /** The input position of the record that was read last. */
  origin(): number
  /** Whether the task has read all its input. */
  inputEnded(): boolean
  /** How many records all workers have given. */
  arrived(): number
  /** Counts one more. */
  arrive(): void
}

const noPoints = (): Points => ({ index: [], input: [], arrival: [] })

/**
 * Samples one task's output, evenly and in bounded memory, and ties each sampled record to an input. In a
 * lazy pipeline that is the input read last. Where a task holds records back, it is known only if the
 * variant gives one output for each input in order, or hands on the very objects that it read.
 */
export class OrderProbe {
  private points = noPoints()
  private readonly recognised = noPoints()
  private readonly marks = new WeakMap<object, number>()
  private stride = 1
  private next = 0
  private count = 0
  private inputs = 0
  private firstOrigin = 0
  private markStride = 1
  private held = false
  private readonly origins: Origins
  private readonly most: number
  private readonly oneToOne: boolean

  constructor(origins: Origins, most: number, oneToOne: boolean) {
    this.origins = origins
    this.most = most
    this.oneToOne = oneToOne
  }

  expect(records: number): void {
    this.markStride = Math.max(1, Math.ceil(records / this.most))
  }

  read(record: unknown): void {
    if (this.inputs === 0) this.firstOrigin = this.origins.origin()
    if (
      this.inputs++ % this.markStride === 0 &&
      !this.oneToOne &&
      typeof record === 'object' &&
      record !== null
    ) {
      this.marks.set(record, this.origins.origin())
    }
  }

  gave(record: unknown): void {
    this.sample(record, this.count++)
    this.origins.arrive()
  }

  private sample(record: unknown, index: number): void {
    if (index === 0) this.held = !this.oneToOne && this.inputs > 1 && this.origins.inputEnded()
    if (this.held) this.recognise(record as object, index)
    if (index < this.next) return
    this.add(this.points, index, this.oneToOne ? this.firstOrigin + index : this.origins.origin())
    if (this.points.index.length > this.most) {
      const halve = (column: number[]): number[] => column.filter((_, i) => i % 2 === 0)
      const { index, input, arrival } = this.points
      this.points = { index: halve(index), input: halve(input), arrival: halve(arrival) }
      this.stride *= 2
    }
    this.next = this.points.index.length * this.stride
  }

  private recognise(record: object, index: number): void {
    const origin = this.marks.get(record)
    if (origin !== undefined && this.marks.delete(record)) this.add(this.recognised, index, origin)
  }

  private add(points: Points, index: number, origin: number): void {
    points.index.push(index)
    points.input.push(origin)
    points.arrival.push(this.origins.arrived())
  }

  finish(): Pick<OutputTrace, 'given' | 'points' | 'traced'> {
    const given = this.count
    if (this.recognised.index.length > 0) return { given, points: this.recognised, traced: true }
    return { given, points: this.points, traced: !this.held }
  }
}

// Lays a profile out as a flame graph, with callers above their callees.
import { SPARKS_OWN } from '../../../engine/analysis/source-lines.ts'
import type { Profile } from '../../../engine/model/program.ts'

/** A narrower box could not be seen or pointed at. */
const MIN_WIDTH = 0.01

export interface FlameBox {
  /** The frames that lead to it, itself included. Spark's own work is -1. */
  path: number[]
  name: string
  place?: string
  ms: number
  /** As shares of the graph's width. */
  left: number
  width: number
}

/** `focus` is the path of the box that fills the width. The boxes above it do so too. */
export function flameBoxes({ frames, stacks }: Profile, focus: number[] = []): FlameBox[] {
  const shown = stacks
    .map(({ frames, ms }) => ({ frames: frames.length > 0 ? frames : [-1], ms }))
    .filter((stack) => focus.every((frame, depth) => stack.frames[depth] === frame))
  const msOf = (some: typeof shown): number => some.reduce((total, { ms }) => total + ms, 0)
  const wholeMs = msOf(shown)
  const below = (some: typeof shown, path: number[], left: number): FlameBox[] => {
    const next = new Map<number, typeof shown>()
    for (const stack of some) {
      const frame = stack.frames.at(path.length)
      if (frame !== undefined && !next.get(frame)?.push(stack)) next.set(frame, [stack])
    }
    const order = [...next].sort(([a, x], [b, y]) => Number(a < 0) - Number(b < 0) || msOf(y) - msOf(x))
    return order.flatMap(([frame, own]) => {
      const ms = msOf(own)
      const box = {
        path: [...path, frame],
        ...(frames[frame] ?? { name: SPARKS_OWN }),
        ms,
        left,
        width: ms / wholeMs,
      }
      left += box.width
      return box.width < MIN_WIDTH ? [] : [box, ...below(own, box.path, box.left)]
    })
  }
  return wholeMs > 0 ? below(shown, [], 0) : []
}

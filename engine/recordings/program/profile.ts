// Adds the tasks' samples up to one profile, and to the time on each of the user's lines.
import type { Line, Profile } from '../../model/program.ts'
import type { TaskReport } from '../probe-report.ts'

const rounded = (ms: number): number => Math.round(ms * 100) / 100

export function profileOf(reports: Pick<TaskReport, 'stacks'>[]): Profile {
  const frames = new Map<string, { index: number; frame: Profile['frames'][number] }>()
  const stacks = new Map<string, Profile['stacks'][number]>()
  for (const stack of reports.flatMap(({ stacks = [] }) => stacks)) {
    const indexes = stack.frames.map((frame) => {
      const key = `${frame.name} ${frame.place}`
      const known = frames.get(key) ?? { index: frames.size, frame }
      frames.set(key, known)
      return known.index
    })
    const key = indexes.join()
    stacks.set(key, { frames: indexes, ms: (stacks.get(key)?.ms ?? 0) + stack.ms })
  }
  return {
    frames: [...frames.values()].map(({ frame }) => frame),
    stacks: [...stacks.values()].map((stack) => ({ ...stack, ms: rounded(stack.ms) })),
  }
}

/** The costliest first. A line that is on a stack twice, as in a recursion, counts once. */
export function linesOf({ frames, stacks }: Profile): Line[] {
  const lines = new Map<string, number>()
  for (const stack of stacks) {
    for (const place of new Set(stack.frames.flatMap((index) => frames[index].place ?? [])))
      lines.set(place, (lines.get(place) ?? 0) + stack.ms)
  }
  return [...lines].map(([place, ms]) => ({ place, ms: rounded(ms) })).sort((a, b) => b.ms - a.ms)
}

import { sampledMsOf, SPARKS_OWN, splitPlace } from '../../../engine/analysis/source-lines.ts'
import type { Comparison } from '../../../engine/model/comparison.ts'
import { InputError } from '../../../engine/model/errors.ts'

/** One profile for each program. */
export function toSpeedscope({ runs }: Comparison): string {
  const frames: object[] = [{ name: SPARKS_OWN }]
  const profiles = runs.flatMap((run) => {
    if (!run.profile) return []
    const first = frames.length
    for (const { name, place } of run.profile.frames)
      frames.push(place ? { name: `${name} (${place})`, ...splitPlace(place) } : { name })
    const { stacks } = run.profile
    return {
      type: 'sampled',
      name: run.variant,
      unit: 'milliseconds',
      startValue: 0,
      endValue: sampledMsOf(run),
      samples: stacks.map((stack) =>
        stack.frames.length > 0 ? stack.frames.map((index) => first + index) : [0],
      ),
      weights: stacks.map(({ ms }) => ms),
    }
  })
  if (profiles.length === 0)
    throw new InputError(
      'This comparison has no profile for speedscope. Only unchanged programs and recordings are sampled.',
    )
  // speedscope knows its own format by this name. Nothing is fetched from it.
  const $schema = 'https://www.speedscope.app/file-format-schema.json'
  return `${JSON.stringify({ $schema, exporter: 'Partscope', shared: { frames }, profiles })}\n`
}

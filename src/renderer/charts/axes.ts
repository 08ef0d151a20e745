import type { YAXisComponentOption } from 'echarts'
import { formatCount } from '../../../engine/model/units.ts'
import type { Span } from './chart.ts'
import type { Theme } from './palette.ts'

type ValueAxis = Omit<Extract<YAXisComponentOption, { type?: 'value' }>, 'mainType' | 'position'>

export function valueAxis([min, max]: Span, theme: Theme, label: (value: number) => string): ValueAxis {
  return {
    type: 'value',
    min,
    max,
    splitNumber: 4,
    axisLine: { show: false },
    axisTick: { show: false },
    axisLabel: { color: theme.faintText, fontSize: 11, margin: 9, hideOverlap: true, formatter: label },
    splitLine: { lineStyle: { color: theme.rule } },
    nameTextStyle: { color: theme.faintText, fontSize: 11 },
  }
}

/** An axis that ends where the data does. Its ends are not round numbers, so they get no label. */
export function spanAxis(span: Span, theme: Theme, label: (value: number) => string): ValueAxis {
  const axis = valueAxis(span, theme, label)
  return { ...axis, axisLabel: { ...axis.axisLabel, showMinLabel: span[0] === 0, showMaxLabel: false } }
}

/** Keeps more digits than `formatMs`, which would give neighbouring ticks one label when zoomed in. */
export function timeAxis(span: Span, theme: Theme): ValueAxis {
  const [unit, unitMs] = span[1] >= 2000 ? (['s', 1000] as const) : (['ms', 1] as const)
  return spanAxis(span, theme, (ms) =>
    ms === 0 ? '0' : `${(ms / unitMs).toLocaleString('en-US', { maximumFractionDigits: 7 })} ${unit}`,
  )
}

/** The least of 1, 2, 5, 10, 20… that covers `top` in `steps` steps. */
export function roundStep(top: number, steps: number): number {
  const least = Math.max(1, top / steps)
  const power = 10 ** Math.floor(Math.log10(least))
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10)
}

function steppedAxis(top: number, step: number, theme: Theme, label: (value: number) => string): ValueAxis {
  return { ...valueAxis([0, Math.max(1, Math.ceil(top / step)) * step], theme, label), interval: step }
}

export function shortCount(count: number): string {
  return count < 100_000
    ? formatCount(count)
    : count.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 7 })
}

export function countAxis(top: number, steps: number, theme: Theme): ValueAxis {
  return steppedAxis(top, roundStep(top, steps), theme, shortCount)
}

/** Ticks fall on round numbers of the unit that labels them, which counts in 1,024s. */
export function bytesAxis(top: number, theme: Theme): ValueAxis {
  const power = [3, 2].find((candidate) => top >= 1024 ** candidate) ?? 1
  const [unit, name] = [1024 ** power, ['KB', 'MB', 'GB'][power - 1]]
  const step = (roundStep((top / unit) * 10, 5) / 10) * unit
  const label = (bytes: number): string => `${(bytes / unit).toLocaleString('en-US')} ${name}`
  return steppedAxis(top, step, theme, (bytes) => (bytes === 0 ? '0' : label(bytes)))
}

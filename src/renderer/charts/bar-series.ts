// All the bars of one colour are one shape. An element for each would cost ECharts more than all else in a zoom.
import type { CustomSeriesOption, CustomSeriesRenderItemReturn } from 'echarts'
import type { Span } from './chart.ts'

/** [from, to, lane, index of its bar, least width in pixels] */
export type BarPiece = [number, number, number, number, number]

export type BarSeries = CustomSeriesOption & { pieces: () => BarPiece[] }

export interface Plot {
  x: number
  y: number
  width: number
  height: number
}

const FAINTEST_PX = 0.2

/** Left, top, width and height of each piece. Those that touch are joined, as a dense lane is one stripe. */
function boxesOf(pieces: BarPiece[], plot: Plot, [from, to]: Span, lanes: number, isWait: boolean): number[] {
  const lanePx = plot.height / lanes
  const height = isWait ? Math.max(0.7, Math.min(2, lanePx)) : Math.max(2, Math.min(26, lanePx * 0.74))
  const scale = plot.width / (to - from)
  const boxes: number[] = []
  for (const [fromMs, toMs, lane, , leastPx] of pieces) {
    const start = (fromMs - from) * scale
    const left = plot.x + Math.max(0, Math.min(start, start > plot.width ? start : plot.width - leastPx))
    const right = plot.x + Math.min(plot.width, Math.max((toMs - from) * scale, start + leastPx))
    if (right - left < FAINTEST_PX) continue
    const middle = plot.y + (lane + 0.5) * lanePx
    const top = lanePx < 2 ? Math.round(middle - height / 2) : middle - height / 2
    const last = boxes.length - 4
    if (
      boxes[last + 1] === top &&
      left >= boxes[last] &&
      left <= boxes[last] + boxes[last + 2] + FAINTEST_PX
    ) {
      boxes[last + 2] = Math.max(boxes[last + 2], right - boxes[last])
    } else boxes.push(left, top, right - left, height)
  }
  return boxes
}

export function barSeries(
  name: string,
  pieces: BarPiece[],
  { span, lanes }: { span: Span; lanes: number },
  style: { fill: string; stroke?: string; lineWidth?: number },
): BarSeries {
  return {
    type: 'custom',
    name,
    silent: true,
    data: [[span[0], 0]],
    // A function, since ECharts copies every array of an option.
    pieces: () => pieces,
    renderItem: ({ coordSys }) => {
      const boxes = boxesOf(pieces, coordSys as unknown as Plot, span, lanes, name === 'wait')
      return { type: 'boxes', shape: { boxes }, style } as unknown as CustomSeriesRenderItemReturn
    },
  }
}

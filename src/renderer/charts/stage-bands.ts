// Each stage is a band of time behind its tasks. On Spark several can run at once.
import type { CustomSeriesOption } from 'echarts'
import type { Run } from '../../../engine/model/run.ts'
import { type Span } from './chart.ts'
import type { Theme } from './palette.ts'
import { taskIndex } from './task-index.ts'

export const STAGE_LABEL_PX = 15
const CHARACTER_PX = 6

/** A data item is [from, to, the stage's id, its place among the stages]. */
export function stageBands(run: Run, [fromMs, toMs]: Span, theme: Theme, plotPx: number): CustomSeriesOption {
  const pixelMs = (toMs - fromMs) / plotPx
  const data = taskIndex(run)
    .stageSpans.map(([start, end], place) => [start, Math.min(toMs, end), run.stages[place].id, place])
    .filter(([start, end]) => start < toMs && end > fromMs && end - start >= pixelMs)
    .map(([start, ...rest]) => [Math.max(start, fromMs), ...rest])

  // A label stands where no earlier band lies, so that two are never written over each other.
  let coveredMs = fromMs
  const labelMs = data.map(([start, end]) => {
    const free = Math.max(start, coveredMs)
    coveredMs = Math.max(coveredMs, end)
    return free
  })

  return {
    type: 'custom',
    name: 'stages',
    data,
    silent: true,
    z: 1,
    encode: { x: [0, 1], y: -1 },
    renderItem: ({ coordSys, dataIndex }, api) => {
      const plot = coordSys as unknown as { y: number; height: number }
      const [start, end, id, place] = data[dataIndex]
      const [x] = api.coord([start, 0])
      const width = api.coord([end, 0])[0] - x
      const y = plot.y - STAGE_LABEL_PX
      const [labelX] = api.coord([labelMs[dataIndex], 0])
      const text =
        [`stage ${id}`, `${id}`].find((label) => label.length * CHARACTER_PX + 4 <= x + width - labelX) ?? ''
      return {
        type: 'group',
        children: [
          {
            type: 'rect',
            shape: { x, y, width, height: plot.height + STAGE_LABEL_PX },
            style: { fill: theme.faintText, opacity: place % 2 === 0 ? 0.06 : 0.16 },
          },
          { type: 'text', style: { x: labelX + 3, y: y + 3, text, fill: theme.faintText, fontSize: 10 } },
        ],
      }
    },
  }
}

// Stages run one after another, so each is a band of time behind its tasks.
import type { CustomSeriesOption } from 'echarts'
import type { Run } from '../../../engine/model/run.ts'
import { highest, type Span } from './chart.ts'
import type { Theme } from './palette.ts'

export const STAGE_LABEL_PX = 15
const CHARACTER_PX = 6

/** A data item is [from, to, the stage's id, its place among the stages]. */
export function stageBands(run: Run, [fromMs, toMs]: Span, theme: Theme): CustomSeriesOption {
  const data = run.stages
    .filter(({ tasks }) => tasks.length > 0)
    .map(({ id, tasks }, place) => [
      tasks.reduce((first, task) => Math.min(first, task.startMs - (task.waitMs ?? 0)), toMs),
      Math.min(toMs, highest(tasks.map((task) => task.endMs))),
      id,
      place,
    ])
    .filter(([start, end]) => start < toMs && end > fromMs)
    .map(([start, ...rest]) => [Math.max(start, fromMs), ...rest])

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
      const text = [`stage ${id}`, `${id}`].find((label) => label.length * CHARACTER_PX + 4 <= width) ?? ''
      return {
        type: 'group',
        children: [
          {
            type: 'rect',
            shape: { x, y, width, height: plot.height + STAGE_LABEL_PX },
            style: { fill: theme.faintText, opacity: place % 2 === 0 ? 0.06 : 0.16 },
          },
          { type: 'text', style: { x: x + 3, y: y + 3, text, fill: theme.faintText, fontSize: 10 } },
        ],
      }
    },
  }
}

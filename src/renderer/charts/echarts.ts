// Only the modules that the charts use: every exported report carries them.
import { CustomChart, LineChart, ScatterChart } from 'echarts/charts'
import { GridComponent, MarkLineComponent, TooltipComponent } from 'echarts/components'
import { graphic, init, use, type EChartsType } from 'echarts/core'
import { CanvasRenderer, SVGRenderer } from 'echarts/renderers'

use([
  CustomChart,
  LineChart,
  ScatterChart,
  GridComponent,
  MarkLineComponent,
  TooltipComponent,
  CanvasRenderer,
  SVGRenderer,
])

graphic.registerShape(
  'boxes',
  graphic.extendShape({
    type: 'boxes',
    buildPath(path, shape) {
      const { boxes } = shape as { boxes: number[] }
      for (let at = 0; at < boxes.length; at += 4)
        path.rect(boxes[at], boxes[at + 1], boxes[at + 2], boxes[at + 3])
    },
  }),
)

export { graphic, init }

export function createCanvas(element: HTMLElement, devicePixelRatio?: number): EChartsType {
  return init(element, undefined, { devicePixelRatio })
}

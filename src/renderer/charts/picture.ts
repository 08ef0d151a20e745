// A chart as a file that stands by itself: drawn afresh at one size, with its title, legend and caption.
import type { EChartsType } from 'echarts/core'
import { PLOT_INSET, type DrawnChart, type LegendEntry } from './chart.ts'
import { graphic, init } from './echarts.ts'
import type { Theme } from './palette.ts'

export type PictureFormat = 'png' | 'svg'

export interface Picture {
  chart: DrawnChart
  title: string
  note: string
  legend: LegendEntry[]
  /** Of legend entries that have none. */
  colour?: string
  theme: Theme
}

const [WIDTH, CHART_HEIGHT, MARGIN, LINE] = [900, 320, 16, 18]
export const PICTURE_PLOT_PX = WIDTH - PLOT_INSET.left - PLOT_INSET.right
// ECharts writes a font's name into SVG unescaped, so it must be one that needs no quotes.
const FONT = 'sans-serif'
const MARK_HEIGHTS = { block: 9, pale: 9, outline: 9, dot: 9, line: 3, thin: 1, dashed: 1, tick: 7 }

type Shape = InstanceType<typeof graphic.Text | typeof graphic.Rect>

function label(text: string, x: number, y: number, fill: string, isTitle = false): Shape {
  const font = { fontFamily: FONT, fontSize: isTitle ? 15 : 12, fontWeight: isTitle ? 600 : 400 }
  // XML has no way to write a control character.
  const line = text.replace(/\p{Cc}/gu, ' ')
  const shape = new graphic.Text({ style: { ...font, text: line, x, y, fill } })
  if (shape.getBoundingRect().width > WIDTH - 2 * MARGIN)
    shape.setStyle({ width: WIDTH - 2 * MARGIN, overflow: 'truncate' })
  return shape
}

function heading({ title, note, legend, colour, theme }: Picture): { shapes: Shape[]; height: number } {
  const shapes = [
    label(title, MARGIN, MARGIN, theme.text, true),
    label(note, MARGIN, MARGIN + 22, theme.faintText),
  ]
  let [x, y] = [MARGIN, MARGIN + 24 + LINE]
  for (const entry of legend) {
    const entryWidth = label(entry.label, 0, 0, theme.text).getBoundingRect().width + 32
    if (x > MARGIN && x + entryWidth > WIDTH) [x, y] = [MARGIN, y + LINE]
    const [height, fill] = [MARK_HEIGHTS[entry.mark], entry.colour ?? colour]
    const width = entry.mark === 'tick' ? 1 : entry.mark === 'dot' ? 9 : 14
    const shape = { x: x + 14 - width, y: y + 4 - height / 2, width, height, r: entry.mark === 'dot' ? 5 : 0 }
    const style =
      entry.mark === 'outline'
        ? { fill: 'none', stroke: fill, lineWidth: 2 }
        : { fill, opacity: entry.mark === 'pale' ? 0.5 : 1 }
    shapes.push(new graphic.Rect({ shape, style }), label(entry.label, x + 18, y, theme.faintText))
    x += entryWidth
  }
  return { shapes, height: y + LINE + 6 }
}

function base64Of(drawing: EChartsType, format: PictureFormat): string {
  if (format === 'png') return drawing.getDataURL({ type: 'png', pixelRatio: 2 }).split(',')[1]
  const bytes = new TextEncoder().encode(drawing.renderToSVGString())
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
}

/** The file, in base 64. */
export function renderPicture(picture: Picture, format: PictureFormat): string {
  const { chart, theme } = picture
  const { shapes, height: headPx } = heading(picture)
  const footPx = LINE + MARGIN
  const size = { width: WIDTH, height: headPx + CHART_HEIGHT + footPx }
  const drawing =
    format === 'svg'
      ? init(null, undefined, { ...size, renderer: 'svg', ssr: true })
      : init(document.createElement('div'), undefined, size)
  try {
    drawing.setOption({
      ...chart.option,
      tooltip: undefined,
      animation: false,
      backgroundColor: theme.surface,
      textStyle: { fontFamily: FONT },
      grid: [chart.option.grid ?? []].flat().map((grid) => ({
        ...grid,
        ...(grid.top !== undefined && { top: Number(grid.top) + headPx }),
        bottom: Number(grid.bottom) + footPx,
      })),
    })
    const caption = label(chart.caption, MARGIN, size.height - footPx + 6, theme.faintText)
    for (const shape of [...shapes, caption]) drawing.getZr().add(shape)
    return base64Of(drawing, format)
  } finally {
    drawing.dispose()
  }
}

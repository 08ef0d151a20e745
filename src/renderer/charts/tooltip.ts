import type { TooltipComponentOption } from 'echarts/components'
import type { Theme } from './palette.ts'

export type TooltipRow = [label: string, value: string]

const POINTER_GAP_PX = 14

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)
}

/** ECharts sets a tooltip as HTML, so all of its text comes through here. */
export function tooltipHtml(title: string, rows: TooltipRow[]): string {
  const cells = rows.map(([label, value]) => `<dt>${escapeHtml(label)}</dt><dd>${escapeHtml(value)}</dd>`)
  return `<strong>${escapeHtml(title)}</strong><dl>${cells.join('')}</dl>`
}

function tooltipBox(theme: Theme): TooltipComponentOption {
  return {
    className: 'chart-tooltip',
    // A task's figures can be larger than its chart, so a tooltip is kept within the window instead.
    position: ([x, y], _marks, element, _rect, { contentSize: [width, height] }) => {
      const { left, top } = (element as HTMLElement).parentElement!.getBoundingClientRect()
      const fitsRight = left + x + width + 2 * POINTER_GAP_PX < innerWidth
      return [
        fitsRight ? x + POINTER_GAP_PX : x - POINTER_GAP_PX - width,
        Math.min(y + POINTER_GAP_PX, innerHeight - top - height - POINTER_GAP_PX),
      ]
    },
    transitionDuration: 0,
    backgroundColor: theme.surface,
    borderColor: theme.wait,
    padding: [6, 10],
    textStyle: { color: theme.text, fontSize: 12 },
  }
}

/** Describes the mark under the pointer, from its data. */
export function markTooltip(theme: Theme, describe: (value: number[]) => string): TooltipComponentOption {
  return {
    ...tooltipBox(theme),
    trigger: 'item',
    formatter: (mark) => describe([mark].flat()[0].value as number[]),
  }
}

/** Describes the reading nearest in time to the pointer. */
export function timeTooltip(theme: Theme, describe: (atMs: number) => string): TooltipComponentOption {
  return {
    ...tooltipBox(theme),
    trigger: 'axis',
    axisPointer: { type: 'none' },
    formatter: (marks) => describe(([marks].flat()[0].value as number[])[0]),
  }
}

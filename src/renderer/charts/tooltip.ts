import type { TooltipComponentOption } from 'echarts/components'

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

/** Its colours are the page's own, so that one left open follows a change of theme. */
function tooltipBox(): TooltipComponentOption {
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
    backgroundColor: 'var(--surface)',
    borderColor: 'var(--edge)',
    padding: [6, 10],
    textStyle: { color: 'var(--text)', fontSize: 12 },
  }
}

/** Describes the mark under the pointer, from its data. */
export function markTooltip(describe: (value: number[]) => string): TooltipComponentOption {
  return {
    ...tooltipBox(),
    trigger: 'item',
    formatter: (mark) => describe([mark].flat()[0].value as number[]),
  }
}

/** Describes the reading nearest in time to the pointer. */
export function timeTooltip(describe: (atMs: number) => string): TooltipComponentOption {
  return {
    ...tooltipBox(),
    trigger: 'axis',
    axisPointer: { type: 'none' },
    formatter: (marks) => describe(([marks].flat()[0].value as number[])[0]),
  }
}

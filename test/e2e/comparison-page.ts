// Reads a comparison as a person does, in the window or in a report: by its text and its pixels.
import type { Locator, Page } from 'playwright-core'
import { expect } from 'vitest'
import { LIGHT, PARTITION_COLOURS, variantColours } from '../../src/renderer/charts/palette.ts'

export function figuresOf(page: Page, variant: string): Locator {
  return page.getByRole('region', { name: `Figures of ${variant}`, exact: true })
}

export function figure(page: Page, variant: string, label: string): Promise<string> {
  return figuresOf(page, variant).locator(`dt:text-is("${label}") + dd`).innerText()
}

export function chart(page: Page, row: string, variant: string): Locator {
  return page.getByRole('img', { name: `${row} of ${variant}`, exact: true })
}

/** The pixels of one colour on a chart. Axes and labels are grey, so only data has a colour. */
export function ink(target: Locator, colour: string): Promise<{ pixels: number; height: number }> {
  const canvases = target.locator('canvas')
  return canvases.first().evaluate((canvas: HTMLCanvasElement, hex) => {
    const wanted = [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16))
    const { data } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height)
    const rows = new Set<number>()
    let pixels = 0
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] < 160 || wanted.some((value, part) => Math.abs(data[at + part] - value) > 12)) continue
      pixels++
      rows.add(Math.floor(at / 4 / canvas.width))
    }
    return { pixels, height: rows.size }
  }, colour)
}

export async function expectEveryChartDrawn(
  page: Page,
  variants: string[],
  partitions: number,
): Promise<void> {
  for (const [index, colour] of variantColours(variants).entries()) {
    const variant = variants[index]
    const pixels = async (row: string, wanted: string): Promise<number> =>
      (await ink(chart(page, row, variant), wanted)).pixels
    const bars = (await pixels('Tasks', colour)) + (await pixels('Tasks', LIGHT.setup))
    expect(bars, `task bars of ${variant}`).toBeGreaterThan(partitions * 5)
    expect(await pixels('Setups', colour), `setups of ${variant}`).toBeGreaterThan(10)
    expect(await pixels('Heap', colour), `heap of ${variant}`).toBeGreaterThan(0)
    for (const partitionColour of PARTITION_COLOURS.slice(0, partitions)) {
      expect(await pixels('Ordering', partitionColour), `ordering of ${variant}`).toBeGreaterThan(20)
    }
  }
}

export function planOf(page: Page, variant: string): Promise<string> {
  return page.getByRole('group', { name: `Plan of ${variant}`, exact: true }).innerText()
}

import axe from 'axe-core'
import type { Page } from 'playwright-core'
import { expect } from 'vitest'

const LARGE = { width: 1600, height: 1000 }
const nextFrame = (page: Page) =>
  page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))')

/** In both themes, at the window's own size and at a large one. */
async function keepScreenshots(page: Page, path: string): Promise<void> {
  const own = await page.evaluate<typeof LARGE>('({ width: innerWidth, height: innerHeight })')
  for (const size of [LARGE, own]) {
    await page.setViewportSize(size)
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme })
      // Charts follow a new size a few frames later.
      await page.waitForTimeout(300)
      await page.screenshot({ path: `${path} ${size.width} ${colorScheme}.png` })
    }
  }
}

/**
 * No serious or critical finding of axe, in either theme. No text has become an image, every control that is off says
 * why, and the page is no wider than its window.
 */
export async function expectAccessible(page: Page, where = 'the page'): Promise<void> {
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(axe.source)
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    // Scripts hear of a new theme only in the next frame.
    await nextFrame(page)
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ resultTypes: ["violations"] })')
    const grave = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
    expect
      .soft(
        grave.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        `${where}, ${colorScheme}`,
      )
      .toEqual([])
  }
  if (process.env.SCREENSHOTS) await keepScreenshots(page, `${process.env.SCREENSHOTS}/${where}`)
  const unexplained = await page
    .locator(':disabled:not(option), [aria-disabled=true]:not([title])')
    .evaluateAll((all) => all.flatMap((one) => (one.closest('[data-off]') ? [] : one.outerHTML)))
  expect(unexplained, where).toEqual([])
  expect(await page.locator('img:not(.cm-widgetBuffer)').count(), where).toBe(0)
  expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'), where).toBe(true)
}

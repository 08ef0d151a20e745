import axe from 'axe-core'
import type { Page } from 'playwright-core'
import { expect } from 'vitest'

/** No serious or critical finding of axe, in either theme. No text has become an image, and the page is no wider than its window. */
export async function expectAccessible(page: Page, where = 'the page'): Promise<void> {
  if (!(await page.evaluate('Boolean(window.axe)'))) await page.evaluate(axe.source)
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme })
    // Scripts hear of a new theme only in the next frame.
    await page.evaluate('new Promise((done) => requestAnimationFrame(() => setTimeout(done)))')
    const { violations } = await page.evaluate<axe.AxeResults>('axe.run({ resultTypes: ["violations"] })')
    const grave = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical')
    expect
      .soft(
        grave.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        `${where}, ${colorScheme}`,
      )
      .toEqual([])
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: `${process.env.SCREENSHOTS}/${where} ${colorScheme}.png` })
  }
  expect(await page.locator('img:not(.cm-widgetBuffer)').count(), where).toBe(0)
  expect(await page.evaluate('document.documentElement.scrollWidth <= innerWidth'), where).toBe(true)
}

// The same walk through the product in real Electron and, under `partscope serve`, in Chromium.
import { readFileSync } from 'node:fs'
import type { Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { type Cli, cli } from '../support/cli.ts'
import { needs } from '../support/needs.ts'
import { served } from '../support/serve.ts'
import { expectAccessible } from './accessible.ts'
import { chart, figure } from './comparison-page.ts'
import { answerSaveDialog, button, chooseFile, fill, launch, openPage, verdict } from './desktop.ts'

const MARKUP = '<img src=x onerror=alert(1)></script>'

interface Host {
  page: Page
  errors: string[]
  open(kind: 'dataset' | 'job', path: string): Promise<void>
  /** Gives the path of the file that `click` saves. */
  saved(click: () => Promise<void>): Promise<string>
}

const HOSTS: Record<string, (partscope: Cli) => Promise<Host>> = {
  async electron(partscope) {
    const desktop = await launch(partscope.home)
    return {
      ...desktop,
      open: (kind, path) => chooseFile(desktop, kind, path),
      async saved(click) {
        await answerSaveDialog(desktop.app, partscope.path('saved.md'))
        await click()
        await desktop.page.getByText('Exported to').waitFor()
        return partscope.path('saved.md')
      },
    }
  },
  async chromium(partscope) {
    const { page, errors } = await openPage(await served(partscope))
    return {
      page,
      errors,
      async open(kind, path) {
        await button(page, `Open ${kind}…`).click()
        await page.getByRole('list', { name: 'Files' }).getByRole('button').first().waitFor()
        await expectAccessible(page, `choosing a ${kind}`)
        await button(page, path.split(/[\\/]/).at(-1)!).click()
      },
      saved: async (click) => (await Promise.all([page.waitForEvent('download'), click()]))[0].path(),
    }
  },
}

test.for(Object.keys(HOSTS))(
  'in %s: open, edit, run, read, export and find again',
  { timeout: 300_000 },
  async (name, context) => {
    needs(context, ...(name === 'electron' ? (['display', 'electron'] as const) : (['chromium'] as const)))
    const partscope = cli()
    const data = partscope.write('rows.csv', `${MARKUP},=1+1\n${'a|b,2\n'.repeat(400)}`)
    const job = partscope.write(
      'job.ts',
      `export const setup = () => new Map()
const each = (rdd, ctx) => rdd.map((row) => (ctx.setup(), row))
export const variants = { '${MARKUP}': each, once: (rdd, ctx) => rdd.mapPartitions((rows) => (console.log('${MARKUP}'), ctx.setup(), rows)) }\n`,
    )
    const { page, errors, open, saved } = await HOSTS[name](partscope)
    await page.setViewportSize({ width: 1024, height: 700 })
    await button(page, 'Run the example').waitFor()
    await expectAccessible(page, 'welcome')

    await open('dataset', data)
    await page.getByRole('region', { name: 'First rows' }).getByText(MARKUP).first().waitFor()
    await expectAccessible(page, 'data')

    await open('job', job)
    await page.getByRole('region', { name: 'Job source' }).getByText('ctx.setup').first().waitFor()
    await fill(page, { Repeats: 2, Workers: 2 })
    await page.getByRole('region', { name: 'Job source' }).getByRole('textbox').click()
    await page.keyboard.press('Control+End')
    await page.keyboard.type('export const partitions = 5')
    await expectAccessible(page, 'job')
    await page.keyboard.press('Control+Enter')
    expect(await verdict(page)).toContain('5 setups instead of 400')
    expect(await figure(page, 'once', 'Setups')).toBe('5')
    await expectAccessible(page, 'comparison')

    await chart(page, 'Setups', MARKUP).hover()
    await page.getByRole('button', { name: 'Open partition 2 of stage 0 of once' }).press('Enter')
    expect(await page.getByRole('region', { name: 'Task details' }).innerText()).toMatch(/\b80\b/)
    await expectAccessible(page, 'task')

    await button(page, 'Export…').click()
    await page.getByRole('radio', { name: /Markdown/ }).check()
    await expectAccessible(page, 'export')
    const markdown = await saved(() => page.getByRole('dialog').getByRole('button', { name: 'Save' }).click())
    expect(readFileSync(markdown, 'utf8')).toContain('5 setups instead of 400')

    await page.getByRole('tab', { name: 'History' }).click()
    await button(page, 'Pin').click()
    await button(page, 'Delete').click()
    await page.getByRole('button', { name: /^Undo/ }).click()
    await button(page, 'Unpin').waitFor()
    await expectAccessible(page, 'history')

    await page.getByRole('tab', { name: 'Examples' }).click()
    await expectAccessible(page, 'examples')
    await button(page, 'Open mapPartitions splits code generation').click()
    await page.getByRole('list', { name: 'Physical plan' }).last().getByText('codegen 2').first().waitFor()
    await expectAccessible(page, 'logs')
    expect(errors).toEqual([])
  },
)

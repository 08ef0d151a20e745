// Drives the built app in real Electron. Only the native file dialogs are stood in for.
import { chromium, type ElectronApplication, type Locator, type Page } from 'playwright-core'
import { pathToFileURL } from 'node:url'
import { onTestFinished } from 'vitest'
import type { Bridge, FileKind, Reply } from '../../src/preload/bridge.ts'
import { startApp } from '../support/app.ts'
import { chromiumPath } from '../support/needs.ts'

export interface Desktop {
  app: ElectronApplication
  page: Page
  /** Console errors and uncaught exceptions, which include anything that the page's policy blocked. */
  errors: string[]
}

function watchErrors(page: Page): string[] {
  const errors: string[] = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  return errors
}

/**
 * Node's inspector holds a call's answer weakly, and loses it if the main process was busy and collects first.
 * The call is then made again, so it must be one that can be.
 */
function askAgainWhenLost(app: ElectronApplication): void {
  const evaluate = app.evaluate.bind(app)
  app.evaluate = async (...call: Parameters<typeof evaluate>) => {
    for (let tries = 1; ; tries++) {
      try {
        return (await evaluate(...call)) as never
      } catch (error) {
        if (tries === 10 || !String(error).includes('promise was garbage collected')) throw error
      }
    }
  }
}

export async function launch(home: string, env?: NodeJS.ProcessEnv): Promise<Desktop> {
  const app = await startApp(home, env)
  onTestFinished(() => app.close())
  askAgainWhenLost(app)
  const page = await app.firstWindow()
  page.setDefaultTimeout(90_000)
  const errors = watchErrors(page)
  await button(page, 'Run the example').waitFor()
  return { app, page, errors }
}

/** Calls the host as the page's own code does. */
export async function call(page: Page, name: string, argument?: unknown): Promise<Reply> {
  const reply = await page.evaluate(
    (sent) => (window as unknown as { partscope: Bridge }).partscope.call(sent.name, sent.argument),
    { name, argument },
  )
  return JSON.parse(reply)
}

export function button(page: Page, name: string): Locator {
  return page.getByRole('button', { name, exact: true })
}

/** Answers the dialog, and does not wait for the file to be read. */
export async function chooseFile({ app, page }: Desktop, kind: FileKind, path: string): Promise<void> {
  await app.evaluate(({ dialog }, chosen) => {
    dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [chosen] })
  }, path)
  await button(page, `Open ${kind}…`).click()
}

export async function openFile(desktop: Desktop, kind: FileKind, path: string): Promise<void> {
  await chooseFile(desktop, kind, path)
  await desktop.page.getByRole('region', { name: kind === 'job' ? 'Job source' : 'First rows' }).waitFor()
}

export async function answerSaveDialog(app: ElectronApplication, path: string): Promise<void> {
  await app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ canceled: false, filePath })
  }, path)
}

export async function exportTo({ app, page }: Desktop, path: string): Promise<void> {
  await answerSaveDialog(app, path)
  await button(page, 'Export…').click()
  const dialog = page.getByRole('dialog', { name: 'Export' })
  await dialog.locator(`[value="${/(trace\.|speedscope\.)?\w+$/.exec(path)![0]}"]`).check()
  await dialog.getByRole('button', { name: 'Save' }).click()
  await page.getByText(`Exported to ${path}`).waitFor()
}

export async function fill(page: Page, settings: Record<string, number>): Promise<void> {
  for (const [name, value] of Object.entries(settings)) {
    await page.getByRole('spinbutton', { name }).fill(String(value))
  }
}

/** Waits for the comparison, and gives its verdict. */
export async function verdict(page: Page): Promise<string> {
  const heading = page.getByRole('article').getByRole('heading', { level: 1 })
  const refusal = page.locator('[role=alert].danger')
  await heading.or(refusal).waitFor()
  if (await refusal.isVisible()) throw new Error(await refusal.innerText())
  return heading.innerText()
}

export async function drop(page: Page, paths: string[]): Promise<void> {
  const devtools = await page.context().newCDPSession(page)
  for (const type of ['dragEnter', 'dragOver', 'dragOver', 'drop'] as const) {
    const data = { items: [], files: paths, dragOperationsMask: 1 }
    await devtools.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data })
    if (type === 'dragEnter') await page.getByText('Drop a dataset, a job file').waitFor()
  }
}

export const openReport = (path: string) => openPage(pathToFileURL(path).href)

export async function openPage(
  address: string,
): Promise<{ page: Page; errors: string[]; requests: string[] }> {
  const browser = await chromium.launch({ executablePath: chromiumPath() })
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  page.setDefaultTimeout(90_000)
  const errors = watchErrors(page)
  const requests: string[] = []
  page.on('request', (request) => requests.push(request.url()))
  await page.goto(address)
  return { page, errors, requests }
}

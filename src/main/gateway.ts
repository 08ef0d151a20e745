import { ipcMain, type WebContents } from 'electron'
import type { z } from 'zod'
import { InputError } from '../../engine/model/errors.ts'
import { CALL_CHANNEL, type HostCalls, type Reply } from '../preload/bridge.ts'
import { callSchemas } from '../workbench/api.ts'
import { dialogSchemas } from './dialogs.ts'
import { isPageFile } from './lockdown.ts'

const schemas: Record<keyof HostCalls, z.ZodType> = { ...callSchemas, ...dialogSchemas }

function isCallName(name: unknown): name is keyof HostCalls {
  return typeof name === 'string' && Object.hasOwn(schemas, name)
}

function dispatch(calls: HostCalls, name: unknown, argument: unknown): Promise<unknown> {
  if (!isCallName(name)) throw new InputError(`There is no call named ${String(name)}.`)
  const parsed = schemas[name].safeParse(argument)
  if (!parsed.success) {
    const faults = parsed.error.issues.map((issue) => `${issue.path.join('.') || name}: ${issue.message}.`)
    throw new InputError(faults.join(' '))
  }
  return (calls[name] as (argument: unknown) => Promise<unknown>)(parsed.data)
}

/** The page's only way into the main process. A new call needs its schema and its function, nothing here. */
export function openGateway(page: WebContents, calls: HostCalls): void {
  ipcMain.handle(CALL_CHANNEL, async (event, name: unknown, argument: unknown): Promise<Reply> => {
    try {
      if (event.senderFrame !== page.mainFrame || !isPageFile(page.mainFrame.url)) {
        throw new Error('Only the Partscope window can make this call.')
      }
      return { ok: true, value: await dispatch(calls, name, argument) }
    } catch (thrown) {
      const error = thrown instanceof Error ? thrown : new Error(String(thrown))
      return { ok: false, name: error.name, message: error.message }
    }
  })
}

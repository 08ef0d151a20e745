import { ipcMain, type WebContents } from 'electron'
import { CALL_CHANNEL, type DialogCalls } from '../preload/bridge.ts'
import { callSchemas, type WorkbenchCalls } from '../workbench/api.ts'
import { dispatch, refusal } from '../workbench/dispatch.ts'
import { dialogSchemas } from './dialogs.ts'
import { isPageFile } from './lockdown.ts'

const schemas = { ...callSchemas, ...dialogSchemas }

/** The page's only way into the main process. A new call needs its schema and its function, nothing here. */
export function openGateway(page: WebContents, calls: WorkbenchCalls & DialogCalls): void {
  ipcMain.handle(CALL_CHANNEL, async (event, name: unknown, argument: unknown): Promise<string> => {
    if (event.senderFrame !== page.mainFrame || !isPageFile(page.mainFrame.url))
      return refusal(new Error('Only the Partscope window can make this call.'))
    return dispatch(schemas, calls, name, argument)
  })
}

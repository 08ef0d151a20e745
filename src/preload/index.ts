import { contextBridge, ipcRenderer, webUtils } from 'electron'
import { CALL_CHANNEL, EVENT_CHANNEL, type Bridge, type HostEvent } from './bridge.ts'

const bridge: Bridge = {
  call: (name, argument) => ipcRenderer.invoke(CALL_CHANNEL, name, argument),
  onEvent: (listener) => void ipcRenderer.on(EVENT_CHANNEL, (_, event: HostEvent) => listener(event)),
  pathOf: (file) => webUtils.getPathForFile(file),
}

contextBridge.exposeInMainWorld('partscope', bridge)

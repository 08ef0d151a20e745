// The one place that knows how the page reaches the workbench.
import type { Bridge, HostCalls, Reply } from '../preload/bridge.ts'
import { webBridge } from './browser/web-bridge.ts'

export type { Command, FileKind } from '../preload/bridge.ts'

export const bridge = (window as { partscope?: Bridge }).partscope ?? webBridge()

async function call(name: string, argument: unknown): Promise<unknown> {
  const reply = JSON.parse(await bridge.call(name, argument)) as Reply
  if (reply.ok) return reply.value
  throw Object.assign(new Error(reply.message), { name: reply.name })
}

export const host = new Proxy({} as HostCalls, {
  get: (_, name: string) => (argument: unknown) => call(name, argument),
})

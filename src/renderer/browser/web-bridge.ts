// The bridge that a browser gets under `partscope serve`, where no preload script has put one on the window.
import type { Bridge, DialogCalls, HostEvent, Reply } from '../../preload/bridge.ts'
import { askForPaths } from './path-question.ts'

const first = async (paths: Promise<string[]>): Promise<string | undefined> => (await paths)[0]

const dialogs: DialogCalls = {
  chooseFile: ({ kind }) =>
    first(
      askForPaths({
        title: `Open ${kind === 'export' ? 'an exported comparison' : `a ${kind}`}`,
        wants: kind === 'folder' ? 'folder' : 'file',
      }),
    ),
  chooseScripts: () => askForPaths({ title: 'Choose scripts', wants: 'several' }),
  chooseLogs: () => askForPaths({ title: 'Open Spark event logs', wants: 'several' }),
  chooseJobPath: ({ name }) => first(askForPaths({ title: 'Save the job', wants: 'new', name })),
  chooseGeneratedPath: ({ name }) =>
    first(askForPaths({ title: 'Save the generated dataset', wants: 'new', name })),
  chooseExportPath: ({ name }) => first(askForPaths({ title: 'Export', wants: 'new', name })),
}

const asText = (reply: Reply): string => JSON.stringify(reply)
const failure = (message: string): string => asText({ ok: false, name: 'Error', message })

async function post(name: string, argument: unknown): Promise<string> {
  try {
    const response = await fetch('call', { method: 'POST', body: JSON.stringify({ name, argument }) })
    const text = await response.text()
    return response.ok ? text : failure(text)
  } catch {
    return failure(
      'Partscope cannot be reached. Check that "partscope serve", and any tunnel to it, still runs.',
    )
  }
}

export function webBridge(): Bridge {
  const events = new EventSource('events')
  return {
    isBrowser: true,
    call: async (name, argument) =>
      Object.hasOwn(dialogs, name)
        ? asText({ ok: true, value: await dialogs[name as keyof DialogCalls](argument as never) })
        : post(name, argument),
    onEvent: (listener) =>
      events.addEventListener('message', ({ data }) => listener(JSON.parse(data) as HostEvent)),
    pathOf: () => '',
  }
}

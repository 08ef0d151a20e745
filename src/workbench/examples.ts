import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { examples } from '../../resources/examples/list.ts'
import type { Example } from './api.ts'

/** The comment that a job opens with, as one line. */
function headerOf(source: string): string {
  const [header] = /^(?:(?:\/\/|#).*\r?\n)*/.exec(source) ?? ['']
  return header
    .replace(/^(\/\/|#)/gm, '')
    .replace(/\s+/g, ' ')
    .trim()
}

export function listExamples(appFolder: string): Example[] {
  const pathOf = (name: string): string => join(appFolder, 'resources', 'examples', name)
  return examples.map(({ source: name, logs, ...entry }) => {
    const source = readFileSync(pathOf(name), 'utf8')
    return { ...entry, description: headerOf(source), path: pathOf(name), source, logs: logs?.map(pathOf) }
  })
}

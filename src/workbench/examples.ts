import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { examples } from '../../resources/examples/list.ts'
import type { Example } from './api.ts'

/** The comment that a job opens with, as one line. */
function headerOf(source: string): string {
  const [header] = /^(?:\/\/.*\r?\n)*/.exec(source) ?? ['']
  return header.replace(/^\/\//gm, '').replace(/\s+/g, ' ').trim()
}

export function listExamples(appFolder: string): Example[] {
  return examples.map((entry) => {
    const path = join(appFolder, 'resources', 'examples', `${entry.id}.ts`)
    return { ...entry, description: headerOf(readFileSync(path, 'utf8')), path }
  })
}

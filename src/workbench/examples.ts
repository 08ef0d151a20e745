import { join } from 'node:path'
import { examples } from '../../resources/examples/list.ts'
import type { Example } from './api.ts'

export function listExamples(appFolder: string): Example[] {
  return examples.map(({ id, title, topic, description }) => ({
    id,
    title,
    topic,
    description,
    path: join(appFolder, 'resources', 'examples', `${id}.ts`),
  }))
}

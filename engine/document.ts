import { randomBytes } from 'node:crypto'
import { type Comparison, FORMAT } from './model/comparison.ts'

/** What every comparison starts with. */
export function newDocument(createdAt: Date): Pick<Comparison, 'format' | 'id' | 'createdAt'> {
  return { format: FORMAT, id: randomBytes(6).toString('hex'), createdAt: createdAt.toISOString() }
}

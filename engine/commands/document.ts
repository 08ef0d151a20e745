import { randomBytes } from 'node:crypto'
import { availableParallelism, cpus, totalmem } from 'node:os'
import { type Comparison, FORMAT } from '../model/comparison.ts'

/** What every comparison starts with. */
export function newDocument(createdAt: Date): Pick<Comparison, 'format' | 'id' | 'createdAt'> {
  return { format: FORMAT, id: randomBytes(6).toString('hex'), createdAt: createdAt.toISOString() }
}

export function thisMachine(): Comparison['machine'] {
  const { electron, node } = process.versions
  return {
    cpu: cpus()[0]?.model.trim() ?? process.arch,
    cores: availableParallelism(),
    memoryBytes: totalmem(),
    platform: `${process.platform} ${process.arch}`,
    runtime: electron ? `Electron ${electron} (Node ${node})` : `Node ${node}`,
  }
}

/** Drops the fields that are undefined, so that it equals what is read back from the history or an export. */
export function finished(comparison: Comparison): Comparison {
  return JSON.parse(JSON.stringify(comparison)) as Comparison
}

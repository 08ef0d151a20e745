import { readFileSync } from 'node:fs'
import { vi } from 'vitest'

/** Waits until a Python process has written its id and its parent's to this file. */
export function notedPids(path: string): Promise<number[]> {
  const read = (): number[] => /(\d+) (\d+)/.exec(readFileSync(path, 'utf8'))!.slice(1).map(Number)
  return vi.waitFor(read, { timeout: 120_000, interval: 200 })
}

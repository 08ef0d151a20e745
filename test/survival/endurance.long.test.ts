import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { beforeEach, expect, test } from 'vitest'
import { MB } from '../../engine/model/units.ts'
import { scratch } from '../support/scratch.ts'
import type { Levels } from './many-comparisons.ts'
import { leftoversIn, namesIn, SOUND_JOB } from './witness.ts'
import { needs } from '../support/needs.ts'

beforeEach((context) => needs(context, 'posix'))

test('200 comparisons in a row leave memory, handles and files level', { timeout: 600_000 }, async () => {
  const files = scratch()
  const home = files.path('home')
  // A run that fails ends by another path, which could leak on its own.
  const failing = 'export const data = [1]\nexport const variants = { it: (rdd) => rdd.map((n) => n.a.b) }'
  const jobs = [files.write('sound.ts', SOUND_JOB), files.write('failing.ts', failing)]
  files.write('tmp/kept', '')
  const { stdout } = await promisify(execFile)(
    process.execPath,
    // V8 would drop the code that only the start used, and that could hide a leak of the same size.
    ['--expose-gc', '--no-flush-bytecode', join(import.meta.dirname, 'many-comparisons.ts'), home, ...jobs],
    { env: { ...process.env, TMPDIR: files.path('tmp') } },
  )
  const { early, late, statuses } = JSON.parse(stdout) as { early: Levels; late: Levels; statuses: object }
  expect(statuses).toEqual({ ok: 100, failed: 100 })
  expect(late.handles).toEqual(early.handles)
  // Over 160 comparisons. Compiled code still grows a little.
  expect(late.heapBytes - early.heapBytes).toBeLessThan(2 * MB)
  expect(late.residentBytes - early.residentBytes).toBeLessThan(40 * MB)
  expect(leftoversIn(home)).toEqual([])
  expect(namesIn(files.path('tmp'))).toEqual(['kept'])
})

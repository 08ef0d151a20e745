import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { MB } from '../../engine/model/units.ts'
import { scratch } from '../support/scratch.ts'
import type { Levels } from './many-comparisons.ts'
import { leftoversIn, namesIn, SOUND_JOB } from './witness.ts'

test('200 comparisons in a row leave memory, handles and files level', { timeout: 600_000 }, async () => {
  const files = scratch()
  const [home, job] = [files.path('home'), files.write('job.ts', SOUND_JOB)]
  files.write('tmp/kept', '')
  const { stdout } = await promisify(execFile)(
    process.execPath,
    ['--expose-gc', join(import.meta.dirname, 'many-comparisons.ts'), home, job],
    { env: { ...process.env, TMPDIR: files.path('tmp') } },
  )
  const { early, late, whole } = JSON.parse(stdout) as { early: Levels; late: Levels; whole: number }
  expect(whole).toBe(200)
  expect(late.handles).toEqual(early.handles)
  // Over 160 comparisons. Compiled code still grows a little.
  expect(late.heapBytes - early.heapBytes).toBeLessThan(1 * MB)
  expect(late.residentBytes - early.residentBytes).toBeLessThan(40 * MB)
  expect(leftoversIn(home)).toEqual([])
  expect(namesIn(files.path('tmp'))).toEqual(['kept'])
})

import { expect, test } from 'vitest'
import { isInstalled } from '../../../scripts/setup/install.js'
import { scratch } from '../../support/scratch.ts'

const LOCKED = {
  '': { version: '0.1.0' },
  'node_modules/zod': { version: '4.0.0' },
  'node_modules/fsevents': { version: '2.0.0', optional: true },
}

test.for([
  { when: 'nothing is installed', installed: undefined, current: false },
  { when: 'a package is missing', installed: {}, current: false },
  {
    when: 'the lockfile has moved on',
    installed: { 'node_modules/zod': { version: '3.0.0' } },
    current: false,
  },
  {
    when: 'only an optional package is missing',
    installed: { 'node_modules/zod': { version: '4.0.0' } },
    current: true,
  },
])('when $when, the packages are current: $current', ({ installed, current }) => {
  const files = scratch()
  files.write('package-lock.json', JSON.stringify({ packages: LOCKED }))
  if (installed) files.write('node_modules/.package-lock.json', JSON.stringify({ packages: installed }))
  expect(isInstalled(files.folder)).toBe(current)
})

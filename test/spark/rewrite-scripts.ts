// The scripts in test/fixtures/programs/rewrites. The first line of each says what must become of it.
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { root } from '../../scripts/setup/root.js'

export const PROGRAMS = join(root, 'test', 'fixtures', 'programs')

export const REWRITE_SCRIPTS = readdirSync(join(PROGRAMS, 'rewrites')).map((name) => {
  const path = join(PROGRAMS, 'rewrites', name)
  const source = readFileSync(path, 'utf8')
  return {
    name,
    path,
    source,
    isFixed: source.startsWith('# Fixed.'),
    refusal: /^# Refused: (.*)/.exec(source)?.[1],
  }
})

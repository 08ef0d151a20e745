import { readFileSync, symlinkSync } from 'node:fs'
import { existsSync } from 'node:fs'
import { expect, test } from 'vitest'
import { cli } from '../../support/cli.ts'

const LEAVES_A_MARK = `
import { writeFileSync } from 'node:fs'
export const data = [1]
export const transform = () => writeFileSync('ran', '')
`

test.for([
  ['', 'Usage: partscope'],
  ['comprae job.js', 'Did you mean compare'],
  ['compare', "argument 'job'"],
  ['compare job.js extra', 'too many arguments'],
  ['compare job.js --nope', '--nope'],
  ['compare job.js --partitions 0', '--partitions'],
  ['compare job.js --partitions 0x10', '--partitions'],
  ['compare job.js --workers 1.5', '--workers'],
  ['compare job.js --repeats many', '--repeats'],
  ['compare job.js --heap-limit 1g', '--heap-limit'],
  ['compare job.js --budget 0', '--budget'],
  ['compare job.js --variants map,', '--variants'],
  ['compare job.js --variants mop', 'mop'],
  ['compare job.js --report out.pdf', '--report'],
  ['compare job.js --report missing/out.json', 'the folder does not exist'],
  ['compare job.js --data in.json --report in.json', 'reads that file'],
  ['compare job.js --with-samples', 'needs --report'],
  ['compare job.js --data missing.csv', 'missing.csv'],
  ['compare missing.js', 'missing.js'],
  ['compare example:nope', 'no example "nope"'],
  ['run job.js', '--variant'],
  ['data missing.csv', 'missing.csv'],
  ['data in.csv --json --rows', '--rows'],
  ['data in.csv --delimiter ab', '--delimiter'],
  ['data in.csv --type zip', 'COLUMN=TYPE'],
  ['data in.csv --drop-lines 1,x', '--drop-lines'],
  ['export abc out.json', 'no comparison'],
])('"partscope %s" exits 2 without running anything', async ([line, mention]) => {
  const partscope = cli()
  partscope.write('job.js', LEAVES_A_MARK)
  const { code, stdout, stderr } = await partscope.run(...line.split(' ').filter(Boolean))

  expect(stderr).toContain(mention)
  expect(stderr).not.toMatch(/^\s+at /m)
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' })
  expect(existsSync(partscope.path('ran'))).toBe(false)
})

test('--help and --version exit 0', async () => {
  expect(await cli().run('compare', '--help')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('--heap-limit'),
  })
  expect(await cli().run('--version')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^\d+\.\d+\.\d+/),
  })
})

test.for([
  ['rows.csv', 'link.csv'],
  ['link.csv', 'rows.csv'],
])('the dataset %s is not overwritten by a report under its other name, %s', async ([data, report]) => {
  const it = cli()
  const rows = it.write('rows.csv', 'n\n1\n')
  symlinkSync(rows, it.path('link.csv'))
  it.write('job.js', 'export const transform = (row) => row')
  const { code, stderr } = await it.run('compare', 'job.js', '--data', data, '--report', report)
  expect([code, stderr]).toEqual([2, expect.stringContaining('reads that file')])
  expect(readFileSync(rows, 'utf8')).toBe('n\n1\n')
})

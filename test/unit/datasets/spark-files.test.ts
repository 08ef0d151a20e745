import { expect, test } from 'vitest'
import { cli } from '../../support/cli.ts'
import { needs, sharedPath } from '../../support/needs.ts'
import { loadFile } from './scratch.ts'

const casePath = (name: string) => sharedPath('cases', 'files', name)

test('CSV as Spark writes it loses no row, and keeps its backslashes single', async (context) => {
  needs(context, 'shared')
  expect((await loadFile(casePath('first-row-has-a-null'))).rows).toBe(3)
  const alike = await loadFile(casePath('parts-start-alike'))
  expect(alike.rows === 4 || /header/.test(alike.said)).toBe(true)
  expect(Object.values((await loadFile(casePath('backslashes'))).records[1])).toContain('D:\\a, b\\c')
})

test("columns that are named by numbers keep the file's order", async () => {
  const { run, write } = cli()
  const path = write('a.csv', 'city,2024,2023\nOslo,1,2\n')
  expect((await run('data', path, '--header', '--rows')).stdout).toBe('{"city":"Oslo","2024":1,"2023":2}\n')
})

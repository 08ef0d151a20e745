// The jobs in test/fixtures/cases/pyspark. The first line of each gives its right answer.
import { expect, test } from 'vitest'
import { casePath, faultsOf, placeIn, programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'

const options = { timeout: SPARK_TIMEOUT_MS }
const ONCE = ['--repeats', '1', '--budget', '300']

test('each classic mistake gets its line, its cause and its fix', options, async (context) => {
  const path = casePath('job_errors.py')
  const { runs } = await (await programBench(context, ['postgres'])).json('compare', path, ...ONCE)
  const failure = (text: string, says: RegExp) => ({
    place: placeIn(path, text),
    message: expect.stringMatching(says),
  })
  expect(runs.map(({ error }) => error)).toMatchObject([
    undefined,
    failure('def forgot_yield', /returns nothing.*Add `yield`/),
    failure('functools.reduce', /empty/),
    failure('next(rows)', /next\(items, None\)/),
    failure('DRIVER_DB.cursor', /`DRIVER_DB`.*once for each partition/),
    failure('next(t for', /next\(items, None\)/),
    failure('spark.range', /`spark`.*only the driver can use/),
  ])
})

test('a variant that differs from itself is not called different from its copy', options, async (context) => {
  const { verdicts, findings } = await (
    await programBench(context)
  ).json('compare', casePath('job_order.py'), ...ONCE)
  expect(findings.filter(({ code }) => code === 'not-repeatable').map(({ variant }) => variant)).toEqual([
    'shuffled',
    'same-code',
  ])
  expect(verdicts.map(({ output }) => output)).toEqual(['unknown', 'different'])
})

test('rewrites that go wrong without an exception are each explained', options, async (context) => {
  const path = casePath('job_silent.py')
  const result = await (await programBench(context, ['redis'])).json('compare', path, ...ONCE)
  const codesOf = (variant: string) => faultsOf(result, variant).map((fault) => fault.split(' ')[0])
  expect(result.verdicts.map(({ output }) => output)).toEqual([
    'different',
    'different',
    'identical',
    'identical',
    'different',
  ])
  expect(codesOf('reused-dict')).toEqual(['reused-record'])
  expect(codesOf('counted-first')).toEqual(['iterator-reused'])
  expect(codesOf('closed-early')).toContain('use-after-close')
  expect(codesOf('never-closed')).toEqual(['resource-leak'])
  expect(codesOf('last-batch-lost')).toEqual([])
})

import { beforeEach, expect, test } from 'vitest'
import { cli } from '../support/cli.ts'
import { scratch } from '../support/scratch.ts'
import { expectEnded, pidsIn, STARTS_OTHERS, witness } from './witness.ts'
import { needs } from '../support/needs.ts'

beforeEach((context) => needs(context, 'posix'))

/** A job with a variant for each body, which it runs for each of two records, and then a sound one. */
function variantsOf(bodies: Record<string, string>, top = ''): string {
  const variants = Object.entries(bodies).map(
    ([name, body]) => `${name}: (rdd) => rdd.map((row) => { ${body} }),`,
  )
  return `${top}\nexport const data = [1, 2]\nexport const variants = {\n${variants.join('\n')}\nsound: (rdd) => rdd }`
}

const plain = (rest: string): string =>
  `export const data = [1]\nexport const transform = (row) => row\n${rest}`
const MAP = { variants: ['map'] }

test('process.exit is named wherever the job calls it', async () => {
  const { compare, expectUnharmed } = await witness()
  await expect(compare(plain('process.exit(0)'))).rejects.toThrow(
    'Loading job.ts failed: it called process.exit(0)',
  )
  await expect(compare(plain('export const beforeAll = () => process.exit(4)'))).rejects.toThrow(
    'beforeAll in job.ts failed: it called process.exit(4)',
  )
  const { run, warnings } = await compare(`export const data = [1]
    export const setup = () => process.exit(5)
    export const afterAll = () => process.exit(7)
    export const variants = {
      inSetup: (rdd, ctx) => rdd.map(() => ctx.setup()),
      inTask: (rdd) => rdd.map(() => process.exit(0)),
      sound: (rdd) => rdd,
    }`)
  expect(run.inSetup.error?.message).toMatch(/^inSetup failed in partition 0: .*process\.exit\(5\)/)
  expect(run.inTask.error?.message).toMatch(/^inTask failed in partition 0: .*process\.exit\(0\)/)
  expect(run.sound.status).toBe('ok')
  expect(warnings).toContain('afterAll in job.ts failed: it called process.exit(7)')
  await expectUnharmed()
})

test('a promise left rejected or pending ends only its own run', async () => {
  const { compare, expectUnharmed } = await witness()
  await expect(compare(plain('Promise.reject(new Error("no server"))'))).rejects.toThrow(
    'failed at job.ts:3: no server',
  )
  const { run } = await compare(
    variantsOf({
      left: 'Promise.reject(new Error("refused")); return row',
      timer: 'return new Promise(() => setTimeout(() => { throw new Error("late") }))',
      pending: 'return new Promise(() => {})',
    }),
    { budgetSeconds: 2 },
  )
  expect(run.left.error?.message).toMatch(/job\.ts:4: refused \(from a promise that nothing awaited\)$/)
  expect(run.timer.error?.message).toMatch(/job\.ts:5: late \(thrown in a timer or a listener\)$/)
  expect(run.pending).toMatchObject({ status: 'stopped', progress: { records: { in: 1, out: 0 } } })
  expect(run.sound.status).toBe('ok')
  await expectUnharmed()
})

test('a module that never finishes loading is given up', async () => {
  const { compare, expectUnharmed } = await witness()
  await expect(compare(plain('await new Promise(() => {})'), { budgetSeconds: 1 })).rejects.toThrow(
    /^Loading job\.ts got nowhere in 10.* raise the budget/,
  )
  await expectUnharmed()
})

test('timers, servers and processes that a job leaves open end with the comparison', async () => {
  const { compare, path, expectUnharmed } = await witness()
  const { run } = await compare(
    plain(`${STARTS_OTHERS}
      import { createServer } from 'node:net'
      setInterval(() => {}, 5)
      createServer().listen(0, '127.0.0.1')
      startOthers()
      export function beforeAll() { note('others', spawn('/bin/sleep', ['100'], { env: {} }).pid) }`),
    MAP,
  )
  expect(run.map.status).toBe('ok')
  await expectEnded(await pidsIn(path('others'), 7))
  await expectUnharmed()
})

test('a flood of printing is cut short, and says so, by whichever way it comes', async () => {
  const { compare, printed, expectUnharmed } = await witness()
  const floods = {
    log: 'for (let i = 0; i < 5000; i++) console.log("a".repeat(999))',
    stream: 'for (let i = 0; i < 5000; i++) process.stdout.write("b".repeat(1000))',
    descriptor: 'for (let i = 0; i < 5000; i++) writeSync(1, "c".repeat(1000))',
    child: 'execSync("yes ddddddddd | head -c 5000000", { stdio: "inherit" })',
  }
  const top = `import { writeSync } from 'node:fs'
    import { execSync } from 'node:child_process'
    export function beforeAll() { for (let i = 0; i < 5000; i++) writeSync(2, "e".repeat(1000)) }
    export const afterAll = () => {}`
  const bodies = Object.entries(floods).map(([name, flood]) => [name, `if (row === 1) ${flood}; return row`])
  const { runs } = await compare(variantsOf(Object.fromEntries(bodies), top))
  expect(runs.map(({ status, error }) => error?.message ?? status)).toEqual(Array(5).fill('ok'))
  for (const letter of 'abcde') expect(printed()).toContain(letter.repeat(9))
  expect(printed().match(/The rest of what the job printed is left out/g)).toHaveLength(5)
  expect(printed().length).toBeLessThan(150_000)
  await expectUnharmed()
})

test('a cyclic value fails its run, and a huge one stays out of the history', async () => {
  const { compare, expectUnharmed } = await witness()
  const comparison = await compare(`export const data = [1]
    const cyclic = () => { const it = {}; it.left = it.right = it; return it }
    export const variants = {
      given: (rdd) => rdd.map(cyclic),
      key: (rdd) => rdd.map(() => [cyclic(), 1]).groupByKey(),
      shuffled: (rdd) => rdd.map(cyclic).repartition(2).map((it) => it.left.right === it),
      thrown: (rdd) => rdd.map(() => { throw Object.assign(cyclic(), { text: 'x'.repeat(2e7) }) }),
      tooLong: (rdd) => rdd.map(() => 'x'.repeat(2 ** 30)),
      huge: (rdd) => rdd.map(() => ({ text: 'x'.repeat(2e7), bytes: Buffer.alloc(2e7) })),
    }`)
  const { run } = comparison
  expect(run.given.error?.message).toMatch(/holds itself/)
  expect(run.key.error?.message).toMatch(/holds itself/)
  expect(run.shuffled.preview).toEqual(['true'])
  expect(run.thrown.error?.message).toMatch(/Circular/)
  expect(run.tooLong.error?.message).toMatch(/job\.ts:8: RangeError: Invalid string length/)
  expect(run.huge).toMatchObject({ status: 'ok', records: { out: 1 } })
  expect(JSON.stringify(comparison).length).toBeLessThan(100_000)
  await expectUnharmed()
})

const FILL = 'for (const held = []; held.length < 1500; ) held.push(Buffer.alloc(1 << 20, 1)); for (;;);'

test('a loop that fills memory is caught, with Buffers or with objects', async () => {
  const { compare, expectUnharmed } = await witness()
  const { run } = await compare(
    variantsOf({ buffers: FILL, objects: 'for (const held = []; ; ) held.push({ n: held.length })' }),
    { heapLimitMb: 16 },
  )
  for (const { error, heap } of [run.buffers, run.objects]) {
    expect(error).toMatchObject({ kind: 'heap-limit', message: expect.stringContaining('ran out of memory') })
    expect(heap?.[0].live.bytes.length).toBeGreaterThan(0)
  }
  expect(run.sound.status).toBe('ok')
  await expectUnharmed()
})

test('Buffers outside any task are stopped before they fill the machine', async () => {
  const smallMachine = scratch().write('small.cjs', 'process.constrainedMemory = () => 300 * 2 ** 20')
  const partscope = cli({ env: { NODE_OPTIONS: `--require ${JSON.stringify(smallMachine)}` } })
  partscope.write('hook.ts', plain(`export function beforeAll() { ${FILL} }`))
  expect(await partscope.run('compare', 'hook.ts')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('beforeAll in hook.ts failed: it ran out of memory'),
  })
  // Only a variant's workers are given data, so the driver's import goes through.
  partscope.write(
    'import.ts',
    plain(`import { workerData } from 'node:worker_threads'\nif (workerData) { ${FILL} }`),
  )
  const { comparison } = await partscope.compare('import.ts', '--variants', 'map', '--workers', '1')
  expect(comparison.runs[0].error?.message).toContain('ran out of memory')
})

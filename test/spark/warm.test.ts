import { readFileSync } from 'node:fs'
import { expect, test, vi } from 'vitest'
import { isRunning } from '../../engine/processes/process-ids.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'
import { sharedSpark } from './shared-spark.ts'

const onSpark = sharedSpark()
const options = { timeout: SPARK_TIMEOUT_MS }

/** Gives what an earlier comparison has left behind, and then leaves all of that itself. */
const LEAVES_STATE = `import builtins, os, rates
data, partitions = [1], 1

def look(rdd, ctx):
    jvm = ctx.spark._jvm
    seen = [hasattr(builtins, "left"), jvm.System.getProperty("left"), ctx.spark.conf.get("left", None), ctx.spark.catalog.tableExists("left")]
    builtins.found = getattr(builtins, "found", seen)
    builtins.left = True
    jvm.System.setProperty("left", "yes")
    ctx.spark.conf.set("left", "yes")
    ctx.spark.range(1).createOrReplaceTempView("left")
    with open(os.path.join(os.path.dirname(__file__), "jvm"), "w") as file:
        file.write(str(jvm.ProcessHandle.current().pid()))
    found = builtins.found
    return rdd.map(lambda n: [rates.RATE, *found])

variants = {"look": look}`

test(
  'a second comparison reuses the JVM, sees the latest source and inherits no state',
  options,
  async (context) => {
    const it = onSpark(context, LEAVES_STATE)
    const look = async (rate: number) => {
      it.write('rates.py', `RATE = ${rate}`)
      const { runs } = await it.compare()
      return { output: runs[0].preview ?? runs[0].error, jvm: Number(readFileSync(it.path('jvm'), 'utf8')) }
    }
    const [first, second] = [await look(1), await look(2)]
    expect([first.output, second.output]).toEqual([
      ['[1,false,null,null,false]'],
      ['[2,false,null,null,false]'],
    ])
    expect(second.jvm).toBe(first.jvm)

    expect([it.keepAlive.isKeeping, isRunning(first.jvm)]).toEqual([true, true])
    await it.keepAlive.stop()
    await vi.waitFor(() => expect(isRunning(first.jvm)).toBe(false), { timeout: 30_000 })
  },
)

test(
  "a module's state starts afresh in each pass, and connections outside ctx.setup are counted",
  options,
  async (context) => {
    const it = onSpark(
      context,
      `import sqlite3, seen
data, partitions = [1, 2, 3], 1
def connecting(n):
    sqlite3.connect(":memory:").close()
variants = {"unseen": lambda rdd: rdd.filter(seen.is_new), "connecting": lambda rdd: rdd.map(connecting)}`,
    )
    it.write('seen.py', 'known = set()\ndef is_new(n):\n    return n not in known and not known.add(n)')
    const { run, findings } = await it.compare({ repeats: 3 })
    expect(run.unseen).toMatchObject({ records: { in: 3, out: 3 }, preview: ['1', '2', '3'] })
    expect(run.connecting).toMatchObject({
      setups: 3,
      teardowns: 3,
      sites: [{ place: 'job.py:4', call: 'sqlite3.connect', calls: 3, closed: 3 }],
    })
    expect(findings.map(({ code }) => code)).not.toContain('not-repeatable')
  },
)

test(
  'a PySpark that lacks a hook is refused by name, and nothing runs unwatched',
  options,
  async (context) => {
    const it = onSpark(context, 'data, transform = [1], abs')
    it.write(
      'site/sitecustomize.py',
      'import sys\nif "run_job.py" in str(sys.orig_argv):\n    import pyspark.sql.udf as udf\n    del sys.modules["pyspark.sql.udf"].UserDefinedFunction._create_judf',
    )
    await it.keepAlive.stop()
    vi.stubEnv('PYTHONPATH', `${it.path('site')}:${process.env.PYTHONPATH}`)
    await expect(it.compare().finally(() => vi.unstubAllEnvs())).rejects.toThrow(
      /^Spark \d[\d.]+ is not supported, so nothing was run: .*_create_judf/,
    )
  },
)

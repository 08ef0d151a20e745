import { once } from 'node:events'
import { readdirSync, readFileSync } from 'node:fs'
import { type AddressInfo, createServer } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { comparisonSchema } from '../../engine/model/comparison.ts'
import { isRunning } from '../../engine/processes/process-ids.ts'
import { needs } from '../support/needs.ts'
import { notedPids } from './noted-pids.ts'
import { SPARK_TIMEOUT_MS, sparkCli } from './pyspark.ts'

const script = (body: string): string => `import socket, sqlite3, sys
from pyspark import SparkContext

def look_up(n, db=None):
    return (db or sqlite3.connect(":memory:")).execute("SELECT ?", [n]).fetchone()[0]

def look_up_all(numbers):
    db, ballast = sqlite3.connect(":memory:"), b"x" * 80_000_000
    return (look_up(n, db) for n in numbers)

def call(n):
    socket.create_connection(("localhost", port)).close()

if __name__ == "__main__":
    sc, port = SparkContext(), int(sys.argv[1])
    numbers = sc.parallelize(range(1000), 4)
${body}`

test(
  'an unchanged script is watched task by task, and its rewrite raises nothing',
  { timeout: SPARK_TIMEOUT_MS },
  async (context) => {
    needs(context, 'java', 'python')
    let accepted = 0
    const server = createServer((socket) => (accepted++, socket.destroy())).listen(0, '127.0.0.1')
    onTestFinished(() => void server.close())
    await once(server, 'listening')
    const partscope = sparkCli()
    // Names that Spark's own files and the probe's have too.
    partscope.write(
      'pyspark/before.py',
      script('    print("sum", numbers.map(look_up).sum())\n    sc.stop()'),
    )
    partscope.write(
      'after.py',
      script(
        '    print("sum", numbers.mapPartitions(look_up_all).sum())\n    left = open("left-open", "w")\n    left.write("flushed")',
      ),
    )
    partscope.write(
      'run_script.py',
      script(
        '    numbers.filter(lambda n: n % 10 == 0).foreach(call)\n    numbers.map(lambda n: n.real.missing).count()',
      ),
    )
    const port = String((server.address() as AddressInfo).port)
    const { code, stdout, stderr } = await partscope.run(
      'spark',
      'pyspark/before.py',
      'after.py',
      'run_script.py',
      '--master',
      'local[2]',
      '--arg',
      port,
      '--json',
      ...partscope.quick,
    )
    const { runs, findings } = comparisonSchema.parse(JSON.parse(stdout || JSON.stringify(stderr)))

    expect(stderr.match(/sum 499500/g)).toHaveLength(2)
    expect(runs.map(({ variant, setups }) => [variant, setups])).toEqual([
      ['before.py', 1000],
      ['after.py', 4],
      ['run_script.py', accepted],
    ])
    expect(accepted).toBe(100)
    expect(
      findings.map(({ code }) => code),
      'starting a worker is no skew',
    ).not.toContain('skew')
    expect(readFileSync(partscope.path('left-open'), 'utf8')).toBe('flushed')
    expect(runs[0].stages[0].tasks).toMatchObject(
      Array(4).fill({ setups: 250, records: { in: 250 }, runMs: expect.any(Number) }),
    )
    expect(
      findings
        .map(({ code, variant, place, evidence }) => [code, variant, place, evidence?.setups])
        .filter(([code]) => code === 'setup-per-record'),
    ).toEqual([
      ['setup-per-record', 'before.py', 'before.py:5', 1000],
      ['setup-per-record', 'run_script.py', 'run_script.py:12', 100],
    ])
    expect((runs[1].peakPythonResidentBytes! - runs[0].peakPythonResidentBytes!) / 8e7).toBeCloseTo(1, 0)
    expect(runs[2].error?.message).toBe(
      "run_script.py failed, at run_script.py:18: AttributeError: 'int' object has no attribute 'missing'",
    )
    expect(code).toBe(1)
  },
)

test(
  'when the command is killed, its Spark application ends and its files go',
  { timeout: SPARK_TIMEOUT_MS },
  async (context) => {
    needs(context, 'java', 'python')
    const partscope = sparkCli()
    partscope.write(
      'waits.py',
      'import os, time\nopen("pids", "w").write(f"{os.getpid()} {os.getppid()}")\ntime.sleep(600)',
    )
    const { child } = partscope.start('spark', 'waits.py', ...partscope.quick)
    const pids = await notedPids(partscope.path('pids'))
    const left = () => [...pids.filter(isRunning), ...readdirSync(join(partscope.home, 'scratch'))]
    expect(left()).toHaveLength(3)
    child.kill('SIGKILL')
    await vi.waitFor(() => expect(left()).toEqual([]), { timeout: 30_000 })
  },
)

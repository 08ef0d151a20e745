// Spark 3.5 still runs on Python 3.8, and so must the probe.
import { spawnSync } from 'node:child_process'
import { globSync } from 'node:fs'
import { homedir } from 'node:os'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { OLDER_SPARKS } from '../../scripts/setup/python.js'
import { cli } from '../support/cli.ts'
import { needs } from '../support/needs.ts'
import { quickSparkEnv, SPARK_TIMEOUT_MS } from './pyspark.ts'

const python = ['python3.8', ...globSync(join(homedir(), '.pyenv/versions/3.8*/bin/python'))].find(
  (command) => spawnSync(command, ['--version']).status === 0,
)

test('jobs and programs are watched on Python 3.8', { timeout: SPARK_TIMEOUT_MS }, async (context) => {
  needs(context, 'java', 'python')
  if (!python) context.skip('Needs python3.8, on PATH or from pyenv.')
  const partscope = cli({ env: { ...quickSparkEnv(OLDER_SPARKS[0]), PYSPARK_PYTHON: python } })
  partscope.write(
    'job.py',
    'import sys\nassert sys.version_info[:2] == (3, 8)\ndata, partitions = range(1000), 2\ntransform = lambda n: bytes(20_000)',
  )
  const { comparison } = await partscope.compare(
    'job.py',
    '--variants',
    'map,mapPartitions-list',
    '--repeats',
    '1',
  )
  expect(comparison.verdicts[0].output).toBe('identical')
  // 500 records of 20,000 bytes.
  expect(comparison.runs[1].peakPythonHeapBytes! / 1e7).toBeCloseTo(1, 1)

  partscope.write(
    'script.py',
    'import sqlite3, pyspark\npyspark.SparkContext().range(40).foreach(lambda n: sqlite3.connect(":memory:").close())',
  )
  const { runs, findings } = JSON.parse(
    (await partscope.run('spark', 'script.py', '--master', 'local[2]', '--json')).stdout,
  )
  expect([runs[0].setups, findings]).toMatchObject([40, [{ code: 'setup-per-record', place: 'script.py:2' }]])
})

import { join } from 'node:path'
import { expect, test } from 'vitest'
import { pythonPackage } from '../../scripts/setup/python.js'
import { programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'

// Those that need no server, and whose output holds no chance.
const EXAMPLES = {
  'wordcount.py': ['words.txt'],
  'sort.py': ['numbers.txt'],
  'pagerank.py': ['links.txt', '3'],
  'sql/arrow.py': [],
  'sql/udtf.py': [],
}

test.for(Object.entries(EXAMPLES))(
  "PySpark's own %s prints the same watched and unwatched",
  { timeout: SPARK_TIMEOUT_MS },
  async ([name, words], context) => {
    const { spark, unwatched, write } = await programBench(context)
    write('words.txt', 'to be or not to be\n')
    write('numbers.txt', '3 1 2\n9 7\n')
    write('links.txt', '1 2\n1 3\n2 1\n3 1\n')
    const { folder } = pythonPackage('pyspark', process.env.PARTSCOPE_TEST_SPARK)
    const path = join(folder, 'pyspark', 'examples', 'src', 'main', 'python', name)
    const plain = await unwatched(path, ...words).catch((error: { stdout: string }) => error.stdout)
    expect(plain).not.toBe('')
    expect((await spark(path, '--', ...words)).stderr).toContain(plain)
  },
)

import { join } from 'node:path'
import { expect, test } from 'vitest'
import { pythonPackage } from '../../scripts/setup/python.js'
import { programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'

// Those that need no server.
const EXAMPLES = {
  'wordcount.py': ['words.txt'],
  'sort.py': ['numbers.txt'],
  'pagerank.py': ['links.txt', '3'],
  'sql/arrow.py': [],
  'sql/udtf.py': [],
}

/** arrow.py prints random fractions, and udtf.py prints a table in the order of its randomly named files. */
const linesWithoutChance = (text: string): string[] =>
  text.split('\n').map((line) =>
    line
      .replace(/\d\.\d+(e-\d+)?/gi, '#')
      .replace(/ +/g, ' ')
      .replace(/ (?=#)/g, '')
      .replace(/-+/g, '-'),
  )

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
    const { stderr } = await spark(path, '--', ...words)
    if (!name.startsWith('sql/')) return expect(stderr).toContain(plain)
    const watched = linesWithoutChance(stderr)
    for (const line of linesWithoutChance(plain)) {
      expect(watched).toContain(line)
      watched.splice(watched.indexOf(line), 1)
    }
  },
)

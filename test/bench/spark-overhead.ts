// What watching costs a whole program, beside plain spark-submit and with Spark's default reuse of workers.
// Each program times its own work, so that Spark's start-up does not dilute the ratio.
import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { delimiter, join } from 'node:path'
import { watchPrograms } from '../../engine/commands/watch-programs.ts'
import { formatMs } from '../../engine/model/units.ts'
import { pythonPackage } from '../../scripts/setup/python.js'
import { postgresServer } from '../support/servers.ts'
import { type Bench, type Benchmark, type Figure, inTurns } from './measure.ts'
import { master, onSpark } from './programs.ts'

const inPython = (body: string, rows: number, api = 'map') => `import resource, sqlite3, sys, time
from pyspark import SparkContext
def work(n):
${body}
sc = SparkContext()
sc.range(100, numSlices=2).${api}(work).count()
start = time.perf_counter()
sc.range(${rows}, numSlices=4).${api}(work).count()
ms = (time.perf_counter() - start) * 1000
peak = sc.range(2, numSlices=2).map(lambda _: resource.getrusage(resource.RUSAGE_SELF).ru_maxrss).max()
open(sys.argv[1], "w").write(f"{ms} {peak / 1024}")`

/** `n` is the partition here. */
const queries = (url: string) => `    import psycopg2
    db = psycopg2.connect("${url}")
    cursor = db.cursor()
    for one in n:
        cursor.execute("SELECT %s * 0.92", [one])
        yield cursor.fetchone()
    db.close()`

const IN_JAVA = `import java.nio.file.*;
import java.text.SimpleDateFormat;
import java.util.*;
import org.apache.spark.api.java.*;
import org.apache.spark.sql.SparkSession;
public class Dates {
  public static void main(String[] words) throws Exception {
    SparkSession spark = SparkSession.builder().getOrCreate();
    JavaRDD<Long> numbers = spark.range(0, 12_000_000, 1, 4).javaRDD();
    numbers.take(1);
    long start = System.nanoTime();
    numbers.map(n -> new SimpleDateFormat("yyyy-MM-dd HH:mm").format(new Date(n * 60_000))).filter(text -> text.endsWith("7")).count();
    Files.writeString(Path.of(words[0]), "" + (System.nanoTime() - start) / 1e6);
    spark.stop();
  }
}`

async function figuresWith(bench: Bench, postgresUrl: string): Promise<Figure[]> {
  const { runtime, file } = onSpark(bench)
  process.env.PYTHONPATH += delimiter + pythonPackage('clients').folder
  const [home, result, jar] = [
    process.env.SPARK_HOME!,
    join(bench.folder, 'result'),
    join(bench.folder, 'dates.jar'),
  ]
  const run = (program: string, ...words: string[]) =>
    execFileSync(program, words, { cwd: bench.folder, stdio: 'ignore' })
  run('javac', '-proc:none', '-cp', join(home, 'jars', '*'), '-d', 'classes', file('Dates.java', IN_JAVA))
  run('jar', '--create', '--file', jar, '--main-class', 'Dates', '-C', 'classes', '.')
  const programs: [string, string, number][] = [
    ['a cheap map', file('cheap.py', inPython('    return {"id": n, "eur": n * 0.92}', 80e6)), 1.1],
    [
      'a PostgreSQL query for each record',
      file('queries.py', inPython(queries(postgresUrl), 540_000, 'mapPartitions')),
      1.05,
    ],
    [
      'a SQLite connection for each record',
      file(
        'database.py',
        inPython(
          '    db = sqlite3.connect(":memory:")\n    row = db.execute("SELECT ? * 0.92", [n]).fetchone()\n    db.close()\n    return row',
          850_000,
        ),
      ),
      1.05,
    ],
    ['a Java date format for each record', jar, 1.05],
  ]
  const figures = []
  for (const [name, path, atMost] of programs) {
    const peaks = [0, 0]
    const side = (at: number, start: () => unknown) => async () => {
      writeFileSync(result, '')
      await start()
      const [ms, peak] = readFileSync(result, 'utf8').split(' ').map(Number)
      peaks[at] = peak
      return ms
    }
    const [watched, plain] = await inTurns(3, [
      side(0, () => watchPrograms({ scripts: [path], arguments: [result], master }, runtime, {})),
      side(1, () => run(join(home, 'bin', 'spark-submit'), '--master', master, path, result)),
    ])
    figures.push({
      name: `a watched program with ${name}, against plain spark-submit`,
      value: watched / plain,
      unit: '×',
      atMost,
      detail: `${formatMs(watched)} against ${formatMs(plain)}`,
    })
    if (peaks[0])
      figures.push({
        name: "its worker's extra memory",
        value: peaks[0] - peaks[1],
        unit: ' MB',
        atMost: 20,
        detail: 'the peak resident size',
      })
  }
  return figures
}

export const watching: Benchmark = async (bench) => {
  // The server runs as another user, who cannot enter the benchmarks' folder.
  const folder = mkdtempSync(join(tmpdir(), 'partscope-postgres-'))
  let stop: (() => Promise<void>) | undefined
  try {
    const { url } = await postgresServer(folder, (given) => (stop = given))
    return await figuresWith(bench, url)
  } finally {
    await stop?.()
    rmSync(folder, { recursive: true, force: true })
  }
}

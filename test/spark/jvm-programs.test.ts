import { expect, test } from 'vitest'
import { testJavaJar, testScalaProgram } from './jvm-suite.ts'
import { programBench } from './programs.ts'
import { SPARK_TIMEOUT_MS } from './pyspark.ts'

const options = { timeout: SPARK_TIMEOUT_MS }

testScalaProgram({})
testJavaJar({})

const program = (name: string, body: string): string => `import java.util.*;
import org.apache.spark.api.java.*;
import org.apache.spark.sql.*;
public class ${name} {
  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    JavaRDD<Integer> numbers = JavaSparkContext.fromSparkContext(spark.sparkContext()).parallelize(List.of(1, 2, 3), 2);
    ${body}
  }
}`

test(
  'the output of two programs is compared, and a value that cannot be sent is named',
  options,
  async (context) => {
    const { spark, write } = await programBench(context)
    const actions = (name: string, order: boolean, rows: number): string =>
      program(
        name,
        `numbers.count(); numbers.sortBy(n -> n, ${order}, 1).collect(); numbers.saveAsTextFile("text${name}");
    spark.range(3).show(); spark.range(${rows}).write().parquet("table${name}");`,
      )
    const { verdicts, runs } = await spark(
      write('A.java', actions('A', true, 5)),
      write('B.java', actions('B', false, 6)),
      write(
        'C.java',
        program('C', 'Scanner reader = new Scanner("1"); numbers.map(n -> reader.nextInt()).count();'),
      ),
    )
    expect(verdicts[0].outputs?.map(({ variant, output }) => `${variant?.action} ${output}`)).toEqual([
      'count identical',
      'collect reordered',
      'write identical',
      'show identical',
      'write different',
    ])
    expect(runs[2].error?.message).toMatch(
      /at C\.java:8: Task not serializable: the function uses `reader`, a java\.util\.Scanner/,
    )
  },
)

test("the compiler's errors name their lines, and nothing runs", options, async (context) => {
  const { run, write } = await programBench(context)
  const scala = await run('spark', write('Bad.scala', 'object Bad {\n  val n: Int = "one"\n  missing()\n}\n'))
  expect([scala.code, scala.stderr]).toEqual([
    2,
    expect.stringMatching(/Bad\.scala:2: type mismatch.*\nBad\.scala:3: not found: value missing/),
  ])
  const java = await run('compare', write('Bad.java', 'public class Bad {\n  int n = missing;\n}\n'))
  expect([java.code, java.stderr]).toEqual([
    2,
    expect.stringMatching(/Bad\.java:2: cannot find symbol.*missing/),
  ])
})

test('quick calls are all counted, though only some are timed', options, async (context) => {
  const { spark, write } = await programBench(context)
  const body =
    'spark.range(0, 200_003, 1, 2).javaRDD().map(n -> new java.text.DecimalFormat("0.0").format(n)).count();'
  const { runs } = await spark(write('Many.java', program('Many', body)))
  expect(runs[0].sites).toMatchObject([
    { call: 'new DecimalFormat', calls: 200_003, perRecordCalls: 200_003 },
  ])
})

// The templates again, written for the columns of the dataset that is open, so that each runs on it as it stands.
import type { ColumnType, DatasetPreview } from '../../../engine/model/dataset.ts'

type Shape = Pick<DatasetPreview, 'columns' | 'firstRows'>

const MAX_TYPED_COLUMNS = 40
const TYPES: Partial<Record<ColumnType, string>> = {
  integer: 'number',
  number: 'number',
  boolean: 'boolean',
  text: 'string',
}
const SETUP_NOTE = 'map calls this for each record, and mapPartitions for each partition.'
const WORDS = '[^ ]+'

/** A string literal that all four languages read alike. */
const quoted = (name: string): string => JSON.stringify(name)

/** The text of the template with this file name, or nothing for one that reads no dataset. */
export function templateFor(name: string, { columns, firstRows: [first] }: Shape): string | undefined {
  const hasFields = typeof first === 'object' && first !== null && !Array.isArray(first) && columns.length > 0
  const column = quoted((columns.find(({ type }) => type === 'text') ?? columns[0])?.name ?? 'value')
  const field = hasFields ? `row[${column}]` : 'row'
  const inPython = hasFields ? `row.get(${column})` : 'row'
  const members = columns
    .slice(0, MAX_TYPED_COLUMNS)
    .map((one) => `  ${quoted(one.name)}: ${TYPES[one.type] ? `${TYPES[one.type]} | null` : 'unknown'}\n`)
  const rowType = `type Row = ${hasFields ? `{\n${members.join('')}${columns.length > MAX_TYPED_COLUMNS ? '  [column: string]: unknown\n' : ''}}` : 'unknown'}`
  const onJvm = hasFields ? `row.get(row.fieldIndex(${column}))` : 'row.get(0)'
  const texts: Record<string, string> = {
    'job.ts': `${rowType}

// ${SETUP_NOTE}
export function setup() {
  return new Intl.Segmenter('en', { granularity: 'word' })
}

// This counts the words of one column. Put your own logic here.
export function transform(row: Row, segmenter: Intl.Segmenter) {
  const text = String(${field} ?? '')
  const words = [...segmenter.segment(text)].filter((part) => part.isWordLike)
  return { text, words: words.length }
}

// Export teardown(resource) too if what setup opens has to be closed.
`,
    'variants.ts': `import type { Variants } from 'partscope'

${rowType}

const pair = (row: Row): [string, number] => [String(${field}), 1]

// Each returns an RDD or one action. The first is the baseline.
export const variants: Variants<Row> = {
  grouped: (rdd) => rdd.map(pair).groupByKey().mapValues((ones) => ones.length),
  reduced: (rdd) => rdd.map(pair).reduceByKey((a, b) => a + b),
}
`,
    'job.py': `import sqlite3


# ${SETUP_NOTE}
def setup():
    return sqlite3.connect(":memory:")


# This has SQLite put one column in capitals. Put your own logic here.
def transform(row, db):
    (capitals,) = db.execute("SELECT upper(?)", [str(${inPython})]).fetchone()
    return {"capitals": capitals}


def teardown(db):
    db.close()
`,
    'variants.py': `from operator import add


def pair(row):
    return str(${inPython}), 1


# Each returns an RDD, a DataFrame or an action's result. The first is the baseline.
variants = {
    "grouped": lambda rdd, ctx: rdd.map(pair).groupByKey().mapValues(sum),
    "reduced": lambda rdd, ctx: rdd.map(pair).reduceByKey(add),
}
`,
    'Job.scala': `import org.apache.spark.sql.Row
import scala.util.matching.Regex

object Job {
  // ${SETUP_NOTE}
  def setup(): Regex = "${WORDS}".r

  // This counts the words of one column. Put your own logic here.
  def transform(row: Row, word: Regex): Int = word.findAllIn("" + ${onJvm}).size
}
`,
    'Job.java': `import java.util.regex.Pattern;
import org.apache.spark.sql.Row;

public class Job {
  // ${SETUP_NOTE}
  static Pattern setup() {
    return Pattern.compile("${WORDS}");
  }

  // This counts the words of one column. Put your own logic here.
  static Long transform(Row row, Pattern word) {
    return word.matcher("" + ${onJvm}).results().count();
  }
}
`,
  }
  return texts[name]
}

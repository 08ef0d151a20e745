export interface Template {
  language: 'TypeScript' | 'Python' | 'Scala' | 'Java'
  title: string
  description: string
  name: string
  text: string
}

const SETUP = {
  title: 'Setup and transform',
  description: 'Write the logic once. Partscope runs it as map, as mapPartitions and in other ways.',
}
const VARIANTS = {
  title: 'Your own variants',
  description: 'Write each pipeline yourself with RDD operators, shuffles included.',
}

export const TEMPLATES: Template[] = [
  {
    ...SETUP,
    language: 'TypeScript',
    name: 'job.ts',
    text: `type Order = { id: number; price: number }

// A dataset that you open takes the place of this. In a saved job, it can be a path: './orders.csv'.
export const data: Order[] = Array.from({ length: 2000 }, (_, id) => ({ id, price: id / 4 }))
export const partitions = 4

// map calls this for each record, and mapPartitions for each partition.
export function setup() {
  return new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' })
}

export function transform(order: Order, format: Intl.NumberFormat) {
  return { ...order, label: format.format(order.price) }
}

// Export teardown(resource) too if what setup opens has to be closed.
`,
  },
  {
    ...VARIANTS,
    language: 'TypeScript',
    name: 'variants.ts',
    text: `import type { Variants } from 'partscope'

type Order = { shop: number; price: number }

// A dataset that you open takes the place of this. In a saved job, it can be a path: './orders.csv'.
export const data: Order[] = Array.from({ length: 20_000 }, (_, id) => ({ shop: id % 4, price: 5 }))
export const partitions = 4

// Each returns an RDD or one action. The first is the baseline.
export const variants: Variants<Order> = {
  grouped: (rdd) =>
    rdd
      .map((order): [number, number] => [order.shop, order.price])
      .groupByKey()
      .mapValues((prices) => prices.reduce((a, b) => a + b, 0)),

  reduced: (rdd) =>
    rdd
      .map((order): [number, number] => [order.shop, order.price])
      .reduceByKey((a, b) => a + b),
}
`,
  },
  {
    ...SETUP,
    language: 'Python',
    name: 'job.py',
    text: `import sqlite3

# A dataset that you open takes the place of this. In a saved job, it can be a path: "./orders.csv".
data = [{"id": n, "product": f"P{n % 50}"} for n in range(2000)]
partitions = 4


# map calls this for each record, and mapPartitions for each partition.
def setup():
    return sqlite3.connect(":memory:")


def transform(order, db):
    (code,) = db.execute("SELECT lower(?)", [order["product"]]).fetchone()
    return {**order, "code": code}


def teardown(db):
    db.close()
`,
  },
  {
    ...VARIANTS,
    language: 'Python',
    name: 'variants.py',
    text: `from operator import add

# A dataset that you open takes the place of this. In a saved job, it can be a path: "./orders.csv".
data = [{"shop": n % 4, "price": 5} for n in range(20_000)]
partitions = 4


def pair(order):
    return order["shop"], order["price"]


# Each returns an RDD, a DataFrame or an action's result. The first is the baseline.
variants = {
    "grouped": lambda rdd, ctx: rdd.map(pair).groupByKey().mapValues(sum),
    "reduced": lambda rdd, ctx: rdd.map(pair).reduceByKey(add),
}
`,
  },
  {
    title: 'Plain PySpark script',
    description: 'Starts Spark for itself, and is profiled as it is. Paste your own over it.',
    language: 'Python',
    name: 'script.py',
    text: `import sqlite3

from pyspark.sql import SparkSession

spark = SparkSession.builder.appName("script").getOrCreate()


# Partscope counts the connections that each task opens.
def doubled(numbers):
    db = sqlite3.connect(":memory:")
    try:
        for number in numbers:
            yield db.execute("SELECT 2 * ?", [number]).fetchone()[0]
    finally:
        db.close()


print(spark.sparkContext.parallelize(range(2000), 4).mapPartitions(doubled).sum())
spark.stop()
`,
  },
  {
    ...SETUP,
    language: 'Scala',
    name: 'Job.scala',
    text: `import java.text.DecimalFormat
import org.apache.spark.sql.Row

object Job {
  // A dataset that you open takes the place of this.
  def data(): Seq[Map[String, Double]] = (0 until 2000).map(n => Map("price" -> (n + 0.25)))
  val partitions = 4

  // map calls this for each record, and mapPartitions for each partition.
  def setup(): DecimalFormat = new DecimalFormat("#,##0.00")

  def transform(order: Row, format: DecimalFormat): String = format.format(order.getAs[Double]("price"))
}
`,
  },
  {
    ...SETUP,
    language: 'Java',
    name: 'Job.java',
    text: `import java.text.DecimalFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;

public class Job {
  static final int partitions = 4;

  // A dataset that you open takes the place of this.
  static List<Map<String, Double>> data() {
    return IntStream.range(0, 2000).mapToObj(n -> Map.of("price", n + 0.25)).collect(Collectors.toList());
  }

  // map calls this for each record, and mapPartitions for each partition.
  static DecimalFormat setup() {
    return new DecimalFormat("#,##0.00");
  }

  static String transform(Row order, DecimalFormat format) {
    Double price = order.getAs("price");
    return format.format(price);
  }
}
`,
  },
]

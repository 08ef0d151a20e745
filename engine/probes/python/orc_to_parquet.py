"""What spark-submit runs to decode ORC for Partscope's cache.

The arguments are two paths and a count of rows.
"""

import sys

from pyspark.sql import SparkSession

source, target, rows = sys.argv[1:]
spark = SparkSession.builder.getOrCreate()
table = spark.read.option("mergeSchema", "true").orc(source)
(table.limit(int(rows)) if int(rows) else table).write.parquet(target)
spark.stop()

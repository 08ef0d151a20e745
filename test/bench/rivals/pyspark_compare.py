"""What a PySpark user would write to time map against mapPartitions: CSV PASSES."""

import sys
import time

from pyspark.sql import SparkSession


def convert(order):
    return {**order, "eur": order["price"] * 0.92}


spark = SparkSession.builder.master("local[2]").getOrCreate()
schema = "id INT, day STRING, product STRING, country STRING, quantity INT, price DOUBLE"
table = spark.read.csv(sys.argv[1], header=True, schema=schema)
orders = table.rdd.map(lambda row: row.asDict()).cache()
orders.count()

for _ in range(int(sys.argv[2])):
    for variant in (orders.map(convert), orders.mapPartitions(lambda rows: map(convert, rows))):
        start = time.perf_counter()
        variant.count()
        print(time.perf_counter() - start, flush=True)
spark.stop()

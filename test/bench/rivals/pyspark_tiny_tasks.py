"""Prints the milliseconds for each of many tiny tasks on local[2], once Spark is warm."""

import time

from pyspark import SparkContext

TASKS = 200

context = SparkContext("local[2]")
numbers = context.parallelize(range(TASKS), TASKS).map(lambda n: n)
times = []
for _ in range(3):
    start = time.perf_counter()
    numbers.count()
    times.append(time.perf_counter() - start)
print(1000 * min(times) / TASKS)
context.stop()

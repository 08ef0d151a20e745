"""The same work with and without `partscope.record` in turns, and under PySpark's own profiler."""

import json
import os
import sqlite3
import sys
import time
from contextlib import nullcontext
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[3] / "engine" / "probes" / "python"))

import partscope  # noqa: E402
from pyspark import SparkConf, SparkContext  # noqa: E402

ROUNDS, TASKS = 5, 200


def convert(n):
    return {"id": n, "eur": n * 0.92}


def look_up(n):
    db = sqlite3.connect(":memory:")
    try:
        return db.execute("SELECT ? * 0.92", [n]).fetchone()
    finally:
        db.close()


def timed(sc, block, function, rows):
    start = time.perf_counter()
    with block:
        sc.range(rows, numSlices=4).map(function).count()
    return (time.perf_counter() - start) * 1000


# A reused worker would keep the probe's hooks, and the bare side would pay for them too.
conf = SparkConf().set("spark.python.worker.reuse", "false")
WORK = {"cheap": (convert, 16_000_000), "database": (look_up, 160_000)}
times = {name: {"bare": [], "recorded": []} for name in WORK}
with SparkContext("local[2]", conf=conf) as sc:
    timed(sc, partscope.record("a.partscope"), convert, 1000)
    for name, work in WORK.items():
        for turn in range(ROUNDS):
            for side in sorted(times[name], reverse=turn % 2 == 1):
                times[name][side].append(
                    timed(sc, nullcontext() if side == "bare" else partscope.record("a.partscope"), *work)
                )
with (
    SparkContext("local[2]", conf=SparkConf().set("spark.python.worker.reuse", "true")) as sc,
    partscope.record("a.partscope"),
):
    sc.range(TASKS * 50, numSlices=TASKS).map(look_up).count()
with SparkContext("local[2]", conf=conf.set("spark.python.profile", "true")) as sc:
    profiled = timed(sc, nullcontext(), *WORK["cheap"])
    sc.profiler_collector.profilers.clear()
print(
    json.dumps({"times": times, "profiled": profiled, "bytesPerTask": os.path.getsize("a.partscope") / TASKS})
)

"""A job's variants in plain PySpark, with and without the probe in turns: JOB ROWS. Prints their times."""

import json
import sys
import tempfile
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[3] / "engine" / "probes" / "python"))

from partscope.hooks import Hooks  # noqa: E402
from partscope.jobs.context import Context  # noqa: E402
from partscope.jobs.derived import derive  # noqa: E402
from partscope.jobs.inspection import drain  # noqa: E402
from partscope.jobs.job import Job  # noqa: E402
from partscope.pass_config import PassConfig  # noqa: E402
from pyspark import SparkConf, SparkContext  # noqa: E402

# One pass can differ from the next by more than the probe costs.
ROUNDS = 30

path, rows = sys.argv[1], int(sys.argv[2])
folder = tempfile.mkdtemp(dir=".")
hooks = Hooks(str(Path(folder).resolve()), PassConfig("timed"))
hooks.install()
# A reused worker would keep the audit hook, and the bare side would pay for it too.
sc = SparkContext("local[2]", conf=SparkConf().set("spark.python.worker.reuse", "false"))
job = Job(path, Path(path).read_text())
setup, transform, teardown = map(job.export, ("setup", "transform", "teardown"))
hooks.config = None
orders = sc.parallelize([None] * 4, 4).flatMap(
    lambda _: ({"id": n, "price": n / 7} for n in range(rows // 4))
)
orders.cache().count()


def by_hand(order):
    resource = setup()
    try:
        return transform(order, resource)
    finally:
        teardown(resource)


def plain(kind):
    hooks.config = kind and PassConfig(kind)
    orders.map(by_hand if setup else transform).count()


def as_job():
    hooks.config = PassConfig("timed")
    derive("map", job, orders, Context(job, None, 1)).mapPartitions(drain).collect()


sides = {"bare": lambda: plain(None), "script": lambda: plain("script"), "job": as_job}
times = {name: [] for name in sides}
for turn in range(-1, ROUNDS):
    for name in sorted(sides, reverse=turn % 2 == 1):
        start = time.perf_counter()
        sides[name]()
        if turn >= 0:
            times[name].append((time.perf_counter() - start) * 1000)
print(json.dumps(times))
sc.stop()

"""What Partscope asks of a job's driver: load the job, load the data, run a pass."""

from __future__ import annotations

import json
import os
import shutil
import time
from dataclasses import replace
from functools import partial
from typing import Any, Callable, Iterable

from pyspark import RDD, SparkContext, StorageLevel
from pyspark.sql import DataFrame, SparkSession
from pyspark.sql import types as t

from .. import operators
from ..errors import BadInput, describe
from ..hooks import Hooks
from ..link import Link
from ..pass_config import PassConfig
from ..records import to_canonical_json, to_json
from ..without_hadoop import ship_modules
from . import frames, hot_keys, inspection
from .context import Context
from .dataset import ShippedDataset, SparkDataset, decoded_rows
from .derived import derive, with_own_resource
from .difference import unmatched_records
from .job import FOLDER_ARCHIVE, FUNCTIONS, Job
from .shipping import pack_neighbours
from .tables import Table, type_of

LOADING = PassConfig("timed")
ORDER_POINTS = 1200
SCHEMA_ROWS = 100


class Driver:
    def __init__(self, link: Link) -> None:
        self.link = link
        self.passes = 0
        self._input: tuple[Any, Table] | None = None
        self._output_table: Table | None = None
        self._kept_rdds: set[int] = set()
        # By the number of its pass: an output as lines of JSON, and how many each partition has.
        self._captures: dict[int, tuple[Any, list[int]]] = {}
        self.dataset: Any = None

    def start_spark(self, folder: str) -> dict[str, Any]:
        """All that needs no job, so that a Spark which is kept warm can do it ahead of the next
        comparison.
        """
        self.folder = folder
        self.hooks = Hooks(folder, LOADING)
        self.hooks.install()
        self.hooks.log_new_contexts()
        hot_keys.follow(lambda: self.hooks.config is not None and self.hooks.config.kind == "inspection")
        SparkContext._ensure_initialized()
        self.link.system_properties = SparkContext._jvm.System.getProperties().clone()
        self.spark = SparkSession.builder.getOrCreate()
        context = self.spark.sparkContext
        # Python's workers take seconds to start, which the first variant should not pay for.
        context.parallelize([], context.defaultParallelism).mapPartitions(inspection.drain).collect()
        self.link.follow_progress()
        return {"version": context.version}

    def import_job(self, path: str, source: str) -> dict[str, Any]:
        ship_modules(self.spark.sparkContext, pack_neighbours(source, path, self.folder))
        operators.sources[path] = source
        self.job = job = Job(path, source)
        job.check()
        data = job.export("data")
        return {
            "exports": [export for export in (*FUNCTIONS, "sql") if job.export(export)],
            "ownVariants": list(job.export("variants") or {}),
            "compare": job.export("compare"),
            "partitions": job.export("partitions"),
            "heapLimitMb": job.export("heap_limit_mb"),
            "data": os.fspath(data) if isinstance(data, (str, os.PathLike)) else data is not None or None,
        }

    def load(
        self, local: dict[str, Any] | None, remote: dict[str, Any] | None, is_new: bool, **cut: Any
    ) -> dict[str, Any]:
        """Cuts the dataset into partitions. With `is_new` it is read first."""
        self.hooks.give(LOADING)
        is_first = self.dataset is None
        if is_new and remote:
            self.dataset = SparkDataset(self.spark, **remote)
        elif is_new:
            records = decoded_rows(**local) if local else self._own_records()
            self.dataset = ShippedDataset(self.spark, records, self.folder)
        self.dataset.cut(**cut)
        self._input = None
        if is_first:
            self._before_all(self.spark.sparkContext)
        self._keep_cached()
        facts = {
            name: getattr(self.dataset, name, []) for name in ("rows", "partitions", "columns", "fingerprint")
        }
        return {**facts, "cores": self.spark.sparkContext.defaultParallelism}

    def _own_records(self) -> Iterable[Any]:
        data = self.job.export("data")
        records = data() if callable(data) else [] if data is None else data
        if not isinstance(records, Iterable) or isinstance(records, (dict, str)):
            raise BadInput(
                f"{self.job.name}: `data` must be a path, a list, or a function that gives records."
            )
        return (row.asDict(True) if isinstance(row, t.Row) else row for row in records)

    def _before_all(self, context: Any) -> None:
        before_all, folder = self.job.function("before_all", 1), os.path.join(self.folder, "job")
        os.mkdir(folder)
        self.job.from_before_all = before_all and before_all(folder)
        if os.listdir(folder) and not context._jsc.isLocal():
            stem = os.path.join(self.folder, FOLDER_ARCHIVE[: -len(".zip")])
            context.addArchive(shutil.make_archive(stem, "zip", folder))
            self.job.shipped_folder = folder

    def after_all(self) -> None:
        after_all = self.job.function("after_all", 1)
        if after_all:
            after_all(self.job.from_before_all)

    def _keep_cached(self) -> None:
        self._kept_rdds = set(self.spark.sparkContext._jsc.getPersistentRDDs())

    def _drop_cached(self) -> None:
        """What one pass has cached must not speed up the next."""
        self.spark.catalog.clearCache()
        for number, rdd in self.spark.sparkContext._jsc.getPersistentRDDs().items():
            if number not in self._kept_rdds:
                rdd.unpersist(True)

    def _outside_the_pass(self, load: Callable[[], Any]) -> Any:
        config, began = self.hooks.config, time.time()
        assert config
        self.hooks.give(LOADING)
        try:
            return load()
        finally:
            self._keep_cached()
            deadline = config.deadline and config.deadline + time.time() - began
            self._begin(replace(config, deadline=deadline))

    def _begin(self, config: PassConfig) -> None:
        self._log_start = self.hooks.log_position()["bytes"]
        self.hooks.take_reports()
        self.hooks.give(config)
        self.link.send(began=True)
        self._began = time.perf_counter()

    def dataframe(self) -> Any:
        self._input = self._input or self._outside_the_pass(self.dataset.as_table)
        return self._input[0]

    def _result_table(self, ctx: Context) -> Table:
        schema = self.job.export("schema")
        if schema is not None:
            return Table(self.spark.createDataFrame([], schema).schema)
        each, kind = with_own_resource(self.job, ctx), t.NullType()
        for result in ctx.parallelize(self.dataset.first(SCHEMA_ROWS), 1).map(each).collect():
            kind = type_of(result, kind)
        return Table(kind)

    def _build(self, variant: str, ctx: Context) -> Any:
        """An RDD, a DataFrame, or what an action of the variant's own gave."""
        self._is_wrapped = False
        own = self.job.own_variant(variant)
        if own:
            return own(self.dataset.rdd(), ctx)
        if variant not in frames.NAMES:
            return derive(variant, self.job, self.dataset.rdd(), ctx)
        if variant == "builtin":
            return frames.with_sql(self.job, ctx)
        self.dataframe()
        self._output_table = self._output_table or self._outside_the_pass(lambda: self._result_table(ctx))
        self._is_wrapped = self._output_table.is_wrapped
        assert self._input
        make = frames.with_udf if variant == "udf" else frames.with_pandas
        return make(self.job, ctx, self._input[1], self._output_table)

    def _records_of(self, made: Any) -> Any:
        if isinstance(made, DataFrame):
            # What reads a DataFrame's rows is the probe's own work, and no part of the variant.
            rows = made.rdd
            self.hooks.config = None
            return rows.map(lambda row: row[0]) if self._is_wrapped else rows
        return made if isinstance(made, (RDD, list)) else [] if made is None else [made]

    def _capture(self, records: Any) -> Any:
        """Keeps the output on the executors' disks, and gives it as it was kept."""
        rdd = records if isinstance(records, RDD) else self.spark.sparkContext.parallelize(records, 1)
        lines = rdd.mapPartitions(lambda given: map(to_canonical_json, inspection.as_delivered(given)))
        self._kept_rdds.add(lines.persist(StorageLevel.DISK_ONLY).id())
        return lines

    def _consume(self, variant: str, made: Any, kind: str) -> dict[str, Any]:
        if kind == "timed" and isinstance(made, DataFrame):
            made.write.format("noop").mode("overwrite").save()
            return {}
        records = self._records_of(made)
        if kind == "output":
            if isinstance(records, list):
                lines = map(to_json, records)
            else:
                lines = records.mapPartitions(
                    lambda given: map(to_json, inspection.as_delivered(given))
                ).toLocalIterator()
            path = os.path.join(self.folder, "output")
            with open(path, "w", encoding="utf-8", errors="backslashreplace", newline="\n") as file:
                file.writelines(line + "\n" for line in lines)
            return {"outputPath": path}
        if kind == "capture":
            kept = self._capture(records)
            summaries = kept.mapPartitions(lambda lines: inspection.inspect(map(json.loads, lines))).collect()
            self._captures[self.passes] = kept, [summary["records"] for summary in summaries]
        elif isinstance(records, list):
            summaries = [{"records": len(records)}] if kind == "timed" else inspection.inspect(records)
        elif kind == "timed":
            summaries = records.mapPartitions(inspection.drain).collect()
        else:
            points = max(4, ORDER_POINTS // max(1, records.getNumPartitions())) if kind == "inspection" else 0
            one_to_one = not self.job.own_variant(variant)
            inspect = partial(inspection.inspect, most_points=points, one_to_one=one_to_one)
            summaries = records.mapPartitions(inspect).collect()
        sizes = [summary["records"] for summary in summaries]
        if kind == "timed":
            return {"recordsOut": sum(sizes)}
        return {
            "recordsOut": sum(sizes),
            "fingerprint": inspection.join_fingerprints(summaries),
            "preview": [line for summary in summaries for line in summary["preview"]][
                : inspection.PREVIEW_RECORDS
            ],
        }

    def run_pass(self, variant: str, kind: str, batch_size: int, seconds: float | None, **more: Any) -> Any:
        self.passes += 1
        ctx = Context(self.job, self, batch_size)
        operators.called.clear()
        watching = kind if kind in ("inspection", "output") else "timed"
        self._begin(PassConfig(watching, self.passes, seconds and time.time() + seconds, **more))
        outcome: dict[str, Any] = {}
        try:
            made = self._build(variant, ctx)
            outcome["isDataFrame"] = isinstance(made, DataFrame)
            outcome.update(self._consume(variant, made, kind))
        except BaseException as error:
            outcome.update(
                {"interrupted": True} if self.link.was_interrupted else {"failure": describe(error)}
            )
        outcome["wallMs"] = (time.perf_counter() - self._began) * 1000
        if "failure" in outcome or (seconds and outcome["wallMs"] > seconds * 1000):
            self.hooks.await_tasks()
        self._drop_cached()
        return {
            **outcome,
            "log": {**self.hooks.log_position(), "start": self._log_start},
            "reports": self.hooks.take_reports(),
            "accumulators": ctx.totals(),
            "operators": operators.called,
            "number": self.passes,
        }

    def unmatched(self, captures: list[int], ignored: list[str]) -> dict[str, Any]:
        self.hooks.give(PassConfig("timed", self.passes))
        outputs, sizes = zip(*(self._captures[number] for number in captures))
        return unmatched_records(list(outputs), list(sizes), ignored, self.folder)

    def release(self, capture: int) -> None:
        if capture in self._captures:
            self._captures.pop(capture)[0].unpersist()

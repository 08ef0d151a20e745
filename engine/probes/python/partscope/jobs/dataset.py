"""A job's dataset, as an RDD and as a DataFrame."""

from __future__ import annotations

import base64
import hashlib
import json
import os
import pickle
from bisect import bisect_right
from itertools import count, islice
from typing import Any, Iterable, Iterator

from pyspark import SparkFiles, cloudpickle
from pyspark.sql import types as t

from .. import task
from ..without_hadoop import ship_file
from .hot_keys import by_column, counting_keys
from .tables import Table, type_of

_numbers = count()
# Small, because the chunk that a task is reading counts towards its memory.
CHUNK_ROWS = 128


def decoded_rows(path: str, has_bytes: bool) -> Iterator[Any]:
    """The rows that Partscope's own readers made of a local file."""

    def restore(fields: dict[str, Any]) -> Any:
        return base64.b64decode(fields["\0bytes"]) if "\0bytes" in fields else fields

    with open(path, encoding="utf-8") as lines:
        for line in lines:
            yield from json.loads(line, object_hook=restore if has_bytes else None)


def read_range(path: str, offset: int, skipped: int, rows: int) -> Iterator[list[Any]]:
    with open(path, "rb") as file:
        file.seek(offset)
        while rows > 0:
            chunk = pickle.load(file)[skipped : skipped + rows]
            skipped, rows = 0, rows - len(chunk)
            yield chunk


class ShippedDataset:
    """Rows from this machine. Spark copies them to each executor once, and a task reads its own range."""

    def __init__(self, spark: Any, records: Iterable[Any], folder: str) -> None:
        self.spark = spark
        # A sweep may ship the rows again, in another order, and Spark knows a file by its name.
        self.path = os.path.join(folder, f"partscope-rows-{next(_numbers)}.pickle")
        self.rows = self.partitions = 0
        self._starts, self._offsets = [0], [0]
        digest, rest = hashlib.sha256(), iter(records)
        with open(self.path, "wb") as file:
            while chunk := list(islice(rest, CHUNK_ROWS)):
                pickled = cloudpickle.dumps(chunk)
                file.write(pickled)
                digest.update(pickled)
                self.rows += len(chunk)
                self._starts.append(self.rows)
                self._offsets.append(file.tell())
        self.fingerprint = digest.hexdigest()[:32]
        self._name = ship_file(spark.sparkContext, self.path)

    def cut(self, partitions: int, bounds: list[int] | None) -> None:
        """As the thread engine cuts it. PySpark's `parallelize` would cut batches of rows instead."""
        bounds = bounds or [i * self.rows // partitions for i in range(partitions + 1)]
        chunks = [bisect_right(self._starts, start) - 1 for start in bounds]
        ranges = [
            (start, self._offsets[chunk], start - self._starts[chunk], end - start)
            for chunk, start, end in zip(chunks, bounds, bounds[1:])
        ]
        self.partitions = len(ranges)
        self._ranges = self.spark.sparkContext.parallelize(ranges, len(ranges))

    def rdd(self) -> Any:
        name = self._name

        def read(ranges: Iterator[tuple[int, int, int, int]]) -> Iterator[Any]:
            probe, given = task.running(), list(ranges)
            # A task that starts after the deadline has no input, not even its range.
            if not given:
                return iter(())
            [(start, *extent)] = given
            probe.input.count_records(-1)
            probe.facts["readsDataset"] = True
            probe.first_row, probe.input.has_ended = start, False
            probe.facts["offered"] = extent[-1]
            rows, column = (
                probe.input.read_batches(read_range(SparkFiles.get(name), *extent)),
                probe.config.key_column,
            )
            return counting_keys(rows, by_column(column)) if column and probe.sites else rows

        return self._ranges.mapPartitions(read)

    def first(self, rows: int) -> list[Any]:
        return [record for chunk in read_range(self.path, 0, 0, min(rows, self.rows)) for record in chunk]

    def as_table(self) -> tuple[Any, Table]:
        kind, shapes = t.NullType(), set()
        for chunk in read_range(self.path, 0, 0, self.rows):
            for record in chunk:
                shape = (*record, *map(type, record.values())) if type(record) is dict else (type(record),)
                is_flat = not {dict, list, tuple} & set(shape)
                if not is_flat or shape not in shapes:
                    kind = type_of(record, kind)
                    shapes.add(shape)
        table = Table(kind)
        rows = self.rdd().map(table.row_of)
        # Kept in the JVM, so that a pass over it starts no Python that the variant does not ask for.
        return self.spark.createDataFrame(rows, table.schema, verifySchema=False).localCheckpoint(), table


class SparkDataset:
    """An address that Spark reads for itself, in every pass."""

    def __init__(self, spark: Any, uri: str, kind: str, options: dict[str, str]) -> None:
        self._frame = spark.read.options(**options).format(kind).load(uri)
        self._whole = self._frame
        self._is_text = kind == "text"
        self.columns = [
            {"name": field.name, "type": field.dataType.simpleString()} for field in self._frame.schema
        ]
        self.rows: int = self._frame.count()
        self.partitions = 0
        identity = json.dumps([sorted(self._frame.inputFiles()), self.rows, self.columns])
        self.fingerprint = hashlib.sha256(identity.encode()).hexdigest()[:32]

    def cut(self, partitions: int | None, bounds: None) -> None:
        self._frame = self._whole
        if partitions and partitions != self._frame.rdd.getNumPartitions():
            self._frame = self._frame.repartition(partitions).localCheckpoint()
        self.partitions = self._frame.rdd.getNumPartitions()

    def rdd(self) -> Any:
        is_text = self._is_text

        def read(rows: Iterator[Any]) -> Iterator[Any]:
            task.running().facts["readsDataset"] = True
            return (row[0] if is_text else row.asDict(True) for row in rows)

        return self._frame.rdd.mapPartitions(read)

    def first(self, rows: int) -> list[Any]:
        return list(self.rdd().take(rows))

    def as_table(self) -> tuple[Any, Table]:
        return self._frame, Table(t.StringType() if self._is_text else self._frame.schema)

"""On the driver: fingerprints what a program's actions return and what it writes through Spark."""

from __future__ import annotations

import builtins
import functools
import importlib
import sys
import threading
from contextlib import suppress
from typing import Any, Callable, Iterable, Iterator

from pyspark import RDD
from pyspark.sql import DataFrame, DataFrameWriter, Observation, functions
from pyspark.sql.readwriter import DataFrameWriterV2
from pyspark.sql.streaming import DataStreamWriter

from .fingerprints import fingerprint_of, hashing_partition
from .operators import caller_module, is_sparks
from .patching import replace, wrap
from .places import user_places

RETURNING = (
    *(
        "collect",
        "collectAsMap",
        "count",
        "countByKey",
        "countByValue",
        "first",
        "take",
        "takeOrdered",
        "takeSample",
    ),
    *(
        "top",
        "head",
        "tail",
        "reduce",
        "treeReduce",
        "reduceByKeyLocally",
        "fold",
        "aggregate",
        "treeAggregate",
    ),
    *(
        "sum",
        "mean",
        "min",
        "max",
        "stdev",
        "variance",
        "sampleStdev",
        "sampleVariance",
        "stats",
        "histogram",
    ),
    *("lookup", "isEmpty", "toPandas", "toArrow", "approxQuantile", "corr", "cov", "countApproxDistinct"),
)
RDD_WRITES = (
    "saveAsTextFile",
    "saveAsPickleFile",
    "saveAsSequenceFile",
    "saveAsHadoopFile",
    "saveAsNewAPIHadoopFile",
)
FILE_FORMATS = ("parquet", "csv", "json", "orc", "text", "xml")
WRITES = (*FILE_FORMATS, "save", "saveAsTable", "insertInto", "jdbc")
TABLE_WRITES = ("create", "replace", "createOrReplace", "append", "overwrite", "overwritePartitions")
UNSEEN = {
    "foreach": "it works by side effects",
    "foreachPartition": "it works by side effects",
    "toLocalIterator": "its records are read later",
    "saveAsHadoopDataset": "it writes outside Spark",
    "saveAsNewAPIHadoopDataset": "it writes outside Spark",
}
METRICS_SECONDS = 10
MAX_OUTPUTS = 1000
MAX_HASHED_RECORDS = 2_000_000

outputs: list[dict[str, Any]] = []
_shown = threading.local()


def _note(action: str, **facts: Any) -> dict[str, Any]:
    output = {"action": action, "place": next(iter(user_places(sys._getframe(1))), None), **facts}
    if len(outputs) < MAX_OUTPUTS:
        outputs.append(output)
    else:
        outputs[-1] = {"action": "later actions", "unseen": f"only the first {MAX_OUTPUTS - 1} are compared"}
    return output


def _action(name: str, noting: Callable[..., Any], method: Any, /, *values: Any, **named: Any) -> Any:
    return method(*values, **named) if is_sparks(caller_module()) else noting(name, method, *values, **named)


def _returning(name: str, method: Any, /, *values: Any, **named: Any) -> Any:
    result = method(*values, **named)
    try:
        is_large = hasattr(result, "__len__") and len(result) > MAX_HASHED_RECORDS
        _note(
            name,
            **(
                {"unseen": f"it has over {MAX_HASHED_RECORDS:,} records"}
                if is_large
                else fingerprint_of(result)
            ),
        )
    except Exception:
        _note(name, unseen="its result cannot be read")
    return result


def _unseen(name: str, method: Any, /, *values: Any, **named: Any) -> Any:
    _note(name, unseen=UNSEEN.get(name, "a stream's own output is not seen"))
    return method(*values, **named)


def _print(*values: Any, **named: Any) -> None:
    _shown.text = " ".join(map(str, values))
    builtins.print(*values, **named)


def _showing(name: str, method: Any, /, *values: Any, **named: Any) -> None:
    _shown.text = ""
    method(*values, **named)
    _note(name, **{**fingerprint_of(_shown.text.splitlines()), "records": None})


def _writing_rdd(name: str, method: Any, rdd: Any, /, *values: Any, **named: Any) -> Any:
    output = _note("write", parts=len(outputs))
    return method(
        rdd.mapPartitionsWithIndex(functools.partial(hashing_partition, output["parts"])), *values, **named
    )


def _row_hashes(frame: Any) -> Iterator[Any]:
    """The sums of the rows' hashes: exact, and with doubles cut to floats.

    Spark's hash skips nulls and refuses maps.
    """
    for is_rounded in (False, True):
        parts = []
        for field in frame.schema.fields:
            column, kind = functions.col(f"`{field.name.replace('`', '``')}`"), field.dataType.simpleString()
            value = column.cast("float") if is_rounded and kind == "double" else column
            parts += [
                functions.to_json(functions.struct(value)) if "<" in kind or kind == "variant" else value,
                column.isNull(),
            ]
        yield functions.sum(functions.xxhash64(*parts).cast("decimal(20,0)")).alias(
            "rounded" if is_rounded else "exact"
        )


def _observing(initialise: Any, writer: Any, frame: Any, /, *values: Any) -> None:
    """Spark adds up the hashes as the rows pass on their way out, so nothing is computed twice."""
    with suppress(Exception):
        observation = Observation()
        observed = frame.observe(
            observation, functions.count(functions.lit(1)).alias("rows"), *_row_hashes(frame)
        )
        writer._partscope = {"observation": observation, "schema": frame.schema.simpleString()}
        frame = observed
    initialise(writer, frame, *values)


def _noting_format(method: Any, writer: Any, /, source: str) -> Any:
    writer._partscope_format = source
    return method(writer, source)


def _metrics_of(observation: Any) -> dict[str, Any]:
    """Spark never answers for a write that it skipped."""
    metrics: dict[str, Any] = {}

    def wait() -> None:
        with suppress(Exception):
            metrics.update(observation.get)

    waiting = threading.Thread(target=wait, daemon=True)
    waiting.start()
    waiting.join(METRICS_SECONDS)
    return metrics


def _writing(name: str, method: Any, writer: Any, /, *values: Any, **named: Any) -> Any:
    result = method(writer, *values, **named)
    watch = vars(writer).pop("_partscope", None)
    metrics = _metrics_of(watch["observation"]) if watch else {}
    kind = (
        name
        if name in (*FILE_FORMATS, "jdbc")
        else named.get("format") or getattr(writer, "_partscope_format", "parquet")
    )
    # A connector that runs the query by itself, as JDBC's does, leaves the count at 0.
    if not metrics or not (metrics["rows"] or kind in (*FILE_FORMATS, "noop")):
        _note("write", unseen="Spark did not show the rows that it wrote")
    else:
        exact, rounded = (
            fingerprint_of((watch["schema"], str(metrics[key])))["ordered"] for key in ("exact", "rounded")
        )
        _note("write", records=metrics["rows"], ordered=exact, unordered=exact, rounded=rounded)
    return result


def _wrap_all(owner: Any, names: Iterable[str], noting: Callable[..., Any]) -> None:
    for name in names:
        if name in vars(owner):
            wrap(owner, name, functools.partial(_action, name, noting))


def follow() -> None:
    # Since Spark 4, DataFrame only declares what a subclass does.
    frames = DataFrame
    with suppress(ImportError):
        frames = importlib.import_module("pyspark.sql.classic.dataframe").DataFrame
    _wrap_all(RDD, RETURNING, _returning)
    _wrap_all(RDD, UNSEEN, _unseen)
    _wrap_all(RDD, RDD_WRITES, _writing_rdd)
    _follow_frames(frames, DataFrameWriter, DataFrameWriterV2, DataStreamWriter)
    for writer in (DataFrameWriter, DataFrameWriterV2):
        wrap(writer, "__init__", _observing)


def _follow_frames(frames: Any, writer: Any, table_writer: Any, stream_writer: Any) -> None:
    _wrap_all(frames, RETURNING, _returning)
    _wrap_all(frames, UNSEEN, _unseen)
    _wrap_all(frames, ["show"], _showing)
    replace(sys.modules[frames.__module__], "print", _print)
    _wrap_all(stream_writer, ["start", "toTable"], _unseen)
    _wrap_all(writer, WRITES, _writing)
    _wrap_all(table_writer, TABLE_WRITES, _writing)
    wrap(writer, "format", _noting_format)


def follow_connect() -> None:
    """Through Spark Connect, a write is named as not compared."""
    from pyspark.sql.connect import dataframe, readwriter, streaming

    stream_writer = importlib.import_module(f"{streaming.__name__}.readwriter").DataStreamWriter
    _follow_frames(
        dataframe.DataFrame, readwriter.DataFrameWriter, readwriter.DataFrameWriterV2, stream_writer
    )

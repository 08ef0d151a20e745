"""The DataFrame variants: a built-in expression, a Python UDF and mapInPandas."""

from __future__ import annotations

import importlib.util
from typing import Any, Iterator

from pyspark.sql import functions as f
from pyspark.sql import types as t

from .. import task
from ..errors import BadInput, failure_in_task
from .context import Context
from .derived import in_batches, transformed, with_own_resource
from .job import Job
from .tables import Table

NAMES = ("builtin", "udf", "mapInPandas")


def with_udf(job: Job, ctx: Context, given: Table, wanted: Table) -> Any:
    each = with_own_resource(job, ctx)

    def each_row(row: Any) -> Any:
        probe = task.running()
        if probe.input.is_cut:
            return None
        probe.input.count_records(1)
        try:
            return wanted.row_of(each(given.record_of(row.asDict(True))))
        except Exception as error:
            raise failure_in_task(error, probe) from None

    # The lambda hides type hints, from which Spark would guess at a vectorised UDF.
    # Unless it is marked, Spark may call it again for each field that is taken from its result.
    udf = f.udf(lambda row: each_row(row), wanted.schema).asNondeterministic()
    return ctx.dataframe.select(udf(f.struct("*")).alias("result")).select("result.*")


def _restored(value: Any, kind: Any) -> Any:
    """pandas writes null as NA, NaT or NaN, and for NaN turns whole numbers into floats."""
    if (
        value is None
        or type(value).__name__ in ("NAType", "NaTType")
        or (isinstance(value, float) and value != value)
    ):
        return None
    if isinstance(kind, t.ArrayType):
        return [_restored(item, kind.elementType) for item in value]
    if isinstance(kind, t.StructType):
        return {field.name: _restored(value[field.name], field.dataType) for field in kind.fields}
    if isinstance(kind, t.IntegralType):
        return int(value)
    return float(value) if isinstance(kind, t.DoubleType) else value


def with_pandas(job: Job, ctx: Context, given: Table, wanted: Table) -> Any:
    missing = [name for name in ("pandas", "pyarrow") if not importlib.util.find_spec(name)]
    if missing:
        raise BadInput(f"it needs {' and '.join(missing)} in Spark's Python: pip install 'pyspark[sql]'")

    def records_of(frame: Any) -> list[Any]:
        columns = [
            [_restored(value, field.dataType) for value in frame.iloc[:, at].tolist()]
            for at, field in enumerate(given.schema.fields)
        ]
        return [given.record_of(dict(zip(given.schema.names, row))) for row in zip(*columns)]

    def each_partition(frames: Iterator[Any]) -> Iterator[Any]:
        import pandas

        probe = task.running()
        probe.input.count_records(0)
        try:
            resource = ctx.setup()
            try:
                for frame in frames:
                    records = probe.input.read_batches([records_of(frame)])
                    if job.export("transform_batch"):
                        results = in_batches(job, records, resource, ctx.batch_size)
                    else:
                        results = transformed(job, records, resource)
                    rows = [list(wanted.row_of(result).values()) for result in results]
                    yield pandas.DataFrame(rows, columns=wanted.schema.names, dtype=object)
            finally:
                ctx.teardown(resource)
        except Exception as error:
            raise failure_in_task(error, probe) from None

    # It cannot take a column with a dot in its name.
    by_position = ctx.dataframe.toDF(*(f"c{at}" for at in range(len(given.schema))))
    return by_position.mapInPandas(each_partition, wanted.schema)


def with_sql(job: Job, ctx: Context) -> Any:
    ctx.dataframe.createOrReplaceTempView("input")
    return ctx.spark.sql(job.export("sql"))

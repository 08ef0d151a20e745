"""The RDD variants that come from `setup`, `transform` and `teardown`."""

from __future__ import annotations

from itertools import islice
from typing import Any, Callable, Iterable, Iterator

from .context import Context
from .job import Job

PartitionBody = Callable[[Iterator[Any], Any], Iterable[Any]]


def with_own_resource(job: Job, ctx: Context) -> Callable[[Any], Any]:
    as_written: Callable[..., Any] = job.export("transform")
    transform = job.function("transform", 2) or as_written
    if not job.export("setup") and transform is not as_written:
        # A function around it would cost on every record.
        return as_written

    def each(record: Any) -> Any:
        resource = ctx.setup()
        try:
            return transform(record, resource)
        finally:
            ctx.teardown(resource)

    return each


def transformed(job: Job, records: Iterable[Any], resource: Any) -> Iterator[Any]:
    transform: Callable[..., Any] = job.export("transform")
    if job.function("transform", 2) is transform:
        return (transform(record, resource) for record in records)
    return (transform(record) for record in records)


def in_batches(job: Job, records: Iterator[Any], resource: Any, size: int) -> Iterator[Any]:
    transform_batch = job.function("transform_batch", 2)
    assert transform_batch
    while batch := list(islice(records, size)):
        length = len(batch)
        results = list(transform_batch(batch, resource))
        if len(results) != length:
            raise TypeError(
                f"transform_batch must give one result for each record, not {len(results)} for {length}."
            )
        yield from results


def on_partitions(ctx: Context, body: PartitionBody) -> Callable[[Iterator[Any]], Iterator[Any]]:
    def each_partition(records: Iterator[Any]) -> Iterator[Any]:
        resource = ctx.setup()
        try:
            yield from body(records, resource)
        finally:
            ctx.teardown(resource)

    return each_partition


def derive(name: str, job: Job, rdd: Any, ctx: Context) -> Any:
    if name == "map":
        return rdd.map(with_own_resource(job, ctx))
    if name == "map-shared":
        transform = job.function("transform", 2)
        assert transform
        return rdd.map(lambda record: transform(record, ctx.shared()))
    bodies: dict[str, PartitionBody] = {
        "mapPartitions": lambda records, resource: transformed(job, records, resource),
        "mapPartitions-list": lambda records, resource: list(transformed(job, records, resource)),
        "mapPartitions-batch": lambda records, resource: in_batches(job, records, resource, ctx.batch_size),
    }
    return rdd.mapPartitions(on_partitions(ctx, bodies[name]))

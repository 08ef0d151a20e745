"""Starts the probe in a worker, as the function that Spark has sent it is unpickled."""

from __future__ import annotations

import json
from typing import IO, Any, Callable, Iterable, Iterator

from pyspark import AccumulatorParam, TaskContext

from . import connections, task
from .errors import failure_in_task
from .task import PassConfig, TaskProbe

CONFIG_PROPERTY = "partscope.config"


class Reports(AccumulatorParam):
    """Reports reach the driver as Spark's own accumulators do, so no disk is shared."""

    def zero(self, value: list[Any]) -> list[Any]:
        return []

    def addInPlace(self, reports: list[Any], more: list[Any]) -> list[Any]:
        reports.extend(more)
        return reports


class CountingDeserializer:
    def __init__(self, inner: Any, probe: TaskProbe) -> None:
        self.inner = inner
        self.probe = probe

    def load_stream(self, stream: IO[bytes]) -> Iterator[Any]:
        if hasattr(self.inner, "_load_stream_without_unbatching"):
            return self.probe.read_batches(self.inner._load_stream_without_unbatching(stream))
        return self.probe.read_records(self.inner.load_stream(stream))


PartitionFunction = Callable[[int, Iterator[Any]], Iterable[Any]]


def _completing(function: PartitionFunction, probe: TaskProbe) -> PartitionFunction:
    def run(split: int, records: Iterator[Any]) -> Iterator[Any]:
        try:
            try:
                yield from function(split, records)
            finally:
                probe.complete()
        except Exception as error:
            raise failure_in_task(error, probe) from None

    return run


def arm(reports: Any, config: PassConfig, command: Any) -> Any:
    context = TaskContext.get()
    # Spark also unpickles a function to plan a query, where there is no task.
    if context is None:
        return command
    # A UDF at the top of a job is pickled once, and serves every pass.
    latest = context.getLocalProperty(CONFIG_PROPERTY)
    config = PassConfig(**json.loads(latest)) if latest else config
    # One task may run several UDFs.
    if not reports._value:
        task.current = TaskProbe(config)
        reports.add([task.current])
        if config.kind == "script":
            connections.watch(task.current)
    probe = task.running()
    if not (isinstance(command, tuple) and len(command) == 4):
        return command
    function, profiler, deserializer, serializer = command
    # A script's exceptions must stay as they are.
    if config.kind != "script":
        function = _completing(function, probe)
    return function, profiler, CountingDeserializer(deserializer, probe), serializer


class Armed:
    """Stands in for a command, and unpickles as that command with the probe running."""

    def __init__(self, reports: Any, config: PassConfig, command: Any) -> None:
        self.arguments = reports, config, command

    def __reduce__(self) -> tuple[Any, ...]:
        return arm, self.arguments

"""Starts the probe in a worker, as the function that Spark has sent it is unpickled."""

from __future__ import annotations

import json
import sys
from typing import IO, Any, Callable, Iterable, Iterator

from pyspark import AccumulatorParam, TaskContext

from . import connections, drivers, task
from .errors import failure_in_task
from .pass_config import PassConfig
from .places import user_files
from .task import TaskProbe
from .watched import checking_reuse

CONFIG_PROPERTY = "partscope.config"
NEIGHBOURS = "partscope_neighbours.zip"
REUSE_CHECKS = 8

_latest_pass: int | None = None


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
            return self.probe.input.read_batches(self.inner._load_stream_without_unbatching(stream))
        return self.probe.input.read_records(self.inner.load_stream(stream))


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


def _checking_reuse(function: PartitionFunction, probe: TaskProbe) -> PartitionFunction:
    def run(split: int, records: Iterator[Any]) -> Iterable[Any]:
        given = function(split, records)
        return (
            checking_reuse(given, probe, REUSE_CHECKS)
            if probe.steps and hasattr(given, "__next__")
            else given
        )

    return run


def _forget_neighbours() -> None:
    """Every pass is a first pass for the job's own modules. A worker would otherwise keep their state."""
    for name, module in list(sys.modules.items()):
        if NEIGHBOURS in str(getattr(module, "__dict__", {}).get("__file__")):
            del sys.modules[name]


def begin_task(reports: Any, config: PassConfig, command_number: int) -> None:
    """Runs before the user's function is unpickled, so that what it imports is watched from the start."""
    global _latest_pass
    context = TaskContext.get()
    # Spark also unpickles a function to plan a query, where there is no task. And one task may run several
    # UDFs.
    if context is None or reports._value:
        return
    # A UDF at the top of a job is pickled once, and serves every pass.
    latest = context.getLocalProperty(CONFIG_PROPERTY)
    config = PassConfig(**json.loads(latest)) if latest else config
    is_program, is_first, is_new_pass = (
        config.kind == "script",
        _latest_pass is None,
        config.number != _latest_pass,
    )
    _latest_pass = config.number
    if is_new_pass and not is_program:
        _forget_neighbours()
    task.current = probe = TaskProbe(config)
    probe.facts["command"] = command_number
    reports.add([probe])
    if is_first:
        # A platform may start its workers from a module of its own.
        user_files[getattr(sys.modules["__main__"], "__file__", "")] = None
        drivers.install(is_program)
    probe.at_end += lambda: connections.finish(probe), lambda: probe.facts.update(drivers.unseen())
    if is_program:
        from . import programs

        programs.watch(probe)


def arm(_begun: None, command: Any) -> Any:
    probe = task.current
    if probe is None or TaskContext.get() is None:
        return command
    probe.begin_work()
    if not (isinstance(command, tuple) and len(command) == 4):
        return command
    function, profiler, deserializer, serializer = command
    # A program's exceptions must stay as they are.
    function = (_checking_reuse if probe.config.kind == "script" else _completing)(function, probe)
    return function, profiler, CountingDeserializer(deserializer, probe), serializer


class Call:
    """Unpickles as the result of a call. Its arguments are unpickled first, from left to right."""

    def __init__(self, function: Callable[..., Any], *arguments: Any) -> None:
        self.reduced = function, arguments

    def __reduce__(self) -> tuple[Any, ...]:
        return self.reduced


def armed(reports: Any, config: PassConfig, number: int, command: Any) -> Call:
    """Stands in for a command, and unpickles as that command with the probe running."""
    return Call(arm, Call(begin_task, reports, config, number), command)

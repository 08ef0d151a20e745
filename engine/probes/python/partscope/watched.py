"""Stands between Spark and a step's function, in the worker."""

from __future__ import annotations

import inspect
import io
import pickle
import zlib
from contextlib import suppress
from itertools import chain, islice
from operator import length_hint
from typing import Any, Callable, Iterable, Iterator

from . import task
from .errors import ExplainedError
from .partition_input import Numbers, PartitionInput
from .steps import RunningStep, Step

# Only a task's first outputs and a UDF's first arguments pass through Python code of the probe's.
HEAD = 32
KEYS_CHECKED = 1000


def _watch_input(running: RunningStep, rows: Iterator[Any], probe: task.TaskProbe, are_batches: bool) -> Any:
    running.input = watch = PartitionInput(rows, probe.memory_now, are_batches)
    running.position = watch.position
    # The probe must not keep the rows alive, or an earlier step's generator would run its `finally` later.
    watched, watch.rows = watch.rows, None
    return watched


def _watch_output(running: RunningStep, result: Any) -> Any:
    watch = running.input
    if inspect.isgenerator(result):
        running.generator = task.weakly(result)
    if not watch or not hasattr(result, "__next__"):
        if watch and watch.ended:
            watch.note_held()
        return result
    if inspect.isgenerator(result) and result.gi_frame is None:
        watch.returned_spent()

    def head(records: Iterator[Any]) -> Iterator[Any]:
        for record in islice(records, HEAD):
            if watch.ended and watch.given == 0:
                watch.note_held()
            watch.given += 1
            yield record

    records = iter(result)
    return chain(head(records), records)


def _checking_keys(running: RunningStep, records: Iterable[Any], probe: task.TaskProbe) -> Iterator[Any]:
    partitioner, rest = running.step.partitioner, iter(records)
    assert partitioner

    def head() -> Iterator[Any]:
        for record in islice(rest, None if probe.config.kind == "inspection" else KEYS_CHECKED):
            # The job's partition function may not have been written for this key.
            with suppress(Exception):
                if (
                    type(record) in (tuple, list)
                    and len(record) == 2
                    and partitioner(record[0]) != running.split
                ):
                    probe.misuse("misplaced-keys", running.step.place)
            yield record

    return chain(head(), rest)


class WatchedOperator:
    """What PySpark calls once for each partition, for any RDD operator."""

    def __init__(self, step: Step, over_partition: Callable[[int, Any], Any]) -> None:
        self.step = step
        self.over_partition = over_partition

    def __call__(self, split: int, records: Any) -> Any:
        probe = task.current
        if probe is None or not probe.is_watching:
            return self._returned(self.over_partition(split, records))
        running = probe.start_step(self.step, split)
        if not hasattr(records, "__next__"):
            # A list or a range can be read twice, and a partition function may count on that.
            size = length_hint(records)
            if running.takes_partition and type(records) is range:
                records = Numbers(records, _watch_input(running, iter(records), probe, False))
                probe.position = running.position
            elif running.takes_partition:
                running.records = size
            else:
                records = rest = iter(records)
                probe.position = running.position = lambda: size - length_hint(rest)
        elif running.takes_partition:
            records = _watch_input(running, records, probe, False)
            probe.position = running.position
        else:
            running.position = probe.position
        result = self._returned(self.over_partition(split, records))
        if running.takes_partition:
            result = _watch_output(running, result)
        return (
            _checking_keys(running, result, probe) if self.step.partitioner and result is not None else result
        )

    def _returned(self, result: Any) -> Any:
        # A program's exceptions must stay as they are.
        if result is None and task.current and task.current.config.kind != "script":
            raise ExplainedError(
                f"{self.step.name} returns nothing, but {self.step.api} needs the partition's new records. "
                "Add `yield` for each record, or return a list. For side effects alone, "
                "use foreachPartition.",
                self.step.function_place,
            )
        return result


def _digest(values: Any) -> int:
    """It never leaves Partscope's own process, and no record can be read back from it."""
    with suppress(Exception):
        return zlib.crc32(repr(values)[:4096].encode(errors="replace"))
    return 0


def _first_digests(columns: Any) -> list[int]:
    """Of the first rows of some series, data frames or Arrow batches."""
    with suppress(Exception):
        heads = [
            one.iloc[:HEAD].values.tolist() if hasattr(one, "iloc") else one.slice(0, HEAD).to_pylist()
            for one in columns
        ]
        return [_digest(row) for row in zip(*heads)]
    return []


def watched_udf(step: Step, function: Any) -> Any:
    """Called as the UDF is unpickled in a worker."""
    probe = task.current
    if probe is None or not probe.is_watching:
        return function
    running = probe.start_step(step, probe.partition)
    first_inputs = running.first_inputs

    def each_row(*values: Any, **named: Any) -> Any:
        running.records += 1
        if running.records <= HEAD:
            first_inputs.append(_digest(values))
        return function(*values, **named)

    def each_batch(*values: Any, **named: Any) -> Any:
        running.calls += 1
        with suppress(TypeError, IndexError):
            running.records += len(values[-1])
        if running.calls == 1:
            first_inputs.extend(_first_digests(values[-1:] if step.api == "applyInPandas" else values))
        return function(*values, **named)

    def noting_first(batch: Any) -> Any:
        if not first_inputs:
            first_inputs.extend(_first_digests(batch if isinstance(batch, tuple) else [batch]))
        return batch

    def each_partition(batches: Any) -> Any:
        are_batches = step.api != "foreachPartition"
        watched = _watch_input(running, map(noting_first, batches), probe, are_batches)
        return _watch_output(running, function(watched))

    wrapper: Any = (
        each_partition
        if running.takes_partition
        else each_row
        if step.api in ("udf", "foreach")
        else each_batch
    )
    # Spark counts the function's parameters, to see whether it wants the group's key.
    with suppress(TypeError, ValueError):
        wrapper.__signature__ = inspect.signature(function, follow_wrapped=False)
    wrapper.__name__ = getattr(function, "__name__", wrapper.__name__)
    return wrapper


def _snapshot(record: Any) -> bytes | None:
    with suppress(Exception):
        pickler = pickle.Pickler(buffer := io.BytesIO())
        # Without a memo, equal content gives equal bytes.
        pickler.fast = True
        pickler.dump(record)
        return buffer.getvalue()
    return None


def checking_reuse(records: Iterable[Any], probe: task.TaskProbe, checked: int) -> Iterator[Any]:
    """The same records. It notes when one changes while the next is being made."""
    rest = iter(records)

    def head() -> Iterator[Any]:
        earlier, before = None, None
        for record in islice(rest, checked):
            if before is not None and _snapshot(earlier) != before:
                makers = [running for running in probe.steps if running.takes_partition] or probe.steps
                probe.misuse("reused-record", makers[-1].current_place() if makers else None)
                yield record
                return
            earlier, before = record, _snapshot(record)
            yield record

    return chain(head(), rest)

"""What the probe keeps of one task, inside the Python worker that runs it."""

from __future__ import annotations

import io
import os
import sys
import threading
import time
from dataclasses import dataclass
from itertools import chain, count
from operator import itemgetter, length_hint
from time import perf_counter
from typing import Any, Callable, Iterable, Iterator

from pyspark import TaskContext

from .memory import Gauge, HeapGauge, ResidentGauge

# Each reading takes the interpreter from the task, and a script is being timed.
SAMPLE_SECONDS = {"inspection": 0.02, "output": 0.02, "script": 0.1, "timed": 0.25}
MAX_SETUP_POINTS = 48


@dataclass(frozen=True)
class PassConfig:
    """What the driver asks of the tasks of one pass."""

    kind: str  # timed, inspection, output or script
    number: int = 0
    deadline: float | None = None
    heap_limit_bytes: int | None = None
    print_characters: int = 0


class Printed(io.TextIOBase):
    def __init__(self, room: int) -> None:
        self.room = room
        self.parts: list[str] = []

    def write(self, text: str) -> int:
        if self.room > 0:
            self.parts.append(text[: self.room])
            self.room -= len(text)
        return len(text)


class TaskProbe:
    """
    Python has no hook for the end of a task, but the last thing that a worker does is to pickle its
    accumulators. So the probe is put into one, and pickles as its own finished report.
    """

    def __init__(self, config: PassConfig) -> None:
        context = TaskContext.get()
        assert context is not None
        self.config = config
        self.partition: int = context.partitionId()
        self.facts: dict[str, Any] = {
            "task": context.taskAttemptId(),
            "partition": self.partition,
            "pid": os.getpid(),
        }
        self.setups = self.teardowns = self.per_record_setups = 0
        self.setup_seconds = self.teardown_seconds = 0.0
        self.hooks: list[Callable[[], object]] = []
        self.stopped = self.input_ended = self.is_in_record_function = False
        # The dataset's row that the task starts at, if it reads the dataset.
        self.first_row: int | None = None
        self.bytes_at_first_read = 0
        self.gauge: Gauge | None = None
        self.began = self.next_mark = perf_counter()
        self._points: list[tuple[float, int, int]] = []
        self._mark_gap = 0.0
        self._counted: int | None = None
        self._batch: list[Any] = []
        self._rest: Iterator[Any] = iter(self._batch)
        self._counter: Iterator[int] | None = None
        self._finished = threading.Event()
        self._streams = sys.stdout, sys.stderr
        self.printed = Printed(config.print_characters)
        if config.kind == "script":
            self.gauge = ResidentGauge()
        else:
            sys.stdout = sys.stderr = self.printed
        if config.kind == "inspection" or (config.kind == "output" and config.heap_limit_bytes):
            self.gauge = HeapGauge()
        self.check()
        self._watcher = threading.Thread(target=self._watch, daemon=True)
        self._watcher.start()

    def now_ms(self) -> float:
        return round((perf_counter() - self.began) * 1000, 3)

    def _watch(self) -> None:
        while not self._finished.wait(SAMPLE_SECONDS[self.config.kind]):
            self.check()

    def check(self) -> None:
        deadline, limit = self.config.deadline, self.config.heap_limit_bytes
        if self.gauge:
            self.gauge.sample(self.now_ms())
            if limit and self.gauge.peak > limit:
                self.facts.setdefault("breachBytes", self.gauge.peak)
        if not self.stopped and ("breachBytes" in self.facts or (deadline and time.time() > deadline)):
            # A task that fails reports nothing, so its input is ended instead.
            self.stopped = True
            unread = length_hint(self._rest)
            if unread:
                self.count_records(-unread)
                del self._batch[-unread:]

    def count_records(self, records: int) -> None:
        self._counted = (self._counted or 0) + records

    def read_batches(self, batches: Iterable[Iterable[Any]]) -> Iterator[Any]:
        """Their records, counted by the batch, which costs nothing for each record."""

        def each_batch() -> Iterator[Iterator[Any]]:
            self.count_records(0)
            if isinstance(self.gauge, HeapGauge):
                self.bytes_at_first_read = self.gauge.now()
            for batch in batches:
                if self.stopped:
                    return
                self._batch = batch if isinstance(batch, list) else list(batch)
                self._rest = iter(self._batch)
                self.count_records(len(self._batch))
                yield self._rest
            self._batch = []
            self.input_ended = True

        return chain.from_iterable(each_batch())

    def read_records(self, records: Iterable[Any]) -> Iterator[Any]:
        self._counter = count()
        return map(itemgetter(0), zip(records, self._counter))

    @property
    def records_read(self) -> int:
        return (self._counted or 0) - length_hint(self._rest)

    def latest_record(self) -> list[Any]:
        """The record that was read last, if the task is in the middle of a batch."""
        at = len(self._batch) - length_hint(self._rest)
        return self._batch[max(0, at - 1) : at]

    def mark(self, now: float) -> None:
        points = self._points
        points.append((round((now - self.began) * 1000, 3), self.setups, self.teardowns))
        if len(points) > MAX_SETUP_POINTS:
            points[:] = points[::2]
            self._mark_gap = 2 * (now - self.began) / MAX_SETUP_POINTS
        self.next_mark = now + self._mark_gap

    def complete(self) -> None:
        while self.hooks:
            self.hooks.pop()()

    def _report(self) -> dict[str, Any]:
        self.complete()
        self._finished.set()
        self._watcher.join()
        was_stopped = self.stopped
        self.check()
        sys.stdout, sys.stderr = self._streams
        if self.setups or self.teardowns:
            self.mark(perf_counter())
        if self._counter:
            self.count_records(next(self._counter))
        return {
            **self.facts,
            "elapsedMs": self.now_ms(),
            "stopped": was_stopped,
            "recordsIn": None if self._counted is None else self.records_read,
            "setups": self.setups,
            "teardowns": self.teardowns,
            "perRecordSetups": self.per_record_setups,
            "setupMs": self.setup_seconds * 1000,
            "teardownMs": self.teardown_seconds * 1000,
            "setupPoints": self._points,
            "memory": self.gauge and self.gauge.finish(),
            "printed": "".join(self.printed.parts),
        }

    def __reduce__(self) -> tuple[Any, ...]:
        global current
        current = None
        return dict, (self._report(),)


current: TaskProbe | None = None


def running(what: str = "This") -> TaskProbe:
    if current is None:
        raise RuntimeError(
            f"{what} works only while a task runs. Use it inside the function given to map or "
            "mapPartitions: code outside them runs on the driver."
        )
    return current

"""What the probe keeps of one task, inside the Python worker that runs it."""

from __future__ import annotations

import gc
import io
import os
import pickle
import sys
import threading
import time
import weakref
from contextlib import suppress
from time import perf_counter
from types import CodeType
from typing import TYPE_CHECKING, Any, Callable

from pyspark import TaskContext

from .memory import Gauge, HeapGauge, ResidentGauge
from .pass_config import PassConfig
from .sites import Sites
from .steps import RunningStep, Step, codes_in, plain_function
from .task_input import TaskInput

if TYPE_CHECKING:
    from .connections import Connection

# Each reading takes the interpreter from the task, and a script is being timed.
SAMPLE_SECONDS = {"inspection": 0.02, "output": 0.02, "script": 0.1}
USUAL_SAMPLE_SECONDS = 0.25
MAX_SETUP_POINTS = 48


class Printed(io.TextIOBase):
    def __init__(self, room: int) -> None:
        self.room = room
        self.parts: list[str] = []

    def write(self, text: str) -> int:
        if self.room > 0:
            self.parts.append(text[: self.room])
            self.room -= len(text)
        return len(text)


def weakly(generator: Any) -> Any:
    """A generator that is dropped must run its `finally` as soon as it would unwatched."""
    return weakref.proxy(generator)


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
            "id": os.urandom(8).hex(),
            "stage": context.stageId(),
            "startedAt": time.time(),
        }
        self.setups = self.teardowns = self.open_connections = 0
        self.setup_seconds = self.teardown_seconds = 0.0
        self.hooks: list[Callable[[], object]] = []
        # The probe's own, which run after the job's hooks.
        self.at_end: list[Callable[[], object]] = []
        self.on_begin: list[Callable[[], object]] = []
        # Connections made and round trips, so far.
        self.traffic = 0
        # Called with each step as it starts.
        self.on_step: list[Callable[[RunningStep], object]] = []
        self.has_shared = False
        self.input = TaskInput()
        self.is_watching = config.kind != "timed"
        self.follows_calls = config.kind == "script"
        self.steps: list[RunningStep] = []
        self.step_by_code: dict[CodeType, RunningStep] = {}
        self.sites = Sites(self.steps, self.step_by_code) if config.kind in ("inspection", "script") else None
        self.misuses: dict[tuple[str, str | None], int] = {}
        self.connections: set[Connection] = set()
        self.sweep_at = 256
        # While a job's `setup` runs in the inspection pass: the connections that it has opened.
        self.setting_up: list[Connection] | None = None
        self.position: Callable[[], int] = lambda: self.input.records_read
        # The dataset's row that the task starts at, if it reads the dataset.
        self.first_row: int | None = None
        self.gauge: Gauge | None = None
        self.began = self.next_mark = perf_counter()
        self._points: list[tuple[float, int, int]] = []
        self._mark_gap = self._gc_seconds = 0.0
        self._finished = threading.Event()
        self._streams = sys.stdout, sys.stderr
        self.printed = Printed(config.print_characters)
        if config.kind == "script":
            self.gauge = ResidentGauge()
        else:
            sys.stdout = sys.stderr = self.printed
        self._watcher = threading.Thread(target=self._watch, daemon=True)

    def begin_work(self) -> None:
        """The function has been unpickled. Importing its packages was part of the task's fixed cost."""
        if self._watcher.ident:
            return
        self.began = perf_counter()
        if self.config.kind == "inspection" or (
            self.config.kind == "output" and self.config.heap_limit_bytes
        ):
            self.gauge = HeapGauge()
        gc.callbacks.append(self._time_collection)
        self.check()
        self._watcher.start()
        for hook in self.on_begin:
            hook()

    def _time_collection(self, phase: str, _: Any) -> None:
        self._gc_seconds += perf_counter() if phase == "stop" else -perf_counter()

    def holds_resource(self) -> bool:
        """Whether a resource of the job's is open, to which a new connection may belong."""
        return self.has_shared or self.setups - self.teardowns > self.open_connections

    def start_step(self, step: Step, split: int) -> RunningStep:
        running = RunningStep(step, split)
        self.steps.append(running)
        for hook in self.on_step:
            hook(running)
        function = plain_function(step.function)
        for code in codes_in(function.__code__) if function else ():
            self.step_by_code.setdefault(code, running)
        return running

    def misuse(self, kind: str, place: str | None) -> None:
        if len(self.misuses) < 100:
            self.misuses[kind, place] = self.misuses.get((kind, place), 0) + 1

    def memory_now(self) -> int | None:
        return self.gauge.now() if self.gauge else None

    def now_ms(self) -> float:
        return round((perf_counter() - self.began) * 1000, 3)

    def _watch(self) -> None:
        while not self._finished.wait(SAMPLE_SECONDS.get(self.config.kind, USUAL_SAMPLE_SECONDS)):
            self.check()

    def check(self) -> None:
        deadline, limit = self.config.deadline, self.config.heap_limit_bytes
        if self.gauge:
            self.gauge.sample(self.now_ms())
            if limit and self.gauge.peak > limit:
                self.facts.setdefault("breachBytes", self.gauge.peak)
        if not self.input.is_cut and ("breachBytes" in self.facts or (deadline and time.time() > deadline)):
            # A task that fails reports nothing, so its input is ended instead.
            self.input.cut_short()

    def mark(self, now: float) -> None:
        points = self._points
        points.append((round(max(0, now - self.began) * 1000, 3), self.setups, self.teardowns))
        if len(points) > MAX_SETUP_POINTS:
            points[:] = points[::2]
            self._mark_gap = 2 * (now - self.began) / MAX_SETUP_POINTS
        self.next_mark = now + self._mark_gap

    def complete(self) -> None:
        while self.hooks:
            self.hooks.pop()()

    def _report(self) -> dict[str, Any]:
        self.complete()
        for hook in self.at_end:
            hook()
        self._finished.set()
        if self._watcher.ident:
            gc.callbacks.remove(self._time_collection)
            self._watcher.join()
        was_stopped = self.input.is_cut
        self.check()
        sys.stdout, sys.stderr = self._streams
        if self.setups or self.teardowns:
            self.mark(perf_counter())
        return {
            **self.facts,
            "elapsedMs": self.now_ms(),
            "stalledMs": self.input.stalled_ms,
            "stopped": was_stopped,
            "recordsIn": self.input.finish(),
            "setups": self.setups,
            "teardowns": self.teardowns,
            "steps": [running.report() for running in self.steps],
            "sites": [
                {**tally.report(), "task": self.facts["id"]}
                for tally in self.sites.tallies.values()
                if tally.calls
            ]
            if self.sites
            else [],
            "misuses": [
                {"kind": kind, "place": place, "records": n} for (kind, place), n in self.misuses.items()
            ],
            "setupMs": self.setup_seconds * 1000,
            "teardownMs": self.teardown_seconds * 1000,
            "gcMs": max(0, self._gc_seconds) * 1000,
            "setupPoints": self._points,
            "memory": self.gauge and self.gauge.finish(),
            "printed": "".join(self.printed.parts),
        }

    @property
    def spool_name(self) -> str:
        return f"{self.facts['task']}-{self.facts['id']}"

    def finish(self, has_failed: bool = False) -> dict[str, Any]:
        global current
        report = {**self._report(), "failed": has_failed}
        current = None
        # Spark drops the accumulators of a task that fails, or that it stops reading, as under `show`.
        with suppress(OSError):
            if self.config.spool:
                with open(os.path.join(self.config.spool, self.spool_name), "wb") as file:
                    pickle.dump(report, file)
        return report

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (self.finish(),)


current: TaskProbe | None = None


def running(what: str = "This") -> TaskProbe:
    if current is None:
        raise RuntimeError(
            f"{what} works only while a task runs. Use it inside the function given to map or "
            "mapPartitions: code outside them runs on the driver."
        )
    return current

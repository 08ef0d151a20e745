"""The `ctx` that a variant receives."""

from __future__ import annotations

from functools import partial
from time import perf_counter
from typing import Any, Callable, Iterable

from .. import task
from .job import Job
from .resources import Ledger

# A worker's shared resource, with the pass that made it. Spark never tells a worker that a task is its last.
_shared: list[tuple[int, Any]] = []


class Context:
    def __init__(self, job: Job, driver: Any, batch_size: int) -> None:
        self.batch_size = batch_size
        self._job = job
        self._driver = driver
        self._accumulators: list[tuple[str, Any]] = []
        self._bind()

    def _bind(self) -> None:
        self.prepared = self._job.prepared()
        self._open = self._job.function("setup", 1)
        self._close = self._job.function("teardown", 1)

    def __getstate__(self) -> dict[str, Any]:
        return {"batch_size": self.batch_size, "_job": self._job, "_driver": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._bind()

    def _ledger(self, probe: task.TaskProbe) -> Ledger:
        ledger = Ledger.current
        return ledger if ledger and ledger.probe is probe else Ledger(probe, bool(self._close))

    def setup(self, _is_shared: bool = False) -> Any:
        """Calls the job's `setup`, counted and timed."""
        probe = task.current or task.running("ctx.setup")
        if not self._open:
            return None
        probe.setups += 1
        start = perf_counter()
        if probe.sites:
            resource = self._ledger(probe).set_up(partial(self._open, self.prepared), _is_shared)
        else:
            resource = self._open(self.prepared)
        probe.setup_seconds += perf_counter() - start
        if start >= probe.next_mark:
            probe.mark(start)
        return resource

    def teardown(self, resource: Any) -> None:
        """Calls the job's `teardown`, counted and timed."""
        probe = task.current or task.running("ctx.teardown")
        if not self._open:
            return
        probe.teardowns += 1
        if self._close:
            start = perf_counter()
            if probe.sites:
                self._ledger(probe).tear_down(resource, partial(self._close, resource))
            else:
                self._close(resource)
            probe.teardown_seconds += perf_counter() - start

    def shared(self) -> Any:
        """The Python worker's one resource for this pass, set up on first use."""
        probe = task.current or task.running("ctx.shared")
        if not _shared or _shared[0][0] != probe.config.number:
            if _shared and self._open and self._close:
                self._close(_shared.pop()[1])
            _shared[:] = [(probe.config.number, self.setup(True))]
            probe.facts["sharedSetups"] = 1 if self._open else 0
        probe.has_shared = bool(self._open)
        return _shared[0][1]

    def on_task_completion(self, hook: Callable[[], object]) -> None:
        task.running("ctx.on_task_completion").hooks.append(hook)

    @property
    def partition_index(self) -> int:
        return task.running("ctx.partition_index").partition

    def _on_driver(self, name: str) -> Any:
        if self._driver is None:
            raise RuntimeError(f"ctx.{name} works only on the driver: in the variant, and not inside a task.")
        return self._driver

    @property
    def spark(self) -> Any:
        return self._on_driver("spark").spark

    @property
    def dataframe(self) -> Any:
        """The dataset as a DataFrame, in the same partitions."""
        return self._on_driver("dataframe").dataframe()

    def parallelize(self, values: Iterable[Any], num_slices: int | None = None) -> Any:
        partitions = num_slices or self._on_driver("parallelize").dataset.partitions
        return self.spark.sparkContext.parallelize(values, partitions)

    def broadcast(self, value: Any) -> Any:
        return self.spark.sparkContext.broadcast(value)

    def accumulator(self, initial: float = 0, name: str | None = None) -> Any:
        total = self.spark.sparkContext.accumulator(initial)
        self._accumulators.append((name or f"accumulator {len(self._accumulators)}", total))
        return total

    def totals(self) -> list[dict[str, Any]]:
        return [{"name": name, "value": total.value} for name, total in self._accumulators]

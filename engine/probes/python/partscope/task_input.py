"""Counts the records that a task reads, and can end its input early."""

from __future__ import annotations

import time
from itertools import chain, count, islice
from operator import itemgetter, length_hint
from time import perf_counter
from typing import Any, Iterable, Iterator

# A batch that is no list, as of `cartesian`, may be far too large to become one.
CHUNK_RECORDS = 1024
# TCP's delayed acknowledgement holds back a task's first input for up to 40 ms, however small the task is.
MAX_STALL_SECONDS = 0.045
FIRST_BATCHES = 16


def _as_lists(batch: Iterable[Any]) -> Iterable[list[Any]]:
    if isinstance(batch, list):
        return [batch]
    rest = iter(batch)
    return iter(lambda: list(islice(rest, CHUNK_RECORDS)), [])


class TaskInput:
    def __init__(self) -> None:
        self.is_cut = self.has_ended = False
        self._stalled_seconds = 0.0
        self._counted: int | None = None
        self._batch: list[Any] = []
        self._rest: Iterator[Any] = iter(self._batch)
        self._counter: Iterator[int] | None = None

    def count_records(self, records: int) -> None:
        self._counted = (self._counted or 0) + records

    def _noting_stalls(self, batches: Iterator[Any]) -> Iterator[Any]:
        for _ in range(FIRST_BATCHES):
            idle_before = perf_counter() - time.thread_time()
            fetched = list(islice(batches, 1))
            self._stalled_seconds += max(0, perf_counter() - time.thread_time() - idle_before)
            if not fetched:
                return
            yield fetched.pop()
        yield from batches

    def read_batches(self, batches: Iterable[Iterable[Any]]) -> Iterator[Any]:
        """Their records, counted by the batch, which costs nothing for each record."""

        def each_batch() -> Iterator[Iterator[Any]]:
            self.count_records(0)
            for batch in self._noting_stalls(iter(batches)):
                for chunk in _as_lists(batch):
                    if self.is_cut:
                        return
                    self._batch, self._rest = chunk, iter(chunk)
                    self.count_records(len(chunk))
                    yield self._rest
            self._batch = []
            self.has_ended = True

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

    @property
    def stalled_ms(self) -> float:
        return round(min(self._stalled_seconds, MAX_STALL_SECONDS) * 1000, 3)

    def cut_short(self) -> None:
        self.is_cut = True
        unread = length_hint(self._rest)
        if unread:
            self.count_records(-unread)
            del self._batch[-unread:]

    def finish(self) -> int | None:
        """The records that were read, or nothing if they were not counted."""
        if self._counter:
            self.count_records(next(self._counter))
        return None if self._counted is None else self.records_read

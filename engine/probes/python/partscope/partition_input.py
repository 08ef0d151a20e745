"""Watches what a partition function does with its rows. It runs no Python code for each row."""

from __future__ import annotations

import sys
from itertools import chain, compress, repeat
from operator import length_hint
from types import FrameType
from typing import Any, Callable, Iterator

from .places import is_probe, place_of, user_places

# A header or a first record may be given before the rest of the partition is held.
EARLY_OUTPUTS = 2
# Rows are held if Python's objects grow by at least this many for each row, in the partition's second half
# too.
MIN_OBJECTS_PER_ROW = 0.5
# Or if memory grows by this much for each. The end of the input frees its last batch, which can hide a few
# objects.
MIN_BYTES_PER_ROW = 4096
# These read all that they are given. Any other package may be cutting it into batches.
READS_ALL = ("pandas", "numpy", "pyarrow", "collections", "statistics", "pyspark")


class Rows(compress):  # type: ignore[type-arg]
    """Only `__iter__` is Python's, so each row still passes at the speed of C."""

    begin_reading: Callable[[FrameType], None]

    def __iter__(self) -> Any:
        self.begin_reading(sys._getframe(1))
        return self


class Numbers:
    """Stands in for a partition that is a range, which can be measured, indexed and read again."""

    def __init__(self, numbers: range, first_reading: Rows) -> None:
        self._numbers = numbers
        self._first_reading: Rows | None = first_reading

    def __iter__(self) -> Iterator[int]:
        rows, self._first_reading = self._first_reading, None
        if rows is None:
            return iter(self._numbers)
        rows.begin_reading(sys._getframe(1))
        return rows

    def __getattr__(self, name: str) -> Any:
        return getattr(self._numbers, name)

    def __getitem__(self, at: Any) -> Any:
        return self._numbers[at]

    def __len__(self) -> int:
        return len(self._numbers)

    def __contains__(self, value: Any) -> bool:
        return value in self._numbers

    def __repr__(self) -> str:
        return repr(self._numbers)

    def __reduce_ex__(self, _: Any) -> Any:
        return self._numbers.__reduce__()

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        return range


class PartitionInput:
    def __init__(self, rows: Iterator[Any], read_bytes: Callable[[], int | None], are_batches: bool) -> None:
        self.ended = False
        self.given = 0
        self._read_bytes = read_bytes
        self._are_batches = are_batches
        self._passed = 0
        self._batch_records = 0
        self._segment: Iterator[bool] = repeat(True, 0)
        # At each doubling of the count: the rows read, the bytes in use and Python's objects.
        self._marks: list[tuple[int, int, int]] = []
        self._reading: dict[str, Any] = {}
        self._facts: dict[str, Any] = {"readings": []}
        counted = map(self._count_batch, rows) if are_batches else rows
        self.rows: Rows | None = Rows(
            chain(counted, iter(self._end, None)), chain.from_iterable(self._segments())
        )
        self.rows.begin_reading = self._begin_reading

    def _count_batch(self, batch: Any) -> Any:
        self._batch_records += len(batch[0] if isinstance(batch, tuple) else batch)
        return batch

    @property
    def items(self) -> int:
        return self._passed - length_hint(self._segment)

    def position(self) -> int:
        return self._batch_records if self._are_batches else self.items

    def _mark(self) -> None:
        self._marks.append((self.items, self._read_bytes() or 0, sys.getallocatedblocks()))

    def _segments(self) -> Iterator[Iterator[bool]]:
        while True:
            self._mark()
            size = max(1, self._passed)
            self._segment = repeat(True, size)
            self._passed += size
            yield self._segment

    def _begin_reading(self, frame: FrameType) -> None:
        is_direct = place_of(frame.f_code.co_filename, frame.f_lineno) is not None
        places = user_places(frame)
        if self.ended:
            if self.items > 0 and "reread" not in self._facts:
                self._facts["reread"] = places[0] if places else None
            return
        is_derived = is_probe(frame.f_code.co_filename) and frame.f_code.co_name == "transformed"
        is_known = is_direct or is_derived or frame.f_globals.get("__name__", "").startswith(READS_ALL)
        self._reading = {"place": places[0] if places else None, "mayStop": not is_known}
        readings = self._facts["readings"]
        if self._reading not in readings and len(readings) < 8:
            readings.append(self._reading)

    def _end(self) -> None:
        self.ended = True
        self._facts["lastReading"] = self._reading
        self.note_held()

    def note_held(self) -> None:
        items = self.items
        if self.given > EARLY_OUTPUTS or items <= 2 * self.given + 1:
            return
        self._mark()
        (_, first_bytes, _), (_, last_bytes, last_objects) = self._marks[0], self._marks[-1]
        # What a setup holds does not grow with the rows, so the growth must go on to the end.
        earlier, earlier_bytes, earlier_objects = [mark for mark in self._marks if mark[0] <= items // 2][-1]
        later_bytes = (last_bytes - earlier_bytes) * items // (items - earlier)
        is_growing = last_objects - earlier_objects >= MIN_OBJECTS_PER_ROW * (items - earlier)
        if is_growing or later_bytes >= MIN_BYTES_PER_ROW * items or self._are_batches:
            grown = min(last_bytes - first_bytes, 2 * later_bytes)
            self._facts["held"] = {"records": self.position(), "bytes": max(0, grown)}

    def returned_spent(self) -> None:
        if self.ended and self.items > 0:
            self._facts.setdefault("reread", None)

    def report(self) -> dict[str, Any]:
        return self._facts

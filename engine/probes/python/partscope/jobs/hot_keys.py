"""Finds the most frequent key among the records that were placed in a partition by key, in the
inspection pass.
"""

from __future__ import annotations

import sys
from contextlib import suppress
from typing import Any, Callable, Iterable, Iterator

from pyspark import RDD

from .. import task
from ..records import to_json

KEYS_COUNTED = 500
MAX_KEY_LENGTH = 200


def counting_keys(records: Iterable[Any], key_and_count: Callable[[Any], tuple[Any, int]]) -> Iterator[Any]:
    """Counts are exact until there are too many keys, and then too low (Misra and Gries, 1982)."""
    probe = task.running()
    counts: dict[Any, int] = {}
    total, is_exact = 0, True

    def report() -> None:
        if counts:
            key = max(counts, key=counts.__getitem__)
            hot = {"key": to_json(key)[:MAX_KEY_LENGTH], "records": counts[key], "exact": is_exact}
            probe.facts.update(hotKey=hot, keyedRecords=total)

    probe.at_end.append(report)
    for record in records:
        with suppress(TypeError, KeyError):
            key, count = key_and_count(record)
            total += count
            counts[key] = counts.get(key, 0) + count
        if len(counts) > KEYS_COUNTED:
            least, is_exact = min(counts.values()), False
            counts = {key: count - least for key, count in counts.items() if count > least}
        yield record


def by_column(column: str) -> Callable[[Any], tuple[Any, int]]:
    def key_and_count(row: Any) -> tuple[Any, int]:
        for name in [column] if column in row else column.split("."):
            row = row[name]
        return row, 1

    return key_and_count


def follow(is_inspecting: Callable[[], bool]) -> None:
    """Every by-key operator of PySpark's is built on `partitionBy`."""
    partition_by = RDD.partitionBy

    def counted(rdd: Any, *values: Any, **named: Any) -> Any:
        placed = partition_by(rdd, *values, **named)
        if not is_inspecting() or placed is rdd:
            return placed
        # `groupByKey` sends each key once from each partition, with a list of its values.
        is_grouping = any(sys._getframe(depth).f_code.co_name == "groupByKey" for depth in (1, 2))
        key_and_count = (lambda pair: (pair[0], len(pair[1]))) if is_grouping else (lambda pair: (pair[0], 1))
        return placed.mapPartitions(lambda pairs: counting_keys(pairs, key_and_count), True)

    RDD.partitionBy = counted

"""Finds on the executors the records that two outputs do not share. Only those reach the driver."""

from __future__ import annotations

import json
import os
from itertools import accumulate
from typing import Any, Iterator

# Beyond this many, the first few are shown and none is counted.
MAX_UNMATCHED = 100_000
SHOWN = 5

# A tally says how often each side has a record, and where each first has it.
NOWHERE = 2**62
# As in outputs/fields.ts, which names the fields.
MAX_TUPLE_LENGTH = 8


def _blanked(value: Any, path: str, fields: list[str]) -> Any:
    if path in fields:
        return None
    if isinstance(value, dict):
        return {key: _blanked(item, f"{path}.{key}" if path else key, fields) for key, item in value.items()}
    if not isinstance(value, list):
        return value
    return [
        _blanked(item, f"{path}[{'' if len(value) > MAX_TUPLE_LENGTH else at}]", fields)
        for at, item in enumerate(value)
    ]


def _tallies(rdd: Any, sizes: list[int], side: int, ignored: list[str]) -> Any:
    starts = [0, *accumulate(sizes)]

    def tally(partition: int, records: Iterator[Any]) -> Iterator[tuple[str, tuple[int, ...]]]:
        for position, line in enumerate(records, starts[min(partition, len(sizes))]):
            key = json.dumps(_blanked(json.loads(line), "", ignored)) if ignored else line
            yield key, (0, 1, NOWHERE, position) if side else (1, 0, position, NOWHERE)

    return rdd.mapPartitionsWithIndex(tally)


def _merged(a: tuple[int, ...], b: tuple[int, ...]) -> tuple[int, ...]:
    return a[0] + b[0], a[1] + b[1], min(a[2], b[2]), min(a[3], b[3])


def unmatched_records(
    outputs: list[Any], sizes: list[list[int]], ignored: list[str], folder: str
) -> dict[str, Any]:
    """`outputs` are two RDDs of records as canonical JSON."""
    both = _tallies(outputs[0], sizes[0], 0, ignored).union(_tallies(outputs[1], sizes[1], 1, ignored))
    tallies = both.reduceByKey(_merged, max(map(len, sizes)))

    def totals(pair: tuple[str, tuple[int, ...]]) -> tuple[int, int]:
        a, b, first_a, first_b = pair[1]
        return abs(a - b), int(a == b and first_a != first_b)

    unmatched, moved = tallies.map(totals).fold((0, 0), lambda a, b: (a[0] + b[0], a[1] + b[1]))

    def surplus(pair: tuple[str, tuple[int, ...]]) -> list[tuple[int, int, str, int]]:
        line, (a, b, *firsts) = pair
        side = int(b > a)
        return [(side, firsts[side], line, abs(a - b))] if a != b else []

    entries = tallies.flatMap(surplus)
    is_whole = unmatched <= MAX_UNMATCHED
    if is_whole:
        chosen = sorted(entries.collect())
    else:
        chosen = entries.takeOrdered(SHOWN) + entries.filter(lambda entry: entry[0] == 1).takeOrdered(SHOWN)
    sides = []
    for side in (0, 1):
        path, positions = os.path.join(folder, f"unmatched-{side}"), []
        with open(path, "w", encoding="utf-8", newline="\n") as file:
            for _, position, line, copies in sorted({entry for entry in chosen if entry[0] == side}):
                for _ in range(copies if is_whole else 1):
                    file.write(line + "\n")
                    positions.append(position)
        sides.append({"path": path, "positions": positions})
    return {"sides": sides, "isWhole": is_whole, "othersInOrder": moved == 0}

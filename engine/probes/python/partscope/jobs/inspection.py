"""The end of a variant in each kind of pass. A task gives one small summary, and never its records."""

from __future__ import annotations

from collections import deque
from hashlib import blake2b
from itertools import islice
from typing import Any, Iterable, Iterator

from pyspark import TaskContext

from .. import task
from ..records import take_opaque, to_canonical_json, to_sample
from ..watched import checking_reuse

# The ordered hash is a polynomial, so that tasks' hashes join wherever the partitions are cut.
MODULUS = 2**61 - 1
BASE = 0x1F3D5B79A1C3E57
PREVIEW_RECORDS = 20
# Later tasks send no preview, so that what reaches the driver stays small.
PREVIEW_PARTITIONS = 100
REUSE_CHECKS = 64
# About where Spark's batches of small records stop growing.
MAX_DELIVERY_BATCH = 1024


def drain(records: Iterable[Any]) -> list[dict[str, Any]]:
    last = deque(enumerate(records, 1), maxlen=1)
    given = last[0][0] if last else 0
    task.running().facts["recordsOut"] = given
    return [{"records": given}]


def as_delivered(records: Iterable[Any]) -> Iterator[Any]:
    """Spark gathers records in batches that double in size, and copies each batch only when it is full."""
    rest, size = iter(records), 1
    while batch := list(islice(rest, size)):
        yield from batch
        size = min(2 * size, MAX_DELIVERY_BATCH)


def inspect(records: Iterable[Any], most_points: int = 0, one_to_one: bool = False) -> list[dict[str, Any]]:
    """Hashes the records, and ties an even sample of them to the input records that they came from."""
    probe = task.current
    ordered = unordered = given = due = 0
    stride, held = 1, False
    points: list[tuple[int, int, float]] = []
    context = TaskContext.get()
    room = 0 if context and context.partitionId() >= PREVIEW_PARTITIONS else PREVIEW_RECORDS
    preview: list[str] = []
    if probe and probe.sites and hasattr(records, "__next__"):
        records = checking_reuse(records, probe, REUSE_CHECKS)
    for record in records:
        if given < room:
            preview.append(to_sample(record))
        if given == due and most_points and probe and probe.first_row is not None:
            held = held or (given == 0 and probe.input.has_ended and probe.input.records_read > 1)
            origin = probe.first_row + (given if one_to_one else max(0, probe.input.records_read - 1))
            points.append((given, origin, probe.now_ms()))
            if len(points) > most_points:
                points, stride = points[::2], stride * 2
            due = len(points) * stride
        digest = int.from_bytes(blake2b(to_canonical_json(record).encode(), digest_size=8).digest(), "big")
        ordered = (ordered * BASE + digest) % MODULUS
        unordered += digest
        given += 1
    if probe:
        probe.facts.update(recordsOut=given, orderPoints=points, traced=one_to_one or not held)
    return [
        {
            "records": given,
            "ordered": ordered,
            "unordered": unordered,
            "preview": preview,
            "opaque": take_opaque(),
        }
    ]


def join_fingerprints(summaries: list[dict[str, Any]]) -> dict[str, Any]:
    ordered = 0
    for summary in summaries:
        ordered = (ordered * pow(BASE, summary["records"], MODULUS) + summary["ordered"]) % MODULUS
    unordered = sum(summary["unordered"] for summary in summaries) % 2**64
    opaque = next(({"opaque": summary["opaque"]} for summary in summaries if summary["opaque"]), {})
    return {"ordered": f"{ordered:016x}", "unordered": f"{unordered:016x}", "by": "python", **opaque}

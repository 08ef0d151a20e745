"""The end of a variant in each kind of pass. A task gives one small summary, and never its records."""

from __future__ import annotations

from collections import deque
from hashlib import blake2b
from typing import Any, Iterable

from pyspark import TaskContext

from . import task
from .memory import HeapGauge
from .records import to_canonical_json, to_sample

# The ordered hash is a polynomial, so that tasks' hashes join wherever the partitions are cut.
MODULUS = 2**61 - 1
BASE = 0x1F3D5B79A1C3E57
PREVIEW_RECORDS = 20
# Later tasks send no preview, so that what reaches the driver stays small.
PREVIEW_PARTITIONS = 100


def drain(records: Iterable[Any]) -> list[dict[str, Any]]:
    last = deque(enumerate(records, 1), maxlen=1)
    given = last[0][0] if last else 0
    task.running().facts["recordsOut"] = given
    return [{"records": given}]


def _has_held_its_input(probe: task.TaskProbe) -> bool:
    if not probe.input_ended or probe.records_read < 2 or not isinstance(probe.gauge, HeapGauge):
        return False
    probe.check()
    grown = probe.gauge.now() - probe.bytes_at_first_read
    probe.facts["held"] = {"records": probe.records_read, "bytes": max(0, grown)}
    return True


def inspect(records: Iterable[Any], most_points: int = 0, one_to_one: bool = False) -> list[dict[str, Any]]:
    """Hashes the records, and ties an even sample of them to the input records that they came from."""
    probe = task.current
    ordered = unordered = given = due = 0
    stride, held = 1, False
    points: list[tuple[int, int, float]] = []
    context = TaskContext.get()
    room = 0 if context and context.partitionId() >= PREVIEW_PARTITIONS else PREVIEW_RECORDS
    preview: list[str] = []
    for record in records:
        if given < room:
            preview.append(to_sample(record))
        if given == due and probe and probe.first_row is not None:
            held = held or (given == 0 and _has_held_its_input(probe))
            origin = probe.first_row + (given if one_to_one else max(0, probe.records_read - 1))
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
    return [{"records": given, "ordered": ordered, "unordered": unordered, "preview": preview}]


def join_fingerprints(summaries: list[dict[str, Any]]) -> dict[str, str]:
    ordered = 0
    for summary in summaries:
        ordered = (ordered * pow(BASE, summary["records"], MODULUS) + summary["ordered"]) % MODULUS
    unordered = sum(summary["unordered"] for summary in summaries) % 2**64
    return {"ordered": f"{ordered:016x}", "unordered": f"{unordered:016x}", "by": "python"}

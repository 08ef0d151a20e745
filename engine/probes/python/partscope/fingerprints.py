"""Hashes of a program's results. No record can be read back from them."""

from __future__ import annotations

import re
from hashlib import blake2b
from typing import Any, Iterable, Iterator

from . import records as record_text
from . import task
from .records import take_opaque, to_canonical_json

# Sums that are added in another order differ after about this many digits.
LONG_NUMBER = re.compile(r"(?<![\w.\"])-?\d+\.\d{6,}(e[-+]?\d+)?")
MASK = 2**64 - 1
BASE = 0x9E3779B97F4A7C15


def _hash(text: str) -> int:
    return int.from_bytes(blake2b(text.encode(errors="surrogatepass"), digest_size=8).digest(), "big")


class Fingerprint:
    """The ordered hash is a polynomial, so the hashes of partitions join to that of all their records."""

    def __init__(self) -> None:
        record_text.keeps_iterators = True
        self.records = self.ordered = self.unordered = self.rounded = 0

    def add(self, record: Any) -> None:
        text = to_canonical_json(record)
        short = (
            LONG_NUMBER.sub(lambda number: repr(float(f"{float(number[0]):.9g}")), text)
            if "." in text
            else text
        )
        value = _hash(text)
        self.join((1, value, value, value if short == text else _hash(short)))

    def join(self, later: tuple[int, int, int, int]) -> None:
        records, ordered, unordered, rounded = later
        self.records += records
        self.ordered = (self.ordered * pow(BASE, records, MASK + 1) + ordered) & MASK
        self.unordered = (self.unordered + unordered) & MASK
        self.rounded = (self.rounded + rounded) & MASK

    def facts(self) -> dict[str, Any]:
        hashes = {name: f"{getattr(self, name):016x}" for name in ("ordered", "unordered", "rounded")}
        return {"records": self.records, **hashes}


def _records_of(result: Any) -> Iterable[Any] | None:
    if hasattr(result, "itertuples"):
        return (dict(zip(result.columns, row)) for row in result.itertuples(index=False, name=None))
    if hasattr(result, "to_pylist"):
        return list(result.to_pylist())
    return result if isinstance(result, list) else None


def fingerprint_of(result: Any) -> dict[str, Any]:
    fingerprint, records = Fingerprint(), _records_of(result)
    take_opaque()
    for record in [result] if records is None else records:
        fingerprint.add(record)
    if opaque := take_opaque():
        return {"unseen": f"it holds {opaque}, whose content is hidden"}
    return {**fingerprint.facts(), **({"records": None} if records is None else {})}


def hashing_partition(output: int, split: int, records: Iterable[Any]) -> Iterator[Any]:
    """The same records. Their hashes go to the driver with the task's report."""
    fingerprint = Fingerprint()
    for record in records:
        fingerprint.add(record)
        yield record
    hashes = fingerprint.records, fingerprint.ordered, fingerprint.unordered, fingerprint.rounded
    task.running().facts["written"] = output, split, hashes


def with_written(outputs: list[dict[str, Any]], reports: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """Completes the outputs that tasks have hashed."""
    parts = {written[:2]: written[2] for report in reports if (written := report.pop("written", None))}
    for output in outputs:
        if "parts" in output:
            number, whole = output.pop("parts"), Fingerprint()
            for key in sorted(key for key in parts if key[0] == number):
                whole.join(parts[key])
            output.update(whole.facts())
    return outputs

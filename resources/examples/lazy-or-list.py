# Each of 100,000 readings grows into 64 features, under a limit of 16 MB on Python's heap.
# See the generator stay flat, while the variant that builds a list passes the limit and fails.
from collections.abc import Iterator
from typing import Any

from seeded import seeded

compare = ["mapPartitions", "mapPartitions-list"]
heap_limit_mb = 16
partitions = 2


def data() -> Iterator[dict[str, float]]:
    below = seeded(1)
    for number in range(1, 100_001):
        yield {"id": number, "value": below(1_000) / 1_000}


def transform(reading: dict[str, float]) -> dict[str, Any]:
    return {"id": reading["id"], "features": [abs(reading["value"] - k / 64) for k in range(64)]}

"""A Python worker's memory, which Spark's own metrics leave out."""

from __future__ import annotations

import mmap
import sys
import tracemalloc
from typing import Any

MAX_READINGS = 64


def resident_bytes() -> int | None:
    try:
        with open("/proc/self/statm", "rb") as statm:
            return int(statm.read().split()[1]) * mmap.PAGESIZE
    except OSError:
        try:
            import psutil
        except ImportError:
            return highest_resident_bytes()
        return int(psutil.Process().memory_info().rss)


def highest_resident_bytes() -> int | None:
    """In the whole life of the process, which may have run other tasks."""
    if sys.platform == "win32":
        return None
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def arrow_bytes() -> int:
    """Arrow allocates outside Python's allocator."""
    total = getattr(sys.modules.get("pyarrow"), "total_allocated_bytes", None)
    return int(total()) if total else 0


class Gauge:
    """Readings over time, thinned in pairs so that peaks survive."""

    def __init__(self) -> None:
        self.peak = 0
        self.readings: list[tuple[float, int]] = []
        self._gap_ms = 0.0

    def now(self) -> int | None:
        raise NotImplementedError

    def read(self) -> int | None:
        return self.now()

    def sample(self, at_ms: float) -> None:
        value = self.read()
        if value is None:
            return
        self.peak = max(self.peak, value)
        readings = self.readings
        if len(readings) > 1 and at_ms - readings[-2][0] < self._gap_ms:
            readings[-1] = (at_ms, max(value, readings[-1][1]))
        else:
            readings.append((at_ms, value))
        if len(readings) > MAX_READINGS:
            pairs = (readings[i : i + 2] for i in range(1, len(readings), 2))
            readings[1:] = [max(pair, key=lambda reading: reading[1]) for pair in pairs]
            self._gap_ms = 2 * at_ms / MAX_READINGS

    def finish(self) -> dict[str, Any] | None:
        if not self.readings:
            return None
        times, values = zip(*self.readings)
        return {"peakBytes": self.peak, "atMs": list(times), "bytes": list(values)}


class ResidentGauge(Gauge):
    """What the system sees, and what a container's limit counts. It costs the task next to nothing."""

    def __init__(self) -> None:
        super().__init__()
        self._earlier_highest = highest_resident_bytes()

    def now(self) -> int | None:
        return resident_bytes()

    def finish(self) -> dict[str, Any] | None:
        highest = highest_resident_bytes()
        if highest and highest != self._earlier_highest:
            self.peak = max(self.peak, highest)
        return super().finish()


class HeapGauge(Gauge):
    """What the task has allocated and not freed. Resident memory would mix up a worker's variants."""

    def __init__(self) -> None:
        super().__init__()
        self._arrow_at_start = arrow_bytes()
        self._highest = 0
        tracemalloc.stop()
        tracemalloc.start()

    def read(self) -> int:
        """The highest since the last reading, so that the curve misses no peak."""
        now, highest = tracemalloc.get_traced_memory()
        if hasattr(tracemalloc, "reset_peak"):
            tracemalloc.reset_peak()
        elif highest == self._highest:
            # Python 3.8 cannot forget a peak, so one that has been read is passed over.
            return self.now()
        self._highest = highest
        return highest - now + self.now()

    def now(self) -> int:
        return tracemalloc.get_traced_memory()[0] + max(0, arrow_bytes() - self._arrow_at_start)

    def finish(self) -> dict[str, Any] | None:
        tracemalloc.stop()
        return super().finish()

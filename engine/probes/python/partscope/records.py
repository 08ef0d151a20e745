"""Any record as one line of JSON, in the forms that the thread engine writes."""

from __future__ import annotations

import base64
import datetime
import enum
import json
import math
import os
import uuid
from collections import deque
from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

LARGEST_EXACT = 2**53 - 1
LONGEST_SAMPLE = 1000
TEXT = {str}

# Set for a program, whose results are read before its own code reads them.
keeps_iterators = False
_opaque: deque[str] = deque(maxlen=1)
_in_order = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), check_circular=False).encode
_sorted = json.JSONEncoder(separators=(",", ":"), check_circular=False, sort_keys=True).encode


def _number(value: float) -> Any:
    if math.isfinite(value):
        return int(value) if value.is_integer() and abs(value) <= LARGEST_EXACT else value
    return "NaN" if value != value else "Infinity" if value > 0 else "-Infinity"


def _unusual(value: Any) -> Any:
    names = getattr(value, "__fields__", None) or getattr(value, "_fields", None)
    if isinstance(value, tuple) and names:
        return value[:] if names[0] == "_1" and names[-1] == f"_{len(names)}" else dict(zip(names, value))
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, (set, frozenset)):
        return sorted(map(plain, value), key=_sorted)
    if isinstance(value, (bytes, bytearray, memoryview)):
        return base64.b64encode(value).decode()
    if isinstance(value, (datetime.date, datetime.time)):
        return value.isoformat()
    if isinstance(value, Decimal):
        return float(value) if Decimal(repr(float(value))) == value else str(value)
    if hasattr(value, "tolist"):
        return value.tolist()
    for kind in (str, int, float):
        if isinstance(value, kind):
            return kind(value)
    # Reading an iterator would use it up.
    if isinstance(value, Iterable) and not (keeps_iterators and hasattr(value, "__next__")):
        return list(value)
    slots = (
        name for kind in type(value).__mro__ for name in vars(kind).get("__slots__", ()) if name[:2] != "__"
    )
    members = {**{name: getattr(value, name, None) for name in slots}, **getattr(value, "__dict__", {})}
    if members and not isinstance(value, (enum.Enum, uuid.UUID, os.PathLike)):
        return members
    text = str(value)
    if " at 0x" not in text:
        return text
    _opaque.append(f"an object of the class {type(value).__name__}")
    return type(value).__name__


def take_opaque() -> str | None:
    """A kind of value whose content could not be read, if any was written since the last call."""
    return _opaque.pop() if _opaque else None


def plain(value: Any) -> Any:
    kind = type(value)
    if kind is str or kind is bool or value is None:
        return value
    if kind is float:
        return _number(value)
    if kind is int:
        return value if abs(value) <= LARGEST_EXACT else str(value)
    if kind is list or kind is tuple:
        return [plain(item) for item in value]
    if kind is not dict:
        return plain(_unusual(value))
    if set(map(type, value)) <= TEXT:
        return {key: item if type(item) is str else plain(item) for key, item in value.items()}
    return sorted(map(plain, value.items()), key=_sorted)


def to_json(record: Any) -> str:
    return _in_order(plain(record))


def to_sample(record: Any) -> str:
    text = to_json(record)
    return text if len(text) <= LONGEST_SAMPLE else text[:LONGEST_SAMPLE] + "…"


def to_canonical_json(record: Any) -> str:
    """The same text for records that differ only in the order of their keys."""
    return _sorted(plain(record))

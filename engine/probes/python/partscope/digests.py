"""Tells whether two values are alike, without keeping either and without running any code of theirs."""

from __future__ import annotations

import datetime
import decimal
import enum
import io
import itertools
import os
import re
import types
import zlib
from contextlib import suppress
from typing import Any

SCALARS = (str, bytes, int, float, complex, type(None))
SPELLED = (os.PathLike, enum.Enum, decimal.Decimal, datetime.date, datetime.timedelta, re.Pattern, range)
NAMED = (type, types.ModuleType, types.FunctionType, types.BuiltinFunctionType)
MAX_DEPTH = 4
MAX_ITEMS = 12
MAX_HASHED_ITEMS = 4096
MAX_ARRAY_BYTES = 1 << 16

_serial = itertools.count()


def _of_items(items: Any, depth: int, is_result: bool) -> Any:
    if len(items) <= MAX_ITEMS:
        return tuple(digest(item, is_result, depth + 1) for item in items)
    # Objects hash by their address, which says nothing, so only plain values are hashed whole.
    if not is_result and len(items) <= MAX_HASHED_ITEMS and set(map(type, items)) <= {str, int, float, bool}:
        return hash(tuple(items))
    return len(items), tuple(
        digest(item, is_result, depth + 2) for item in itertools.islice(items, MAX_ITEMS)
    )


def digest(value: Any, is_result: bool = False, depth: int = 0) -> Any:
    """
    Equal for values that are alike. An argument that cannot be read is like no other. A result that cannot be
    read is like any other of its class, because two loads of one model are never the same object.
    """
    kind = type(value)
    if issubclass(kind, SCALARS):
        return hash(value) if kind is not type(None) and value == value else "none"
    if issubclass(kind, NAMED):
        return getattr(value, "__qualname__", None) or value.__name__
    if issubclass(kind, SPELLED):
        return repr(value)
    if depth > MAX_DEPTH:
        return kind.__name__
    if issubclass(kind, dict):
        return _of_items(dict.keys(value), depth, is_result), _of_items(dict.values(value), depth, is_result)
    if issubclass(kind, (list, tuple, set, frozenset)):
        return _of_items(value, depth, is_result)
    if kind.__name__ == "ndarray" and not value.dtype.hasobject:
        return value.shape, zlib.crc32(value.flat[: MAX_ARRAY_BYTES // max(1, value.itemsize)].tobytes())
    if issubclass(kind, io.IOBase) and not is_result:
        with suppress(Exception):
            return hash(value.getvalue() if kind in (io.BytesIO, io.StringIO) else value.name), value.tell()
    if is_result or depth > 0:
        return kind.__name__
    is_plain = not hasattr(kind, "__next__") and not hasattr(kind, "__len__") and hasattr(value, "__dict__")
    return (kind.__name__, digest(vars(value), False, 1)) if is_plain else ("unread", next(_serial))

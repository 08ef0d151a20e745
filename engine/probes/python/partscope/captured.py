"""Explains a function that cannot be sent to the workers, by finding what it has captured from the driver."""

from __future__ import annotations

import dis
import inspect
from contextlib import suppress
from typing import Any, Iterator

from pyspark import RDD, SparkContext, cloudpickle
from pyspark.sql import DataFrame, SparkSession

from . import operators
from .places import place_of
from .steps import codes_in, plain_function

ON_DRIVER = "only the driver can use. Collect what the tasks need and broadcast it, or use a join."
NOT_SENDABLE = "cannot be copied to the workers. Open it inside the function, once for each partition."


def _can_be_sent(value: Any) -> bool:
    with suppress(Exception):
        return bool(cloudpickle.dumps(value))
    return False


def _captured(function: Any) -> Iterator[tuple[str, Any, str | None]]:
    """Each global or enclosed name that the function reads, with its value and the line that reads it."""
    values = dict(function.__globals__)
    for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
        with suppress(ValueError):
            values[name] = cell.cell_contents
    for code in codes_in(function.__code__):
        starts, line = dict(dis.findlinestarts(code)), code.co_firstlineno
        for instruction in dis.get_instructions(code):
            line = starts.get(instruction.offset) or line
            if instruction.opname in ("LOAD_GLOBAL", "LOAD_DEREF") and instruction.argval in values:
                yield instruction.argval, values[instruction.argval], place_of(code.co_filename, line)


def _culprit(function: Any, seen: set[Any]) -> tuple[str, Any, str | None] | None:
    seen.add(function)
    for name, value, place in _captured(function):
        if inspect.isfunction(value):
            if value not in seen and not _can_be_sent(value) and (inner := _culprit(value, seen)):
                return inner
        elif place and not _can_be_sent(value):
            return name, value, place
    return None


def captured_from_driver() -> dict[str, Any] | None:
    for step in operators.steps[::-1]:
        function = plain_function(step.function)
        found = function and not _can_be_sent(step.function) and _culprit(function, set())
        if found:
            name, value, place = found
            is_sparks = isinstance(value, (SparkContext, SparkSession, RDD, DataFrame))
            why = ON_DRIVER if is_sparks else NOT_SENDABLE
            return {
                "message": f"the function uses `{name}`, a {type(value).__name__} from the driver, "
                f"which {why}",
                "place": place,
            }
    return None

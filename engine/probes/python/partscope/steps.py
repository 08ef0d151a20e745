"""A step is one function of the user's, as it was given to one operator."""

from __future__ import annotations

import functools
import inspect
from contextlib import suppress
from dataclasses import dataclass
from types import CodeType
from typing import TYPE_CHECKING, Any, Callable, Iterator

from .places import place_of

if TYPE_CHECKING:
    from .partition_input import PartitionInput

# Operators that give their function an iterator over the whole partition.
PARTITION_APIS = (
    "mapPartitions",
    "mapPartitionsWithIndex",
    "foreachPartition",
    "mapInPandas",
    "mapInArrow",
    "iterator_udf",
)


def plain_function(function: Any) -> Any:
    """The function behind a partial, a decorator, a method or an object that can be called."""
    for _ in range(10):
        if isinstance(function, functools.partial):
            function = function.func
        elif inspect.ismethod(function):
            function = function.__func__
        elif not inspect.isfunction(function):
            call = inspect.getattr_static(type(function), "__call__", None)
            inner = call if inspect.isfunction(call) else getattr(function, "__wrapped__", None)
            if inner is None:
                return None
            function = inner
        elif hasattr(function, "__wrapped__"):
            function = function.__wrapped__
        else:
            return function
    return None


def codes_in(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from codes_in(constant)


@dataclass
class Step:
    number: int
    api: str
    function: Any
    # The line that gave the function to its operator.
    place: str | None
    # The text of the files that exist only on the driver, by path.
    sources: dict[str, str]
    # Set when the step claims that its keys stay where this placed them.
    partitioner: Callable[[Any], int] | None = None

    @property
    def name(self) -> str:
        return str(getattr(plain_function(self.function) or self.function, "__name__", "function"))

    @property
    def function_place(self) -> str | None:
        with suppress(AttributeError):
            code = plain_function(self.function).__code__
            return place_of(code.co_filename, code.co_firstlineno) or self.place
        return self.place


class RunningStep:
    """A step within one task."""

    def __init__(self, step: Step, split: int) -> None:
        self.step = step
        self.split = split
        self.takes_partition = step.api in PARTITION_APIS
        self.input: PartitionInput | None = None
        # What a partition function returned, while that is a generator.
        self.generator: Any = None
        self.records = self.calls = 0
        self.sampled_seconds = 0.0
        # Hashes of a UDF's first arguments, which tell whether another task was given the same rows.
        self.first_inputs: list[int] = []
        self.position: Callable[[], int] = lambda: self.records

    def current_place(self) -> str | None:
        with suppress(AttributeError, ReferenceError):
            frame = self.generator.gi_frame
            return place_of(frame.f_code.co_filename, frame.f_lineno) or self.step.function_place
        return self.step.function_place

    def report(self) -> dict[str, Any]:
        step = self.step
        return {
            "step": step.number,
            "api": step.api,
            "name": step.name,
            "place": step.function_place,
            "appliedAt": step.place,
            "split": self.split,
            "records": self.position(),
            "ms": self.sampled_seconds * 1000,
            "firstInputs": self.first_inputs,
            **(self.input.report() if self.input else {}),
        }

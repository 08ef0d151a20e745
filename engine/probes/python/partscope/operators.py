"""Notes which RDD operators a variant calls. Spark's log shows them all as one PythonRDD."""

from __future__ import annotations

import functools
import inspect
import sys
from typing import Any, Callable

from pyspark import RDD

called: list[str] = []


def _noting(name: str, method: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(method)
    def note(*values: Any, **named: Any) -> Any:
        # PySpark builds most operators from others.
        caller = sys._getframe(1).f_globals.get("__name__", "")
        if caller == f"{__package__}.derived" or not caller.startswith(("pyspark", __package__)):
            called.append(name)
        return method(*values, **named)

    return note


def follow() -> None:
    for name, method in list(vars(RDD).items()):
        if inspect.isfunction(method) and not name.startswith(("_", "get", "id")):
            setattr(RDD, name, _noting(name, method))

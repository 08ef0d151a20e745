"""On the driver: notes which operators are called, and makes a step of each function of the user's
that they are given.
"""

from __future__ import annotations

import functools
import inspect
import itertools
import linecache
import sys
import threading
from typing import Any, Callable

import pyspark.rdd
from pyspark import RDD
from pyspark.sql.udf import UserDefinedFunction

from .arming import Call
from .patching import wrap
from .places import place_of, user_files, user_places
from .steps import Step, plain_function
from .watched import WatchedOperator, watched_udf

WITH_FUNCTIONS = (
    *("map", "flatMap", "filter", "foreach", "mapValues", "flatMapValues", "keyBy"),
    *("mapPartitions", "mapPartitionsWithIndex", "foreachPartition"),
)
CAN_CHANGE_KEYS = ("map", "flatMap", "mapPartitions", "mapPartitionsWithIndex")
# By PySpark's evalType. A kind that is not here, such as a stateful one, runs with no step of its own.
UDF_APIS = {
    100: "udf",
    101: "udf",
    200: "pandas_udf",
    201: "applyInPandas",
    202: "pandas_udf",
    204: "iterator_udf",
    205: "mapInPandas",
    206: "applyInPandas",
    207: "mapInArrow",
    209: "applyInPandas",
    250: "pandas_udf",
    251: "iterator_udf",
}
WRAPPING = (__name__, f"{__package__}.patching", f"{__package__}.actions", f"{__package__}.connect")
DERIVED = (f"{__package__}.jobs.derived", f"{__package__}.jobs.frames")

# The RDD operators that the user's code has called, and the steps that were made. Spark's log shows them
# all as one PythonRDD.
called: list[str] = []
steps: list[Step] = []
# The text of the user's files that no worker can read for itself, by path.
sources: dict[str, str] = {}
# What ran in a recording, and was made too early to be watched.
unwatched: set[str] = set()
_numbers = itertools.count()
_pending = threading.local()


def _is_users(function: Any) -> bool:
    plain = plain_function(function)
    module = getattr(plain or function, "__module__", None) or ""
    if plain and place_of(plain.__code__.co_filename, 0):
        return True
    return module in DERIVED or not is_sparks(module)


def step_of(api: str, function: Any) -> Step:
    plain = plain_function(function)
    if plain and user_files[plain.__code__.co_filename]:
        path = plain.__code__.co_filename
        # Read now, because Spark deletes its copies of modules when it stops.
        text = "".join(linecache.getlines(path, plain.__globals__))
        if plain.__module__ == "__main__":
            sources.setdefault(path, text)
    step = Step(next(_numbers), api, function, next(iter(user_places(sys._getframe(2))), None), dict(sources))
    # Only the latest are kept, for explaining a failure: a stream makes new ones for ever.
    steps[:] = [*steps[-99:], step]
    return step


def caller_module() -> str:
    """The module that called the wrapped member of PySpark's which is running."""
    frame = sys._getframe(1)
    while frame.f_back and frame.f_globals.get("__name__") in WRAPPING:
        frame = frame.f_back
    return str(frame.f_globals.get("__name__", ""))


def is_sparks(module: str) -> bool:
    return (module + ".").startswith(("pyspark.", f"{__package__}."))


def _noting(name: str, method: Callable[..., Any], /, *values: Any, **named: Any) -> Any:
    # PySpark builds most operators from others.
    caller = caller_module()
    note_if_unseen(values[0] if values else None)
    if len(called) < 1000 and (caller == DERIVED[0] or not is_sparks(caller)):
        called.append(name)
    function = values[1] if len(values) > 1 else named.get("f")
    if name not in WITH_FUNCTIONS or getattr(_pending, "step", None) or not _is_users(function):
        return method(*values, **named)
    _pending.step, _pending.is_used = step_of(name, function), False
    try:
        return method(*values, **named)
    finally:
        _pending.step = None


def note_if_unseen(rdd: Any) -> None:
    if isinstance(rdd, pyspark.rdd.PipelinedRDD) and not hasattr(rdd, "_partscope_saw") and not rdd.is_cached:
        unwatched.add("an RDD that was made before the block")


def _pipelining(
    initialise: Any,
    rdd: Any,
    prev: Any,
    func: Any,
    preservesPartitioning: bool = False,
    *values: Any,
    **named: Any,
) -> None:
    rdd._partscope_saw = True
    note_if_unseen(prev)
    step = getattr(_pending, "step", None)
    if step and not _pending.is_used:
        _pending.is_used = True
        if preservesPartitioning and step.api in CAN_CHANGE_KEYS:
            step.partitioner = prev.partitioner
        func = WatchedOperator(step, func)
    initialise(rdd, prev, func, preservesPartitioning, *values, **named)


def as_watched_udf(eval_type: int, function: Any) -> Any:
    api = UDF_APIS.get(eval_type)
    return Call(watched_udf, step_of(api, function), function) if api and _is_users(function) else function


def _creating_udf(create: Any, udf: Any, function: Any, *values: Any, **named: Any) -> Any:
    return create(udf, as_watched_udf(udf.evalType, function), *values, **named)


def follow() -> None:
    for name, method in list(vars(RDD).items()):
        if inspect.isfunction(method) and not name.startswith(("_", "get", "id")):
            wrap(RDD, name, functools.partial(_noting, name))
    wrap(pyspark.rdd.PipelinedRDD, "__init__", _pipelining)
    wrap(UserDefinedFunction, "_create_judf", _creating_udf)

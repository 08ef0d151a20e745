"""A job. As in any PySpark script, its top level runs on the driver, and its functions are pickled."""

from __future__ import annotations

import inspect
import sys
import types
from pathlib import Path
from typing import Any, Callable

from pyspark import SparkFiles, cloudpickle

from ..errors import BadInput

# Under its own name, a job called json.py or test.py would be hidden by Python's.
MODULE = "partscope_job"
IN_TASKS = ("setup", "transform", "transform_batch", "teardown")
FUNCTIONS = (*IN_TASKS, "before_all", "after_all")
FOLDER_ARCHIVE = "partscope-folder.zip"


def _taking(function: Callable[..., Any], offered: int) -> Callable[..., Any]:
    """As in JavaScript, a function need not name the last argument that it is offered."""
    try:
        inspect.signature(function).bind(*range(offered))
    except TypeError:
        return (lambda _: function()) if offered == 1 else (lambda first, _: function(first))
    except ValueError:
        pass  # Some built-ins have no signature.
    return function


def _moved(value: Any, old: str, new: str) -> Any:
    if isinstance(value, (str, Path)):
        return type(value)(str(value).replace(old, new))
    if type(value) in (list, tuple):
        return type(value)(_moved(item, old, new) for item in value)
    if type(value) is dict:
        return {key: _moved(item, old, new) for key, item in value.items()}
    return value


class Job:
    def __init__(self, path: str, source: str) -> None:
        module = sys.modules[MODULE] = types.ModuleType(MODULE)
        module.__file__ = path
        cloudpickle.register_pickle_by_value(module)
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
        self._names = vars(module)
        self.name = Path(path).name
        self.from_before_all: Any = None
        # Set when the files that `before_all` wrote were copied to the executors.
        self.shipped_folder: str | None = None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_names": {name: self.export(name) for name in IN_TASKS}}

    def export(self, name: str) -> Any:
        return self._names.get(name)

    def function(self, name: str, arguments: int) -> Callable[..., Any] | None:
        function = self.export(name)
        return function and _taking(function, arguments)

    def prepared(self) -> Any:
        if self.shipped_folder is None or not SparkFiles._is_running_on_worker:
            return self.from_before_all
        return _moved(self.from_before_all, self.shipped_folder, SparkFiles.get(FOLDER_ARCHIVE))

    def _require(self, name: str, is_right: Callable[[Any], object], wanted: str) -> None:
        value = self.export(name)
        if value is not None and not is_right(value):
            raise BadInput(f"{self.name}: `{name}` must be {wanted}.")

    def check(self) -> None:
        for name in FUNCTIONS:
            self._require(name, callable, "a function")
            self._require(
                name, lambda f: not inspect.iscoroutinefunction(f), "a plain function, not an async one"
            )
        for name in ("partitions", "heap_limit_mb"):
            self._require(name, lambda count: type(count) is int and count > 0, "a whole number above 0")
        self._require("sql", lambda sql: isinstance(sql, str), "the text of a query")
        self._require(
            "compare",
            lambda names: isinstance(names, (list, tuple)) and names and all(type(n) is str for n in names),
            "a list of variants' names",
        )
        self._require(
            "variants",
            lambda own: isinstance(own, dict) and all(type(k) is str and callable(v) for k, v in own.items()),
            "a dict of functions by name",
        )
        if not self.export("transform") and not self.export("variants"):
            raise BadInput(
                f"{self.name} defines neither `transform` nor `variants`. "
                f"To profile a script as it is, use: partscope spark {self.name}"
            )

    def own_variant(self, name: str) -> Callable[..., Any] | None:
        variant = (self.export("variants") or {}).get(name)
        return variant and _taking(variant, 2)

"""On a Spark Connect client: sends the probe with each function, and takes its reports out of the
server's answers.
"""

from __future__ import annotations

import io
import pickle
import weakref
from contextlib import suppress
from functools import partial
from typing import Any

from pyspark import Accumulator

from . import operators
from .arming import Call, Reports, armed
from .hooks import Hooks
from .patching import wrap
from .steps import plain_function
from .watched import watched_udf

# Spark's own are -1 and -2, and a user's count up from 0.
ACCUMULATOR_ID = -7727
STOPS_EARLY = ("show", "take", "head", "first", "limit", "isEmpty")

_has_probe: weakref.WeakSet[Any] = weakref.WeakSet()


class _PlainData(pickle.Unpickler):
    """What a server sends must not be able to run code here."""

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) != ("builtins", "dict"):
            raise pickle.UnpicklingError(name)
        return dict


class ConnectHooks:
    def __init__(self, hooks: Hooks) -> None:
        self._hooks = hooks
        self._reports = Accumulator(ACCUMULATOR_ID, [], Reports())
        # A plan must have the same bytes each time that it is sent, or the server would not find it in its
        # cache.
        self._sent_as: dict[tuple[int, int], tuple[Any, Any]] = {}
        self._may_stop_early = False

    def install(self) -> None:
        from pyspark.sql.connect.client import SparkConnectClient
        from pyspark.sql.connect.dataframe import DataFrame
        from pyspark.sql.connect.expressions import PythonUDF

        wrap(PythonUDF, "__init__", self._making_udf)
        wrap(PythonUDF, "to_plan", self._sending_udf)
        # Spark 4's client shows each answer to this method first. Spark 3 has no reports to take.
        if hasattr(SparkConnectClient, "_verify_response_integrity"):
            wrap(SparkConnectClient, "_verify_response_integrity", self._taking_reports)
        for name in ("foreach", "foreachPartition"):
            wrap(DataFrame, name, partial(self._for_each, name))
        for name in STOPS_EARLY:
            wrap(DataFrame, name, self._stopping_early)

    def _making_udf(self, initialise: Any, udf: Any, /, *values: Any, **named: Any) -> None:
        initialise(udf, *values, **named)
        key = id(udf._func), udf._eval_type
        if key not in self._sent_as:
            watched = operators.as_watched_udf(udf._eval_type, udf._func)
            command = armed(
                self._reports, self._hooks.config_with_spool(), next(self._hooks.commands), watched
            )
            self._sent_as[key] = udf._func, command
        udf._func = self._sent_as[key][1]

    def _sending_udf(self, to_plan: Any, udf: Any, client: Any) -> Any:
        if not isinstance(udf._func, Call):
            name = getattr(plain_function(udf._func), "__name__", "a function")
            operators.unwatched.add(f"{name}, whose DataFrame was made before the block")
        elif client not in _has_probe:
            client.add_artifacts(str(self._hooks.archive), pyfile=True, archive=False, file=False)
            _has_probe.add(client)
            if (
                client._analyze(method="spark_version").spark_version.startswith("3.")
                and "spool" not in self._hooks.current()
            ):
                operators.unwatched.add(
                    "every function, because a Connect server of Spark 3 passes no reports on"
                )
        return to_plan(udf, client)

    def _for_each(self, name: str, method: Any, frame: Any, /, f: Any) -> Any:
        """The client wraps the function in a UDF of its own, inside which it is watched as a step."""
        return method(frame, Call(watched_udf, operators.step_of(name, f), f))

    def _stopping_early(self, method: Any, /, *values: Any, **named: Any) -> Any:
        self._may_stop_early = True
        return method(*values, **named)

    def _taking_reports(self, verify: Any, client: Any, response: Any) -> Any:
        groups = getattr(response, "observed_metrics", ())
        for group in (one for one in groups if one.name == "__python_accumulator__"):
            for at in reversed(range(len(group.values))):
                with suppress(pickle.UnpicklingError, ValueError, TypeError):
                    number, reports = _PlainData(io.BytesIO(group.values[at].binary)).load()
                    if number == ACCUMULATOR_ID:
                        self._hooks.current()["reports"].extend(reports)
                        del group.values[at], group.keys[at : at + 1]
        return verify(client, response)

    def finish(self) -> None:
        """Spark drops the report of a task that it stops reading, and a client cannot see that it has."""
        if self._may_stop_early and self._sent_as and "spool" not in self._hooks.current():
            operators.unwatched.add("any task that show, take or limit cut short")

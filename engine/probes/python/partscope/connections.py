"""Counts the connections that an unchanged script opens, from Python's audit events."""

from __future__ import annotations

import socket
import sys
from time import perf_counter
from types import FrameType
from typing import Any

from . import task
from .places import place_of

# These connect from native code, which raises no audit event.
UNSEEN = ("psycopg2", "psycopg", "pyodbc", "MySQLdb", "cx_Oracle", "grpc", "confluent_kafka", "duckdb")

_is_listening = False


def _is_sparks(frame: FrameType | None) -> bool:
    while frame and frame.f_globals.get("__name__") in ("socket", "ssl"):
        frame = frame.f_back
    return frame is not None and frame.f_globals.get("__name__", "").startswith(("pyspark.", "py4j."))


def _is_retry(frame: FrameType) -> bool:
    """One connection to a host name tries its addresses in turn."""
    if frame.f_code.co_name != "create_connection":
        return False
    return bool(frame.f_locals.get("exceptions") or frame.f_locals.get("err"))


def _takes_one_record(frame: FrameType) -> bool:
    """PySpark calls the functions of map, filter, foreach and UDFs through this wrapper."""
    if frame.f_code.co_name != "wrapper" or frame.f_globals.get("__name__") != "pyspark.util":
        return False
    arguments = frame.f_locals.get("args") or (None,)
    first = arguments[0]
    return not (hasattr(first, "__next__") or type(first).__module__.startswith(("pandas", "pyarrow")))


def _place(frame: FrameType | None) -> str | None:
    while frame:
        if place := place_of(frame.f_code.co_filename, frame.f_lineno):
            return place
        frame = frame.f_back
    return None


def _hear(event: str, arguments: tuple[Any, ...]) -> None:
    if event != "sqlite3.connect" and event != "socket.connect":
        return
    probe = task.current
    if probe is None:
        return
    if event == "socket.connect":
        caller = sys._getframe(1)
        if arguments[0].type != socket.SOCK_STREAM or _is_sparks(caller) or _is_retry(caller):
            return
    probe.setups += 1
    now = perf_counter()
    # Reading the stack costs a fifth of a SQLite connection, so quick ones are taken to be like the last.
    if now >= probe.next_mark:
        probe.mark(now)
        frame: FrameType | None = sys._getframe(1)
        probe.facts["place"] = _place(frame)
        while frame and not _takes_one_record(frame):
            frame = frame.f_back
        probe.is_in_record_function = frame is not None
    probe.per_record_setups += probe.is_in_record_function


def watch(probe: task.TaskProbe) -> None:
    global _is_listening
    # A hook cannot be removed, and a worker runs many tasks.
    if not _is_listening:
        sys.addaudithook(_hear)
        _is_listening = True
    probe.hooks.append(lambda: probe.facts.update(unseen=[name for name in UNSEEN if name in sys.modules]))

"""Counts the connections that a task opens and closes, and the round trips that it makes on them."""

from __future__ import annotations

import sys
import threading
import weakref
from contextlib import suppress
from time import perf_counter
from types import FrameType
from typing import Any, Callable

from . import task
from .patching import named_like
from .sites import Tally

# Open connections are looked over when there are this many, so that the list stays short.
SWEEP_AT = 256


class Connection:
    """What the probe keeps of one connection. It never keeps the connection itself alive.

    A program may make one for each record, in a few microseconds, so the way from `opened` to `close` makes
    few calls, and uses `try` where `suppress` would read better.
    """

    __slots__ = ("among", "tally", "is_counted", "is_closed", "key", "target", "says_closed", "sent_seconds")

    def __init__(self, among: set[Connection], tally: Tally | None, is_counted: bool) -> None:
        # The open connections of the task that made it.
        self.among = among
        self.tally = tally
        self.is_counted = is_counted
        self.is_closed = False
        self.key = 0
        self.target: Callable[[], Any] | None = None
        self.says_closed: Callable[[Any], object] | None = None
        # The time spent on sending a request that has had no answer yet.
        self.sent_seconds: float | None = None

    def follow(self, target: Any, says_closed: Callable[[Any], object]) -> None:
        followed.pop(self.key, None)
        try:
            self.target = weakref.ref(target, self.close)
        except TypeError:
            # pyodbc's connection allows no weak reference, and holding it would keep it open. So its
            # closing is not counted.
            if self.tally:
                self.tally.closed = None
            self.is_closed = True
            return
        self.key, self.says_closed = id(target), says_closed
        followed[self.key] = self

    def note_write(self) -> None:
        if self.tally:
            self.tally.facts["writes"] = True

    def close(self, _: object = None) -> None:
        if self.is_closed:
            return
        self.is_closed, self.target = True, None
        followed.pop(self.key, None)
        self.among.discard(self)
        probe, tally = task.current, self.tally
        if probe is None or probe.connections is not self.among:
            return
        if tally:
            tally.closed = (tally.closed or 0) + 1
        if self.is_counted:
            probe.teardowns += 1
            probe.open_connections -= 1

    def is_open(self) -> bool:
        target = self.target and self.target()
        with suppress(Exception):
            if target is not None and self.says_closed and self.says_closed(target):
                self.close()
        return not self.is_closed


class _Thread(threading.local):
    # Set while a driver connects, since the sockets that it opens meanwhile are the same connection.
    is_connecting = False
    is_waiting = False


state = _Thread()
# The open connections, by the `id` of the driver's own object.
followed: dict[int, Connection] = {}
# What earlier tasks of this worker left open, by site.
_left_open: dict[tuple[Any, ...], list[Connection]] = {}


def _site_key(tally: Tally) -> tuple[Any, ...]:
    return tuple(tally.facts["places"]), tally.facts["call"]


def counting_probe() -> task.TaskProbe | None:
    """The running task, unless a connection opened now is of no interest to it."""
    probe = task.current
    if probe is None or state.is_connecting:
        return None
    return probe if probe.sites or not probe.holds_resource() else None


def opened(probe: task.TaskProbe, caller: FrameType, call: str, began: float) -> Connection:
    """Counts a connection that has just been made."""
    ended, tally, among = perf_counter(), None, probe.connections
    probe.traffic += 1
    if probe.sites and probe.setting_up is None:
        tally = probe.sites.at(caller, "setup", call)
        if tally.calls == 0:
            earlier = _left_open.get(_site_key(tally), [])
            tally.facts.update(connection=True, earlierStillOpen=any(one.is_open() for one in earlier))
            tally.closed = 0
        tally.count(began)
        tally.add_time(ended - began, ended)
    connection = Connection(among, tally, not probe.holds_resource())
    if connection.is_counted:
        probe.setups += 1
        probe.open_connections += 1
        probe.setup_seconds += ended - began
        if began >= probe.next_mark:
            probe.mark(began)
    if probe.setting_up is not None:
        probe.setting_up.append(connection)
    elif len(among) >= probe.sweep_at:
        among.difference_update([one for one in list(among) if not one.is_open()])
        probe.sweep_at = max(SWEEP_AT, 2 * len(among))
    among.add(connection)
    return connection


def finish(probe: task.TaskProbe) -> None:
    left: dict[tuple[Any, ...], list[Connection]] = {}
    for connection in list(probe.connections):
        if connection.is_open() and connection.tally:
            left.setdefault(_site_key(connection.tally), []).append(connection)
    _left_open.update({key: some[:SWEEP_AT] for key, some in left.items()})


def _says_closed(connection: Any) -> object:
    return connection.closed


def connecting(call: str, connect: Callable[..., Any], is_initialiser: bool = False) -> Callable[..., Any]:
    """`connect`, counted. The connection is what it returns, or else the object that it initialises."""

    def counted(*values: Any, **named: Any) -> Any:
        probe = counting_probe()
        if probe is None:
            return connect(*values, **named)
        began, state.is_connecting = perf_counter(), True
        try:
            made = connect(*values, **named)
        finally:
            state.is_connecting = False
        opened(probe, sys._getframe(1), call, began).follow(
            values[0] if is_initialiser else made, _says_closed
        )
        return made

    return named_like(connect, counted)


def noting_close(close: Callable[..., Any]) -> Callable[..., Any]:
    def noted(target: Any, *values: Any, **named: Any) -> Any:
        result = close(target, *values, **named)
        if connection := followed.get(id(target)):
            connection.close()
        return result

    return named_like(close, noted)


def round_trip(
    call: str, method: Callable[..., Any], writes: Callable[..., object] | None = None
) -> Callable[..., Any]:
    """`method`, counted as one round trip.

    `writes` is given its arguments, and says whether it changes data.
    """

    def counted(*values: Any, **named: Any) -> Any:
        probe = task.current
        if probe is None or not probe.follows_calls or state.is_waiting or state.is_connecting:
            return method(*values, **named)
        assert probe.sites
        tally = probe.sites.at(sys._getframe(1), "round-trip", call)
        if writes and tally.calls < 4 and writes(*values):
            tally.facts["writes"] = True
        probe.traffic += 1
        began, state.is_waiting = perf_counter(), True
        tally.count(began)
        try:
            return method(*values, **named)
        finally:
            state.is_waiting = False
            tally.time(began)

    return named_like(method, counted)

"""Counts the connections that a task opens and closes, and the round trips that it makes on them."""

from __future__ import annotations

import sys
import threading
import weakref
from contextlib import suppress
from time import perf_counter
from typing import Any, Callable

from . import task
from .patching import named_like
from .sites import Tally

# Open connections are looked over when there are this many, so that the list stays short.
SWEEP_AT = 256


class Connection:
    """What the probe keeps of one connection. It never keeps the connection itself alive."""

    __slots__ = (
        "probe",
        "tally",
        "is_counted",
        "is_closed",
        "target",
        "says_closed",
        "was_sent",
        "sending_seconds",
    )

    def __init__(self, probe: task.TaskProbe, tally: Tally | None, is_counted: bool) -> None:
        self.probe = weakref.ref(probe)
        self.tally = tally
        self.is_counted = is_counted
        self.is_closed = self.was_sent = False
        self.sending_seconds = 0.0
        self.target: Callable[[], Any] | None = None
        self.says_closed: Callable[[Any], object] | None = None

    def follow(self, target: Any, says_closed: Callable[[Any], object] | None = None) -> None:
        self.says_closed = says_closed
        # Without a weak reference, only an explicit close is seen.
        with suppress(TypeError):
            self.target = weakref.ref(target, lambda _: self.close())

    def note_write(self) -> None:
        if self.tally:
            self.tally.facts["writes"] = True

    def close(self) -> None:
        probe = self.probe()
        if self.is_closed:
            return
        self.is_closed, self.target = True, None
        if probe is not task.current or probe is None:
            return
        if self.tally:
            self.tally.closed = (self.tally.closed or 0) + 1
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
# What earlier tasks of this worker left open, by site.
_left_open: dict[tuple[Any, ...], list[Connection]] = {}


def _site_key(tally: Tally) -> tuple[Any, ...]:
    return tuple(tally.facts["places"]), tally.facts["call"]


def counting_probe() -> task.TaskProbe | None:
    """The running task, unless a connection opened now is of no interest to it."""
    probe = task.current
    if probe is None or state.is_connecting:
        return None
    return probe if probe.sites or not probe.holds_resource else None


def opened(probe: task.TaskProbe, call: str, began: float) -> Connection:
    """Counts a connection that has just been made."""
    tally = None
    probe.traffic += 1
    if probe.sites and probe.setting_up is None:
        tally = probe.sites.at(sys._getframe(1), "setup", call)
        if tally.calls == 0:
            earlier = _left_open.get(_site_key(tally), [])
            tally.facts.update(connection=True, earlierStillOpen=any(one.is_open() for one in earlier))
            tally.closed = 0
        tally.count(began)
        tally.time(began)
    connection = Connection(probe, tally, not probe.holds_resource)
    if connection.is_counted:
        probe.setups += 1
        probe.open_connections += 1
        probe.setup_seconds += perf_counter() - began
        if began >= probe.next_mark:
            probe.mark(began)
    if probe.setting_up is not None:
        probe.setting_up.append(connection)
    elif len(probe.connections) >= probe.sweep_at:
        probe.connections[:] = [one for one in probe.connections if one.is_open()]
        probe.sweep_at = max(SWEEP_AT, 2 * len(probe.connections))
    probe.connections.append(connection)
    return connection


def finish(probe: task.TaskProbe) -> None:
    left: dict[tuple[Any, ...], list[Connection]] = {}
    for connection in probe.connections:
        if connection.is_open() and connection.tally:
            left.setdefault(_site_key(connection.tally), []).append(connection)
    _left_open.update({key: some[:SWEEP_AT] for key, some in left.items()})


def connecting(
    call: str, connect: Callable[..., Any], follow: Callable[[Connection, Any, tuple[Any, ...]], None]
) -> Callable[..., Any]:
    """`connect`, counted. `follow` is given the count, what `connect` returned, and its arguments."""

    def counted(*values: Any, **named: Any) -> Any:
        probe = counting_probe()
        if probe is None:
            return connect(*values, **named)
        began, state.is_connecting = perf_counter(), True
        try:
            made = connect(*values, **named)
        finally:
            state.is_connecting = False
        follow(opened(probe, call, began), made, values)
        return made

    return named_like(connect, counted)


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

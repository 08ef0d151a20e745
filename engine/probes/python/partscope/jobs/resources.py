"""Follows each resource of a job's inspection pass: where it was set up, whether it was closed, and
whether it was used afterwards.
"""

from __future__ import annotations

import functools
import re
import sys
from contextlib import suppress
from time import perf_counter
from typing import Any, Callable

from ..connections import Connection
from ..places import place_of
from ..sites import Tally
from ..task import TaskProbe

CLOSING = ("close", "disconnect", "shutdown", "dispose", "release", "quit", "terminate", "stop")
# Asking a closed resource about itself, or closing it again, is no use of it.
HARMLESS = re.compile(rf"_|is_|(get_)?(name|stats|status|state)$|({'|'.join(CLOSING)})$")
# Holding or changing many would be measured as the job's memory, and a job that does it wrong does so from
# the start.
MAX_FOLLOWED = 64


class _Entry:
    def __init__(self, resource: Any, tally: Tally, connections: list[Connection]) -> None:
        self.resource = resource
        self.tally = tally
        self.connections = connections

    def says_closed(self) -> bool:
        if self.connections:
            return not any(connection.is_open() for connection in self.connections)
        with suppress(Exception):
            return (
                getattr(self.resource, "closed", None) in (True, 1)
                or getattr(self.resource, "open", None) is False
            )
        return False


@functools.lru_cache(maxsize=None)
def _closed_kind(base: Any) -> Any:
    """A class like `base` whose methods report being fetched by the user's code."""

    def get(resource: Any, name: str) -> Any:
        value = base.__getattribute__(resource, name)
        caller = sys._getframe(1)
        place = place_of(caller.f_code.co_filename, caller.f_lineno)
        ledger = Ledger.current
        is_own = caller.f_locals.get("self") is resource
        if (
            place
            and ledger
            and not ledger.is_busy
            and callable(value)
            and not is_own
            and not HARMLESS.match(name)
        ):
            ledger.probe.misuse("used-after-close", place)
        return value

    return type(base)(
        base.__name__, (base,), {"__slots__": (), "__getattribute__": get, "__module__": base.__module__}
    )


class Ledger:
    current: Ledger | None = None

    def __init__(self, probe: TaskProbe, has_teardown: bool) -> None:
        self.probe = probe
        self.is_busy = False
        self._has_teardown = has_teardown
        self._open: list[_Entry] = []
        # The latest site that made more resources than are followed.
        self._overflow: Tally | None = None
        self._trapped: list[tuple[Any, Any]] = []
        Ledger.current = self
        probe.at_end.append(self._finish)

    def set_up(self, call: Callable[[], Any], is_shared: bool) -> Any:
        assert self.probe.sites
        tally, began = self.probe.sites.at(sys._getframe(1), "setup", "setup"), perf_counter()
        tally.count(began)
        connections: list[Connection] = []
        self.probe.setting_up, self.is_busy = connections, True
        try:
            resource = call()
        finally:
            self.probe.setting_up, self.is_busy = None, False
            tally.time(began)
        if connections:
            tally.facts["connection"] = True
        # A pool gives a resource out again after its teardown.
        self._untrap(resource)
        if self._has_teardown and not is_shared:
            tally.closed = tally.closed or 0
            if len(self._open) == MAX_FOLLOWED:
                self._sweep()
            if len(self._open) < MAX_FOLLOWED:
                self._open.append(entry := _Entry(resource, tally, connections))
                self._hear_own_closing(entry)
            else:
                self._overflow = tally
        return resource

    def _hear_own_closing(self, entry: _Entry) -> None:
        def heard(close: Callable[..., Any]) -> Callable[..., Any]:
            def closing(*values: Any, **named: Any) -> Any:
                result = close(*values, **named)
                if not self.is_busy and entry in self._open:
                    self._close(entry)
                    self._trap(entry.resource)
                return result

            return closing

        for name in CLOSING:
            with suppress(Exception):
                if callable(getattr(type(entry.resource), name, None)) and name not in vars(entry.resource):
                    vars(entry.resource)[name] = heard(getattr(entry.resource, name))

    def _close(self, entry: _Entry) -> None:
        self._open.remove(entry)
        entry.tally.closed = (entry.tally.closed or 0) + 1
        self._unhear(entry)

    @staticmethod
    def _unhear(entry: _Entry) -> None:
        members = getattr(entry.resource, "__dict__", {})
        for name in CLOSING:
            if getattr(members.get(name), "__module__", None) == __name__:
                del members[name]

    def tear_down(self, resource: Any, call: Callable[[], Any]) -> None:
        entry = next((one for one in self._open[::-1] if one.resource is resource), None)
        if entry:
            self._close(entry)
        elif self._overflow and self._overflow.closed is not None:
            self._overflow.closed += 1
        self.is_busy = True
        try:
            call()
        finally:
            self.is_busy = False
        if not any(one.resource is resource for one in self._open):
            self._trap(resource)

    def _trap(self, resource: Any) -> None:
        """A native object cannot change its class. Those raise an error of their own when they are closed."""
        if len(self._trapped) < MAX_FOLLOWED and not any(one is resource for one, _ in self._trapped):
            with suppress(Exception):
                base: Any = type(resource)
                resource.__class__ = _closed_kind(base)
                self._trapped.append((resource, base))

    def _untrap(self, resource: Any) -> None:
        for one, base in self._trapped:
            if one is resource:
                one.__class__ = base

    def _sweep(self) -> None:
        for entry in [one for one in self._open if one.says_closed()]:
            self._close(entry)

    def _finish(self) -> None:
        self._sweep()
        for entry in self._open:
            self._unhear(entry)
        for resource, base in self._trapped:
            resource.__class__ = base
        self._open, self._trapped, Ledger.current = [], [], None

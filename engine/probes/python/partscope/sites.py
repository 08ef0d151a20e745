"""Counts one task's calls by the line of the user's code that made them."""

from __future__ import annotations

import threading
from time import perf_counter
from types import CodeType, FrameType
from typing import Any

from .places import place_of, user_files
from .steps import RunningStep

MAX_POSITIONS = 64
# Longer than a round trip within one machine takes.
SLOW_SECONDS = 0.001
MAIN_THREAD = threading.main_thread().ident


class Tally:
    def __init__(self, kind: str, call: str, places: list[str], step: RunningStep | None) -> None:
        self.step = step
        self.facts: dict[str, Any] = {"kind": kind, "call": call, "places": places}
        self.calls = self.slow_calls = 0
        self.closed: int | None = None
        self.seconds = 0.0
        self.began = self.ended = 0.0
        self._positions: list[int] = []
        self._stride = 1

    def count(self, began: float) -> None:
        if self.calls % self._stride == 0:
            self.began = self.began or began
            self._positions.append(self.step.position() if self.step else 0)
            if len(self._positions) > MAX_POSITIONS:
                self._positions, self._stride = self._positions[::2], self._stride * 2
        self.calls += 1

    def time(self, began: float) -> None:
        now = perf_counter()
        self.add_time(now - began, now)

    def add_time(self, seconds: float, ended: float) -> None:
        self.ended = ended
        self.seconds += seconds
        self.slow_calls += seconds >= SLOW_SECONDS

    def report(self) -> dict[str, Any]:
        step = self.step
        return {
            **self.facts,
            "calls": self.calls,
            "slowCalls": self.slow_calls,
            "closed": self.closed,
            "ms": self.seconds * 1000,
            "taskMs": max(self.seconds, self.ended - self.began) * 1000,
            "positions": self._positions,
            "records": step.position() if step else 0,
            "batches": step and step.calls or None,
            "inRecordFunction": bool(step and not step.takes_partition),
            "api": step and step.step.api,
            "step": step and step.step.number,
        }


class Sites:
    def __init__(self, steps: list[RunningStep], step_by_code: dict[CodeType, RunningStep]) -> None:
        self.tallies: dict[tuple[Any, ...], Tally] = {}
        self._steps = steps
        self._step_by_code = step_by_code
        # Calls straight from a step's function, by instruction. Holding the code keeps its `id` unique.
        self._direct: dict[tuple[int, int, str], tuple[Tally, CodeType]] = {}

    def at(self, caller: FrameType, kind: str, call: str) -> Tally:
        """The tally of the user's lines on this stack, as far out as the function of a step."""
        instruction = id(caller.f_code), caller.f_lasti, call
        if direct := self._direct.get(instruction):
            return direct[0]
        key: list[Any] = [kind, call]
        frame: FrameType | None = caller
        step = entry = None
        while frame:
            code = frame.f_code
            if user_files[code.co_filename]:
                key += code.co_filename, frame.f_lineno
                step = self._step_by_code.get(code)
                if step:
                    break
            elif len(key) == 2:
                entry = frame
            frame = frame.f_back
        tally = self.tallies.get(found := tuple(key))
        if tally is None:
            tally = self.tallies[found] = self._new(key, step, entry)
        if frame is caller:
            self._direct[instruction] = tally, caller.f_code
        return tally

    def _new(self, key: list[Any], step: RunningStep | None, entry: FrameType | None) -> Tally:
        places = [place_of(path, line) or "" for path, line in zip(key[2::2], key[3::2])]
        # A helper's generator or a thread runs with its step's function no longer on the stack.
        step = step or next((one for one in self._steps[::-1] if one.takes_partition), None)
        tally = Tally(key[0], key[1], places, step or next(iter(self._steps[-1:]), None))
        package = entry.f_globals.get("__name__", "").split(".")[0] if entry else __package__
        if entry and places and package != __package__:
            tally.facts.update(library=package, callee=entry.f_code.co_name)
        if threading.get_ident() != MAIN_THREAD:
            tally.facts["concurrent"] = True
        return tally

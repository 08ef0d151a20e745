"""Finds costly calls that a task makes again and again with the same arguments, such as loading a model."""

from __future__ import annotations

import ast
import functools
import inspect
import io
import linecache
import re
import sys
import threading
import zlib
from contextlib import suppress
from time import perf_counter
from types import CodeType, FunctionType
from typing import Any

from . import task
from .digests import NAMED, SCALARS, SPELLED, digest
from .instrument import Switch, observed_code
from .places import user_files
from .sites import MAIN_THREAD, Tally
from .steps import RunningStep, codes_in, plain_function
from .syntax import dotted, names_in

# A call is left alone once it has been quicker than this a few times.
COSTLY_SECONDS = 0.0001
QUICK_CALLS = 3
# One line may serve a few closures, each with its own model.
MAX_ARGUMENT_SETS = 4
# A call that is made only once is listed if it takes this long.
COSTLY_ONCE_SECONDS = 0.001
# Any other method of an object that lives on may well depend on that object's state, as `fetchone` does.
MAKES_SOMETHING = re.compile(r"^(client|resource)$|load|creat|build|compil|^from_|^make", re.IGNORECASE)
# These compile the user's bytecode, and would not understand the probe's.
READS_BYTECODE = re.compile(r"\b(numba|torch\.jit|torch\.compile|tf\.function)\b")

_observers: list[CallObserver] = []
_observed: dict[tuple[Any, ...], CodeType | None] = {}
_is_observed: set[int] = set()
sources: dict[str, str] = {}
# The observed calls that are under way, the outermost first.
_open: list[CallObserver] = []


class CallObserver:
    """One call in the user's text. It switches itself off as soon as it knows that the call is no setup."""

    def __init__(self, node: ast.Call, from_record: set[str], switch: Switch) -> None:
        self.call = dotted(node.func)
        self.switch = switch
        arguments = [*enumerate(node.args), *((one.arg, one.value) for one in node.keywords)]
        self.record_arguments = [key for key, value in arguments if names_in(value) & from_record]
        self.has_record_callee = bool(names_in(node.func) & from_record)
        self.is_spread = any(key is None or isinstance(value, ast.Starred) for key, value in arguments)
        self.reset()
        _observers.append(self)

    def __reduce__(self) -> tuple[Any, ...]:
        return int, ()

    def reset(self) -> None:
        self.is_on = self.switch.is_on = True
        self.may_be_setup = bool(self.call) and not (self.record_arguments or self.has_record_callee)
        self.tallies: set[Tally] = set()
        self.callers: set[CallObserver] = set()
        self.seen = self.quick = self.traffic = 0
        self.results: dict[tuple[Any, ...], Any] = {}
        self.parts: list[Any] | None = None
        self.began = 0.0
        self.library: str | None = None
        self.makes_instance = False

    def switch_off(self) -> None:
        self.is_on = False
        self.switch.is_on = any(one.is_on for one in self.switch.observers)

    def rule_out(self) -> None:
        self.may_be_setup = False
        for tally in self.tallies:
            tally.calls = 0

    def begin(self, callee: Any) -> Any:
        probe = task.current
        if not self.is_on or probe is None:
            self.switch_off()
            return callee
        self.seen += 1
        with suppress(Exception):
            self._follow(callee)
            if self.may_be_setup and threading.get_ident() == MAIN_THREAD:
                self._begin_timing(callee, probe)
        if not self.may_be_setup and self.seen > QUICK_CALLS:
            self.switch_off()
        self.began = perf_counter()
        return callee

    def _follow(self, callee: Any) -> None:
        function = (
            inspect.getattr_static(callee, "__init__", None)
            if isinstance(callee, type)
            else plain_function(callee)
        )
        if isinstance(function, FunctionType) and user_files[function.__code__.co_filename]:
            names = _parameters(function.__code__)
            passed = names[0 if isinstance(callee, FunctionType) else 1 :]
            keys = self.record_arguments
            if keys and (self.is_spread or isinstance(callee, functools.partial)):
                observe(function, names)
            else:
                from_record = [
                    key if isinstance(key, str) else passed[min(key or 0, len(passed) - 1)] for key in keys
                ]
                observe(function, from_record + (names[:1] if self.has_record_callee else []))

    def _begin_timing(self, callee: Any, probe: task.TaskProbe) -> None:
        owner = getattr(callee, "__self__", None) if inspect.isroutine(callee) else callee
        is_stateless = isinstance(owner, (*SCALARS, *SPELLED, *NAMED, io.IOBase, functools.partial))
        if not is_stateless and not MAKES_SOMETHING.search(self.call.rpartition(".")[2]):
            return self.rule_out()
        self.parts = [digest(owner) if is_stateless and not isinstance(owner, functools.partial) else None]
        self.makes_instance = isinstance(callee, type)
        self.library = str(getattr(callee, "__module__", None) or "").partition(".")[0].strip("_") or None
        self.traffic = probe.traffic
        # A call that raised has never ended.
        del _open[_open.index(self) if self in _open else len(_open) :]
        _open.append(self)

    def argument(self, value: Any) -> Any:
        if self.is_on:
            with suppress(Exception):
                if isinstance(value, (FunctionType, functools.partial)) or inspect.ismethod(value):
                    observe_callback(value)
                if self.parts is not None:
                    self.parts.append(object())
                    self.parts[-1] = digest(value)
            self.began = perf_counter()
        return value

    def end(self, result: Any) -> Any:
        probe = task.current
        if self.parts is None or probe is None or threading.get_ident() != MAIN_THREAD:
            return result
        seconds, parts, self.parts = perf_counter() - self.began, self.parts, None
        with suppress(Exception):
            del _open[_open.index(self) :]
            self._judge(probe, seconds, parts, result)
        return result

    def _judge(self, probe: task.TaskProbe, seconds: float, parts: list[Any], result: Any) -> None:
        self.quick += seconds < COSTLY_SECONDS
        # A call that gives nothing, such as `sleep`, is made for its effect. Connections are counted by
        # themselves.
        if (
            result is None
            or probe.traffic != self.traffic
            or (self.quick >= QUICK_CALLS and 2 * self.quick > self.seen)
        ):
            return self.rule_out()
        made = digest(result, is_result=True)
        if self.results.setdefault(tuple(parts), made) != made or len(self.results) > MAX_ARGUMENT_SETS:
            return self.rule_out()
        assert probe.sites
        tally = probe.sites.at(sys._getframe(1), "setup", self.call)
        tally.facts.update(library=self.library, arguments=zlib.crc32(repr(parts).encode()))
        tally.count(self.began)
        tally.add_time(seconds, perf_counter())
        self.tallies.add(tally)
        self.callers.update(_open[-1:])

    @property
    def seconds(self) -> float:
        return sum(tally.seconds for tally in self.tallies if tally.calls)


def _parameters(code: CodeType) -> list[str]:
    extra = bool(code.co_flags & inspect.CO_VARARGS) + bool(code.co_flags & inspect.CO_VARKEYWORDS)
    return list(code.co_varnames[: code.co_argcount + code.co_kwonlyargcount + extra])


@functools.lru_cache(maxsize=64)
def _tree(text: str) -> ast.AST:
    return ast.parse("" if READS_BYTECODE.search(text) else text)


def text_of(path: str, members: dict[str, Any] | None = None) -> str:
    return sources.get(path) or "".join(linecache.getlines(path, members))


def observe(function: FunctionType, record_parameters: list[str]) -> None:
    code = function.__code__
    if id(code) in _is_observed or not user_files[code.co_filename]:
        return
    key = code, code.co_filename, frozenset(record_parameters)
    if key not in _observed:
        _observed[key] = None
        tree = _tree(text_of(code.co_filename, function.__globals__))
        _observed[key] = observed_code(code, tree, key[2], CallObserver)
    observed = _observed[key]
    probe = task.current
    if observed and probe:
        _is_observed.update(map(id, codes_in(observed)))
        function.__code__ = observed
        if running := probe.step_by_code.get(code):
            probe.step_by_code.update(dict.fromkeys(codes_in(observed), running))


def observe_callback(callback: Any, skipped: int = 0) -> None:
    """For a function that other code calls with records, in all the parameters that are not bound already."""
    function = plain_function(callback)
    if function is not None:
        unbound = [one for one in inspect.signature(callback).parameters.values()][skipped:]
        observe(function, [one.name for one in unbound if one.default is one.empty or one is unbound[0]])


def observe_step(running: RunningStep) -> None:
    sources.update(running.step.sources)
    with suppress(Exception):
        observe_callback(running.step.function, skipped=running.step.api == "mapPartitionsWithIndex")


def begin_task() -> None:
    _open.clear()
    for observer in _observers:
        observer.reset()


def end_task() -> None:
    """Keeps one site for each setup: the innermost call, unless that is part of making an object."""
    setups = [one for one in _observers if one.seconds]
    for observer in setups:
        if observer.seen > 1 and observer.seen < QUICK_CALLS * (len(observer.results) - 1) + len(
            observer.results
        ):
            observer.rule_out()
        if observer.quick * 2 > observer.seen or (
            observer.seen == 1 and observer.seconds < COSTLY_ONCE_SECONDS
        ):
            observer.rule_out()
    dropped = []
    for outer in (one for one in setups if one.may_be_setup):
        inner = [one for one in setups if one.may_be_setup and outer in one.callers]
        is_inner_the_cost = (
            not outer.makes_instance and 2 * sum(one.seconds for one in inner) >= outer.seconds
        )
        dropped += [outer] if is_inner_the_cost else inner
    for observer in dropped:
        observer.rule_out()
    for observer in _observers:
        observer.switch_off()

"""Samples the stack of a task's Python worker, to tell which of the user's lines its time goes to."""

from __future__ import annotations

import inspect
import signal
import sys
import threading
from contextlib import suppress
from time import perf_counter
from types import CodeType, FrameType
from typing import Any, Callable

from .patching import named_like
from .places import is_probe, place_of, user_files
from .steps import RunningStep
from .task import TaskProbe

INTERVAL_SECONDS = 0.007
# Of a call into a library, only this many frames are kept.
LIBRARY_FRAMES = 6
USER_FRAMES = 40
MAX_STACKS = 1000
MAIN_THREAD = threading.main_thread().ident or 0

_running: Sampler | None = None
_is_alarm_the_users = not hasattr(signal, "setitimer")
_set_timer: Any = None


def _gives_input(frame: FrameType) -> bool:
    """Whether the user's line is only waiting here for its next record."""
    code, module = frame.f_code, frame.f_globals.get("__name__", "")
    if not module.startswith(("pyspark.", f"{__package__}.task", f"{__package__}.watched")):
        return False
    return bool(code.co_flags & inspect.CO_GENERATOR) or code.co_name in ("wrapper", "<lambda>", "mapper")


class Sampler:
    """
    A timer's signal interrupts the main thread, where the user's code runs. Each sample stands for the time
    since the one before, so a long call into native code is counted in full. Where there is no such signal,
    or the user's code wants it, a thread takes the samples.
    """

    def __init__(self, probe: TaskProbe) -> None:
        self._step_by_code = probe.step_by_code
        self._seconds: dict[tuple[Any, ...], float] = {}
        self._modules: dict[CodeType, str] = {}
        self._latest = perf_counter()
        self._stopped = threading.Event()
        self._thread: threading.Thread | None = None

    def start(self) -> None:
        global _running
        _running, self._latest = self, perf_counter()
        if threading.get_ident() == MAIN_THREAD and _claim_alarm():
            _set_timer(signal.ITIMER_REAL, INTERVAL_SECONDS / 4, INTERVAL_SECONDS)
        else:
            self.use_thread()

    def use_thread(self) -> None:
        def sample_until_stopped() -> None:
            while not self._stopped.wait(INTERVAL_SECONDS):
                self.sample(sys._current_frames().get(MAIN_THREAD))

        self._thread = threading.Thread(target=sample_until_stopped, daemon=True)
        self._thread.start()

    def _stack(self, frame: FrameType | None) -> tuple[list[Any], RunningStep | None]:
        """The innermost first.

        It ends at the function of a step, since later steps only pull records through it.
        """
        stack: list[Any] = []
        library: list[FrameType] = []
        step = None
        while frame:
            code = frame.f_code
            if user_files[code.co_filename]:
                own = self._step_by_code.get(code)
                if step and own is not step:
                    break
                if library and _gives_input(library[-1]):
                    return stack, step
                if not stack:
                    stack += self._library_codes(library)
                stack.append((code, frame.f_lineno or code.co_firstlineno))
                library, step = [], step or own
            else:
                library.append(frame)
            frame = frame.f_back
        return stack, step

    def _library_codes(self, frames: list[FrameType]) -> list[CodeType]:
        kept = [frame for frame in frames if not is_probe(frame.f_code.co_filename)][-LIBRARY_FRAMES:]
        for frame in kept:
            self._modules.setdefault(frame.f_code, frame.f_globals.get("__name__", ""))
        return [frame.f_code for frame in kept]

    def sample(self, frame: FrameType | None) -> None:
        now = perf_counter()
        seconds, self._latest = now - self._latest, now
        stack, step = self._stack(frame)
        if step:
            step.sampled_seconds += seconds
        key = tuple(stack[-USER_FRAMES:])
        if len(self._seconds) >= MAX_STACKS and key not in self._seconds:
            key = key[-1:]
        self._seconds[key] = self._seconds.get(key, 0) + seconds

    def _frame(self, entry: Any) -> dict[str, Any]:
        if isinstance(entry, tuple):
            return {"name": entry[0].co_name, "place": place_of(entry[0].co_filename, entry[1])}
        return {"name": f"{self._modules[entry]}.{entry.co_name}"}

    def paths(self) -> set[str]:
        """Of the user's files that were seen."""
        return {entry[0].co_filename for key in self._seconds for entry in key if isinstance(entry, tuple)}

    def stop(self) -> list[dict[str, Any]]:
        """Each stack, the outermost frame first. The empty one is the time outside the user's code."""
        global _running
        was_running, _running = _running is self, None
        self._stopped.set()
        if self._thread:
            self._thread.join()
        elif was_running:
            _set_timer(signal.ITIMER_REAL, 0)
        return [
            {"frames": [self._frame(entry) for entry in key[::-1]], "ms": seconds * 1000}
            for key, seconds in list(self._seconds.items())
        ]


def _on_alarm(_: int, frame: FrameType | None) -> None:
    # Whatever a signal's handler raises is raised in the user's code.
    with suppress(Exception):
        if _running:
            _running.sample(frame)


def _claim_alarm() -> bool:
    """Whether the signal is the sampler's.

    It is given up for good as soon as other code shows that it wants it.
    """
    global _set_timer, _is_alarm_the_users
    if _set_timer or _is_alarm_the_users:
        return not _is_alarm_the_users
    if signal.getsignal(signal.SIGALRM) != signal.SIG_DFL:
        _is_alarm_the_users = True
        return False
    native: Any = sys.modules["_signal"]
    _set_timer, set_handler = native.setitimer, native.signal
    set_handler(int(signal.SIGALRM), _on_alarm)
    signal.siginterrupt(signal.SIGALRM, False)

    def giving_way(function: Callable[..., Any], means_alarm: int | None) -> Callable[..., Any]:
        def call(first: Any, *rest: Any) -> Any:
            global _is_alarm_the_users
            if not _is_alarm_the_users and means_alarm in (None, first):
                _is_alarm_the_users = True
                _set_timer(signal.ITIMER_REAL, 0)
                with suppress(ValueError):
                    set_handler(int(signal.SIGALRM), native.SIG_DFL)
                if _running and not _running._thread:
                    _running.use_thread()
            return function(first, *rest)

        return named_like(function, call)

    native.signal = giving_way(set_handler, signal.SIGALRM)
    for name, means_alarm in (("alarm", None), ("setitimer", signal.ITIMER_REAL)):
        setattr(native, name, giving_way(getattr(native, name), means_alarm))
        setattr(signal, name, getattr(native, name))
    return True

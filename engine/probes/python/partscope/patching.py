"""Replaces members of PySpark and of other libraries, in a way that can be undone and that
tracebacks do not show.
"""

from __future__ import annotations

import functools
from contextlib import suppress
from types import TracebackType
from typing import Any, Callable

from .places import is_probe

_ABSENT = object()
_originals: list[tuple[Any, str, Any]] = []


class _Unseen:
    """Takes the probe's frames out of the traceback of an exception that passes through it."""

    def __enter__(self) -> None:
        pass

    def __exit__(self, _: Any, error: BaseException | None, trace: TracebackType | None) -> None:
        while trace and is_probe(trace.tb_frame.f_code.co_filename):
            trace = trace.tb_next
        if error and trace:
            error.__traceback__ = trace


def named_like(original: Any, wrapper: Callable[..., Any]) -> Callable[..., Any]:
    for name in ("__module__", "__name__", "__qualname__", "__doc__"):
        with suppress(AttributeError, TypeError):
            setattr(wrapper, name, getattr(original, name))
    wrapper.__wrapped__ = original  # type: ignore[attr-defined]
    return wrapper


def replace(owner: Any, name: str, member: Any) -> None:
    _originals.append((owner, name, vars(owner).get(name, _ABSENT)))
    setattr(owner, name, member)


def wrap(owner: Any, name: str, around: Callable[..., Any]) -> None:
    """From now on `around` is called, with the original and then the caller's arguments."""
    original = getattr(owner, name)

    @functools.wraps(original)
    def wrapped(*values: Any, **named: Any) -> Any:
        with _Unseen():
            return around(original, *values, **named)

    replace(owner, name, wrapped)


def undo_all() -> None:
    while _originals:
        owner, name, original = _originals.pop()
        if original is _ABSENT:
            delattr(owner, name)
        else:
            setattr(owner, name, original)

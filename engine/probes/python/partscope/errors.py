"""Finds the user's own line in an exception, which Spark wraps in a page of Java."""

from __future__ import annotations

import base64
import json
import re
import traceback
from types import FrameType
from typing import TYPE_CHECKING, Any, Iterator

from .places import place_of
from .records import to_sample

if TYPE_CHECKING:
    from .steps import RunningStep
    from .task import TaskProbe

MARKER = "partscope-failure:"
FRAME = re.compile(r'^\s*File "(.+)", line (\d+)', re.MULTILINE)
LONGEST_MESSAGE = 2000
STOPPED = (
    "next() found nothing left to give, and raised StopIteration. Pass it a default, as in next(items, None)."
)


class BadInput(Exception):
    """The user can mend this, and the message says how."""


class ExplainedError(Exception):
    """A mistake in the user's code, in plain words and with its line."""

    def __init__(self, message: str, place: str | None) -> None:
        super().__init__(message)
        self.place = place


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_MESSAGE else text[:LONGEST_MESSAGE] + "…"


def _place(traceback_text: str) -> str | None:
    places = (place_of(path, line) for path, line in reversed(FRAME.findall(traceback_text)))
    return next(filter(None, places), None)


def _as_raised_here(error: BaseException) -> dict[str, Any]:
    if isinstance(error, ExplainedError):
        return {"message": str(error), "place": error.place}
    stop = error.__cause__ or error.__context__
    if isinstance(stop, StopIteration) and isinstance(error, RuntimeError):
        return {"message": STOPPED, "place": _place("".join(traceback.format_tb(stop.__traceback__)))}
    frames = "".join(traceback.format_tb(error.__traceback__))
    if isinstance(error, SyntaxError):
        return {
            "message": error.msg,
            "place": _place(f'{frames}File "{error.filename}", line {error.lineno}'),
        }
    java = getattr(error, "java_exception", None)
    if java is not None:
        message = str(java.toString()).split("\n")[0]
    else:
        # Spark's own exceptions go on with a query plan or a Java stack.
        text = re.split(r";\n|\n+JVM stacktrace:|\n\tat ", str(error))[0].strip()
        message = type(error).__name__ + (text and f": {text}")
    return {"message": _cut(message), "place": _place(frames)}


def _as_raised_in_worker(text: str) -> dict[str, Any] | None:
    in_python = text.split("\n\tat ")[0]
    frames = list(FRAME.finditer(in_python))
    if not frames:
        return None
    rest = in_python[frames[-1].end() :]
    raised = re.split(r"\n(?=\S)", rest, maxsplit=1)[-1]
    message = re.split(r"\n ?(?:JVM stacktrace|SQLSTATE):", raised)[0].strip()
    return {"message": _cut(message), "place": _place(in_python)}


def _frames(error: BaseException | None) -> Iterator[FrameType]:
    for _ in range(5):
        if error is not None:
            yield from (frame for frame, _ in traceback.walk_tb(error.__traceback__))
            error = error.__cause__ or error.__context__


def _is_in(error: Exception, running: RunningStep, probe: TaskProbe) -> bool:
    steps = [step for frame in _frames(error) if (step := probe.step_by_code.get(frame.f_code))]
    return bool(steps) and steps[-1] is running


def _was_argument(error: Exception, record: Any) -> bool:
    """Whether the function that failed was one for each record, and had been given this very record."""
    calls = (frame.f_locals.get("args") for frame in _frames(error) if frame.f_code.co_name == "wrapper")
    return any(isinstance(values, tuple) and len(values) == 1 and values[0] is record for values in calls)


def failure_in_task(error: Exception, probe: TaskProbe) -> Exception:
    """Only an exception's text leaves a failed task, so all that is known goes into it."""
    if MARKER in str(error):
        return error
    facts = {**_as_raised_here(error), "partition": probe.partition, "printed": "".join(probe.printed.parts)}
    facts["emptyPartition"] = any(
        running.input and running.input.ended and running.input.items == 0 and _is_in(error, running, probe)
        for running in probe.steps
    )
    facts["misuses"] = [{"kind": kind, "place": place} for kind, place in probe.misuses]
    if probe.first_row is not None:
        for record in probe.input.latest_record():
            facts["isArgument"] = _was_argument(error, record)
            facts["recordIndex"] = probe.first_row + probe.input.records_read - 1
            try:
                facts["record"] = to_sample(record)
            except Exception:
                pass  # The job's own error is the one to report.
    return RuntimeError(MARKER + base64.b64encode(json.dumps(facts).encode()).decode())


def describe(error: BaseException) -> dict[str, Any]:
    if isinstance(error, BadInput):
        return {"message": str(error), "known": True}
    text = str(error)
    marked = re.search(MARKER + r"([\w+/=]+)", text)
    if marked:
        return dict(json.loads(base64.b64decode(marked[1])))
    if type(error).__name__ == "PicklingError" or "Could not serialize" in text[:200]:
        from .captured import captured_from_driver

        if explained := captured_from_driver():
            return explained
    here = _as_raised_here(error)
    is_sparks = type(error).__module__.startswith(("py4j", "pyspark"))
    remote = _as_raised_in_worker(text) if is_sparks else None
    return {**remote, "place": remote["place"] or here["place"]} if remote else here

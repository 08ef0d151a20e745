"""Finds the user's own line in an exception, which Spark wraps in a page of Java."""

from __future__ import annotations

import base64
import json
import re
import traceback
from typing import TYPE_CHECKING, Any

from .places import place_of
from .records import to_sample

if TYPE_CHECKING:
    from .task import TaskProbe

MARKER = "partscope-failure:"
FRAME = re.compile(r'^\s*File "(.+)", line (\d+)', re.MULTILINE)
LONGEST_MESSAGE = 2000


class BadInput(Exception):
    """The user can mend this, and the message says how."""


def _cut(text: str) -> str:
    return text if len(text) <= LONGEST_MESSAGE else text[:LONGEST_MESSAGE] + "…"


def _place(traceback_text: str) -> str | None:
    places = (place_of(path, line) for path, line in reversed(FRAME.findall(traceback_text)))
    return next(filter(None, places), None)


def _as_raised_here(error: BaseException) -> dict[str, Any]:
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


def failure_in_task(error: Exception, probe: TaskProbe) -> Exception:
    """Only an exception's text leaves a failed task, so all that is known goes into it."""
    if MARKER in str(error):
        return error
    facts = {**_as_raised_here(error), "partition": probe.partition, "printed": "".join(probe.printed.parts)}
    if probe.first_row is not None:
        for record in probe.latest_record():
            facts["recordIndex"] = probe.first_row + probe.records_read - 1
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
    here = _as_raised_here(error)
    is_sparks = type(error).__module__.startswith(("py4j", "pyspark"))
    remote = _as_raised_in_worker(text) if is_sparks else None
    return {**remote, "place": remote["place"] or here["place"]} if remote else here

"""Starts the probes that only an unchanged program has, in a worker."""

from __future__ import annotations

import os
import re
import sys
from contextlib import suppress
from typing import Any, Callable

from . import overlay, repeated_calls, task
from .places import is_probe, user_files
from .sampler import Sampler
from .task import TaskProbe

FRAME = re.compile(r'^[ |]*File "(.+)", line \d+.*\n(?:[ |]{4}(?! *File ").*\n)*', re.MULTILINE)

_sent_paths: set[str] = set()
_is_first_task = True


def _ending_failed_task(write: Callable[..., Any]) -> Callable[..., Any]:
    """The last thing that a failing worker does is to send its traceback, which must not show the probe."""

    def written(data: bytes, *values: Any) -> Any:
        probe = task.current
        if (
            probe
            and sys.exc_info()[1] is not None
            and data.lstrip(b" +").startswith((b"Traceback", b"Exception Group"))
        ):
            with suppress(Exception):
                data = FRAME.sub(lambda frame: "" if is_probe(frame[1]) else frame[0], data.decode()).encode()
                probe.finish(has_failed=True)
        return write(data, *values)

    return written


def _new_sources(sampler: Sampler, probe: TaskProbe) -> dict[str, str]:
    """The driver may never have loaded a module that a function imports. Each worker sends its text once."""
    paths = sampler.paths() - _sent_paths - {path for running in probe.steps for path in running.step.sources}
    _sent_paths.update(paths)
    return {path: repeated_calls.text_of(path) for path in paths}


def watch(probe: TaskProbe) -> None:
    global _is_first_task
    if _is_first_task:
        _is_first_task = False
        for name in ("pyspark.worker", "pyspark.util", "__main__"):
            module: Any = sys.modules.get(name)
            if hasattr(module, "write_with_length"):
                module.write_with_length = _ending_failed_task(module.write_with_length)
    for path, (name, text) in (probe.config.cells or {}).items():
        user_files[path], repeated_calls.sources[path] = name, text
        _sent_paths.add(path)
    overlay.install(probe.config.overlay or [])
    with suppress(OSError):
        if probe.config.spool:
            # An empty file tells the driver that a report is owed.
            open(os.path.join(probe.config.spool, probe.spool_name), "wb").close()
    sampler = Sampler(probe)
    repeated_calls.begin_task()
    probe.on_step.append(repeated_calls.observe_step)
    probe.on_begin.append(sampler.start)
    probe.at_end += (
        lambda: probe.facts.update(stacks=sampler.stop(), sources=_new_sources(sampler, probe)),
        repeated_calls.end_task,
    )

"""Watches one block of code, and puts PySpark back as it was afterwards."""

from __future__ import annotations

import atexit
import os
import shutil
import sys
import tempfile
import time
from contextlib import suppress
from typing import Any

from pyspark import SparkContext
from pyspark.sql.udf import UserDefinedFunction

from .. import actions, operators, patching, source
from ..connect import ConnectHooks
from ..errors import describe
from ..hooks import Hooks
from ..pass_config import PassConfig
from ..places import user_files
from ..program_facts import gathered
from .cells import cells, shell
from .recording_file import write_recording
from .summary import Summary
from .task_log import TaskLog

# A DataFrame that is made in one block may run in another, so the hooks that it reports to outlive the block.
_hooks: Hooks | None = None
_folder = ""
_is_recording = False


def _session_hooks() -> Hooks:
    global _hooks, _folder
    if _hooks is None:
        _folder = tempfile.mkdtemp(prefix="partscope-")
        atexit.register(shutil.rmtree, _folder, ignore_errors=True)
        _hooks = Hooks(_folder, PassConfig("script"))
    return _hooks


def _watch_earlier_udfs() -> None:
    """A UDF keeps the form in which it was first sent to the JVM. In the block it has another."""
    watched: dict[Any, Any] = {}

    def for_the_block(udf: Any) -> Any:
        key = udf, udf.deterministic
        if key not in watched:
            watched[key] = udf._create_judf(udf.func)
        return watched[key]

    patching.replace(UserDefinedFunction, "_judf", property(for_the_block))


def _forget_reports(hooks: Hooks) -> None:
    del hooks.contexts[:-1]
    for entry in hooks.contexts:
        entry["reports"].clear()
        for name in os.listdir(entry["spool"]) if entry.get("spool") else []:
            with suppress(OSError):
                os.remove(os.path.join(entry["spool"], name))


class Recorder:
    def __init__(self, path: str, keeps_source: bool, compares_output: bool) -> None:
        self._path = path
        self._keeps_source = keeps_source
        self._compares_output = compares_output
        self._log: TaskLog | None = None
        self._connect: ConnectHooks | None = None

    def __enter__(self) -> None:
        global _is_recording
        if _is_recording:
            raise RuntimeError(
                "partscope.record is already recording. One block cannot stand inside another."
            )
        if not os.access(os.path.dirname(self._path), os.W_OK) or os.path.isdir(self._path):
            raise OSError(
                f"Cannot write {self._path}: choose a file in a folder that exists and can be written to."
            )
        self._began = time.time()
        try:
            self._install(_session_hooks())
        except BaseException:
            patching.undo_all()
            raise
        _is_recording = True

    def _install(self, hooks: Hooks) -> None:
        known = cells()
        for path, (name, text) in known.items():
            user_files[path], source.from_workers[path] = name, text
        with_code = {path: cell for path, cell in known.items() if "def " in cell[1] or "lambda" in cell[1]}
        hooks.config = PassConfig("script", cells=with_code)
        _forget_reports(hooks)
        actions.outputs.clear()
        operators.unwatched.clear()
        hooks.install()
        _watch_earlier_udfs()
        if self._compares_output:
            actions.follow()
        if "pyspark.sql.connect.session" in sys.modules:
            self._connect = ConnectHooks(hooks)
            self._connect.install()
            if self._compares_output:
                actions.follow_connect()
        context = SparkContext._active_spark_context
        hooks.current(context)
        # A platform may bar the way to its JVM. The recording then has only what Python saw of each task.
        with suppress(Exception):
            self._log = context and TaskLog(context, _folder)

    def __exit__(self, _: Any, error: BaseException | None, trace: Any) -> None:
        global _is_recording
        patching.undo_all()
        _is_recording = False
        try:
            self._finish(error)
        except Exception as own:
            # The block's own exception is the one to show.
            if error is None:
                raise
            print(f"Partscope could not write {self._path}: {own}", file=sys.stderr)

    def _finish(self, error: BaseException | None) -> None:
        hooks = _session_hooks()
        if self._log:
            self._log.stop()
        if self._connect:
            self._connect.finish()
        facts = gathered(hooks.contexts[-1:], self._compares_output)
        [context] = facts["contexts"]
        reports = context["reports"]
        header = {
            "startedAt": self._began,
            "cores": hooks.context.defaultParallelism if hooks.context and hooks.context._jsc else None,
            "outputs": facts["outputs"],
            "sources": [{"name": one["name"], "source": one["source"]} for one in facts["sources"]]
            if self._keeps_source
            else [],
            "unwatched": facts["unwatched"],
            "silentTasks": context["silentTasks"],
            "interrupted": isinstance(error, KeyboardInterrupt),
            # An exception's message may hold a record, so only its kind and its line are kept.
            "failure": {"message": type(error).__name__, "place": describe(error).get("place")}
            if isinstance(error, Exception)
            else None,
        }
        names = {path: name for path, name in user_files.items() if name}
        summary = Summary(self._path, reports, facts["unwatched"])
        write_recording(self._path, header, self._log.events(names) if self._log else [], reports)
        _forget_reports(hooks)
        if shell():
            sys.modules["IPython.display"].display(summary)
        else:
            print(summary)

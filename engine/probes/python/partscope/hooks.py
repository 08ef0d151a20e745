"""The driver's side of the probe: it goes with every function that PySpark sends to a worker."""

from __future__ import annotations

import dataclasses
import itertools
import json
import os
import py_compile
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from typing import Any, Iterable

import pyspark.rdd
import pyspark.sql  # noqa: F401  Loaded first, so that its copy of the patched name is found.
import pyspark.traceback_utils
from pyspark import SparkContext

from . import operators, source, task
from .arming import CONFIG_PROPERTY, Reports, armed
from .errors import BadInput
from .pass_config import PassConfig
from .patching import replace, wrap
from .places import frames_from, is_probe
from .without_hadoop import IS_WINDOWS, log_new_context, ship_modules

PREPARE = "_prepare_for_python_RDD"
KILL_SECONDS = 4


def _counted(numbers: range) -> Iterable[int]:
    if task.current:
        task.current.input.count_records(len(numbers))
    return numbers


def _packed(folder: Path) -> Path:
    """The probe with its bytecode. Python keeps none for a zip, so each new worker would compile it all."""
    packed, compiled = folder / "partscope_probe.zip", folder / "probe.pyc"
    unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
    with zipfile.ZipFile(packed, "w") as archive:
        for path in sorted(Path(__file__).parent.rglob("*.py")):
            name = path.relative_to(Path(__file__).parent.parent).as_posix()
            py_compile.compile(
                str(path), str(compiled), f"/{packed.name}/{name}", True, invalidation_mode=unchecked
            )
            # With no dates, so that a Connect server knows it for the one that it has already.
            archive.writestr(zipfile.ZipInfo(name), path.read_bytes())
            archive.writestr(zipfile.ZipInfo(name + "c"), compiled.read_bytes())
    return packed


def _first_spark_call() -> Any:
    """Spark names a stage after the line that called it, which must not be one of the probe's."""
    frames = [one for one in frames_from(sys._getframe()) if not is_probe(one.f_code.co_filename)][::-1]
    folder = os.path.dirname(pyspark.__file__) + os.sep
    at = next((i for i, frame in enumerate(frames) if frame.f_code.co_filename.startswith(folder)), 0)
    caller = frames[max(0, at - 1)]
    return pyspark.traceback_utils.CallSite(
        frames[at].f_code.co_name, caller.f_code.co_filename, caller.f_lineno
    )


def _naming_caller(run_job: Any, context: Any, /, *values: Any, **named: Any) -> Any:
    """Spark would name the stages of `take`, `first` and a schema's inference after its own source."""
    with pyspark.traceback_utils.SCCallSiteSync(context):
        return run_job(context, *values, **named)


def _require_hooks() -> None:
    """A Spark that lacks one of these would run unwatched, and every count would read 0."""
    modules = [module for name, module in sys.modules.items() if name.startswith("pyspark.")]
    hooks = {
        "SparkContext._initialize_context": hasattr(SparkContext, "_initialize_context"),
        PREPARE: any(PREPARE in vars(module) for module in modules),
        "PipelinedRDD": hasattr(pyspark.rdd, "PipelinedRDD"),
        "UserDefinedFunction._create_judf": hasattr(
            sys.modules["pyspark.sql.udf"].UserDefinedFunction, "_create_judf"
        ),
    }
    missing = [name for name, is_there in hooks.items() if not is_there]
    if missing:
        raise BadInput(
            f"Spark {pyspark.__version__} is not supported, so nothing was run: its PySpark lacks "
            f"{' and '.join(missing)}, which Partscope needs in order to watch tasks. Use Spark 3.5 or 4."
        )


class Hooks:
    def __init__(self, folder: str, config: PassConfig) -> None:
        _require_hooks()
        self.config: PassConfig | None = config
        self.commands = itertools.count()
        self.contexts: list[dict[str, Any]] = []
        self.context: Any = None
        self._folder = Path(folder)
        self._reports: Any = None
        self.archive = _packed(self._folder)

    def install(self) -> None:
        """Until `patching.undo_all`."""
        wrap(SparkContext, "parallelize", self._parallelize)
        wrap(SparkContext, "runJob", _naming_caller)
        # A set, because a module may have two names.
        for module in {module for name, module in sys.modules.items() if name.startswith("pyspark.")}:
            if PREPARE in vars(module):
                wrap(module, PREPARE, self._prepare)
        replace(pyspark.traceback_utils, "first_spark_call", _first_spark_call)
        operators.follow()

    def log_new_contexts(self) -> None:
        wrap(SparkContext, "_initialize_context", self._with_event_log)

    def current(self, context: Any = None) -> dict[str, Any]:
        """What is kept of the context that is running.

        A Spark Connect client has none, and gets an entry too.
        """
        if not self.contexts or (context is not None and context is not self.context):
            self.contexts.append({"reports": []})
            self.context, self._reports = context, None
        return self.contexts[-1]

    def config_with_spool(self) -> PassConfig:
        """Workers on this machine also leave their reports in a folder."""
        assert self.config
        entry = self.current()
        is_local = self.context is not None and self.context.master.startswith("local")
        if self.config.kind == "script" and is_local and "spool" not in entry:
            entry["spool"] = tempfile.mkdtemp(dir=self._folder)
        return dataclasses.replace(self.config, spool=entry.get("spool"))

    def _with_event_log(self, original: Any, context: Any, settings: Any) -> Any:
        """Spark's own timings are read from its event log, whatever the script or the site has set."""
        folder = self._folder / f"events-{len(self.contexts)}"
        folder.mkdir()
        self.contexts.append({"logFolder": str(folder), "reports": []})
        self.context, self._reports = context, None
        if IS_WINDOWS:
            started = original(context, settings)
            log_new_context(context._jvm, started.sc(), folder)
            return started
        for name, value in {"enabled": "true", "compress": "false", "rolling.enabled": "false"}.items():
            settings.set(f"spark.eventLog.{name}", value)
        settings.set("spark.eventLog.dir", folder.as_uri())
        return original(context, settings)

    def _parallelize(self, original: Any, context: Any, /, c: Any, *values: Any, **named: Any) -> Any:
        rdd = original(context, c, *values, **named)
        # A range is made inside the worker, so no deserializer sees its records.
        return rdd.mapPartitions(_counted) if isinstance(c, range) and c else rdd

    def _prepare(self, original: Any, context: Any, command: Any) -> Any:
        reports = self.current(context)["reports"]
        if self._reports is None:
            ship_modules(context, str(self.archive))
            self._reports = context.accumulator(reports, Reports())
        if self.config:
            command = armed(self._reports, self.config_with_spool(), next(self.commands), command)
        return original(context, command)

    def give(self, config: PassConfig) -> None:
        self.config = config
        self.context.setLocalProperty(CONFIG_PROPERTY, json.dumps(dataclasses.asdict(config)))

    def take_reports(self) -> list[dict[str, Any]]:
        reports: list[dict[str, Any]] = self.contexts[-1]["reports"]
        taken = reports[:]
        del reports[: len(taken)]
        return source.annotated(taken)

    def await_tasks(self) -> None:
        """The tasks of a failed or cancelled job run on for a while, and would disturb the next pass."""
        tracker, deadline = self.context._jsc.sc().statusTracker(), time.time() + KILL_SECONDS
        while time.time() < deadline and any(one.numRunningTasks() for one in tracker.getExecutorInfos()):
            time.sleep(0.05)

    def log_position(self) -> dict[str, Any]:
        """The end of all that has happened so far."""
        self.context._jsc.sc().listenerBus().waitUntilEmpty(30_000)
        [path] = (path for path in Path(self.contexts[-1]["logFolder"]).iterdir() if path.name[0] != ".")
        return {"path": str(path), "bytes": path.stat().st_size}

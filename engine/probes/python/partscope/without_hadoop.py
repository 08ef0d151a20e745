"""Hadoop sets the permissions of each file that Spark writes or ships, and on Windows needs winutils.exe to.

Plain PySpark runs without that program, so the probe's own files go around Hadoop.
"""

from __future__ import annotations

import json
import os
import sys
import time
from pathlib import Path
from typing import Any

IS_WINDOWS = sys.platform == "win32"


def _stays_here(context: Any) -> bool:
    return IS_WINDOWS and bool(context._jsc.isLocal())


def ship_file(context: Any, path: str) -> str:
    """Gives the name to ask `SparkFiles` for, which takes a whole path as it stands."""
    if _stays_here(context):
        return path
    context.addFile(path)
    return os.path.basename(path)


def ship_modules(context: Any, archive: str) -> None:
    if _stays_here(context):
        context._python_includes.append(archive)
        sys.path.insert(1, archive)
    else:
        context.addPyFile(archive)


class EventFile:
    """Spark's own event log listener, added to a running context, and given a plain file to write to."""

    def __init__(self, jvm: Any, spark: Any, path: Path, *first_events: dict[str, Any]) -> None:
        events = {"Event": "SparkListenerLogStart", "Spark Version": spark.version()}, *first_events
        path.write_text("".join(json.dumps(one, separators=(",", ":")) + "\n" for one in events), "utf-8")
        self.listener = jvm.org.apache.spark.scheduler.EventLoggingListener(
            path.name,
            jvm.scala.Option.empty(),
            jvm.java.net.URI(path.parent.as_uri()),
            jvm.org.apache.spark.SparkConf(False)
            .set("spark.eventLog.compress", "false")
            .set("spark.eventLog.rolling.enabled", "false"),
            spark.hadoopConfiguration(),
        )
        file = jvm.java.io.OutputStreamWriter(jvm.java.io.FileOutputStream(str(path), True), "UTF-8")
        self.writer = jvm.java.io.PrintWriter(jvm.java.io.BufferedWriter(file))
        getattr(self.listener.logWriter(), "writer_$eq")(jvm.scala.Some(self.writer))
        spark.listenerBus().waitUntilEmpty(30_000)
        spark.addSparkListener(self.listener)


def log_new_context(jvm: Any, spark: Any, folder: Path) -> None:
    """The listener comes too late for the application's first events, so they are written here."""
    now = int(time.time() * 1000)
    driver = {
        "Event": "SparkListenerExecutorAdded",
        "Timestamp": now,
        "Executor ID": "driver",
        "Executor Info": {"Host": "localhost", "Total Cores": spark.defaultParallelism()},
    }
    EventFile(
        jvm,
        spark,
        folder / spark.applicationId(),
        {
            "Event": "SparkListenerEnvironmentUpdate",
            "Spark Properties": {pair._1(): pair._2() for pair in spark.getConf().getAll()},
        },
        {
            "Event": "SparkListenerApplicationStart",
            "App Name": spark.appName(),
            "App ID": spark.applicationId(),
            "Timestamp": spark.startTime(),
        },
        *([driver] if spark.isLocal() else []),
    )

"""Spark's own account of a block's tasks, from a listener that is added for the block alone."""

from __future__ import annotations

import json
import re
import tempfile
from pathlib import Path
from typing import Any, Iterator

from ..without_hadoop import EventFile

# Only these fields are kept. Properties, plans in text, accumulators and messages may all hold the user's
# data.
STAGE = {"Stage ID": 1, "Stage Attempt ID": 1, "Stage Name": 1, "Submission Time": 1, "Completion Time": 1}
RDD_FIELDS = {"RDD ID": 1, "Scope": 1, "Name": 1, "Storage Level": {"Use Disk": 1, "Use Memory": 1}}
TASK = dict.fromkeys(
    (
        "Task ID",
        "Index",
        "Attempt",
        "Partition ID",
        "Launch Time",
        "Finish Time",
        "Executor ID",
        "Speculative",
    ),
    1,
)
METRICS = {
    **dict.fromkeys(
        ("Executor Run Time", "Executor Deserialize Time", "JVM GC Time", "Disk Bytes Spilled"), 1
    ),
    "Input Metrics": 1,
    "Output Metrics": 1,
    "Shuffle Read Metrics": dict.fromkeys(
        ("Fetch Wait Time", "Remote Bytes Read", "Local Bytes Read", "Total Records Read"), 1
    ),
    "Shuffle Write Metrics": 1,
}
PLAN: dict[str, Any] = {"nodeName": 1}
PLAN["children"] = PLAN
SQL = "org.apache.spark.sql.execution.ui.SparkListenerSQL"
KEPT: dict[str, Any] = {
    "SparkListenerLogStart": {"Spark Version": 1},
    "SparkListenerJobStart": {
        "Job ID": 1,
        "Submission Time": 1,
        "Stage IDs": 1,
        "Properties": {"spark.sql.execution.id": 1},
    },
    "SparkListenerJobEnd": {"Job ID": 1, "Completion Time": 1, "Job Result": {"Result": 1}},
    "SparkListenerStageCompleted": {"Stage Info": {**STAGE, "RDD Info": RDD_FIELDS, "Failure Reason": 1}},
    "SparkListenerTaskEnd": {
        "Stage ID": 1,
        "Stage Attempt ID": 1,
        "Task End Reason": {"Reason": 1, "Class Name": 1},
        "Task Info": TASK,
        "Task Metrics": METRICS,
    },
    f"{SQL}ExecutionStart": {"executionId": 1, "sparkPlanInfo": PLAN},
    f"{SQL}AdaptiveExecutionUpdate": {"executionId": 1, "sparkPlanInfo": PLAN},
}


def _kept(value: Any, fields: Any) -> Any:
    if isinstance(value, list) and isinstance(fields, dict):
        return [_kept(item, fields) for item in value]
    if not (isinstance(value, dict) and isinstance(fields, dict)):
        return value
    return {name: _kept(value[name], inner) for name, inner in fields.items() if name in value}


def _without_text(stage: dict[str, Any], names: dict[str, str]) -> None:
    action, _, place = stage["Stage Name"].partition(" at ")
    path, _, line = place.rpartition(":")
    stage["Stage Name"] = (
        f"{action} at {names[path]}:{line}" if path in names else action.partition("\n")[0][:40]
    )
    if "Failure Reason" in stage:
        stage["Failure Reason"] = "Its tasks failed, or were cancelled."
    for rdd in stage["RDD Info"]:
        # An RDD may be named after its file, or after a whole plan.
        rdd["Name"] = rdd["Name"] if re.fullmatch(r"\w+RDD", rdd["Name"]) else "RDD"


class TaskLog:
    def __init__(self, context: Any, folder: str) -> None:
        self._context = context
        self._folder = Path(tempfile.mkdtemp(dir=folder))
        self._file = EventFile(context._jvm, context._jsc.sc(), self._folder / "recording")

    def stop(self) -> None:
        try:
            if self._context._jsc:
                self._context._jsc.sc().listenerBus().waitUntilEmpty(30_000)
                self._context._jsc.sc().removeSparkListener(self._file.listener)
        finally:
            self._file.writer.close()

    def events(self, names: dict[str, str]) -> Iterator[dict[str, Any]]:
        """`names` are those of the user's files, by path."""
        for path in self._folder.glob("recording*"):
            with open(path, encoding="utf-8") as lines:
                for line in lines:
                    kind = line[len('{"Event":"') : line.find('"', len('{"Event":"'))]
                    if kind in KEPT:
                        event = {"Event": kind, **_kept(json.loads(line), KEPT[kind])}
                        if "Stage Info" in event:
                            _without_text(event["Stage Info"], names)
                        yield event
            path.unlink()

"""On the driver: gathers all that the probe has seen of a program."""

from __future__ import annotations

import pickle
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

from . import actions, operators, source
from .fingerprints import with_written
from .patching import wrap
from .places import user_places

_schemas: dict[str, str] = {}


def _with_spooled(context: dict[str, Any]) -> dict[str, Any]:
    """Adds the reports that Spark dropped, and names the tasks that began and left none."""
    reports = {report["id"]: report for report in context["reports"]}
    spool, silent = context.get("spool"), []
    for path in sorted(Path(spool).iterdir()) if spool else []:
        task, _, key = path.name.partition("-")
        if key not in reports:
            with suppress(Exception):
                reports[key] = pickle.loads(path.read_bytes())
        if key not in reports:
            silent.append(int(task))
    return {
        "logFolder": context.get("logFolder"),
        "reports": source.annotated(list(reports.values())),
        "silentTasks": silent if spool else None,
    }


def note_schemas() -> None:
    """A rewrite can give the schema that Spark had to infer."""

    def noting(infer: Any, /, *values: Any, **named: Any) -> Any:
        schema = infer(*values, **named)
        columns = [(field.name, field.dataType.simpleString()) for field in schema.fields]
        places = user_places(sys._getframe(1))
        if places and all(name.isidentifier() for name, _ in columns):
            _schemas[places[0]] = ", ".join(map(" ".join, columns))
        return schema

    if hasattr(SparkSession, "_inferSchema"):
        wrap(SparkSession, "_inferSchema", noting)


def gathered(contexts: list[dict[str, Any]], compares_output: bool) -> dict[str, Any]:
    whole = [_with_spooled(context) for context in contexts]
    reports = [report for context in whole for report in context["reports"]]
    holders = (
        holder
        for report in reports
        for holder in [
            *report["steps"],
            *report["sites"],
            *(one for stack in report["stacks"] for one in stack["frames"]),
        ]
    )
    names = {holder["place"].rpartition(":")[0] for holder in holders if holder.get("place")}
    names |= {
        step["appliedAt"].rpartition(":")[0]
        for report in reports
        for step in report["steps"]
        if step["appliedAt"]
    }
    names |= {
        place.rpartition(":")[0] for report in reports for site in report["sites"] for place in site["places"]
    }
    names |= {output["place"].rpartition(":")[0] for output in actions.outputs if output.get("place")}
    return {
        "contexts": whole,
        "outputs": with_written(actions.outputs, reports) if compares_output else None,
        "sources": [
            {"name": name, "path": path, "source": text}
            for name, (path, text) in source.user_sources().items()
            if name in names and text
        ],
        "schemas": [{"place": place, "schema": schema} for place, schema in _schemas.items()],
        "unwatched": sorted(operators.unwatched),
    }

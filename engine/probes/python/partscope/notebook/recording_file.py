"""Writes a recording: gzipped lines of JSON, with a header first. docs/reference/formats.md specifies it."""

from __future__ import annotations

import gzip
import json
import os
from typing import Any, Iterable

FORMAT = 1
# What the app neither reads nor needs.
LEFT_OUT = ("id", "printed", "stopped", "stacks", "isLazy", "earlierStillOpen")


def _slim(value: Any) -> Any:
    if isinstance(value, dict):
        return {
            name: _slim(item) for name, item in value.items() if item is not None and name not in LEFT_OUT
        }
    if isinstance(value, (list, tuple)):
        return [_slim(item) for item in value]
    return round(value, 3 if value > 1e9 or value < 1 else 1) if isinstance(value, float) else value


def merged_stacks(reports: list[dict[str, Any]]) -> list[dict[str, Any]]:
    stacks: dict[str, dict[str, Any]] = {}
    for stack in (stack for report in reports for stack in report["stacks"]):
        stacks.setdefault(repr(stack["frames"]), {**stack, "ms": 0})["ms"] += stack["ms"]
    return list(stacks.values())


def _without_hashes(reports: list[dict[str, Any]]) -> None:
    """A small value could be guessed from its hash.

    The app only asks which are equal, and a number says that.
    """
    numbers: dict[tuple[int, int], int] = {}
    counts: dict[int, int] = {}
    for step in (step for report in reports for step in report["steps"]):
        for digest in step["firstInputs"]:
            if (step["split"], digest) not in numbers:
                numbers[step["split"], digest] = counts[step["split"]] = counts.get(step["split"], 0) + 1
        step["firstInputs"] = [numbers[step["split"], digest] for digest in step["firstInputs"]]
    for report in reports:
        for site in report["sites"]:
            site["task"] = f"{report['task']}/{report['command']}"


def write_recording(
    path: str, header: dict[str, Any], events: Iterable[dict[str, Any]], reports: list[dict[str, Any]]
) -> None:
    """Whole or not at all."""
    _without_hashes(reports)
    first = {"partscope": "recording", "format": FORMAT, **header, "profile": merged_stacks(reports)}
    unfinished = f"{path}.{os.getpid()}.tmp"
    try:
        with gzip.open(unfinished, "wt", compresslevel=6, encoding="utf-8", newline="\n") as file:
            for lines in (
                [_slim(first)],
                events,
                ({"report": _slim(report)} for report in reports),
                [{"end": True}],
            ):
                file.writelines(json.dumps(line, separators=(",", ":")) + "\n" for line in lines)
        os.replace(unfinished, path)
    finally:
        if os.path.exists(unfinished):
            os.remove(unfinished)

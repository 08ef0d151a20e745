"""Tells the user's own files from those of Python, Spark, installed packages and the probe."""

from __future__ import annotations

import os
import re

import py4j
import pyspark

# By where they are and not by their names, since a user's script or folder may well be called pyspark.
FOLDERS = tuple(os.path.dirname(path) + os.sep for path in (os.__file__, pyspark.__file__, py4j.__file__))
# An executor's traceback has the paths of another machine.
ELSEWHERE = re.compile(
    r"^<|/(site|dist)-packages/|/(pyspark|py4j-[^/]*)\.zip/|/lib(64)?/python3[\d.]*t?/"
    r"|/(partscope_probe\.zip|probes/python)/partscope/|/engine/probes/python/run_(job|script)\.py$"
)


def place_of(path: str, line: int | str) -> str | None:
    """As in job.py:12, or nothing for a line that is not the user's."""
    slashed = path.replace("\\", "/")
    if not path.lower().endswith(".py") or path.startswith(FOLDERS) or ELSEWHERE.search(slashed):
        return None
    return f"{slashed.rsplit('/', 1)[-1]}:{line}"

"""Tells the user's own files from those of Python, Spark, installed packages and the probe."""

from __future__ import annotations

import os
import re
import sys
from types import FrameType
from typing import Iterator

import py4j
import pyspark

# By where they are and not by their names, since a user's script or folder may well be called pyspark.
FOLDERS = tuple(os.path.dirname(path) + os.sep for path in (os.__file__, pyspark.__file__, py4j.__file__))
PROBE = re.compile(
    r"/(partscope_probe\.zip|probes/python|(site|dist)-packages)/partscope/|/probes/python/run_(job|script)\.py$"
)
OWN_FOLDER = os.path.dirname(__file__) + os.sep
# An executor's traceback has the paths of another machine.
ELSEWHERE = re.compile(r"^<|/(site|dist)-packages/|/(pyspark|py4j-[^/]*)\.zip/|/lib(64)?/python3[\d.]*t?/")


def _is_installed(path: str) -> bool:
    """Whether the file belongs to a package that pip put into a folder of the path, as `pip
    --target` does.
    """
    for folder in sys.path:
        if folder and path.startswith(folder + os.sep):
            top = path[len(folder) + 1 :].split(os.sep)[0]
            if top in _installed_in(folder):
                return True
    return False


_installed: dict[str, set[str]] = {}


def _installed_in(folder: str) -> set[str]:
    if folder not in _installed:
        tops = _installed[folder] = set()
        for name in os.listdir(folder) if os.path.isdir(folder) else []:
            record = os.path.join(folder, name, "RECORD")
            if name.endswith(".dist-info") and os.path.isfile(record):
                with open(record, encoding="utf-8") as lines:
                    tops.update(re.split("[/,]", line)[0] for line in lines)
    return _installed[folder]


class _UserFiles(dict):  # type: ignore[type-arg]
    """By path, the name of a user's file, or nothing. It is asked for every frame of every sample."""

    def __missing__(self, path: str) -> str | None:
        slashed = path.replace("\\", "/")
        is_other = path.startswith(FOLDERS) or ELSEWHERE.search(slashed) or is_probe(path)
        is_users = path.lower().endswith(".py") and not is_other and not _is_installed(path)
        name = self[path] = slashed.rsplit("/", 1)[-1] if is_users else None
        return name


user_files: dict[str, str | None] = _UserFiles()


def is_probe(path: str) -> bool:
    return path.startswith(OWN_FOLDER) or bool(PROBE.search(path.replace("\\", "/")))


def place_of(path: str, line: int | str | None) -> str | None:
    """As in job.py:12, or nothing for a line that is not the user's."""
    name = user_files[path]
    return name and f"{name}:{line or 0}"


def frames_from(frame: FrameType | None) -> Iterator[FrameType]:
    while frame:
        yield frame
        frame = frame.f_back


def user_places(frame: FrameType | None) -> list[str]:
    """The user's lines on a stack, the innermost first."""
    return [place for one in frames_from(frame) if (place := place_of(one.f_code.co_filename, one.f_lineno))]

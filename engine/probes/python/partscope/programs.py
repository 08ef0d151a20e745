"""Starts the probes that only an unchanged program has, in a worker."""

from __future__ import annotations

from .task import TaskProbe


def watch(probe: TaskProbe) -> None:
    pass

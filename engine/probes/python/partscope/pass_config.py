"""The settings that travel from the driver to the workers with each function."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class PassConfig:
    """What the driver asks of the tasks of one pass."""

    kind: str  # timed, inspection, output or script. A pass that only hashes its output counts as timed.
    number: int = 0
    deadline: float | None = None
    heap_limit_bytes: int | None = None
    print_characters: int = 0
    # The column that the dataset is partitioned by.
    key_column: str | None = None
    # Where a task also leaves its report, when it runs on the driver's machine.
    spool: str | None = None
    # In a notebook: by the path that its code has, the name of each cell and its text.
    cells: dict[str, tuple[str, str]] | None = None
    # Modules to run as they have been rewritten: the name of each, its content and its rewrite.
    overlay: list[tuple[str, bytes, bytes]] | None = None

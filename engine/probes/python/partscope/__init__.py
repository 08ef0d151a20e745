"""Partscope's probe. It is shipped to the executors with the job, and needs nothing but PySpark."""

from __future__ import annotations

import os
import sys
from typing import Any, ContextManager

__all__ = ["record"]


def record(
    path: str | os.PathLike[str], *, source: bool = True, outputs: bool = True
) -> ContextManager[None]:
    """
    Watches the Spark work of a `with` block, and writes a recording for the Partscope app to `path`.

    With `source=False` the recording holds no source text. With `outputs=False`, results are not hashed, so
    it cannot tell whether another recording gave the same output.
    """
    from .notebook.recorder import Recorder

    return Recorder(os.path.abspath(path), source, outputs)


def load_ipython_extension(shell: Any) -> None:
    from .notebook.cells import register_magic

    register_magic(shell)


if (_shell := getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()) is not None:
    load_ipython_extension(_shell)

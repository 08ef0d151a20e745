"""The cells of an IPython notebook: their names, their text, and the `%%partscope` magic."""

from __future__ import annotations

import ast
import linecache
import re
import shlex
import sys
from typing import Any

USAGE = "Use it as: %%partscope FILE.partscope [--no-source] [--no-outputs]"
# As IPython's terminal and Databricks name a cell's code.
CELL_PATH = re.compile(r"<ipython-input-(\d+)-|[<\\/]command-(\d+)")


def shell() -> Any:
    return getattr(sys.modules.get("IPython"), "get_ipython", lambda: None)()


def _numbers() -> dict[str, Any]:
    found = {
        path: match[1] or match[2] for path in list(linecache.cache) if (match := CELL_PATH.search(path))
    }
    return {**found, **getattr(getattr(shell(), "compile", None), "_filename_map", {})}


def cells() -> dict[str, tuple[str, str]]:
    """By the path that its code has, the name and the text of each cell that has been run."""
    texts = {
        path: (f"cell {number}", "".join(linecache.getlines(path))) for path, number in _numbers().items()
    }
    return {
        path: cell for path, cell in texts.items() if not cell[1].startswith("get_ipython().run_cell_magic(")
    }


def _run_recorded(line: str, body: str) -> Any:
    from .. import record

    words = [word.strip("\"'") for word in shlex.split(line, posix=False)]
    paths = [word for word in words if word not in ("--no-source", "--no-outputs")]
    if len(paths) != 1 or paths[0].startswith("--"):
        raise sys.modules["IPython.core.error"].UsageError(USAGE)
    ipython, numbers, frame = shell(), _numbers(), sys._getframe()
    while frame.f_back and frame.f_code.co_filename not in numbers:
        frame = frame.f_back
    # The magic's own line stays, so that every line keeps the number that the notebook shows.
    text = ipython.transform_cell(f"# %%partscope\n{body}")
    path = ipython.compile.cache(text, int(numbers.get(frame.f_code.co_filename, ipython.execution_count)))
    tree = ast.parse(text, path)
    last = tree.body.pop() if tree.body and isinstance(tree.body[-1], ast.Expr) else None
    with record(paths[0], source="--no-source" not in words, outputs="--no-outputs" not in words):
        exec(compile(tree, path, "exec", dont_inherit=True), ipython.user_ns)
        if isinstance(last, ast.Expr):
            return eval(compile(ast.Expression(last.value), path, "eval", dont_inherit=True), ipython.user_ns)
    return None


def register_magic(ipython: Any) -> None:
    ipython.register_magic_function(_run_recorded, magic_kind="cell", magic_name="partscope")

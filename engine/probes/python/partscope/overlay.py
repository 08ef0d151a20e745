"""Loads a rewrite in the place of a module of the user's, on the driver and in workers.

No file is changed.
"""

from __future__ import annotations

import importlib.util
import linecache
import sys
from typing import Any

# By the text that a module has, the bytes to run instead. Spark copies modules, so their paths say little.
_rewrites: dict[str, bytes] = {}
_names: set[str] = set()


def show_as(path: str, content: bytes) -> str:
    """From now on, tracebacks and the probe read this text for the file."""
    text = importlib.util.decode_source(content)
    linecache.cache[path] = (len(text), None, text.splitlines(True), path)
    return text


class _Loader:
    def __init__(self, content: bytes) -> None:
        self._content = content

    def create_module(self, _: Any) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        show_as(module.__spec__.origin, self._content)
        exec(compile(self._content, module.__spec__.origin, "exec", dont_inherit=True), vars(module))


class _Finder:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name.rpartition(".")[2] not in _names and "__init__" not in _names:
            return None
        others = (
            one for one in sys.meta_path[sys.meta_path.index(_finder) + 1 :] if hasattr(one, "find_spec")
        )
        spec: Any = next(filter(None, (one.find_spec(name, path, target) for one in others)), None)
        text = spec and hasattr(spec.loader, "get_source") and spec.loader.get_source(name)
        if text and text.strip() in _rewrites:
            spec.loader = _Loader(_rewrites[text.strip()])
        return spec


_finder: Any = _Finder()


def install(modules: list[tuple[str, bytes, bytes]]) -> None:
    """Each is a file's name, its content and its rewrite."""
    if modules and not _names:
        sys.meta_path.insert(0, _finder)
    for name, original, rewrite in modules:
        _names.add(name.rpartition(".")[0])
        _rewrites[importlib.util.decode_source(original).strip()] = rewrite

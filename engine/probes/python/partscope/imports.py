"""Runs a function on a module as soon as that has been imported."""

from __future__ import annotations

import sys
from typing import Any, Callable

_waiting: dict[str, Callable[[Any], None]] = {}


class _Loader:
    """Stands in for a module's loader only while the module is being loaded."""

    def __init__(self, loader: Any, then: Callable[[Any], None]) -> None:
        self._loader = loader
        self._then = then

    def __getattr__(self, name: str) -> Any:
        return getattr(self._loader, name)

    def exec_module(self, module: Any) -> None:
        module.__loader__ = module.__spec__.loader = self._loader
        self._loader.exec_module(module)
        _waiting.pop(module.__spec__.name, None)
        self._then(module)


class _Finder:
    def find_spec(self, name: str, path: Any = None, target: Any = None) -> Any:
        if name not in _waiting:
            return None
        for finder in sys.meta_path[sys.meta_path.index(_finder) + 1 :]:
            spec: Any = hasattr(finder, "find_spec") and finder.find_spec(name, path, target)
            if spec:
                if hasattr(spec.loader, "exec_module"):
                    spec.loader = _Loader(spec.loader, _waiting[name])
                return spec
        return None


_finder: Any = _Finder()


def after_import(name: str, patch: Callable[[Any], None], failed: Callable[[], None]) -> None:
    def guarded(module: Any) -> None:
        # A version of the package that the probe does not know must still work.
        try:
            patch(module)
        except Exception:
            failed()

    if name in sys.modules:
        guarded(sys.modules[name])
        return
    _waiting[name] = guarded
    if _finder not in sys.meta_path:
        sys.meta_path.insert(0, _finder)

"""Packs the neighbours that a job imports, since an executor may be on another machine."""

from __future__ import annotations

import ast
import os
import zipfile
from pathlib import Path

from ..arming import NEIGHBOURS


def _imported_names(source: str | bytes, path: Path) -> set[str]:
    names: list[str] = []
    for node in ast.walk(ast.parse(source, str(path))):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            names.append(node.module)
    return {name.split(".")[0] for name in names}


def _neighbours(source: str, path: Path) -> set[Path]:
    found: set[Path] = set()
    pending = _imported_names(source, path)
    while pending:
        name = pending.pop()
        for file in [*path.parent.glob(f"{name}.py"), *path.parent.glob(f"{name}/**/*.py")]:
            if file not in found and file != path:
                found.add(file)
                pending |= _imported_names(file.read_bytes(), file)
    return found


def pack_neighbours(source: str, path: str, folder: str) -> str:
    packed = os.path.join(folder, NEIGHBOURS)
    with zipfile.ZipFile(packed, "w") as archive:
        for file in sorted(_neighbours(source, Path(path))):
            name = file.relative_to(Path(path).parent)
            for package in list(name.parents)[:-1]:
                if f"{package.as_posix()}/" not in archive.namelist():
                    archive.writestr(f"{package.as_posix()}/", "")
            archive.writestr(name.as_posix(), file.read_bytes())
    return packed

"""A program's files, and the way from a measured place to the code that stands there."""

from __future__ import annotations

import ast
from typing import Any, Iterator

from partscope.syntax import first_line, last_name

from .document import FUNCTIONS, Document, Refusal


class Program:
    def __init__(self, files: list[dict[str, str]]) -> None:
        self.documents = {file["name"]: Document(file["name"], file["source"]) for file in files}
        self.main = self.documents[files[0]["name"]]

    def at(self, place: str | None) -> tuple[Document, int]:
        name, _, line = (place or ":0").rpartition(":")
        if name not in self.documents:
            raise Refusal(place, "its source is not at hand")
        return self.documents[name], int(line)

    def function_of(self, step: dict[str, Any]) -> tuple[Document, Any]:
        document, line = self.at(step.get("place"))
        nodes = (node for node in ast.walk(document.tree) if isinstance(node, FUNCTIONS))
        found = [
            node
            for node in nodes
            if first_line(node) == line and getattr(node, "name", "<lambda>") == step["name"]
        ]
        if len(found) > 1:
            found = [
                node
                for node in found
                if last_name(getattr(document.parent(node), "func", None)) == step["api"]
            ]
        if len(found) != 1:
            raise Refusal(step.get("place"), f"the text of {step['name']} cannot be told from that beside it")
        return document, found[0]

    def uses_of(self, name: str) -> Iterator[tuple[Document, Any]]:
        for document in self.documents.values():
            for node in ast.walk(document.tree):
                if (
                    isinstance(node, (ast.Name, ast.Attribute))
                    and isinstance(node.ctx, ast.Load)
                    and last_name(node) == name
                ):
                    yield document, node

    def class_named(self, name: str) -> tuple[Document, Any] | None:
        every = ((document, node) for document in self.documents.values() for node in ast.walk(document.tree))
        return next(
            (found for found in every if isinstance(found[1], ast.ClassDef) and found[1].name == name), None
        )


def own_nodes(function: Any) -> Iterator[Any]:
    """Those of its body, without the bodies of the functions that it defines."""
    waiting = list(function.body) if isinstance(function.body, list) else [function.body]
    while waiting:
        node = waiting.pop(0)
        yield node
        if not isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            waiting[:0] = ast.iter_child_nodes(node)


def root_name(node: Any) -> str:
    """The `a` of `a.b[0].c()`."""
    while isinstance(node, (ast.Attribute, ast.Subscript, ast.Call)):
        node = node.func if isinstance(node, ast.Call) else node.value
    return str(getattr(node, "id", ""))


def bindings_of(function: Any, name: str) -> list[Any]:
    """The nodes that give a local name its value: names that are stored to, imports and definitions."""

    def binds(node: Any) -> bool:
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            return any((alias.asname or alias.name.partition(".")[0]) == name for alias in node.names)
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            return node.name == name
        return isinstance(node, ast.Name) and node.id == name and isinstance(node.ctx, ast.Store)

    return [node for node in own_nodes(function) if binds(node)]


def reads_of(scope: Any, name: str) -> list[Any]:
    return [
        node
        for node in ast.walk(scope)
        if isinstance(node, ast.Name) and node.id == name and isinstance(node.ctx, ast.Load)
    ]


def method_call(statement: Any, name: str) -> str:
    """The method, if the statement is only `name.method(…)`."""
    call = statement.value if isinstance(statement, ast.Expr) else None
    if (
        isinstance(call, ast.Call)
        and isinstance(call.func, ast.Attribute)
        and getattr(call.func.value, "id", None) == name
    ):
        return call.func.attr
    return ""

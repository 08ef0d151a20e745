"""Questions about the syntax tree of the user's code."""

from __future__ import annotations

import ast
from typing import Any, Iterator

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)


def first_line(function: Any) -> int:
    """As its code object has it, which is the line of its first decorator."""
    return int(min(node.lineno for node in [function, *getattr(function, "decorator_list", [])]))


def names_in(node: ast.AST) -> set[str]:
    return {one.id for one in ast.walk(node) if isinstance(one, ast.Name)}


def last_name(node: Any) -> str:
    return str(getattr(node, "id", None) or getattr(node, "attr", ""))


def dotted(node: Any) -> str:
    """As in `joblib.load`. Arguments and subscripts are left out."""
    return (
        f"{dotted(node.value)}.{node.attr}".lstrip(".")
        if isinstance(node, ast.Attribute)
        else last_name(node)
    )


def parameters_of(function: Any) -> list[str]:
    spec = function.args
    every = [*spec.posonlyargs, *spec.args, spec.vararg, *spec.kwonlyargs, spec.kwarg]
    return [one.arg for one in every if one]


def _flows(function: Any) -> Iterator[tuple[ast.AST, ast.AST]]:
    """Each target with the value that it is given."""
    for node in ast.walk(function):
        if isinstance(node, ast.Assign):
            yield from ((target, node.value) for target in node.targets)
        elif isinstance(node, (ast.AugAssign, ast.AnnAssign, ast.NamedExpr)) and node.value:
            yield node.target, node.value
        elif isinstance(node, (ast.For, ast.AsyncFor, ast.comprehension)):
            yield node.target, node.iter
        elif isinstance(node, ast.withitem) and node.optional_vars:
            yield node.optional_vars, node.context_expr


def record_names(function: Any, parameters: set[str]) -> set[str]:
    """The names in a function that may hold something of the record, given the parameters that do."""
    inner = (node for node in ast.walk(function) if isinstance(node, FUNCTIONS) and node is not function)
    names = parameters.union(*map(parameters_of, inner))
    flows = [
        (
            {
                one.id
                for one in ast.walk(target)
                if isinstance(one, ast.Name) and isinstance(one.ctx, ast.Store)
            },
            names_in(value),
        )
        for target, value in _flows(function)
    ]
    while more := {name for targets, read in flows if read & names for name in targets} - names:
        names |= more
    return names

"""Turns a partition function that holds its rows in a list into one that gives them as it goes."""

from __future__ import annotations

import ast
from typing import Any

from partscope.syntax import last_name, parameters_of

from .document import FUNCTIONS, Document, Refusal
from .program import Program, bindings_of, method_call, own_nodes, reads_of


def _without(node: Any, *wrappers: str) -> Any:
    while (
        isinstance(node, ast.Call)
        and isinstance(node.func, ast.Name)
        and node.func.id in wrappers
        and len(node.args) == 1
    ):
        node = node.args[0]
    return node


def _is_read_once(document: Document, read: Any, function: Any) -> bool:
    """As what a loop or a comprehension runs over, and not inside another loop."""
    loop = document.parent(read)
    while isinstance(loop, ast.Call) and last_name(loop.func) in ("enumerate", "iter"):
        read, loop = loop, document.parent(loop)
    if (
        isinstance(loop, ast.comprehension)
        and loop.iter is read
        and document.parent(loop).generators[0] is loop
    ):
        loop = document.parent(loop)
    elif not (
        isinstance(loop, ast.For) and loop.iter is read or isinstance(loop, (ast.Return, ast.YieldFrom))
    ):
        return False
    repeating = (ast.For, ast.While, ast.ListComp, ast.GeneratorExp, ast.DictComp, ast.SetComp, *FUNCTIONS)
    return not any(isinstance(one, repeating) for one in document.ancestors(loop, function))


def _drop_copies(document: Document, function: Any) -> None:
    """Of the input, as in `rows = list(rows)`."""
    for call in own_nodes(function):
        rows = _without(call, "list", "tuple")
        if rows is call or getattr(rows, "id", None) not in parameters_of(function):
            continue
        holder = document.parent(call)
        if isinstance(holder, ast.Assign) and isinstance(holder.targets[0], ast.Name):
            name = holder.targets[0].id
            reads = [read for read in reads_of(function, name) if read is not rows]
            if len(reads) != 1 or not _is_read_once(document, reads[0], function):
                other = next(
                    (read for read in reads if not _is_read_once(document, read, function)),
                    (reads or [call])[-1],
                )
                raise document.refuse(other, f"`{name}` is needed whole here, and not just read once")
            document.delete(holder)
            if name != rows.id:
                document.replace(reads[0], rows.id)
        elif _is_read_once(document, call, function):
            document.replace(call, rows.id)
        else:
            raise document.refuse(call, "the list is needed whole, and not just read once")


def _as_generator(document: Document, comprehension: Any, before: str = "") -> None:
    start, end = document.start(comprehension), document.end(comprehension)
    document.edits += (start, start + 1, before + "("), (end - 1, end, ")")


def _giving(function: Any) -> list[Any]:
    nodes = own_nodes(function)
    return [node for node in nodes if isinstance(node, (ast.Return, ast.YieldFrom)) and node.value]


def _is_empty(node: Any) -> bool:
    node = _without(node, "iter")
    return (isinstance(node, (ast.List, ast.Tuple)) and not node.elts) or (
        isinstance(node, ast.Call) and last_name(node.func) == "list" and not node.args
    )


def _end_returns(document: Document, function: Any, name: str | None, but: Any = None) -> None:
    """A generator's `return` gives nothing."""
    for node in _giving(function):
        if node is but:
            continue
        statement = document.statement_of(node)
        if not (_is_empty(node.value) or getattr(_without(node.value, "iter"), "id", "") == name):
            raise document.refuse(node, "the function also returns something else")
        if statement is function.body[-1] or isinstance(node, ast.YieldFrom):
            document.delete(statement)
        else:
            document.replace(statement, "return")


def _yield_in_place(document: Document, function: Any, name: str) -> None:
    """For a list that is only filled and returned."""
    bindings = bindings_of(function, name)
    holder = document.parent(bindings[0]) if len(bindings) == 1 else None
    if not isinstance(holder, (ast.Assign, ast.AnnAssign)) or not (
        _is_empty(holder.value) or isinstance(holder.value, ast.ListComp)
    ):
        return
    given = [_without(node.value, "iter") for node in _giving(function)]
    for read in reads_of(function, name):
        statement = document.statement_of(read)
        method = method_call(statement, name)
        if (
            method in ("append", "extend")
            and read is statement.value.func.value
            and len(statement.value.args) == 1
        ):
            value = document.source(statement.value.args[0])
            value = f"({value})" if "\n" in value and value[-1] not in ")]}" else value
            document.replace(statement, f"yield {'from ' if method == 'extend' else ''}{value}")
        elif read not in given:
            raise document.refuse(read, f"`{name}` is needed whole here, and not only added to and returned")
    if isinstance(holder.value, ast.ListComp):
        document.edits.append((document.start(holder), document.start(holder.value), ""))
        _as_generator(document, holder.value, "yield from ")
    else:
        document.delete(holder)
    _end_returns(document, function, name)


def _give_lazily(document: Document, function: Any) -> None:
    if isinstance(function, ast.Lambda):
        if isinstance(given := _without(function.body, "iter"), ast.ListComp):
            _as_generator(document, given)
        return
    for node in _giving(function):
        given = _without(node.value, "iter")
        is_inside = any(isinstance(one, (ast.With, ast.Try)) for one in document.ancestors(node, function))
        if isinstance(given, ast.Name) and given.id not in parameters_of(function):
            return _yield_in_place(document, function, given.id)
        if isinstance(given, ast.ListComp) and is_inside and isinstance(node, ast.Return):
            # A generator that was only returned would be read after the block had closed its resource.
            document.edits.append((document.start(node), document.start(node) + len("return"), "yield from"))
            _end_returns(document, function, None, but=node)
            if (
                document.block_of(node)[-1] is not node
                or document.statement_of(document.parent(node)) is not function.body[-1]
            ):
                document.insert_after(node, "return\n")
        if isinstance(given, ast.ListComp):
            _as_generator(document, given)


def as_generator(program: Program, place: str | None) -> str:
    document, line = program.at(place)
    functions = document.on_line(line, ast.FunctionDef)[-1:] or document.on_line(line, ast.Lambda)[:1]
    applied = [
        one
        for one in document.on_line(line, ast.Lambda)
        if "Partition" in last_name(getattr(document.parent(one), "func", None))
    ]
    since = len(document.edits)
    for function in applied or functions:
        _drop_copies(document, function)
        _give_lazily(document, function)
    if len(document.edits) == since:
        raise Refusal(place, "the partition is needed whole here, and not just read once")
    return "gives each record as it is made"

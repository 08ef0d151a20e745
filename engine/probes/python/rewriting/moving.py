"""Takes a setup out of the code that runs for each record."""

from __future__ import annotations

import ast
from typing import Any

from partscope.syntax import names_in

from .document import Document, indented
from .program import bindings_of, own_nodes, reads_of
from .setups import Setup, item_text


def _is_inside(document: Document, node: Any, holders: list[Any]) -> bool:
    return any(one in holders for one in [node, *document.ancestors(node)])


def _names_bound(need: Any) -> set[str]:
    if isinstance(need, (ast.Import, ast.ImportFrom)):
        return {alias.asname or alias.name.partition(".")[0] for alias in need.names}
    return {one.id for one in ast.walk(need) if isinstance(one, ast.Name) and isinstance(one.ctx, ast.Store)}


def unneeded(setup: Setup) -> list[Any]:
    """Those of the setup's needs that nothing else in the function reads, with the statements that
    close them.
    """
    document, gone = setup.document, [setup.call, *setup.preparing]
    for need in setup.needs[::-1]:
        reads = [read for name in _names_bound(need) for read in reads_of(setup.owner, name)]
        closing = [
            document.statement_of(read)
            for read in reads
            if getattr(document.parent(read), "attr", "") == "close"
        ]
        if all(_is_inside(document, read, gone + closing) for read in reads):
            gone += need, *closing
    return gone[1:]


def _remove_items(document: Document, statement: Any, gone: list[Any]) -> None:
    kept = [item for item in statement.items if item not in gone]
    if not kept:
        return document.unwrap(statement)
    first, last = statement.items[0], statement.items[-1]
    span = document.start(first.context_expr), document.end(last.optional_vars or last.context_expr)
    document.edits.append((*span, ", ".join(item_text(document, item) for item in kept)))


def _remove_finally(document: Document, statement: Any) -> None:
    above = (statement.orelse or statement.handlers or statement.body)[-1]
    document.delete_lines(above.end_lineno + 1, statement.end_lineno)
    if not statement.handlers:
        document.unwrap(statement)


def remove(document: Document, owner: Any, gone: list[Any], moved: list[Any]) -> None:
    """Removes statements and `with` items, and each block that is left with nothing to do.

    `moved` take their comments along.
    """

    def is_gone(node: Any) -> bool:
        if isinstance(node, ast.With):
            return all(item in gone for item in node.items) and all(map(is_gone, node.body))
        return node in gone or (isinstance(node, ast.If) and not node.orelse and all(map(is_gone, node.body)))

    for node in own_nodes(owner):
        if any(map(is_gone, document.ancestors(node, owner))):
            continue
        if isinstance(node, ast.stmt) and is_gone(node):
            parent = document.parent(node)
            is_emptied = all(map(is_gone, document.block_of(node)))
            if is_emptied and node in getattr(parent, "finalbody", []):
                if node is parent.finalbody[0]:
                    _remove_finally(document, parent)
            elif is_emptied and node is document.block_of(node)[0]:
                document.replace(node, "pass")
            else:
                document.delete(node, with_comments=node in moved)
        elif isinstance(node, ast.With) and any(item in gone for item in node.items):
            _remove_items(document, node, gone)


def placeholders(setup: Setup) -> list[Any]:
    """As in `conn = None`, before a `try`."""
    holders = (setup.document.parent(node) for node in bindings_of(setup.owner, setup.name))
    return [holder for holder in holders if isinstance(getattr(holder, "value", None), ast.Constant)]


def take_out(setups: list[Setup]) -> None:
    """Leaves each resource's name in the function, with nothing there that makes or closes it."""
    gone: list[Any] = []
    moved: list[Any] = []
    for setup in setups:
        own = [*unneeded(setup), *filter(None, [setup.assignment, setup.item])]
        moved += own
        gone += *own, *setup.teardowns, *placeholders(setup)
        if not (setup.assignment or setup.item):
            setup.document.replace(setup.call, setup.name)
    remove(setups[0].document, setups[0].owner, gone, moved)


def distinct(setups: list[Setup]) -> list[Setup]:
    """Two calls to `requests` share one session."""
    first: dict[str, Setup] = {}
    for setup in setups:
        if setup.is_session:
            setup.name = first.setdefault(setup.making, setup).name
    return [setup for setup in setups if not setup.is_session or first[setup.making] is setup]


def around(setups: list[Setup]) -> tuple[str, int, str]:
    """The lines that go before a loop, how much deeper the loop then stands, and the lines that go
    after it.
    """
    before, depth, after = "", 0, ""
    for setup in distinct(setups):
        document, unit = setup.document, setup.document.unit
        is_with = bool(setup.item or setup.is_session)
        if is_with and any(isinstance(need, ast.withitem) for need in setup.needs):
            raise document.refuse(setup.call, "the setup stands inside another `with` that it needs")
        lines = setup.text(setup.name, with_making=not is_with) + "".join(
            map(document.lifted, setup.preparing)
        )
        if is_with:
            lines += f"with {setup.making} as {setup.name}:\n"
        elif setup.teardowns:
            lines += "try:\n"
            after = indented(f"finally:\n{unit}{document.source(setup.teardowns[0])}\n", unit * depth) + after
        before += indented(lines, unit * depth)
        depth += is_with or bool(setup.teardowns)
    return before, depth, after


def free_names(setup: Setup) -> set[str]:
    return set().union(*map(names_in, [setup.call, *setup.needs, *setup.preparing]))

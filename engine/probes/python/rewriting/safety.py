"""Refuses a setup whose resource cannot serve one record after another."""

from __future__ import annotations

import ast
import re
from typing import Any, Iterator

from partscope.syntax import last_name

from .program import Program, method_call, own_nodes, reads_of, root_name
from .setups import Setup

CHANGES_STATE = re.compile(
    r"^(append|appendleft|extend|insert|add|remove|discard|pop|popitem|popleft|clear|update|setdefault|sort|reverse|fit|partial_fit|fit_transform|seed|seed_instance|write)$"
)
SESSION_STATE = re.compile(r"\s*(SET\s|USE\s|CREATE\s+(TEMP|TEMPORARY)\b|PRAGMA\s|ATTACH\s)", re.IGNORECASE)
CHANGES_DATA = re.compile(
    r"\s*(INSERT|UPDATE|DELETE|MERGE|REPLACE|CREATE|DROP|TRUNCATE|CALL)\s", re.IGNORECASE
)
TRANSACTIONAL = re.compile(r"psycopg|sqlite|mysql|pyodbc|mssql|oracle|duckdb|pg8000|snowflake", re.IGNORECASE)


def has_transactions(setup: Setup) -> bool:
    site = setup.site
    return (
        bool(site.get("connection") and TRANSACTIONAL.search(f"{site['call']} {site.get('library')}"))
        and "engine" not in setup.making
    )


def _changes_to(scope: Any, name: str) -> Iterator[Any]:
    for node in ast.walk(scope):
        if (
            isinstance(node, (ast.Attribute, ast.Subscript))
            and not isinstance(node.ctx, ast.Load)
            and root_name(node) == name
        ):
            yield node
        elif (
            isinstance(node, ast.Call)
            and root_name(node) == name
            and CHANGES_STATE.match(last_name(node.func))
        ):
            yield node
        elif (
            isinstance(node, ast.Call)
            and last_name(node.func) in ("next", "shuffle")
            and node.args
            and root_name(node.args[0]) == name
        ):
            yield node


def _check_state(program: Program, setup: Setup) -> None:
    document, kept = setup.document, "so one record would see what an earlier one left in it"
    # A client's `insert` or `append` goes to its server.
    for node in _changes_to(setup.owner, setup.name):
        if document.statement_of(node) not in setup.preparing and not (
            setup.site.get("connection") and isinstance(node, ast.Call)
        ):
            raise document.refuse(node, f"`{setup.name}` is changed for each record, {kept}")
    found = program.class_named(last_name(getattr(setup.call, "func", None)))
    methods = (
        [node for node in found[1].body if isinstance(node, ast.FunctionDef) and node.args.args]
        if found
        else []
    )
    for method in methods:
        change = next(_changes_to(method, method.args.args[0].arg), None)
        if found and change and method.name not in ("__init__", "__post_init__", "__enter__"):
            raise found[0].refuse(change, f"{found[1].name}.{method.name} keeps state in the object, {kept}")
        if (
            found
            and method.name in ("close", "__exit__", "__del__")
            and re.search(r"\.(commit|flush)\(", found[0].source(method))
        ):
            raise found[0].refuse(
                method,
                f"{found[1].name}.{method.name} commits, so moving it would change what a "
                "transaction commits",
            )


def _commits_each_record(setup: Setup) -> bool:
    document = setup.document
    if re.search(r"autocommit\s*=\s*True|isolation_level\s*=\s*None", document.source(setup.owner)):
        return True
    for node in own_nodes(setup.owner):
        is_block = isinstance(node, ast.With) and any(
            getattr(item.context_expr, "id", "") == setup.name for item in node.items
        )
        if is_block or method_call(node, setup.name) == "commit":
            is_sure = all(
                one in document.ancestors(setup.call)
                for one in document.ancestors(node)
                if isinstance(one, ast.If)
            )
            leaves_before = any(
                isinstance(one, (ast.Return, ast.Continue)) and setup.call.lineno < one.lineno < node.lineno
                for one in own_nodes(setup.owner)
            )
            if is_sure and not leaves_before:
                return True
    return False


def _check_transactions(setup: Setup) -> None:
    document = setup.document
    texts = [
        node
        for node in ast.walk(setup.owner)
        if isinstance(node, ast.Constant) and isinstance(node.value, str)
    ]
    for node in texts:
        if SESSION_STATE.match(str(node.value)):
            raise document.refuse(
                node, "this statement changes the connection's own state, which later records would inherit"
            )
    if setup.site.get("stepWrites") or any(CHANGES_DATA.match(str(node.value)) for node in texts):
        if (
            ":memory:" in setup.making
            or last_name(getattr(setup.call, "func", None)) == "connect"
            and not setup.call.args + setup.call.keywords
            and "duckdb" in setup.making
        ):
            raise document.refuse(
                setup.call,
                "each record has an empty database of its own, and would see the rows of earlier ones",
            )
        if not _commits_each_record(setup):
            ending = (
                "commits as the `with` ends"
                if setup.item
                else "is rolled back when the connection closes, unless it was committed"
            )
            raise document.refuse(
                setup.call,
                f"each record's work {ending}, so moving the connection would change what "
                "a transaction commits",
            )
    for read in reads_of(setup.owner, setup.name):
        for block in document.ancestors(read, setup.owner):
            if (
                isinstance(block, ast.Try)
                and block.handlers
                and "rollback" not in document.source(block)
                and "sqlite" not in setup.site["call"]
            ):
                raise document.refuse(
                    block.handlers[0],
                    "an error is caught here with no rollback, so it would spoil the "
                    "transaction of every later record",
                )


def check_safe(program: Program, setup: Setup) -> None:
    _check_state(program, setup)
    if has_transactions(setup):
        _check_transactions(setup)

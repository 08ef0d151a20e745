"""Keeps a resource from its first use on. The function's parameters, type and nulls stay as they are."""

from __future__ import annotations

import ast
from typing import Any

from .document import FUNCTIONS, indented
from .moving import distinct, remove, unneeded
from .safety import has_transactions
from .setups import Setup

# Leaving a `with` on one of these ends the transaction, and leaves the connection open.
STAYS_OPEN = ("psycopg2", "sqlite3")


def _beside(setup: Setup) -> Any:
    """The statement before which the cache goes, where it sees all that the function sees."""
    statement = setup.document.statement_of(setup.owner)
    while isinstance(setup.document.parent(statement), ast.ClassDef):
        statement = setup.document.parent(statement)
    return statement


def _add_getter(setup: Setup) -> str:
    """Gives the call that stands for the resource."""
    document, unit, beside = setup.document, setup.document.unit, _beside(setup)
    getter, cache = document.unused_name(f"get_{setup.name}"), document.unused_name(f"_{setup.name}")
    parameters = ", ".join(setup.parameters)
    kept = f"{cache}[{parameters}]" if parameters else cache
    if setup.preparing:
        making = (
            setup.text(setup.name)
            + "".join(map(document.lifted, setup.preparing))
            + f"{kept} = {setup.name}\n"
        )
    else:
        making = setup.text(kept)
    if parameters:
        key = f"({parameters})" if len(setup.parameters) > 1 else parameters
        start, test = "{}", f"if {key} not in {cache}:\n"
    else:
        is_nested = any(isinstance(one, FUNCTIONS) for one in document.ancestors(beside))
        start, test = "None", f"{'nonlocal' if is_nested else 'global'} {cache}\nif {cache} is None:\n"
    body, gap = indented(f"{test}{indented(making, unit)}return {kept}\n", unit), document.gap_beside(beside)
    document.insert_before(beside, f"{cache} = {start}\n{gap}def {getter}({parameters}):\n{body}{gap}")
    return f"{getter}({parameters})"


def _enter_by_hand(setup: Setup, getting: str) -> list[Any]:
    """For `with make() as resource`. Gives the items to remove."""
    document, statement = setup.document, setup.document.parent(setup.item)
    is_closing = "closing(" in setup.making
    if setup.site["call"].startswith(STAYS_OPEN) and not is_closing:
        document.replace(setup.call, getting)
        return []
    if has_transactions(setup) or is_closing or not setup.site.get("library"):
        raise document.refuse(
            statement, "this `with` closes its resource, and it is not known what else it does"
        )
    document.insert_before(statement, f"{setup.name} = {getting}\n")
    return [setup.item]


def as_lazy_cache(setups: list[Setup]) -> str:
    getters = {setup.making: _add_getter(setup) for setup in distinct(setups)}
    for owner in dict.fromkeys(setup.owner for setup in setups):
        gone: list[Any] = []
        own = [setup for setup in setups if setup.owner is owner]
        for setup in own:
            gone += unneeded(setup)
            if setup.item:
                gone += _enter_by_hand(setup, getters[setup.making])
            else:
                setup.document.replace(setup.call, getters[setup.making])
            for teardown in setup.teardowns:
                # Closing would have ended the transaction, which must not stay open and hold its locks.
                if has_transactions(setup) and "duckdb" not in setup.site["call"]:
                    setup.document.replace(teardown, f"{setup.name}.rollback()")
                else:
                    gone.append(teardown)
        remove(own[0].document, owner, gone, gone)
    return f"sets up on first use and keeps it, in {' and '.join(getters.values())}"

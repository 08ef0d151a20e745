"""Moves setups before a partition's loop: one that is there, or that of a new function for
`mapPartitions`.
"""

from __future__ import annotations

import ast
from typing import Any

from partscope.syntax import last_name, names_in, parameters_of

from .document import Document, indented
from .moving import around, distinct, free_names, take_out
from .program import Program
from .setups import Setup

LOOP_BODIES = {
    "map": "yield {call}\n",
    "flatMap": "yield from {call}\n",
    "filter": "if {call}:\n{unit}yield {row}\n",
    "foreach": "{call}\n",
}


def _is_guarded(setup: Setup, until: Any) -> bool:
    """A setup under an `except` may fail for each record, and one under an `if` may never be needed."""
    blocks = setup.document.ancestors(setup.call, until)
    return not setup.is_session and any(
        isinstance(one, (ast.If, ast.IfExp)) or getattr(one, "handlers", None) for one in blocks
    )


def before_own_loop(setups: list[Setup]) -> str | None:
    document, owner = setups[0].document, setups[0].owner
    loops = [
        [one for one in document.ancestors(setup.call, owner) if isinstance(one, (ast.For, ast.While))]
        for setup in setups
    ]
    if not all(some and some[-1] is loops[0][-1] for some in loops) or any(
        _is_guarded(one, loops[0][-1]) for one in setups
    ):
        return None
    loop = loops[0][-1]
    for setup in setups:
        setup.needs = [need for need in setup.needs if loop in document.ancestors(need)]
        if loop not in document.ancestors(setup.call) or any(
            loop not in document.ancestors(one) for one in setup.teardowns
        ):
            return None
    before, depth, after = around(setups)
    document.insert_before(loop, before)
    take_out(setups)
    document.indent(loop, depth)
    if after:
        document.insert_after(loop, after)
    return "sets up once, before the loop"


def _operator_call(document: Document, function: Any) -> Any:
    call = document.parent(function)
    is_operator = (
        isinstance(call, ast.Call) and isinstance(call.func, ast.Attribute) and call.func.attr in LOOP_BODIES
    )
    return call if is_operator and call.args[0] is function else None


def _passes_arguments_on(program: Program, decorator: Any) -> bool:
    name = last_name(getattr(decorator, "func", decorator))
    own = [
        node
        for node in ast.walk(program.main.tree)
        if isinstance(node, ast.FunctionDef) and node.name == name
    ]
    return any(getattr(node, "vararg", None) for one in own for node in ast.walk(one)) and "cache" not in name


def _takes_more(program: Program, function: Any) -> bool:
    """Whether a parameter can be added at the end, and every call follow."""
    spec = function.args
    is_plain = not (spec.defaults or spec.vararg or spec.kwonlyargs or spec.kwarg) and bool(spec.args)
    is_free = isinstance(program.main.parent(function), (ast.Module, ast.If, ast.FunctionDef))
    return is_plain and is_free and all(_passes_arguments_on(program, one) for one in function.decorator_list)


def _operator_calls(program: Program, function: Any, steps: list[dict[str, Any]]) -> list[Any] | None:
    """All the uses of a function, provided that each gives it to an operator that has a partition form."""
    document = program.main
    uses = (
        [function]
        if isinstance(function, ast.Lambda)
        else [node for _, node in program.uses_of(function.name)]
    )
    calls = [_operator_call(document, use) for use in uses]
    # Only a call that was seen to be Spark's, since pandas has a `map` too.
    lines = {
        program.at(step.get("appliedAt"))[1]
        for step in steps
        if step.get("appliedAt", "").startswith(document.name)
    }
    is_seen = all(call and any(call.lineno <= line <= call.end_lineno for line in lines) for call in calls)
    return calls if calls and is_seen else None


def _can_thread(program: Program, function: Any, setups: list[Setup]) -> bool:
    """Other scripts may import a module's function, so only the script's own get a new parameter."""
    first = setups[0]
    for setup in setups:
        if (
            setup.document is not program.main
            or setup.parameters
            or setup.chain != first.chain
            or _is_guarded(setup, setup.owner)
        ):
            return False
        if setup.chain and program.main.parent(setup.owner) is not program.main.tree:
            return False
        callers = [function, *(callee for _, _, callee in setup.chain)][:-1]
        local = {name for caller in callers for name in [*names_in(caller), *parameters_of(caller)]}
        if setup.name in local or setup.name in free_names(setup) - {setup.name}:
            return False
    for document, call, callee in first.chain:
        if (
            call is None
            or call.keywords
            or document is not program.main
            or not isinstance(callee, ast.FunctionDef)
        ):
            return False
        if not _takes_more(program, callee) or len(list(program.uses_of(callee.name))) > 1:
            return False
    return isinstance(function, ast.Lambda) or _takes_more(program, function)


def _lambda_body(document: Document, function: Any, since: int) -> str:
    """Its text with the edits that have been made inside it, which are taken from the document."""
    start, end = document.start(function.body), document.end(function.body)
    inside = sorted(edit for edit in document.edits[since:] if start <= edit[0] <= end)
    document.edits[since:] = [edit for edit in document.edits[since:] if edit not in inside]
    text = document.text[start:end]
    for first, last, new in inside[::-1]:
        text = text[: first - start] + new + text[last - start :]
    return f"({text})" if "\n" in text and not isinstance(function.body, (ast.Call, ast.Tuple)) else text


def as_partition_function(
    program: Program, step: dict[str, Any], steps: list[dict[str, Any]], setups: list[Setup]
) -> str | None:
    document, function = program.function_of(step)
    calls = _operator_calls(program, function, steps) if document is program.main else None
    if not calls or not _can_thread(program, function, setups) or len(function.args.args) != 1:
        return None
    since, is_lambda, unit = len(document.edits), isinstance(function, ast.Lambda), document.unit
    before, depth, after = around(setups)
    more = "".join(f", {setup.name}" for setup in distinct(setups))
    take_out(setups)
    for _, call, callee in setups[0].chain:
        document.insert(document.end(call.args[-1]), more)
        document.insert(document.end(callee.args.args[-1]), more)
    row = function.args.args[0].arg
    rows = document.unused_name("rows", function)
    if is_lambda:
        each, stem = _lambda_body(document, function, since), getattr(setups[0].owner, "name", "process")
    else:
        each, stem = f"{function.name}({row}{more})", function.name
        document.insert(document.end(function.args.args[0]), more)
    names: dict[str, str] = {}
    for call in calls:
        api = call.func.attr
        if api not in names:
            names[api] = document.unused_name(
                f"{stem}_{api.lower()}_partition" if names else f"{stem}_partition"
            )
            loop = f"for {row} in {rows}:\n" + indented(
                LOOP_BODIES[api].format(call=each, row=row, unit=unit), unit
            )
            text = f"def {names[api]}({rows}):\n" + indented(
                before + indented(loop, unit * depth) + after, unit
            )
            beside = document.statement_of(function)
            if is_lambda:
                document.insert_before(beside, text + document.gap_beside(beside))
            else:
                document.insert_after(beside, document.gap_beside(beside) + text)
        operator = "foreachPartition" if api == "foreach" else "mapPartitions"
        document.edits.append((document.end(call.func) - len(api), document.end(call.func), operator))
        document.replace(
            call.args[0], names[api] + (", preservesPartitioning=True" if api == "filter" else "")
        )
    return f"sets up once for each partition, in {' and '.join(names.values())}"

"""Keeps a step from running twice: with a schema where Spark only infers one, and otherwise with
`persist`.
"""

from __future__ import annotations

import ast
from typing import Any

from partscope.syntax import last_name, names_in

from .document import Document, Refusal
from .program import Program

ON_ROWS = ("withColumn", "withColumns", "select", "selectExpr", "where", "filter", "agg", "sql")
TRANSFORMS = (
    *ON_ROWS,
    "map",
    "mapValues",
    "flatMap",
    "mapPartitions",
    "toDF",
    "drop",
    "withColumnRenamed",
    "keyBy",
)


def _give_schema(program: Program, place: str | None, schema: str) -> bool:
    document, line = program.at(place)
    calls = [
        one for one in document.on_line(line, ast.Call) if last_name(one.func) in ("toDF", "createDataFrame")
    ]
    if len(calls) != 1 or '"' in schema or any(one.arg != "schema" for one in calls[0].keywords):
        return False
    call, text = calls[0], f'"{schema}"'
    data = call.args[:1] if last_name(call.func) == "createDataFrame" else []
    names = [*call.args[len(data) :], *(one.value for one in call.keywords)]
    if names:
        document.replace(names[0], text)
    elif data:
        document.insert(document.end(data[0]), f", {text}")
    else:
        document.insert(document.end(call) - 1, text)
    return True


def _applying_call(document: Document, line: int, step: dict[str, Any]) -> Any:
    calls = [one for one in document.on_line(line, ast.Call) if isinstance(one.func, ast.Attribute)]
    own = [one for one in calls if one.func.attr == step["api"]] or [
        one for one in calls if one.func.attr in ON_ROWS
    ]

    def fit(call: Any) -> tuple[bool, bool]:
        given = [*call.args, *(one.value for one in call.keywords)]
        is_named = any(step["name"] in names_in(one) or last_name(one) == step["name"] for one in given)
        is_lambda = any(
            isinstance(one, ast.Lambda) and document.place(one) == step.get("place") for one in given
        )
        return is_named or is_lambda, call.func.end_lineno <= line

    return max(own, key=fit) if own else None


def stop_repeating(program: Program, step: dict[str, Any], schemas: list[dict[str, str]]) -> str:
    repeated = step["repeated"]
    if repeated["inference"] and len(repeated["actions"]) == 2:
        for one in schemas:
            if any(action.endswith(f" at {one['place']}") for action in repeated["actions"]) and _give_schema(
                program, one["place"], one["schema"]
            ):
                return "gives the schema, so that Spark need not infer it"
    document, line = program.at(step.get("appliedAt"))
    call = _applying_call(document, line, step)
    if call is None:
        raise Refusal(
            step.get("appliedAt"), f"the DataFrame or RDD that {step['name']} gives is not made on this line"
        )
    # Later steps of the same chain may make it smaller. Inference and a plan's own repeats come before
    # their end.
    while (
        not (repeated["inference"] or repeated["inPlan"])
        and getattr(document.parent(call), "attr", "") in TRANSFORMS
    ):
        call = document.parent(document.parent(call))
    document.insert(document.end(call), ".persist()")
    return f"keeps what {step['name']} gives, with persist"

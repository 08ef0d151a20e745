"""On the driver: adds to the workers' reports what only the text of the user's code can tell."""

from __future__ import annotations

import ast
import functools
import linecache
import re
import sys
from collections import Counter
from contextlib import suppress
from typing import Any, Iterator

from . import operators
from .places import user_files
from .syntax import FUNCTIONS, dotted, last_name

LOOPS = (ast.For, ast.While)
# Calls that may stop reading an iterator before its end.
STOPPING = (
    "islice",
    "batched",
    "zip",
    "zip_longest",
    "takewhile",
    "iter",
    "next",
    "any",
    "all",
    "groupby",
    "tee",
)
BATCHING = ("islice", "batched", "zip_longest", "groupby")
SIZE = re.compile(r"^(len|size|count|n|i)$|_(count|size|bytes)$", re.IGNORECASE)


# The text of the files that workers have run, by path.
from_workers: dict[str, str] = {}


def user_sources() -> dict[str, tuple[str, str]]:
    """By name, the path and the text of each file of the user's that this process has loaded."""
    found = {user_files[path] or path: (path, text) for path, text in from_workers.items() if text}
    for module in list(sys.modules.values()):
        members = getattr(module, "__dict__", {})
        path = members.get("__file__")
        if isinstance(path, str) and (name := user_files[path]):
            if text := "".join(linecache.getlines(path, members)):
                found[name] = path, text
    return {**found, **{user_files[path] or path: (path, text) for path, text in operators.sources.items()}}


@functools.lru_cache(maxsize=None)
def _tree(name: str) -> ast.AST:
    with suppress(KeyError, SyntaxError, ValueError):
        return ast.parse(user_sources()[name][1])
    return ast.parse("")


def _around(place: str | None) -> list[Any]:
    """The nodes that span a line, the outermost first."""
    name, _, line = (place or ":0").rpartition(":")
    nodes: Iterator[Any] = ast.walk(_tree(name))
    return [
        node for node in nodes if hasattr(node, "end_lineno") and node.lineno <= int(line) <= node.end_lineno
    ]


def _statement(place: str | None) -> Any:
    return next((node for node in _around(place)[::-1] if isinstance(node, ast.stmt)), ast.Pass())


def _within(nodes: list[Any], stop: tuple[type, ...]) -> Iterator[Any]:
    for node in nodes:
        if not isinstance(node, stop):
            yield node
            yield from _within(list(ast.iter_child_nodes(node)), stop)


def _calls(nodes: list[Any]) -> list[str]:
    return [last_name(node.func) for node in _within(nodes, ()) if isinstance(node, ast.Call)]


def _head(statement: Any) -> list[Any]:
    """The expressions of a statement, without the block that it leads."""
    return [node for node in ast.iter_child_nodes(statement) if not isinstance(node, ast.stmt)]


def _flushes_batches(body: list[Any]) -> bool:
    """A loop that gathers records, and does something else with them when a count is reached."""
    calls = (node.func for node in _within(body, ()) if isinstance(node, ast.Call))
    gathered = {
        dotted(call.value)
        for call in calls
        if isinstance(call, ast.Attribute) and call.attr in ("append", "add")
    }
    for node in _within(body, FUNCTIONS):
        if isinstance(node, ast.If):
            test = list(ast.walk(node.test))
            is_limit = any(isinstance(part, (ast.Compare, ast.Mod)) for part in test)
            is_counting = any(isinstance(part, ast.Mod) or SIZE.search(last_name(part)) for part in test)
            uses = [
                dotted(part) for part in _within(node.body, ()) if isinstance(part, (ast.Name, ast.Attribute))
            ]
            flushes = any(
                uses.count(name) > uses.count(f"{name}.append") + uses.count(f"{name}.add")
                for name in gathered
            )
            if (
                is_limit
                and is_counting
                and (flushes or {"commit", "execute", "flush"} & set(_calls(node.body)))
            ):
                return True
    return False


@functools.lru_cache(maxsize=None)
def _may_stop(place: str | None) -> bool:
    """On a small partition, a loop that would stop at a hundred records reads them all.

    Only its text tells it from one that always does.
    """
    statement = _statement(place)
    if set(_calls(_head(statement))) & set(STOPPING):
        return True
    if not isinstance(statement, ast.For):
        return False
    breaks = any(isinstance(node, ast.Break) for node in _within(statement.body, FUNCTIONS + LOOPS))
    return breaks or any(isinstance(node, ast.Return) for node in _within(statement.body, FUNCTIONS))


@functools.lru_cache(maxsize=None)
def _works_in_batches(place: str | None) -> bool:
    statement = _statement(place)
    if isinstance(statement, ast.For) and _flushes_batches(statement.body):
        return True
    repeats = any(isinstance(node, LOOPS + (ast.Lambda,)) for node in _around(place))
    return repeats and bool(set(_calls(_head(statement))) & set(BATCHING))


def _only_passes_on(place: str) -> bool:
    function = next((node for node in _around(place)[::-1] if isinstance(node, FUNCTIONS)), None)
    if function is None or isinstance(function, ast.Lambda):
        return False
    body = [node for node in function.body if not isinstance(getattr(node, "value", None), ast.Constant)]
    if len(body) != 1 or not isinstance(body[0], ast.Return) or not isinstance(body[0].value, ast.Call):
        return False
    # `return requests.get(url).json()` does work of its own, and so does a call on a parameter, such as
    # `session.get(url)`.
    return not isinstance(getattr(body[0].value.func, "value", None), ast.Call) and not function.args.args


def _is_lazy(places: list[str]) -> bool:
    """Whether the call is made only if no earlier result is at hand."""
    for node in (node for place in places for node in _around(place)):
        if isinstance(node, ast.FunctionDef) and any("cache" in ast.dump(one) for one in node.decorator_list):
            return True
        if isinstance(node, ast.If) and any(
            isinstance(part, (ast.Is, ast.Not, ast.NotIn)) for part in ast.walk(node.test)
        ):
            return True
    return False


def _as_written(place: str | None, callee: str) -> str | None:
    calls = [node.func for node in _around(place) if isinstance(node, ast.Call)]
    # A library's decorator hides the name of the method that was called.
    methods = [
        call
        for call in calls
        if isinstance(call, ast.Attribute) and callee in ("wrapper", "wrapped", "inner")
    ]
    return next(
        (dotted(call) for call in calls if last_name(call) == callee), dotted(methods[0]) if methods else None
    )


@functools.lru_cache(maxsize=None)
def _placed(places: tuple[str, ...], call: str, callee: str | None, library: str | None) -> dict[str, Any]:
    own = [place for place in places[:-1] if not _only_passes_on(place)]
    innermost = places[0] if places else None
    written = _as_written(innermost, callee or call.split(".")[-1])
    if call.startswith("socket.") or "." not in call and call != "setup":
        call = (
            written or (f"{library}.{callee}" if library and callee and callee[0] != "_" else library) or call
        )
    return {"place": next(iter(own or places[-1:]), None), "call": call, "isLazy": _is_lazy(list(places))}


def _annotate(report: dict[str, Any]) -> None:
    batched = set()
    for step in report["steps"]:
        last = step.pop("lastReading", None) or {"place": None, "mayStop": True}
        readings = step.pop("readings", [])
        reads_all = not last["mayStop"] and not _may_stop(last["place"])
        if any(reading["mayStop"] or _works_in_batches(reading["place"]) for reading in readings):
            batched.add(step["step"])
        if "reread" in step and reads_all:
            report["misuses"].append({"kind": "reread", "place": step["reread"] or step["place"]})
        held = step.pop("held", None)
        is_whole = reads_all or report.get("breachBytes")
        if (
            held
            and is_whole
            and step["step"] not in batched
            and held["bytes"] >= report.get("held", {}).get("bytes", 0)
        ):
            report["held"] = {**held, "place": last["place"] or step["place"], "api": step["api"]}
    for site in report["sites"]:
        placed = _placed(tuple(site["places"]), site["call"], site.pop("callee", None), site.get("library"))
        site.update({**placed, "call": site["call"]} if "arguments" in site else placed)
        site["batched"] = site["step"] in batched


def _mark_leaks(reports: list[dict[str, Any]]) -> None:
    """What a task leaves open is a leak unless its worker's later tasks make do with it."""
    tasks = Counter((report["pid"], step["step"]) for report in reports for step in report["steps"])
    closable = [
        (report["pid"], site) for report in reports for site in report["sites"] if site["closed"] is not None
    ]
    leaving = Counter(
        (pid, site["place"], site["call"]) for pid, site in closable if site["calls"] > site["closed"]
    )
    leaking = set()
    for pid, site in closable:
        key = site["place"], site["call"]
        if site["call"] == "setup":
            is_kept = site["calls"] == 1 and leaving[(pid, *key)] == 1 and tasks[pid, site["step"]] > 1
            if not is_kept and site["calls"] > site["closed"]:
                leaking.add(key)
        # A lazy global of the main script is dropped with its task, and its connection is then closed for it.
        elif leaving[(pid, *key)] > 1 and (site["earlierStillOpen"] or not site["isLazy"]):
            if 2 * leaving[(pid, *key)] > tasks[pid, site["step"]]:
                leaking.add(key)
    for _, site in closable:
        site["leaked"] = site["calls"] - site["closed"] if (site["place"], site["call"]) in leaking else 0


def _drop_lone_calls(reports: list[dict[str, Any]]) -> None:
    """A costly call that each task makes once is a setup only if the tasks give it the same arguments."""
    seen: dict[tuple[str, str], set[int]] = {}
    for site in (site for report in reports for site in report["sites"] if "arguments" in site):
        seen.setdefault((site["place"], site["call"]), set()).add(site["arguments"])
    for report in reports:
        report["sites"] = [
            site
            for site in report["sites"]
            if site.pop("arguments", None) is None
            or site["calls"] > 1
            or len(seen[site["place"], site["call"]]) == 1
        ]


def annotated(reports: list[dict[str, Any]]) -> list[dict[str, Any]]:
    for report in reports:
        from_workers.update(report.pop("sources", {}))
    for report in reports:
        _annotate(report)
    _drop_lone_calls(reports)
    _mark_leaks([report for report in reports if not report["failed"]])
    return reports

"""Reads a program and what was measured of it as JSON, and prints its rewrite. The program is never run."""

from __future__ import annotations

import ast
import json
import sys
from functools import partial
from typing import Any, Callable, Iterator

sys.dont_write_bytecode = True

from rewriting.document import Refusal  # noqa: E402
from rewriting.generators import as_generator  # noqa: E402
from rewriting.lazy_cache import as_lazy_cache  # noqa: E402
from rewriting.moving import unneeded  # noqa: E402
from rewriting.partition_form import as_partition_function, before_own_loop  # noqa: E402
from rewriting.persisting import stop_repeating  # noqa: E402
from rewriting.program import Program  # noqa: E402
from rewriting.safety import check_safe  # noqa: E402
from rewriting.setups import Setup, find_setup  # noqa: E402


def set_up_once(program: Program, faults: list[dict[str, Any]], steps: list[dict[str, Any]]) -> str:
    """For all the setups of one function."""
    found: dict[Any, Setup] = {}
    for fault in faults:
        setup = find_setup(program, fault["site"], fault["step"])
        check_safe(program, setup)
        found.setdefault(setup.call, setup)
    # A file that is opened for a model to be loaded from moves with that model.
    carried = [need for setup in found.values() for need in unneeded(setup)]
    own = [setup for setup in found.values() if (setup.item or setup.assignment) not in carried]
    setups = sorted(own, key=lambda one: (one.call.lineno, one.call.col_offset))
    in_one_function = len({setup.owner for setup in setups}) == 1
    moved = in_one_function and (
        before_own_loop(setups) or as_partition_function(program, faults[0]["step"], steps, setups)
    )
    return moved or as_lazy_cache(setups)


def rewrites(
    program: Program, request: dict[str, Any]
) -> Iterator[tuple[list[dict[str, Any]], Callable[[], str]]]:
    """Each rewrite, with the faults that it mends."""
    by_function: dict[str, list[dict[str, Any]]] = {}
    for fault in request["faults"]:
        if fault["code"] == "setup-per-record":
            # Two functions may reach one setup, which must be rewritten once.
            same = (
                key
                for key, some in by_function.items()
                if any(one["place"] == fault["place"] for one in some)
            )
            by_function.setdefault(next(same, fault["step"].get("place")), []).append(fault)
        elif fault["code"] == "materialized-partition":
            yield [fault], partial(as_generator, program, fault["place"])
        else:
            yield [fault], partial(stop_repeating, program, fault["step"], request["schemas"])
    for faults in by_function.values():
        yield faults, partial(set_up_once, program, faults, request["steps"])


def rewritten(request: dict[str, Any]) -> dict[str, Any]:
    program = Program(request["files"])
    documents = list(program.documents.values())
    changes, refusals = [], []
    for faults, rewrite in rewrites(program, request):
        before = [document.edits[:] for document in documents]
        try:
            how = rewrite()
            for document in documents:
                ast.parse(document.edited())
        except Exception as error:
            for document, edits in zip(documents, before):
                document.edits = edits
            is_known = isinstance(error, Refusal)
            place = getattr(error, "place", None) or faults[0]["place"]
            reason = str(error) if is_known else "no rewrite is known for code of this shape"
            refusals.append({"code": faults[0]["code"], "place": place, "reason": reason})
        else:
            changes += [{"code": fault["code"], "place": fault["place"], "how": how} for fault in faults]
    return {
        "sources": [document.edited() for document in documents],
        "changes": changes,
        "refusals": refusals,
    }


if __name__ == "__main__":
    print(json.dumps(rewritten(json.loads(sys.stdin.buffer.read()))))

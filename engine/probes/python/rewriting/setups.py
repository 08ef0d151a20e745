"""Finds the code behind a measured setup: what makes the resource, what that needs, and what closes it."""

from __future__ import annotations

import ast
import re
from dataclasses import dataclass, field
from typing import Any

from partscope.syntax import dotted, last_name, names_in, parameters_of, record_names

from .document import FUNCTIONS, Document, Refusal, indented
from .program import Program, bindings_of, method_call, own_nodes, reads_of, root_name

SESSIONS = {"requests": "Session", "httpx": "Client"}
VERBS = ("get", "post", "put", "patch", "delete", "head", "request")
CLOSING = ("close", "dispose", "quit", "disconnect", "shutdown")
# Calls that complete a setup, when they come right after it.
PREPARING = (
    "eval",
    "to",
    "fit",
    "load_state_dict",
    "mount",
    "update",
    "set_session",
    "connect",
    "login",
    "add_pipe",
)
CHANGING = re.compile(r"^(random|choice|uuid\d|time|now|utcnow|mkdtemp|mkstemp)$")


@dataclass
class Setup:
    site: dict[str, Any]
    document: Document
    # The function whose text holds it, and the calls that lead there from the step's function, the
    # outermost first.
    owner: Any
    chain: list[tuple[Document, Any, Any]]
    from_record: set[str]
    call: Any
    name: str = ""
    # What makes the resource.
    making: str = ""
    assignment: Any = None
    item: Any = None
    is_session: bool = False
    preparing: list[Any] = field(default_factory=list)
    teardowns: list[Any] = field(default_factory=list)
    # The statements and `with` items that give it its arguments, in order, and the parameters that it reads.
    needs: list[Any] = field(default_factory=list)
    parameters: list[str] = field(default_factory=list)

    def text(self, target: str, with_making: bool = True) -> str:
        """The lines that make the resource and call it `target`."""
        document, depth, lines = self.document, 0, ""
        for need in self.needs:
            is_item = isinstance(need, ast.withitem)
            line = f"with {item_text(document, need)}:\n" if is_item else document.lifted(need)
            lines += indented(line, document.unit * depth)
            depth += is_item
        if with_making:
            is_moved = self.assignment and target == self.name
            making = document.lifted(self.assignment) if is_moved else f"{target} = {self.making}\n"
            lines += indented(making, document.unit * depth)
        return lines


def item_text(document: Document, item: Any) -> str:
    return document.source(item.context_expr) + (
        f" as {document.source(item.optional_vars)}" if item.optional_vars else ""
    )


def owner_of(document: Document, node: Any, step_function: Any) -> Any:
    """A lambda is only a part of its function's text, unless it is the step's own or stands alone."""
    around = [one for one in document.ancestors(node) if isinstance(one, FUNCTIONS)]
    if not around:
        raise document.refuse(node, "it is not inside a function")
    return next(
        (one for one in around if one is step_function or isinstance(one, ast.FunctionDef)), around[-1]
    )


def _call_at(document: Document, line: int, name: str) -> Any:
    calls = [node for node in document.on_line(line, ast.Call) if last_name(node.func) == name]
    return calls[-1] if calls else None


def _passed_on(call: Any, callee: Any, from_record: set[str], is_method: bool) -> set[str]:
    """The callee's parameters that are given something of the record."""
    names = parameters_of(callee)
    if call is None or any(isinstance(one, ast.Starred) for one in call.args):
        return set(names[is_method:])
    given = [*zip(names[is_method:], call.args), *((one.arg or "", one.value) for one in call.keywords)]
    return {name for name, value in given if names_in(value) & from_record}


def _record_parameters(document: Document, function: Any, step: dict[str, Any]) -> set[str]:
    skipped = isinstance(document.parent(function), ast.ClassDef) + (step["api"] == "mapPartitionsWithIndex")
    positional = [one.arg for one in function.args.args]
    required = positional[skipped : max(skipped + 1, len(positional) - len(function.args.defaults))]
    return {*required, *([function.args.vararg.arg] if function.args.vararg else [])}


def _follow(program: Program, site: dict[str, Any], step: dict[str, Any]) -> Setup:
    document, function = program.function_of(step)
    step_function, chain = function, []
    from_record = record_names(function, _record_parameters(document, function, step))
    places = site.get("via") or [site["place"]]
    for place, inner_place in zip(places[::-1], [*places[-2::-1], None]):
        here, line = program.at(place)
        nodes = here.on_line(line, ast.expr)
        owner = owner_of(here, nodes[-1], step_function) if nodes else function
        if owner is not function:
            # The caller only handed the function to other code, such as pandas' `apply`.
            function, from_record = owner, record_names(owner, set(parameters_of(owner)))
            chain.append((here, None, owner))
        if inner_place is None:
            return Setup(site, here, function, chain, from_record, _site_call(here, line, site))
        there, inner_line = program.at(inner_place)
        callee = owner_of(there, there.on_line(inner_line, ast.expr)[-1], step_function)
        if callee is function:
            continue
        is_method = isinstance(there.parent(callee), ast.ClassDef)
        name = getattr(callee, "name", "")
        call = _call_at(here, line, there.parent(callee).name if name == "__init__" else name)
        # A helper that only makes the resource is the setup itself.
        if call and (name == "__init__" or (not names_in(call) & from_record and _gives_resource(callee))):
            return Setup(site, here, function, chain, from_record, call)
        if name in ("__enter__", "connect", "open") and is_method:
            return Setup(site, here, function, chain, from_record, call or here.on_line(line, ast.Call)[0])
        chain.append((here, call, callee))
        function = callee
        from_record = record_names(callee, _passed_on(call, callee, from_record, is_method))
    raise Refusal(site["place"], "its code was not found")


def _gives_resource(function: Any) -> bool:
    return isinstance(function, ast.Lambda) or any(
        isinstance(node, (ast.Return, ast.Yield)) and node.value for node in own_nodes(function)
    )


def _site_call(document: Document, line: int, site: dict[str, Any]) -> Any:
    calls = document.on_line(line, ast.Call)
    call = _call_at(document, line, site["call"].rpartition(".")[2])
    call = call or next(
        (one for one in calls[::-1] if re.search("connect|client", dotted(one.func), re.I)), None
    )
    if call is None and len(calls) != 1:
        raise Refusal(site["place"], f"the call to {site['call']} was not found on this line")
    return call or calls[0]


def _bound_value(setup: Setup, name: str) -> Any:
    """The call whose result a local name holds, if it is given one only once."""
    holders = [setup.document.parent(node) for node in bindings_of(setup.owner, name)]
    values = [getattr(holder, "value", None) or getattr(holder, "context_expr", None) for holder in holders]
    values = [value for value in values if not isinstance(value, ast.Constant)]
    return values[0] if len(values) == 1 and isinstance(values[0], ast.Call) else None


def _resource_call(setup: Setup) -> Any:
    """A client that connects on its first use is measured there, and is made further up."""
    call = setup.call
    while setup.site.get("connection") and isinstance(call.func, ast.Attribute):
        receiver = call.func.value
        earlier = _bound_value(setup, receiver.id) if isinstance(receiver, ast.Name) else receiver
        if not isinstance(earlier, ast.Call):
            break
        call = earlier
    parent = setup.document.parent(call)
    return parent if isinstance(parent, ast.Call) and last_name(parent.func) == "closing" else call


def _plain_name(setup: Setup) -> str:
    if setup.is_session:
        return "session"
    called = last_name(setup.call.func)
    if setup.site.get("connection"):
        return "connection" if "connect" in called else "client"
    if called[:1].isupper():
        return re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", called).lower()
    noun = re.sub(r"^(load|get|make|build|create|read)_", "", called)
    return noun if noun != called else "model" if re.search("load|pretrained", called) else "resource"


def _find_needs(setup: Setup, expressions: list[Any], seen: set[str]) -> None:
    document = setup.document
    for node in (node for one in expressions for node in ast.walk(one)):
        if isinstance(node, ast.Call) and CHANGING.match(last_name(node.func)):
            raise document.refuse(
                node, f"the setup depends on {dotted(node.func)}(), which changes from record to record"
            )
    inner = (node for one in expressions for node in ast.walk(one))
    bound = {one.id for one in inner if isinstance(one, ast.Name) and isinstance(one.ctx, ast.Store)}
    for name in sorted(set().union(*map(names_in, expressions)) - seen - bound):
        seen.add(name)
        bindings = bindings_of(setup.owner, name)
        if name in setup.from_record:
            raise document.refuse(setup.call, f"the setup depends on the record, through `{name}`")
        if not bindings:
            setup.parameters += [name] if name in parameters_of(setup.owner) else []
            continue
        holder = bindings[0] if isinstance(bindings[0], ast.stmt) else document.parent(bindings[0])
        is_plain = isinstance(holder, (ast.Import, ast.ImportFrom, ast.withitem, ast.Assign, ast.AnnAssign))
        changes = [
            one
            for one in reads_of(setup.owner, name)
            if method_call(document.statement_of(one), name) not in ("", *CLOSING)
        ]
        if len(bindings) > 1 or not is_plain or changes or _is_conditional(setup, holder):
            raise document.refuse(
                bindings[-1], f"the setup needs `{name}`, which may differ from record to record"
            )
        value = getattr(holder, "value", None) or getattr(holder, "context_expr", None)
        _find_needs(setup, [value] if value else [], seen)
        setup.needs += [] if holder in setup.needs else [holder]


def _is_conditional(setup: Setup, holder: Any) -> bool:
    around_setup = list(setup.document.ancestors(setup.call))
    return any(
        isinstance(one, ast.If) and one not in around_setup for one in setup.document.ancestors(holder)
    )


def _find_preparing(setup: Setup) -> None:
    block = setup.document.block_of(setup.assignment) if setup.assignment else []
    for statement in block[block.index(setup.assignment) + 1 :] if block else []:
        call = statement.value if isinstance(statement, ast.Expr) else None
        is_call = (
            isinstance(call, ast.Call) and root_name(call) == setup.name and last_name(call.func) in PREPARING
        )
        is_setting = (
            isinstance(statement, ast.Assign)
            and isinstance(statement.targets[0], ast.Attribute)
            and root_name(statement.targets[0]) == setup.name
        )
        if not (is_call or is_setting) or names_in(statement) & setup.from_record:
            break
        setup.preparing.append(statement)


def find_setup(program: Program, site: dict[str, Any], step: dict[str, Any]) -> Setup:
    setup = _follow(program, site, step)
    document, call = setup.document, _resource_call(setup)
    setup.call, setup.making = call, document.source(call)
    library, called = site.get("library"), last_name(call.func)
    setup.is_session = library in SESSIONS and called in VERBS and isinstance(call.func, ast.Attribute)
    if setup.is_session:
        setup.call, setup.making = (
            call.func.value,
            f"{document.source(call.func.value)}.{SESSIONS[library or '']}()",
        )
    elif called in ("urlopen", *VERBS) and site.get("connection"):
        raise document.refuse(
            call, f"{dotted(call.func)} opens its own connection. Use a requests.Session for each partition"
        )
    holder = document.parent(setup.call)
    target = (
        holder.targets[0]
        if isinstance(holder, ast.Assign) and len(holder.targets) == 1
        else getattr(holder, "target", None)
    )
    if isinstance(holder, ast.withitem) and isinstance(holder.optional_vars, ast.Name):
        setup.item, setup.name = holder, holder.optional_vars.id
    elif isinstance(holder, (ast.Assign, ast.AnnAssign)) and isinstance(target, ast.Name):
        setup.assignment, setup.name = holder, target.id
    elif isinstance(holder, ast.withitem):
        raise document.refuse(call, "the `with` gives its resource no single name")
    else:
        setup.name = document.unused_name(_plain_name(setup), setup.owner)
    if (setup.item or setup.assignment) and _bound_value(setup, setup.name) is None:
        raise document.refuse(call, f"`{setup.name}` is given more than one value")
    _find_preparing(setup)
    _find_needs(setup, [setup.call, *setup.preparing], {setup.name})
    setup.teardowns = [node for node in own_nodes(setup.owner) if method_call(node, setup.name) in CLOSING]
    return setup

"""Compiles a function of the user's again, with each of its calls passing by an observer."""

from __future__ import annotations
import __future__

import ast
import copy
import functools
from types import CodeType
from typing import Any, Callable, Iterator

from .steps import codes_in
from .syntax import FUNCTIONS, first_line, record_names

MARK = "\0partscope "
COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)
ANNOTATIONS_FLAG = __future__.annotations.compiler_flag

# It is given a call, the names that hold something of the record, and the switch that the call is behind.
MakeObserver = Callable[[ast.Call, "set[str]", "Switch"], Any]


class Switch:
    """Chooses between an expression as it was written and its observed copy. Off, it costs about 10 ns."""

    __slots__ = ("is_on", "observers")

    def __init__(self) -> None:
        self.is_on = True
        self.observers: list[Any] = []

    def __reduce__(self) -> tuple[Any, ...]:
        # The user's code may send its own function to another process, where there is no probe.
        return functools.partial, (int,), (int, (), {}, {"is_on": False})


class _Observing:
    """
    `f(a)` becomes `o.end(o.begin(f)(o.argument(a)))`. The call is still made from the user's own frame, so
    tracebacks, `super()`, `locals()` and pandas' `query` see what they would see unwatched.
    """

    def __init__(self, from_record: set[str], make: MakeObserver) -> None:
        self.from_record = from_record
        self.make = make
        self.constants: dict[str, Any] = {}

    def _member(self, owner: Any, name: str) -> ast.expr:
        key = f"{MARK}{id(owner)}"
        self.constants[key] = owner
        return ast.Attribute(ast.Constant(key), name, ast.Load())

    def statements(self, nodes: list[Any]) -> None:
        for node in nodes:
            if isinstance(node, ast.ClassDef) or getattr(node, "decorator_list", None):
                continue
            for field, value in ast.iter_fields(node):
                if isinstance(value, ast.expr) and field in ("value", "test", "iter", "context_expr"):
                    setattr(node, field, self.switched(value))
                elif isinstance(value, list) and field in (
                    "body",
                    "orelse",
                    "finalbody",
                    "handlers",
                    "items",
                    "cases",
                ):
                    self.statements(value)

    def switched(self, node: ast.expr) -> ast.expr:
        if isinstance(node, ast.Starred) or not any(isinstance(one, ast.Call) for one in ast.walk(node)):
            return node
        self._inner_scopes(node)
        switch = Switch()
        observed = self._observed(copy.deepcopy(node), switch)
        if not switch.observers:
            return node
        return ast.copy_location(ast.IfExp(self._member(switch, "is_on"), observed, node), node)

    def _inner_scopes(self, node: Any) -> None:
        """A lambda or a comprehension may run for a whole partition, so it has switches of its own."""
        if isinstance(node, ast.Lambda):
            node.body = self.switched(node.body)
        elif isinstance(node, COMPREHENSIONS):
            for field in ("elt", "key", "value"):
                if hasattr(node, field):
                    setattr(node, field, self.switched(getattr(node, field)))
            for loop in node.generators:
                loop.ifs = [self.switched(test) for test in loop.ifs]
        else:
            for child in ast.iter_child_nodes(node):
                self._inner_scopes(child)

    def _observed(self, node: Any, switch: Switch) -> Any:
        if not isinstance(node, ast.AST) or isinstance(node, (ast.Lambda, *COMPREHENSIONS)):
            return node
        observer = self.make(node, self.from_record, switch) if isinstance(node, ast.Call) else None
        for field, value in ast.iter_fields(node):
            is_list = isinstance(value, list)
            setattr(
                node,
                field,
                [self._observed(one, switch) for one in value] if is_list else self._observed(value, switch),
            )
        if observer is None or not isinstance(node, ast.Call):
            return node
        switch.observers.append(observer)

        def through(name: str, value: ast.expr) -> ast.expr:
            return ast.copy_location(ast.Call(self._member(observer, name), [value], []), value)

        node.func = through("begin", node.func)
        holders: list[Any] = [*node.keywords, *(one for one in node.args if isinstance(one, ast.Starred))]
        for holder in holders:
            holder.value = through("argument", holder.value)
        node.args = [one if isinstance(one, ast.Starred) else through("argument", one) for one in node.args]
        return through("end", node)


def _compiled(node: Any, like: CodeType) -> CodeType:
    """The function's code, in a scope that gives it the same free variables as the original."""
    is_global = not isinstance(node, ast.Lambda) and node.name not in like.co_freevars
    module: Any = ast.parse(
        f"def scope({', '.join(like.co_freevars)}): {f'global {node.name}' if is_global else 'pass'}"
    )
    module.body[0].body.append(
        ast.copy_location(ast.Expr(node), node) if isinstance(node, ast.Lambda) else node
    )
    flags = like.co_flags & ANNOTATIONS_FLAG
    whole = compile(ast.fix_missing_locations(module), like.co_filename, "exec", flags, dont_inherit=True)
    scope = next(one for one in whole.co_consts if isinstance(one, CodeType))
    return [one for one in scope.co_consts if isinstance(one, CodeType) and one.co_name == like.co_name][-1]


def _outline(code: CodeType) -> list[Any]:
    return [
        (
            one.co_names,
            one.co_varnames,
            one.co_freevars,
            [v for v in one.co_consts if isinstance(v, (int, float))],
        )
        for one in codes_in(code)
    ]


def _definitions(tree: ast.AST, code: CodeType) -> Iterator[Any]:
    """Those that compile to the same names and numbers as `code`, so that no other text can take
    its place.
    """
    for node in ast.walk(tree):
        is_named = isinstance(node, FUNCTIONS) and getattr(node, "name", "<lambda>") == code.co_name
        if (
            is_named
            and first_line(node) == code.co_firstlineno
            and _outline(_compiled(node, code)) == _outline(code)
        ):
            yield node


def _with_constants(code: CodeType, constants: dict[str, Any]) -> CodeType:
    def real(value: Any) -> Any:
        if isinstance(value, CodeType):
            return _with_constants(value, constants)
        return constants.get(value, value) if isinstance(value, str) else value

    return code.replace(co_consts=tuple(map(real, code.co_consts)))


def observed_code(
    code: CodeType, tree: ast.AST, record_parameters: frozenset[str], make: MakeObserver
) -> CodeType | None:
    """Nothing when the function's text cannot be told for sure."""
    found = list(_definitions(tree, code))
    if len(found) != 1:
        return None
    node = copy.deepcopy(found[0])
    observing = _Observing(record_names(node, set(record_parameters)), make)
    if isinstance(node, ast.Lambda):
        node.body = observing.switched(node.body)
    else:
        observing.statements(node.body)
    observed = _with_constants(_compiled(node, code), observing.constants)
    if hasattr(code, "co_qualname"):
        observed = observed.replace(co_qualname=code.co_qualname)
    return observed if observed.co_freevars == code.co_freevars else None

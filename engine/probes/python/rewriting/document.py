"""One file of the user's, and the edits to it. Whatever is not edited stays exactly as it was written."""

from __future__ import annotations

import ast
import builtins
import keyword
import re
from typing import Any, Iterator

FUNCTIONS = (ast.FunctionDef, ast.Lambda)
BLOCKS = ("body", "orelse", "finalbody")


class Refusal(Exception):
    """No safe rewrite is known. The message says why, and follows the place."""

    def __init__(self, place: str | None, reason: str) -> None:
        super().__init__(reason)
        self.place = place


class Document:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text
        self.tree = ast.parse(text)
        self.lines = re.findall(r".*\n|.+", text)
        self._starts = [0]
        for line in self.lines:
            self._starts.append(self._starts[-1] + len(line))
        self._parents = {child: node for node in ast.walk(self.tree) for child in ast.iter_child_nodes(node)}
        self._names = set(re.findall(r"\w+", text))
        self._in_strings = {
            line
            for node in ast.walk(self.tree)
            if isinstance(node, (ast.Constant, ast.JoinedStr)) and re.search("\"\"\"|'''", self.source(node))
            for line in range(node.lineno + 1, (node.end_lineno or 0) + 1)
        }
        self.edits: list[tuple[int, int, str]] = []
        indented = re.search(r":\n+([ \t]+)\S", text)
        self.unit = indented[1] if indented else "    "

    def _offset(self, line: int, byte: int) -> int:
        return self._starts[line - 1] + len(self.lines[line - 1].encode()[:byte].decode(errors="ignore"))

    def start(self, node: Any) -> int:
        return self._offset(node.lineno, node.col_offset)

    def end(self, node: Any) -> int:
        return self._offset(node.end_lineno, node.end_col_offset)

    def source(self, node: Any) -> str:
        return self.text[self.start(node) : self.end(node)]

    def place(self, node: Any) -> str:
        return f"{self.name}:{node.lineno}"

    def refuse(self, node: Any, reason: str) -> Refusal:
        return Refusal(self.place(node), reason)

    def parent(self, node: Any) -> Any:
        return self._parents.get(node)

    def ancestors(self, node: Any, until: Any = None) -> Iterator[Any]:
        while (node := self.parent(node)) and node is not until:
            yield node

    def statement_of(self, node: Any) -> Any:
        return next(one for one in [node, *self.ancestors(node)] if isinstance(one, ast.stmt))

    def block_of(self, statement: Any) -> list[Any]:
        return next(
            block for name in BLOCKS if statement in (block := getattr(self.parent(statement), name, []))
        )

    def on_line(self, line: int, kinds: Any) -> list[Any]:
        """The nodes that span a line, the outermost first."""
        nodes: Iterator[Any] = ast.walk(self.tree)
        return [node for node in nodes if isinstance(node, kinds) and node.lineno <= line <= node.end_lineno]

    def indent_of(self, node: Any) -> str:
        line: str = self.lines[node.lineno - 1]
        return line[: len(line) - len(line.lstrip())]

    def unused_name(self, wanted: str, scope: Any = None) -> str:
        taken = {one.id for one in ast.walk(scope) if isinstance(one, ast.Name)} if scope else self._names
        name, number = wanted, 1
        while name in taken or keyword.iskeyword(name) or hasattr(builtins, name):
            number += 1
            name = f"{wanted}_{number}"
        self._names.add(name)
        return name

    def _first_line(self, statement: Any) -> int:
        """With its decorators, and the comments right above it."""
        line: int = min(one.lineno for one in [statement, *getattr(statement, "decorator_list", [])])
        while line > 1 and self.lines[line - 2].lstrip().startswith("#") and line - 1 not in self._in_strings:
            line -= 1
        return line

    def has_own_lines(self, statement: Any) -> bool:
        rest = self.text[self.end(statement) : self._starts[statement.end_lineno]].strip()
        return self.start(statement) == self._starts[statement.lineno - 1] + len(
            self.indent_of(statement)
        ) and rest[:1] in ("", "#")

    def lifted(self, statement: Any) -> str:
        """Its lines with their comments, and without their indentation."""
        if not self.has_own_lines(statement):
            return self.source(statement) + "\n"
        indent, numbers = (
            self.indent_of(statement),
            range(self._first_line(statement), statement.end_lineno + 1),
        )
        lines = ((number, self.lines[number - 1]) for number in numbers)
        # The mark keeps a string's own lines from being indented again.
        return (
            "".join(
                "\0" + line if number in self._in_strings else line.replace(indent, "", 1)
                for number, line in lines
            ).rstrip("\n")
            + "\n"
        )

    def replace(self, node: Any, text: str) -> None:
        self.edits.append((self.start(node), self.end(node), text))

    def insert(self, at: int, text: str) -> None:
        self.edits.append((at, at, text))

    def gap_beside(self, statement: Any) -> str:
        """The blank lines that this file puts between functions at a statement's depth."""
        return (
            "\n\n"
            if not self.indent_of(statement) and "\n\n\n" in self.text
            else "\n"
            if "\n\n" in self.text
            else ""
        )

    def insert_before(self, statement: Any, block: str) -> None:
        self.insert(self._starts[self._first_line(statement) - 1], indented(block, self.indent_of(statement)))

    def insert_after(self, statement: Any, block: str) -> None:
        ending = "" if self.lines[statement.end_lineno - 1].endswith("\n") else "\n"
        self.insert(self._starts[statement.end_lineno], ending + indented(block, self.indent_of(statement)))

    def delete(self, statement: Any, with_comments: bool = False) -> None:
        block = self.block_of(statement)
        at = block.index(statement)
        if self.has_own_lines(statement):
            first, last = (
                self._first_line(statement) if with_comments else statement.lineno,
                statement.end_lineno,
            )
            if at == 0 and last < len(self.lines) and not self.lines[last].strip() and len(block) > 1:
                last += 1
            self.edits.append((self._starts[first - 1], self._starts[last], ""))
        elif at + 1 < len(block) and block[at + 1].lineno == statement.end_lineno:
            self.edits.append((self.start(statement), self.start(block[at + 1]), ""))
        elif at > 0:
            self.edits.append((self.end(block[at - 1]), self.end(statement), ""))
        else:
            self.replace(statement, "pass")

    def delete_lines(self, first: int, last: int) -> None:
        self.edits.append((self._starts[first - 1], self._starts[last], ""))

    def _code_lines(self, first: int, last: int) -> Iterator[int]:
        return (n for n in range(first, last + 1) if n not in self._in_strings and self.lines[n - 1].strip())

    def unwrap(self, statement: Any) -> None:
        """Leaves the body of a `with` or a `try` in its place."""
        first, last = statement.body[0], statement.body[-1]
        if first.col_offset > len(self.indent_of(first).encode()):
            self.edits.append((self.start(statement), self.start(first), ""))
            return
        top = self._first_line(first)
        self.delete_lines(statement.lineno, top - 1)
        outer, inner = len(self.indent_of(statement)), self.indent_of(first)
        for number in self._code_lines(top, last.end_lineno):
            if self.lines[number - 1].startswith(inner):
                self.edits.append(
                    (self._starts[number - 1] + outer, self._starts[number - 1] + len(inner), "")
                )

    def indent(self, statement: Any, levels: int) -> None:
        for number in self._code_lines(self._first_line(statement), statement.end_lineno):
            start, end = self._starts[number - 1 : number + 1]
            if not any(first <= start and end <= last for first, last, _ in self.edits):
                self.insert(start, self.unit * levels)

    def edited(self) -> str:
        parts: list[str] = []
        reached = 0
        # An insertion goes before a deletion at the same place. An edit inside deleted text goes with it.
        for start, end, text in sorted(self.edits, key=lambda edit: (edit[0], edit[1] > edit[0], -edit[1])):
            if start >= reached:
                parts += self.text[reached:start], text
            reached = max(reached, end)
        return ("".join(parts) + self.text[reached:]).replace("\0", "")


def indented(block: str, indent: str) -> str:
    return "".join(
        indent + line if line.strip() and line[0] != "\0" else line for line in block.splitlines(True)
    )

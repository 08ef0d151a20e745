"""The table that a recorded cell shows. It holds facts only: the app judges them."""

from __future__ import annotations

from collections import Counter
from html import escape
from typing import Any

from .recording_file import merged_stacks

MAX_ROWS = 5


def _time(ms: float) -> str:
    return f"{ms / 1000:,.2f} s" if ms >= 1000 else f"{ms:,.0f} ms"


class Summary:
    def __init__(self, path: str, reports: list[dict[str, Any]], unwatched: list[str]) -> None:
        calls: Counter[tuple[str, ...]] = Counter()
        times: Counter[tuple[str, ...]] = Counter()
        for site in (site for report in reports for site in report["sites"]):
            key = (
                site["place"] or "",
                site["call"],
                "connection" if site.get("connection") else site["kind"].replace("-", " "),
            )
            calls[key] += site["calls"]
            times[key] += site["ms"]
        lines: Counter[str] = Counter()
        for stack in merged_stacks(reports):
            # A library's frame has no place.
            places = {frame["place"] for frame in stack["frames"] if frame.get("place")}
            lines.update(dict.fromkeys(places, stack["ms"]))
        sites = [(*key, f"{calls[key]:,}", _time(ms)) for key, ms in times.most_common(MAX_ROWS)]
        costliest = [(place, _time(ms)) for place, ms in lines.most_common(MAX_ROWS)]
        tables: list[list[tuple[str, ...]]] = [
            [("line", "call", "kind", "calls", "time"), *sites],
            [("costliest line", "time"), *costliest],
        ]
        self._tables = [table for table in tables if len(table) > 1]
        tasks = len({report["task"] for report in reports})
        self._notes = [
            f"Partscope recorded {tasks:,} Python task{'' if tasks == 1 else 's'} in "
            f"{path}. Open it in the app for findings.",
            *(f"Not watched: {what}." for what in unwatched),
        ]

    def __repr__(self) -> str:
        parts = ["\n".join(self._notes)]
        for table in self._tables:
            widths = [max(map(len, column)) for column in zip(*table)]
            parts.append("\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in table))
        return "\n\n".join(parts)

    def _repr_html_(self) -> str:
        def row(cells: tuple[str, ...], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        tables = (
            row(head, "th") + "".join(row(cells, "td") for cells in body) for head, *body in self._tables
        )
        return "".join(
            [
                *(f"<p>{escape(note)}</p>" for note in self._notes),
                *(f"<table>{rows}</table>" for rows in tables),
            ]
        )

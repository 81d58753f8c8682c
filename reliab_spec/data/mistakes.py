"""Collecting the bad rows of a file, to report them together."""

from collections.abc import Callable, Sequence

import numpy as np

from reliab_spec.core.errors import InputError, Place, Problem
from reliab_spec.core.language import Message
from reliab_spec.data.files.cells import Flags
from reliab_spec.data.files.grid import Grid
from reliab_spec.data.source import DataSource

_SHOWN = 10


class Mistakes:
    """At most one mistake for each row: the first that was found in it."""

    def __init__(self, grid: Grid, source: DataSource) -> None:
        self._grid = grid
        self._source = source
        self._is_bad = np.zeros(len(grid), dtype=bool)
        self._messages: dict[int, str] = {}

    def add(self, rows: Flags, explain: Callable[[int], str]) -> None:
        """Mark rows as bad. `explain` is asked only about the few that may be shown."""
        if not rows.any():
            return
        for row in np.flatnonzero(rows & ~self._is_bad)[:_SHOWN].tolist():
            self._messages[row] = explain(row).rstrip()
        self._is_bad |= rows

    def how_to_skip(self, row: int) -> str:
        if self._source.file is None:
            return ""
        rows = sorted({*self._source.skip_rows, int(self._grid.lines[row])})
        return f"To leave the row out, set `skip_rows: {rows}` under data."

    def raise_any(self) -> None:
        if not self._messages:
            return
        shown = sorted(self._messages)[:_SHOWN]
        problems = [self._grid.problem(row, self._messages[row]) for row in shown]
        if more := int(self._is_bad.sum()) - len(shown):
            message = f"and {more:,} more {'rows' if more > 1 else 'row'} with mistakes."
            problems.append(Problem(message, Place(self._grid.name)))
        raise InputError(*problems)


def name_some(names: Sequence[str]) -> list[str | Message]:
    """Names for a sentence of the report: the first few, each cut to a readable length."""
    shown = [name if len(name) <= 60 else name[:59] + "…" for name in names[:_SHOWN]]
    quoted: list[str | Message] = [Message("reading.quoted", name=name) for name in shown]
    if len(names) > _SHOWN:
        quoted.append(Message("reading.more", count=len(names) - _SHOWN))
    return quoted

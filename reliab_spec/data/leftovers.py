"""Making sure that no column left out, and no row left in, changes the result unnoticed."""

import numpy as np

from reliab_spec.core.errors import quote
from reliab_spec.data.columns import Headings
from reliab_spec.data.files.cells import Cells, Flags, distinct_rows
from reliab_spec.data.frame import Frame, numbers_columns
from reliab_spec.data.source import Layout
from reliab_spec.data.table import Table
from reliab_spec.data.words import (
    STATUS_KINDS,
    fold_phrase,
    is_total,
    is_unit,
    may_begin_total,
    meaning_of_status,
    names_hours,
    resembles,
)

_UNIT_HEADINGS = ("unit", "units", "time unit", "ед. изм.", "единица", "од. вим.", "одиниця")
_TICKS = {"x", "+", "-", "v", "✓", "✔"}
_TERMS_OF_A_SUM = 4  # fewer add up to the last row by chance too often


def check_unused_columns(headings: Headings, layout: Layout, roles: dict[str, int]) -> None:
    """A status or a count under a mistyped heading must not pass for an extra column."""
    frame = headings.frame
    for column, kind in headings.free.items():
        if column in roles.values() or column in frame.filtered:
            continue
        if _mixes_units(frame, column):
            raise frame.refuse(
                f"{frame.name(column)} gives the rows different units, and nothing is converted. "
                "Bring the times to one unit."
            )
        if role := _suspect(frame, column, kind, layout, roles):
            remedy = _how_to_settle(frame.titles[column], role, layout)
            raise frame.refuse(f"{frame.name(column)} may hold the {role}. {remedy}")


def _mixes_units(frame: Frame, column: int) -> bool:
    if fold_phrase(frame.titles[column]) not in map(fold_phrase, _UNIT_HEADINGS):
        return False
    units = {fold_phrase(value) for value in _first_values(frame, column)}
    return len(units) > 1 and all(map(is_unit, units)) and not all(map(names_hours, units))


def _how_to_settle(title: str, role: str, layout: Layout) -> str:
    if not title:
        return "Give it a heading."
    ignore = f"`ignore_columns: [{quote(title)}]`"
    if (layout, role) == ("log", "count"):
        return f"Give each failure a row of its own, or set {ignore} under data."
    if (layout, role) == ("intervals", "status"):
        return f"Intervals have none: empty the end of a running unit, and set {ignore} under data."
    read = f"`columns: {{{role}: {quote(title)}}}` to read it"
    if role == "status":
        read += f" with 1 and yes as failed, `columns: {{censored: {quote(title)}}}` as censored"
    return f"Under data, set {read}, or {ignore} to leave it out."


def _suspect(
    frame: Frame, column: int, kind: str | None, layout: Layout, roles: dict[str, int]
) -> str | None:
    """The missing role that a column may be meant for."""
    if layout in ("samples", "readings") or kind in ("time", "group", "machine", "start", "end"):
        return None
    title = frame.titles[column]
    values = _first_values(frame, column)
    if not values:
        return None
    lacks_status = not {"status", "event"} & roles.keys()
    if layout == "lives" and lacks_status and any(map(_says_censored, values)):
        return "status"  # even among notes
    if kind == "other":
        return None
    are_counts = all(value.replace(" ", "").removesuffix(".0").isdigit() for value in values)
    if layout == "grouped":
        return "censored" if "censored" not in roles and are_counts and title else None
    if "count" not in roles and are_counts and set(values) != {"1"}:
        is_expected = layout == "intervals" and bool(title)
        if is_expected or kind == "failures" or _may_count(title, values):
            return "count"
    if lacks_status and _may_be_status(title, kind, values):
        return "event" if layout == "log" else "status"
    is_event = "status" in roles and fold_phrase(frame.titles[roles["status"]]) == "event"
    may_be_log = is_event and not frame.source.layout and len(values) < len(frame.body)
    return "machine" if may_be_log and resembles(title, ["machine"]) else None


def _first_values(frame: Frame, column: int) -> list[str]:
    """A column's different values: all of them, unless the first rows show that they are many."""
    values = frame.sample(column)
    if len(values) <= 3:
        values = [text for text in frame.body.column(column).distinct()[0][:500] if text]
    return values


def _says_censored(value: str) -> bool:
    return (len(value) > 2 or value == "*") and meaning_of_status(value) == "censored"


def _may_count(title: str, values: list[str]) -> bool:
    if fold_phrase(title) in ("n", "number", "units", "weight"):  # or the rows' own numbers
        return values != [str(number + 1) for number in range(len(values))] or len(values) < 3
    return fold_phrase(title) != "country" and resembles(title, ["count"])


def _may_be_status(title: str, kind: str | None, values: list[str]) -> bool:
    meanings = [meaning_of_status(value) for value in values]
    telling = sum(
        each is not None and len(value) > 2 for each, value in zip(meanings, values, strict=True)
    )
    are_ticks = all(fold_phrase(value) in _TICKS for value in values)
    if kind in (*STATUS_KINDS, "failures") or 2 * telling >= len(values) or are_ticks:
        return True
    if all(meanings) and (len(values) > 1 or values == ["*"]):
        return bool(title) or values != ["0", "1"]  # an unheaded index of two rows
    is_coded = len(values) <= 3 and all(len(value) <= 2 for value in values)
    is_named = resembles(title, STATUS_KINDS)
    return is_named and (is_coded or any(meanings) or len(title.split()) == 1)


def check_totals(table: Table) -> None:
    """A row of totals, or of column numbers, must not pass for data."""
    frame = table.frame
    body, mistakes = frame.body, table.mistakes
    is_open = ~np.isin(body.lines, frame.source.keep_rows) if frame.source.keep_rows else True

    def refuse(rows: Flags, what: str) -> None:
        mistakes.add(
            rows & is_open,
            lambda row: (
                f"this looks like {what}. {mistakes.how_to_skip(row)} "
                f"If it is data, set `keep_rows: [{body.lines[row]}]`."
            ),
        )

    # Right of the numbers, a row whose status is a word may say "total" in its notes.
    status = next((role for role in ("status", "event") if role in table.roles), None)
    is_wordless = np.ones(len(body), dtype=bool)
    if status is not None:
        texts, codes = table.words(status)
        is_wordless = np.array([meaning_of_status(text) in (None, "yes", "no") for text in texts])
        is_wordless = is_wordless.take(codes)
    numeric = {table.roles[role]: each.values for role, each in table.numbers.items()}
    for column in range(len(frame.titles)):
        among = is_wordless | (column < min(numeric))
        if column in numeric:
            among = np.isnan(numeric[column])
        if among.any():
            refuse(among & _find_total_labels(body.column(column)), "a totals row")
    if status is None and _last_row_adds_up(table):
        refuse(np.arange(len(body)) == len(body) - 1, "a totals row: it is the sum of those above")
    first = body.row(0)
    if numbers_columns(first) and (len(first) > 3 or len(table.roles) < 3):
        refuse(np.arange(len(body)) == 0, "a row that numbers the columns")


def _find_total_labels(cells: Cells) -> Flags:
    """Only the cells that begin as such a label does are turned into text."""
    found = (cells.buffer.take(cells.starts) >= ord("A")) & (cells.ends > cells.starts)
    rows = np.flatnonzero(found)
    starts = cells.starts[rows]
    shortened = Cells(cells.buffer, starts, np.minimum(starts + 4, cells.ends[rows]))
    for indexes, block in shortened.blocks():
        beginnings, inverse = distinct_rows(block)
        may_be = [may_begin_total(each.decode(errors="ignore")) for each in beginnings]
        found[rows[indexes]] = np.array(may_be)[inverse]
    return cells.match(found, is_total)


def _last_row_adds_up(table: Table) -> bool:
    columns = [each.values for each in table.numbers.values()]
    if len(table.frame.body) <= _TERMS_OF_A_SUM or not any(each[-1] > 0 for each in columns):
        return False
    with np.errstate(over="ignore", invalid="ignore"):  # the values are not checked yet
        return all(abs(each[:-1].sum() - each[-1]) <= 1e-9 * each[-1] for each in columns)

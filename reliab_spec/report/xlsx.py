"""The results as a workbook: every table with every row, as numbers. No cell is a formula."""

import datetime
import io
import re
from collections.abc import Iterator
from typing import Any

from xlsxwriter import Workbook

from reliab_spec.core.language import Language
from reliab_spec.outcome import Outcome
from reliab_spec.report.tables import Table, list_tables

SHEET_ROWS = 1_048_575  # Excel's limit, less the header
_NAME_LENGTH = 31
_NOT_IN_A_NAME = re.compile(r"[\[\]:*?/\\'\x00-\x1f]|[^\x00-\ufffd]")
_NARROWEST, _WIDEST = 12, 80  # characters
_LINE_POINTS, _MOST_LINES = 15, 27
_SIDES = ("left", "right")
_ROWS_MEASURED = 200
_A4 = 9  # Excel's code for it


def write(outcome: Outcome, language: Language) -> bytes:
    """In English whatever the language, as its headings are the results file's keys."""
    document = outcome.to_dict()
    results = document.pop("results")
    summary, *common = list_tables("", document)
    tables = [table for identity, part in results.items() for table in list_tables(identity, part)]
    taken = {"summary", "contents", "history"}  # Excel keeps History for itself
    sheets = {
        _name_sheet(table.path, taken): piece
        for table in (*tables, *common)
        for piece in _split(table)
    }
    listed = [
        {"sheet": name, "table": table.path, "rows": len(table.rows)}
        for name, table in sheets.items()
    ]
    stream = io.BytesIO()
    with Workbook(stream, {"constant_memory": True}) as book:
        issued = datetime.datetime.combine(outcome.plan.date, datetime.time())
        book.set_properties({"created": issued})
        writer = _SheetWriter(book)
        writer.write("Summary", summary)
        writer.write("Contents", Table("", listed), links=True)
        for name, table in sheets.items():
            writer.write(name, table)
    return stream.getvalue()


def _split(table: Table) -> Iterator[Table]:
    for start in range(0, len(table.rows), SHEET_ROWS):
        yield Table(table.path, table.rows[start : start + SHEET_ROWS])


def _name_sheet(path: str, taken: set[str]) -> str:
    """A name that Excel allows. A long one loses its middle, since its end tells the most."""
    whole, number = _NOT_IN_A_NAME.sub("_", path), 1
    while True:
        name = whole if number == 1 else f"{whole} ({number})"
        if len(name) > _NAME_LENGTH:
            half = _NAME_LENGTH // 2
            name = f"{name[:half]}…{name[-half:]}"
        if name.casefold() not in taken:
            taken.add(name.casefold())
            return name
        number += 1


class _SheetWriter:
    def __init__(self, book: Any) -> None:
        self.book = book
        heading = {"bold": True, "bg_color": "#e9edf1", "bottom": 1}
        self.headings = {side: book.add_format({**heading, "align": side}) for side in _SIDES}
        self.cells = {
            side: book.add_format({"align": side, "valign": "top", "text_wrap": side == "left"})
            for side in _SIDES
        }

    def write(self, name: str, table: Table, *, links: bool = False) -> None:
        sheet, columns = self.book.add_worksheet(name), table.columns
        sheet.freeze_panes(1, 0)
        sheet.set_paper(_A4)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)  # one page wide, and as many long as it takes
        sheet.repeat_rows(0)
        for index, column in enumerate(columns):
            values = (row.get(column) for row in table.rows[:_ROWS_MEASURED])
            texts = [value for value in values if isinstance(value, str)]
            width = min(max(_NARROWEST, len(column), *map(len, texts)), _WIDEST)
            side = "left" if texts else "right"
            sheet.set_column(index, index, 1.1 * width + 2, self.cells[side])
            sheet.write_string(0, index, column, self.headings[side])
        for number, row in enumerate(table.rows, 1):
            # Not every program makes a row taller for its wrapped text.
            longest = max((len(each) for each in row.values() if isinstance(each, str)), default=0)
            if longest > _WIDEST:
                sheet.set_row(number, _LINE_POINTS * min(longest // _WIDEST + 1, _MOST_LINES))
            for index, column in enumerate(columns):
                _write_cell(sheet, number, index, row.get(column))
            if links:
                sheet.write_url(number, 0, f"internal:'{row['sheet']}'!A1", string=row["sheet"])


def _write_cell(sheet: Any, row: int, column: int, value: Any) -> None:
    if isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, int | float):
        sheet.write_number(row, column, value)
    elif value is not None:
        text = value.encode(errors="backslashreplace").decode()
        # XlsxWriter would copy text of this form into the file as XML.
        is_like_markup = text.startswith("<r>") and text.endswith("</r>")
        sheet.write_string(row, column, f"{text} " if is_like_markup else text)

"""The one reader through which every data file enters."""

import csv
import io
import math
from dataclasses import dataclass

from reliab_spec.core.errors import InputError, Place, Problem, quote
from reliab_spec.core.language import Message


@dataclass(frozen=True)
class Table:
    """A header and rows of text, each row with its line in the file."""

    name: str
    header: list[str]
    rows: list[tuple[int, list[str]]]
    reading: tuple[Message, ...]

    def refuse(self, line: int, message: str) -> InputError:
        return InputError(Problem(message, Place(self.name, line)))

    def time(self, line: int, cell: str) -> float:
        try:
            value = float(cell)
        except ValueError:
            value = math.nan
        if not 0 <= value < math.inf:
            raise self.refuse(line, f"{quote(cell)} is not a time of 0 or more.")
        return value


def read_table(name: str, content: bytes) -> Table:
    """Read comma-separated UTF-8 text with a header."""
    try:
        reader = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""))
        rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader if any(row)]
    except (UnicodeDecodeError, csv.Error) as error:
        raise InputError(Problem(f"not a UTF-8 CSV file: {error}.", Place(name))) from error
    if len(rows) < 2:
        raise InputError(Problem("the file has no data rows.", Place(name)))
    table = Table(name, rows[0][1], rows[1:], (Message("reading.csv"),))
    for line, cells in table.rows:
        if len(cells) != len(table.header):
            raise table.refuse(line, f"{len(cells)} cells under {len(table.header)} headings.")
    return table

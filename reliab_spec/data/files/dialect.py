"""Finding what separates the cells of a text file."""

import csv
import itertools
import re
from dataclasses import dataclass

from reliab_spec.core.errors import InputError, Place, Problem
from reliab_spec.data.header import HEAD_ROWS, find_header
from reliab_spec.data.numbers import is_number
from reliab_spec.data.source import DELIMITERS, DataSource
from reliab_spec.data.words import is_unit, kind_of_heading

_LINE = re.compile(rb"[^\n]*\n")
_LONGEST_LINE = 2**17 - 1  # what the csv module takes in a cell
_SPACES = r"[ \t]+"
_LIST_SEPARATORS = {"semicolon": ";", "tab": "\t", "comma": r",(?=\s)", "space": _SPACES}
_STARTS_WITH_NUMBER = re.compile(r'[\s"]*[-+]?[.,]?\d')


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    """A key of DELIMITERS."""
    pattern: str | None = None
    """What separates the cells, where it is not simply that character."""
    first_line: int = 0
    """How many lines of titles the pattern leaves alone."""
    is_list: bool = False


def find_dialect(name: str, text: bytes, source: DataSource) -> Dialect:
    """The delimiter under which the first lines make the best table, else that of a list."""
    if source.delimiter:
        return Dialect(source.delimiter, _SPACES if source.delimiter == "space" else None)
    head = _read_head(text, source)
    joined = "\n".join(head.values())
    ranks = {
        delimiter: rank
        for delimiter in ("tab", "semicolon", "bar", "comma", "space")
        if DELIMITERS[delimiter] in joined and (rank := _rank(head, delimiter, source))
    }
    best = max(ranks, key=ranks.__getitem__, default=None)
    if best is None:
        return _find_list_dialect(name, head, source)
    if best == "comma" and _is_one_column(name, head, source):
        return Dialect("none")
    return Dialect(best, _SPACES if best == "space" else None)


def _read_head(text: bytes, source: DataSource) -> dict[int, str]:
    """The first lines that hold anything, by their numbers."""
    lines = enumerate(itertools.islice(_LINE.finditer(text), 1000 * HEAD_ROWS), 1)
    kept = (
        (number, found[0][:_LONGEST_LINE].decode(errors="ignore").rstrip("\n"))
        for number, found in lines
        if found[0].strip(b' \t\n,;"') and number not in source.skip_rows
    )
    return dict(itertools.islice(kept, HEAD_ROWS))


def _rank(head: dict[int, str], delimiter: str, source: DataSource) -> tuple[int, int] | None:
    """How good a table the delimiter makes: its known headings, then its columns that line up."""
    if delimiter == "space":
        rows = [re.split(_SPACES, line.strip()) for line in head.values()]
    else:
        reader = csv.reader(head.values(), delimiter=DELIMITERS[delimiter], skipinitialspace=True)
        try:
            rows = [[cell.strip() for cell in row] for row in reader]
        except csv.Error:
            return None
    header = find_header(rows, source)
    if header.row is None or len(rows[header.row]) < 2:
        return None
    widths = {len(row) for row in rows[header.row + 1 :]}
    lines_up = len(rows[header.row]) in widths
    if delimiter == "space":
        body = list(head.values())[header.row + 1 :]
        if not lines_up or all(map(is_number, body)):
            return None
    if not header.rank and not lines_up:
        return None
    return header.rank, lines_up


def _is_one_column(name: str, head: dict[int, str], source: DataSource) -> bool:
    """`Time, h` over `600,5` is one column, though it splits at the comma as two would."""
    body = list(itertools.takewhile(is_number, reversed(head.values())))
    if len(body) in (0, len(head)):
        return False
    number, heading = list(head.items())[-len(body) - 1]
    title, _, rest = heading.partition(",")
    with_comma = ["," in line for line in body]
    if kind_of_heading(rest) and not is_unit(rest):
        return False
    if source.decimal == "comma" or not any(with_comma):
        return "," not in rest and (any(with_comma) or is_unit(rest))
    looks_like_one = rest.startswith(" ") or not all(with_comma)
    if source.decimal == "point" or not (looks_like_one or is_unit(rest)):
        return False
    if looks_like_one and is_unit(rest):
        return True
    raise _either_way(name, number, f"{title},{rest}")


def _find_list_dialect(name: str, head: dict[int, str], source: DataSource) -> Dialect:
    numbers = [number for number, line in head.items() if _STARTS_WITH_NUMBER.match(line)]
    if not numbers:
        return Dialect("none")
    first = numbers[0]
    body = [head[number].strip() for number in numbers]
    is_titled = any(kind_of_heading(line) for number, line in head.items() if number < first)
    is_column = len(body) > 1 or is_titled
    if is_column and 2 * sum(map(is_number, body)) > len(body):
        if not is_titled and source.decimal != "comma" and _could_be_pairs(body):
            raise _either_way(name, first, body[0])
        if not is_titled and all(" " in line.rstrip("*+ ") for line in body):
            message = (
                "a space here may stand between thousands or between two columns. For thousands, "
                "set `delimiter: none` under data; for columns, add a header row."
            )
            raise InputError(Problem(message, Place(name, first, text=body[0])))
        return Dialect("none")
    for delimiter, pattern in _LIST_SEPARATORS.items():
        if any(re.search(pattern, line + "\n" * line.endswith(",")) for line in body):
            return Dialect(delimiter, pattern, first - 1, is_list=True)
    if len(body) == 1 and is_number(body[0]) and body[0].count(",") < 2:
        if "," in body[0] and not source.decimal:
            raise _either_way(name, first, body[0])
        return Dialect("none")
    return Dialect("comma", ",", first - 1, is_list=True)


def _could_be_pairs(lines: list[str]) -> bool:
    """Whether what follows the commas looks more like statuses or counts than like decimals."""
    tails = [line.partition(",")[2].rstrip("*+") for line in lines]
    if not all(tail.isdigit() for tail in tails):
        return False
    lengths = [len(tail) for tail in tails]
    return set(tails) <= {"0", "1", "2"} or max(lengths) - min(lengths) > 1


def _either_way(name: str, number: int, line: str) -> InputError:
    message = (
        "the commas may be decimal marks or may separate two columns. Under data, set "
        "`decimal: comma` for the first, or `delimiter: comma` (with a header row) for the second."
    )
    return InputError(Problem(message, Place(name, number, text=line)))

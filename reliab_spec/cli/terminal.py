"""Printing. Users' text is printed as text: it cannot move the cursor or command a CI runner."""

import os
import re
import shutil
import sys
import textwrap
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from typing import TextIO, TypeVar

from reliab_spec.cli.status import Status, combine, explain_failure
from reliab_spec.core.errors import ReliabError

ItemT = TypeVar("ItemT")

_CONTROL = re.compile(
    r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]"
)
_WORKFLOW_COMMAND = re.compile(r"^[^\S\n]*:(?=:)|##(?=\[)", re.MULTILINE)
_GAP = "  "
_NARROWEST_COLUMN = 30


def printable(text: str) -> str:
    """With control characters spelled out, which also makes the text fit for XML and UTF-8."""
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def one_line(text: str) -> str:
    return re.sub(r"[ \t\n]+", " ", printable(text)).strip()


def on_github() -> bool:
    return os.environ.get("GITHUB_ACTIONS") == "true"


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def say(text: str = "") -> None:
    write(sys.stdout, _disarm(text) + "\n")


def complain(text: str) -> None:
    write(sys.stderr, _disarm(text) + "\n")


def emit(text: str) -> None:
    """Output for a program to read: as it is, and in UTF-8 whatever the console's encoding."""
    write(sys.stdout, text.encode(errors="backslashreplace"))


def write(stream: TextIO | None, content: str | bytes) -> None:
    """A reader that has gone, as `head` does, stops neither the work nor its true status."""
    if stream is None:
        return
    try:
        if isinstance(content, bytes):
            stream.buffer.write(content)
        else:
            stream.write(content)
        stream.flush()
    except OSError as error:
        with open(os.devnull, "wb") as nowhere:  # noqa: PTH123 - a device, not a path
            os.dup2(nowhere.fileno(), stream.fileno())
        if stream is not sys.stderr and not isinstance(error, BrokenPipeError):
            raise ReliabError(f"Cannot write the output: {error.strerror}.") from error


def tabulate(rows: Sequence[Sequence[str]]) -> list[str]:
    """Aligned lines. On a terminal that has the room, the last column wraps within itself."""
    cells = [[one_line(cell) for cell in row] for row in rows]
    widths = [max(map(_measure, column)) for column in zip(*cells, strict=True)][:-1]
    indent = sum(widths) + len(_GAP) * len(widths)
    room = shutil.get_terminal_size().columns - indent - 1 if is_terminal(sys.stdout) else 0
    lines = []
    for *first, last in cells:
        pairs = zip(first, widths, strict=True)
        start = "".join(cell + " " * (width - _measure(cell)) + _GAP for cell, width in pairs)
        pieces = textwrap.wrap(last, room) if room >= _NARROWEST_COLUMN else [last]
        lines.append((start + f"\n{' ' * indent}".join(pieces)).rstrip())
    return lines


def work_through(items: Iterable[ItemT], work: Callable[[ItemT], Status]) -> Status:
    """Do the work for each item. One that fails is reported and does not stop the others."""
    statuses = []
    for item in items:
        try:
            statuses.append(work(item))
        except BaseException as error:
            status, message = explain_failure(error)
            complain(message)
            statuses.append(status)
    return combine(statuses)


def _disarm(text: str) -> str:
    text = printable(text)
    return _WORKFLOW_COMMAND.sub(r"\g<0> ", text) if on_github() else text


def _measure(text: str) -> int:
    """The columns that the text takes on a terminal."""
    if text.isascii():
        return len(text)
    spacing = (each for each in text if not unicodedata.combining(each))
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in spacing)

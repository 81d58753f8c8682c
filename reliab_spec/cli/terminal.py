"""Printing. Users' text is printed as text: it cannot move the cursor or set a colour."""

import re
import sys
from collections.abc import Callable, Iterable
from typing import TypeVar

from reliab_spec.cli.status import Status, combine, explain_failure

ItemT = TypeVar("ItemT")

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def printable(text: str) -> str:
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], text)


def say(text: str = "") -> None:
    print(printable(text), flush=True)


def complain(text: str) -> None:
    print(printable(text), file=sys.stderr, flush=True)


def work_through(items: Iterable[ItemT], work: Callable[[ItemT], Status]) -> Status:
    """Do the work for each item. One that fails is reported and does not stop the others."""
    statuses = []
    for item in items:
        try:
            statuses.append(work(item))
        except Exception as error:
            status, message = explain_failure(error)
            complain(message)
            statuses.append(status)
    return combine(statuses)

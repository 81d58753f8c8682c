"""Deciding whether 1,234 is a little over one or over a thousand."""

import numpy as np

from reliab_spec.core.errors import quote
from reliab_spec.core.language import Message
from reliab_spec.data.files.cells import Flags
from reliab_spec.data.frame import Frame
from reliab_spec.data.mistakes import Mistakes
from reliab_spec.data.numbers import Mark, Numbers

_COUNT_ROLES = ("count", "tested", "failures", "censored")
_OTHER: dict[Mark, Mark] = {"point": "comma", "comma": "point"}


def settle_decimal_mark(frame: Frame, columns: dict[str, Numbers], mistakes: Mistakes) -> None:
    """Go by the spec, else by the numbers that leave no doubt; then correct the doubtful ones."""
    given = frame.source.decimal
    marks = {shape.mark for numbers in columns.values() for shape in numbers.shapes}
    present = [mark for mark in _OTHER if mark in marks]
    seen = [
        mark
        for mark in present
        if any(_typed_as_text(each, mark=mark, doubtful=False).any() for each in columns.values())
    ]
    if not seen:  # a count is whole, so 1,200 of them are over a thousand
        counts = [columns[role] for role in _COUNT_ROLES if role in columns]
        seen = [
            _OTHER[mark] for mark in present if any(_has_fraction(each, mark) for each in counts)
        ]
    decimal = given or (seen[0] if len(seen) == 1 else None)
    has_thousands = False
    for numbers in columns.values():
        for mark in present:
            doubtful = _typed_as_text(numbers, mark=mark, doubtful=True)
            if given == _OTHER[mark]:
                _refuse_other_mark(numbers, mark, mistakes)
            if not doubtful.any():
                continue
            if decimal == _OTHER[mark]:
                numbers.values[doubtful] = np.rint(numbers.values[doubtful] * 1000)
                has_thousands = True
            elif decimal is None and (mark == "comma" or seen or _may_group(frame, numbers)):
                _refuse_doubtful(numbers, doubtful, mark, mistakes)
    if has_thousands or "comma" in (decimal, *seen):
        frame.reading.append(Message(f"reading.decimal.{decimal or 'both'}"))


def _typed_as_text(numbers: Numbers, **traits: object) -> Flags:
    """A workbook's own numbers are not in doubt, and say nothing about its texts."""
    found = numbers.having(**traits)
    return found if numbers.cells.typed is None else found & ~numbers.cells.typed


def _has_fraction(numbers: Numbers, mark: Mark) -> bool:
    return bool((numbers.values[_typed_as_text(numbers, mark=mark, doubtful=True)] % 1).any())


def _may_group(frame: Frame, numbers: Numbers) -> bool:
    """1.234 is taken as it stands, except between semicolons or beside the likes of 872."""
    hundreds = any(len(shape.whole) == 3 and not shape.mark for shape in numbers.shapes)
    is_foreign = frame.source.file is not None and frame.body.delimiter != ","
    return frame.body.delimiter == ";" or (hundreds and is_foreign)


def _refuse_doubtful(numbers: Numbers, rows: Flags, mark: Mark, mistakes: Mistakes) -> None:
    def explain(row: int) -> str:
        value = numbers.values[row]
        return (
            f"{quote(numbers.cells.text(row))} could mean {value:g} or {value * 1000:.0f}. "
            f"Under data, set `decimal: {mark}` for the first, "
            f"or `decimal: {_OTHER[mark]}` for the second."
        )

    mistakes.add(rows, explain)


def _refuse_other_mark(numbers: Numbers, mark: Mark, mistakes: Mistakes) -> None:
    mistakes.add(
        _typed_as_text(numbers, mark=mark, doubtful=False),
        lambda row: (
            f"{quote(numbers.cells.text(row))} is written for a decimal {mark}, "
            f"but the spec says `decimal: {_OTHER[mark]}`."
        ),
    )

"""A table's columns as times, counts and names. Each bad cell is noted with its row."""

import re
from collections.abc import Callable

import numpy as np

from reliab_spec.core.errors import quote
from reliab_spec.core.language import Message, Notice
from reliab_spec.data.decimals import settle_decimal_mark
from reliab_spec.data.files.cells import Flags, Indexes
from reliab_spec.data.files.survey import BARE_FORMULA
from reliab_spec.data.frame import Frame
from reliab_spec.data.mistakes import Mistakes
from reliab_spec.data.numbers import Numbers, is_number, read_minutes, read_numbers
from reliab_spec.data.words import fold_name, is_unit, names_hours
from reliab_spec.stats.checks import Floats, Integers

_WORD_ROLES = ("status", "event", "machine", "group")
_TIME_RANGE = (1e-100, 1e100)
_MOST_UNITS = 10**11  # in a row, so that the sum over any file fits 64 bits
_DATE = re.compile(r"\d{1,4}([-./])\d{1,2}\1\d{1,4}\b.*|\d{1,2}[-. ][^\W\d]{3,9}\.?([-. ]\d+)?")
_WITH_UNIT = re.compile(r"\d[\d ,.]*(\D+)")
_ERROR = re.compile(r"#[^\W\d][\w/]*[!?]?|Err:\d+")
_DASHES = ("-", "–", "—")
_NO_NAME = (*_DASHES, "?", "nan", "n/a", "null", "н/д", "inf", '"', "-//-", "то же", "те саме")
_ENDLESS = ("", *_DASHES, "inf", "+inf", "infinity", "∞")


class Table:
    """The values are not to be trusted until `mistakes.raise_any()` has passed."""

    def __init__(self, frame: Frame, roles: dict[str, int]) -> None:
        self.frame = frame
        self.roles = roles
        self.mistakes = Mistakes(frame.body, frame.source)
        self._words: dict[str, tuple[list[str], Indexes]] = {}
        self.notices: list[Notice] = []
        self.numbers = {
            role: read_numbers(frame.body.column(column))
            for role, column in roles.items()
            if role not in _WORD_ROLES
        }
        settle_decimal_mark(frame, self.numbers, self.mistakes)

    @property
    def lines(self) -> Integers:
        return self.frame.body.lines.astype(np.int64)

    def name(self, role: str) -> str:
        """How an error names a role's column."""
        title = self.frame.titles[self.roles[role]]
        return f"column {quote(title)}" if title else f"the {role}"

    def refuse(self, rows: Flags, role: str, explain: Callable[[int], str] | str) -> None:
        """Mark rows as bad, with a message that goes on from the cell's text and column."""

        def tell(row: int) -> str:
            text = self.frame.body.take(slice(row, row + 1)).column(self.roles[role]).text(0)
            where = f" in {self.name(role)}" if self.frame.titles[self.roles[role]] else ""
            return f"{quote(text)}{where} {explain if isinstance(explain, str) else explain(row)}"

        self.mistakes.add(rows, tell)

    def starred(self, role: str) -> Flags:
        return self.numbers[role].having(starred=True)

    def times(self, role: str, *, stars: bool = False, endless: bool = False) -> Floats:
        """Times of 0 or more. With `endless`, an empty cell is infinity."""
        numbers = self.numbers[role]
        values = numbers.values
        self._read_durations(role)
        low, high = _TIME_RANGE
        self.refuse(values < 0, role, "is negative; a time is 0 or more.")
        out_of_range = (values > high) | ((values > 0) & (values < low))
        self.refuse(out_of_range, role, f"is out of the range of a time, {low:g} to {high:g}.")
        if endless:
            values[_find_texts(numbers, _ENDLESS)] = np.inf
        if not stars:
            self.refuse(self.starred(role), role, "is marked as censored, which has no use here.")
        self._refuse_the_rest(role, "a time")
        return values

    def counts(self, role: str, *, empty_is_zero: bool = False) -> Integers:
        """Whole numbers of 0 or more. A dash is 0."""
        numbers = self.numbers[role]
        values = numbers.values
        zeros = _find_texts(numbers, ("", *_DASHES) if empty_is_zero else _DASHES)
        if zeros.any():
            values[zeros] = 0
            title, count = self.frame.titles[self.roles[role]], int(zeros.sum())
            self.frame.reading.append(Message("reading.zeros", title=title, count=count))
        self._refuse_the_rest(role, "a count")
        is_count = (values >= 0) & (values <= _MOST_UNITS) & (values == np.floor(values))
        is_count &= ~self.starred(role)
        self.refuse(~is_count, role, f"is not a whole number from 0 to {_MOST_UNITS:,}.")
        return np.where(is_count, values, 0).astype(np.int64)

    def words(self, role: str) -> tuple[list[str], Indexes]:
        """A column's different texts, and each row's index among them."""
        if role not in self._words:
            texts, codes = self._words[role] = self.frame.body.labels(self.roles[role]).distinct()
            if any(faults := [_explain_fault(text) for text in texts]):
                is_fault = np.array([bool(fault) for fault in faults])[codes]
                self.refuse(is_fault, role, lambda row: faults[codes[row]])
        return self._words[role]

    def names(self, role: str) -> tuple[tuple[str, ...], Integers]:
        """Machines or groups in the order of their first rows, and each row's index among them."""
        texts, codes = self.words(role)
        if "" in texts:
            message = f"{self.name(role)} is empty. Fill it in: the row above is not repeated."
            self.mistakes.add(codes == texts.index(""), lambda row: message)
        if role == "machine" and any(missing := [text.lower() in _NO_NAME for text in texts]):
            self.refuse(np.array(missing)[codes], role, "stands for a missing name. Fill it in.")
        if not all(printable := [text.isprintable() for text in texts]):
            self.refuse(~np.array(printable)[codes], role, "holds an invisible character.")
        policy = self.frame.source.similar_names
        firsts: dict[str, int] = {}
        twins = [firsts.setdefault(fold_name(text), code) for code, text in enumerate(texts)]
        if policy == "different" or len(firsts) == len(texts):
            return tuple(texts), codes.astype(np.int64)
        owners = np.array(twins)[codes]
        if policy is None:
            self.refuse(
                owners != codes,
                role,
                lambda row: (
                    f"differs from {quote(texts[owners[row]])} only in case, spacing or "
                    "look-alike letters. Spell them alike, or set `similar_names: same` or "
                    "`similar_names: different` under data."
                ),
            )
        self.frame.reading.append(Message("reading.same_names"))
        kept = list(firsts.values())
        return tuple(texts[code] for code in kept), np.searchsorted(kept, owners).astype(np.int64)

    def _read_durations(self, role: str) -> None:
        numbers, title = self.numbers[role], self.frame.titles[self.roles[role]]
        rows = numbers.having(kind="duration")
        if not rows.any():
            return
        unit = self.frame.source.durations or ("hours" if names_hours(title) else None)
        if unit is None:
            hint = "set `durations: hours` under data to read 1:30 as 1.5, or `minutes` for 90"
            self.refuse(rows, role, f"is a duration. If it is hours and minutes, {hint}.")
            return
        texts, codes = numbers.cells.take(rows).distinct()
        minutes = np.array([read_minutes(text) for text in texts])[codes]
        numbers.values[rows] = minutes / 60 if unit == "hours" else minutes
        if (sentence := Message(f"reading.durations.{unit}")) not in self.frame.reading:
            self.frame.reading.append(sentence)

    def _refuse_the_rest(self, role: str, expected: str) -> None:
        numbers, skip = self.numbers[role], self.mistakes.how_to_skip
        unread = np.isnan(numbers.values)
        if not unread.any():
            return
        empty = unread & numbers.having(kind="empty")
        self.mistakes.add(empty, lambda row: f"{self.name(role)} is empty. Fill it in. {skip(row)}")

        def explain(row: int) -> str:
            text = numbers.cells.text(row)
            if _DATE.fullmatch(text):
                return f"is a date, not {expected}. Type a number, in a cell formatted as one."
            if is_number(number := text.lstrip(">≥ ")) and role == "time":
                return f"is not a number. For a unit that had not failed by then, write {number}*."
            if (found := _WITH_UNIT.fullmatch(text)) and is_unit(found[1]):
                return "is not a number. Type the number alone, and its unit in the heading."
            return _explain_fault(text) or f"is not a number. Correct it. {skip(row)}"

        self.refuse(unread, role, explain)


def _find_texts(numbers: Numbers, wanted: tuple[str, ...]) -> Flags:
    return numbers.cells.match(np.isnan(numbers.values), lambda text: text.lower() in wanted)


def _explain_fault(text: str) -> str:
    if text == BARE_FORMULA:
        return "is a formula with no saved value. Open the workbook, recalculate it and save it."
    if _ERROR.fullmatch(text) and (text[-1] in "!?" or text.startswith(("#N/A", "#Н/Д", "Err:"))):
        return "is a spreadsheet error. Mend the cell's formula."
    return ""

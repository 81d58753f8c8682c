"""The spec's `data` key: where the data is, and how to read it."""

import codecs
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, WithJsonSchema, field_validator, model_validator

from reliab_spec.core.errors import quote
from reliab_spec.core.fields import Count, Model, OneOrMore, Text, as_list, mistake

Layout = Literal["lives", "intervals", "grouped", "log", "readings", "samples"]

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": " ", "none": ""}
_SIGN_NAMES = {sign: name for name, sign in DELIMITERS.items()} | {"\\t": "tab", ".": "point"}


def _name_sign(value: Any) -> Any:
    return _SIGN_NAMES.get(value, value.lower()) if isinstance(value, str) else value


def _one_or_more(item: dict[str, Any]) -> WithJsonSchema:
    return WithJsonSchema({"anyOf": [item, {"type": "array", "items": item}]})


_Words = Annotated[
    tuple[str, ...],
    BeforeValidator(as_list),
    _one_or_more({"type": ["string", "number", "boolean"]}),
]
_Rows = Annotated[tuple[Count, ...], OneOrMore, _one_or_more({"type": "integer", "minimum": 1})]
_Delimiter = Annotated[
    Literal["comma", "semicolon", "tab", "bar", "space", "none"],
    BeforeValidator(_name_sign),
    WithJsonSchema({"enum": [*DELIMITERS, ",", ";", "\t", "|", " "]}),
]
_Decimal = Annotated[
    Literal["point", "comma"],
    BeforeValidator(_name_sign),
    WithJsonSchema({"enum": ["point", "comma", ".", ","]}),
]


class SourceError(Exception):
    """A mistake in the `data` key itself, which the compiler places in the spec."""

    def __init__(self, message: str, *key: str | int) -> None:
        super().__init__(message)
        self.key = key


class Columns(Model):
    """The headings of the columns to read, where they are not recognised by themselves."""

    time: Text | None = None
    """The life, the repair time or the machine's meter."""
    status: Text | None = None
    """Whether the unit failed; 1 and yes mean that it did."""
    censored: Text | None = None
    """For lives, whether the unit was censored; for grouped data, how many were."""
    count: Text | None = None
    """How many units the row stands for."""
    group: Text | None = None
    """The group that the row belongs to, such as a repair's complexity."""
    start: Text | None = None
    """Where the interval begins."""
    end: Text | None = None
    """Where the interval ends."""
    failures: Text | None = None
    """How many units failed."""
    tested: Text | None = None
    """How many units were tested."""
    machine: Text | None = None
    """The machine's name in a log."""
    event: Text | None = None
    """What happened in a log: a failure, an excluded failure, the start or the end."""
    machines: _Words = ()
    """For the readings layout, the columns that are machines."""


class Statuses(Model):
    """The file's own codes in its status or event column. An empty cell is written as ''."""

    failed: _Words = ()
    """The codes of a failure."""
    censored: _Words = ()
    """The codes of a unit that had not failed."""
    excluded: _Words = ()
    """In a log, the codes of a failure that is listed and not counted."""
    start: _Words = ()
    """In a log, the codes of the start of observation."""
    end: _Words = ()
    """In a log, the codes of the end of observation."""

    @model_validator(mode="after")
    def _check_one_meaning_each(self) -> Self:
        meanings: dict[str, str] = {}
        for meaning, codes in self:
            for code in codes:
                if (other := meanings.setdefault(code.casefold(), meaning)) != meaning:
                    raise mistake(f"{quote(code)} cannot mean both {other} and {meaning}.")
        return self


class DataSource(Model):
    """A data file or inline values. A bare path stands for `file`."""

    file: Text | None = None
    """The data file, relative to the spec: CSV, TSV, TXT, XLSX, XLS or ODS."""
    values: tuple[Text, ...] | None = None
    """Lives typed into the spec instead of a file; a `*` or `+` after one marks it censored."""
    sheet: Text | None = None
    """The workbook's sheet, by name or by number from 1. Needed when several hold data."""
    layout: Layout | None = None
    """What the columns mean. Recognised from the header when left out."""
    columns: Columns | None = None
    """The headings of the columns to read, where they are not recognised by themselves."""
    ignore_columns: _Words = ()
    """The headings of columns to leave out although they look as if they mattered."""
    where: dict[str, _Words] | None = None
    """Reads only the rows that have this value, or one of these values, under each heading."""
    skip_rows: _Rows = ()
    """The numbers of rows that are not data, such as totals. The report lists them."""
    keep_rows: _Rows = ()
    """The numbers of rows that are data although they look like totals or column numbers."""
    statuses: Statuses | None = None
    """What the codes in the status or event column mean, such as `{failed: 2, censored: 1}`."""
    similar_names: Literal["same", "different"] | None = None
    """Whether machines or groups whose names differ only in case or look-alike letters are one."""
    encoding: Text | None = None
    """The text file's encoding, such as cp866. Found from the content when left out."""
    delimiter: _Delimiter | None = None
    """What separates the columns of a text file. Found from the content when left out."""
    decimal: _Decimal | None = None
    """The decimal mark; the other one then separates thousands. Found when left out."""
    durations: Literal["hours", "minutes"] | None = None
    """Reads 1:30 as 1.5 hours or as 90 minutes. Not needed under a heading that names hours."""
    outliers: Literal["report", "remove"] = "report"
    """What to do with failures that the screening test finds anomalous."""
    simulated: bool = False
    """Marks the data as simulated rather than measured, which the report then says."""

    @model_validator(mode="before")
    @classmethod
    def _expand_path(cls, value: Any) -> Any:
        if isinstance(value, list):
            raise mistake(
                "expected one file. Lives typed here go in `data: {values: [600, 872*]}`."
            )
        return {"file": value} if isinstance(value, str) else value

    @field_validator("encoding")
    @classmethod
    def _check_encoding(cls, encoding: str | None) -> str | None:
        if encoding is None:
            return None
        try:
            b"    ".decode(encoding, "replace")
        except (LookupError, ValueError):
            known = "such as utf-8, utf-16, windows-1251, windows-1252 or cp866"
            raise mistake(f"{quote(encoding)} is not a known encoding, {known}.") from None
        return codecs.lookup(encoding).name.replace("cp125", "windows-125")

    @model_validator(mode="after")
    def _check_one_origin(self) -> Self:
        if (self.file is None) == (self.values is None):
            raise mistake("give either file or values.")
        return self

    @property
    def named_columns(self) -> dict[str, str]:
        """The headings that `columns` gives, by role."""
        return {role: title for role, title in self.columns or () if isinstance(title, str)}

    @property
    def named_machines(self) -> tuple[str, ...]:
        return self.columns.machines if self.columns else ()

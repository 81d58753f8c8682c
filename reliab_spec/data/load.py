"""From a source and its bytes to a dataset."""

from collections.abc import Callable

from reliab_spec.core.errors import InputError
from reliab_spec.core.language import Message
from reliab_spec.data.columns import Headings
from reliab_spec.data.dataset import Dataset
from reliab_spec.data.files.delimited import read_text
from reliab_spec.data.files.grid import Grid
from reliab_spec.data.frame import Frame, find_frame
from reliab_spec.data.layouts.lives import read_grouped, read_intervals, read_lives
from reliab_spec.data.layouts.log import read_log
from reliab_spec.data.layouts.readings import find_machines, read_readings
from reliab_spec.data.layouts.samples import read_samples
from reliab_spec.data.leftovers import check_unused_columns
from reliab_spec.data.mistakes import name_some
from reliab_spec.data.samples import Sample
from reliab_spec.data.source import DataSource, Layout, SourceError
from reliab_spec.data.table import Table
from reliab_spec.data.totals import check_totals
from reliab_spec.data.where import filter_rows

_READERS: dict[Layout, Callable[[Table], Sample]] = {
    "lives": read_lives,
    "intervals": read_intervals,
    "grouped": read_grouped,
    "log": read_log,
    "readings": read_readings,
    "samples": read_samples,
}
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_FOR_VALUES = {"values", "layout", "decimal", "durations", "outliers", "simulated"}


def load_dataset(source: DataSource, name: str, content: bytes | None) -> Dataset:
    """Read a source. `name` is what errors call its file; inline values have no `content`.

    Raises InputError for a mistake in the file, and SourceError for one in the `data` key.
    """
    if content is None:
        return _load_values(source, name)
    frame = find_frame(_read_grid(source, name, content), source)
    filter_rows(frame)
    headings = Headings(frame)
    layout = headings.choose_layout()
    roles = headings.assign(layout)
    if layout == "readings":
        roles = find_machines(headings)
    check_unused_columns(headings, layout, roles)
    if source.statuses and not {"status", "event"} & roles.keys():
        raise SourceError(f"{name} has no status or event column for these.", "statuses")
    frame.reading.extend(_describe_columns(frame, layout, roles))
    table = Table(frame, roles)
    check_totals(table)
    sample = _READERS[layout](table)
    return Dataset(source, layout, sample, tuple(frame.reading), tuple(table.notices))


def _read_grid(source: DataSource, name: str, content: bytes) -> Grid:
    """The content says what kind of file it is; the name is often wrong."""
    if content.startswith(_WORKBOOK_SIGNATURES):
        from reliab_spec.data.files.workbook import read_workbook

        return read_workbook(name, content, source)
    if source.sheet:
        raise SourceError(f"{name} is a text file, which has no sheets.", "sheet")
    return read_text(name, content, source)


def _load_values(source: DataSource, name: str) -> Dataset:
    for key, value in source:
        if value and key not in _FOR_VALUES:
            raise SourceError("this applies to a file, not to inline values.", key)
    if source.layout not in (None, "lives"):
        raise SourceError(f"inline values are lives; {source.layout} needs a file.", "layout")
    if not source.values:
        raise SourceError("the list is empty.", "values")
    grid = Grid.of_rows(name, [[value] for value in source.values])
    frame = Frame(source, [""], grid, grid)
    try:
        sample = read_lives(Table(frame, {"time": 0}))
    except InputError as error:
        places = [each.place.line - 1 for each in error.problems if each.place and each.place.line]
        others = ", ".join(f"values[{place}]" for place in places[1:])
        message = error.problems[0].message + f" See also {others}." * bool(others)
        raise SourceError(message, "values", places[0]) from error
    return Dataset(source, "lives", sample, tuple(frame.reading))


def _describe_columns(frame: Frame, layout: Layout, roles: dict[str, int]) -> list[Message]:
    titles = frame.titles
    sentences = []
    if layout != "readings" and any(titles[column] != role for role, column in roles.items()):
        pairs = [
            Message("reading.column", title=name_some([titles[column]]), role=_name_role(role))
            for role, column in roles.items()
            if titles[column]
        ]
        sentences.append(
            Message("reading.columns", pairs=pairs) if pairs else Message("reading.list")
        )
    used = {*roles.values(), *frame.filtered}
    unused = [
        title or f"#{column + 1}"
        for column, title in enumerate(titles)
        if column not in used and (title or frame.sample(column))
    ]
    if unused:
        sentences.append(Message("reading.unused", titles=name_some(unused)))
    return sentences


def _name_role(role: str) -> Message:
    return Message(f"reading.role.{role}")

"""The `readings` layout: every machine's meter at each failure, `*` on those that had not."""

import numpy as np

from reliab_spec.core.errors import quote
from reliab_spec.data.columns import Headings
from reliab_spec.data.files.cells import Flags
from reliab_spec.data.numbers import read_numbers
from reliab_spec.data.samples import FailureLog
from reliab_spec.data.table import Table
from reliab_spec.data.words import fold_name

_SHARED_ROWS = 0.2  # more rows than this with several failures are not readings by chance


def find_machines(headings: Headings) -> dict[str, int]:
    """The machines' columns. Their roles are their numbers."""
    frame = headings.frame
    columns = [frame.find(title, "columns", "machines") for title in frame.source.named_machines]
    for column, kind in () if columns else headings.free.items():
        shapes = read_numbers(frame.body.column(column)).shapes
        is_numeric = any(shape.kind in ("number", "duration") for shape in shapes)
        may_be_machine = kind in (None, "time", "machine") and frame.titles[column]
        if any(shape.starred for shape in shapes) or (is_numeric and may_be_machine):
            columns.append(column)
    columns = [column for column in columns if column not in frame.filtered]
    if not columns:
        raise frame.refuse("the readings layout needs a column of numbers for each machine.")
    seen: set[str] = set()
    for column in columns:
        title = frame.titles[column]
        name = title if frame.source.similar_names == "different" else fold_name(title)
        if not title or name in seen:
            raise frame.refuse(f"{frame.name(column)} needs a machine's name of its own.")
        seen.add(name)
    return {str(number): column for number, column in enumerate(columns)}


def read_readings(table: Table) -> FailureLog:
    meters = np.column_stack([table.times(role, stars=True) for role in table.roles])
    failed = ~np.column_stack([table.starred(role) for role in table.roles])
    table.mistakes.raise_any()
    _check_pattern(table, failed)
    for role, meter in zip(table.roles, meters.T, strict=True):
        fallen = np.append(False, meter[1:] < meter[:-1])
        table.refuse(fallen, role, "is below the reading above it; a meter only goes up.")
    table.mistakes.add(
        np.append(~failed[:-1].any(axis=1), False),
        lambda row: "every reading has a *, which only the last row may, to end the observation.",
    )
    table.mistakes.raise_any()
    rows, owners = np.nonzero(failed)
    return FailureLog(
        machines=tuple(table.frame.titles[column] for column in table.roles.values()),
        starts=np.zeros(len(table.roles)),
        ends=meters[-1],
        failure_machines=owners,
        failure_times=meters[rows, owners],
        total_times=meters.sum(axis=1)[rows],
        readings=meters[rows],
    )


def _check_pattern(table: Table, failed: Flags) -> None:
    """Machines seldom fail together. If these do, some column is not a machine's meter."""
    frame = table.frame
    shared = failed.sum(axis=1) > 1
    if frame.source.named_machines or shared.sum() <= _SHARED_ROWS * len(shared):
        return
    for role, unstarred in zip(table.roles, failed.T, strict=True):
        if unstarred.all():
            title = quote(frame.titles[table.roles[role]])
            raise frame.refuse(
                f"{table.name(role)} has no *, so as a machine it would have failed on every row. "
                f"Under data, set `ignore_columns: [{title}]`, or list the machines in "
                f"`columns: {{machines: [...]}}`; or for lives, set `columns: {{time: ...}}`."
            )
    if not frame.source.layout:
        raise frame.body.refuse(
            int(shared.argmax()),
            "several readings have no *, as if the machines had failed together. If they did, set "
            "`layout: readings` under data. If the columns are lives, choose one with "
            "`columns: {time: ...}`.",
        )

"""The `log` layout: each machine's own meter at its start, failures and end."""

import numpy as np

from reliab_spec.core.errors import quote, suggest
from reliab_spec.core.language import Message, Notice
from reliab_spec.data.samples import Excluded, FailureLog
from reliab_spec.data.table import Table
from reliab_spec.stats.sequential import total_time_on_test

EVENTS = ("failure", "excluded", "start", "end")


def read_log(table: Table) -> tuple[FailureLog, tuple[Notice, ...]]:
    header = [title.lower() for title in table.header]
    where = [header.index(title) for title in ("machine", "time", "event")]
    events = []
    marks: dict[str, dict[str, float]] = {"start": {}, "end": {}}
    last: dict[str, float] = {}
    for line, cells in table.rows:
        machine, cell, event = (cells[index] for index in where)
        if event not in EVENTS:
            raise table.refuse(line, f"{quote(event)} is not an event. {suggest(event, EVENTS)}")
        meter = table.time(line, cell)
        if event in marks:
            if machine in marks[event]:
                raise table.refuse(line, f"machine {quote(machine)} has a second {event} row.")
            marks[event][machine] = meter
        last[machine] = max(meter, last.get(machine, 0))
        events.append((line, machine, meter, event))
    for line, machine, meter, _ in events:
        if not marks["start"].get(machine, 0) <= meter <= marks["end"].get(machine, meter):
            raise table.refuse(line, f"{meter:g} is outside the observation of {quote(machine)}.")
    index = {machine: number for number, machine in enumerate(last)}
    starts = np.array([marks["start"].get(machine, 0.0) for machine in index])
    ends = np.array(list(last.values())) - starts
    failures = [row for row in events if row[3] == "failure"]
    owners = np.array([index[row[1]] for row in failures], dtype=np.int64)
    times = np.array([row[2] for row in failures]) - starts[owners]
    order = np.argsort(times, kind="stable")
    excluded = tuple(Excluded(row[1], row[2], row[0]) for row in events if row[3] == "excluded")
    totals = total_time_on_test(times[order], ends)
    log = FailureLog(
        tuple(index), starts, ends, owners[order], times[order], totals, None, excluded
    )
    open_ended = [machine for machine in index if machine not in marks["end"]]
    notice = Notice("missing_end", Message("reading.missing_end", machines=open_ended))
    return log, (notice,) if open_ended else ()

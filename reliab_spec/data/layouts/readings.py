"""The `readings` layout: every machine's meter at each failure, `*` on those that had not."""

import numpy as np

from reliab_spec.data.samples import FailureLog
from reliab_spec.data.table import Table


def read_readings(table: Table) -> FailureLog:
    meters = np.array(
        [[table.time(line, cell.rstrip("*")) for cell in cells] for line, cells in table.rows]
    )
    failed = np.array([[not cell.endswith("*") for cell in cells] for _, cells in table.rows])
    for row in np.flatnonzero((np.diff(meters, axis=0) < 0).any(axis=1)):
        raise table.refuse(table.rows[row + 1][0], "a meter is below its previous reading.")
    for row in np.flatnonzero(~failed[:-1].any(axis=1)):
        raise table.refuse(table.rows[row][0], "only the last row may have * on every reading.")
    rows, owners = np.nonzero(failed)
    return FailureLog(
        machines=tuple(table.header),
        starts=np.zeros(len(table.header)),
        ends=meters[-1],
        failure_machines=owners,
        failure_times=meters[rows, owners],
        total_times=meters.sum(axis=1)[rows],
        readings=meters[rows],
    )

"""From a source and its bytes to a dataset."""

from reliab_spec.data.dataset import Dataset
from reliab_spec.data.layouts.lives import read_grouped, read_intervals, read_lives, read_samples
from reliab_spec.data.layouts.log import read_log
from reliab_spec.data.layouts.readings import read_readings
from reliab_spec.data.source import DataSource
from reliab_spec.data.table import Table, read_table


def load_dataset(source: DataSource, name: str, content: bytes | None) -> Dataset:
    """Read a source. `name` is what errors call its file; inline values have no `content`.

    Raises InputError for a mistake in the file, and SourceError for one in the `data` key.
    """
    if content is None:
        rows = [(place, [cell]) for place, cell in enumerate(source.values or (), 1)]
        return Dataset(source, "lives", read_lives(Table(name, ["time"], rows, ())))
    table = read_table(name, content)
    if "tested" in table.header:
        return Dataset(source, "samples", read_samples(table), table.reading)
    if "start" in table.header and "failures" in table.header:
        return Dataset(source, "grouped", read_grouped(table), table.reading)
    if "start" in table.header:
        return Dataset(source, "intervals", read_intervals(table), table.reading)
    if "time" in table.header and "machine" not in table.header:
        return Dataset(source, "lives", read_lives(table), table.reading)
    is_log = {"machine", "time", "event"} <= {title.lower() for title in table.header}
    if (source.layout or ("log" if is_log else "readings")) == "log":
        sample, notices = read_log(table)
        return Dataset(source, "log", sample, table.reading, notices)
    return Dataset(source, "readings", read_readings(table), table.reading)

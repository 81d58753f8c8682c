"""From a source and its bytes to a dataset."""

from reliab_spec.data.dataset import Dataset
from reliab_spec.data.layouts.log import read_log
from reliab_spec.data.layouts.readings import read_readings
from reliab_spec.data.source import DataSource, SourceError
from reliab_spec.data.table import read_table


def load_dataset(source: DataSource, name: str, content: bytes | None) -> Dataset:
    """Read a source. `name` is what errors call its file; inline values have no `content`.

    Raises InputError for a mistake in the file, and SourceError for one in the `data` key.
    """
    if content is None:
        raise SourceError("the log and readings layouts need a file.", "values")
    table = read_table(name, content)
    is_log = {"machine", "time", "event"} <= {title.lower() for title in table.header}
    if (source.layout or ("log" if is_log else "readings")) == "log":
        sample, notices = read_log(table)
        return Dataset(source, "log", sample, table.reading, notices)
    return Dataset(source, "readings", read_readings(table), table.reading)

"""The spec's `data` key: where the data is, and how to read it."""

from typing import Any, Literal, Self

from pydantic import model_validator

from reliab_spec.core.fields import Model, Text, mistake

Layout = Literal["lives", "intervals", "grouped", "log", "readings", "samples"]


class SourceError(Exception):
    """A mistake in the `data` key itself, which the compiler places in the spec."""

    def __init__(self, message: str, *key: str | int) -> None:
        super().__init__(message)
        self.key = key


class DataSource(Model):
    """A data file or inline values. A bare path stands for `file`."""

    file: Text | None = None
    """The data file, relative to the spec."""
    values: tuple[Text, ...] | None = None
    """Lives typed into the spec instead of a file; a `*` or `+` after one marks it censored."""
    layout: Layout | None = None
    """What the columns mean. Recognised from the header when left out."""
    outliers: Literal["report", "remove"] = "report"
    """What to do with failures that the screening test finds anomalous."""
    simulated: bool = False
    """Marks the data as simulated rather than measured, which the report then says."""

    @model_validator(mode="before")
    @classmethod
    def _expand_path(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str) else value

    @model_validator(mode="after")
    def _check_one_origin(self) -> Self:
        if (self.file is None) == (self.values is None):
            raise mistake("give either file or values.")
        return self

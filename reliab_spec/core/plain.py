"""Typed results as the plain values of strict JSON."""

import dataclasses
import datetime
import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from reliab_spec.core.language import Language, Message

UNPUBLISHED = {"published": False}
"""Metadata for a dataclass field that the report needs and the results file leaves out."""


class Rows:
    """A table that may be long, kept as columns and published as a list of rows.

    A column is an array, or a mapping of arrays for a nested value such as an estimate with its
    bounds. `rows.columns["time"]` is a column, `rows[3]` a row.
    """

    def __init__(self, **columns: Any) -> None:
        self.columns = columns

    def __len__(self) -> int:
        first = next(iter(self.columns.values()))
        return len(Rows(**first) if isinstance(first, Mapping) else first)

    def __getitem__(self, index: int) -> dict[str, Any]:
        return {
            name: Rows(**column)[index] if isinstance(column, Mapping) else column[index]
            for name, column in self.columns.items()
        }

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return (self[index] for index in range(len(self)))


def to_plain(value: Any, language: Language) -> Any:
    """Dataclasses become mappings, messages text, and what is infinite or undefined None.

    A field's trailing underscore is dropped, so that `lambda_` is published as `lambda`.
    """
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    if isinstance(value, np.generic):
        return to_plain(value.item(), language)
    if isinstance(value, np.ndarray) and value.dtype.kind in "fiub":
        return np.where(np.isfinite(value), value.astype(object), np.array(None)).tolist()
    if isinstance(value, Message):
        return language.text(value)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, Rows):
        return _list_rows(value.columns, language)
    if dataclasses.is_dataclass(value):
        fields = (each for each in dataclasses.fields(value) if each.metadata != UNPUBLISHED)
        value = {each.name.removesuffix("_"): getattr(value, each.name) for each in fields}
    if isinstance(value, Mapping):
        return {key: to_plain(each, language) for key, each in value.items()}
    return [to_plain(each, language) for each in value]


def _list_rows(columns: Mapping[str, Any], language: Language) -> list[dict[str, Any]]:
    cells = [
        _list_rows(column, language) if isinstance(column, Mapping) else to_plain(column, language)
        for column in columns.values()
    ]
    return [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]

"""Typed results as the plain values of strict JSON."""

import dataclasses
import datetime
import math
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from reliab_spec.core.language import Language, Message

_CHUNK = 10_000  # rows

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


def to_plain(value: Any, language: Language, *, lazily: bool = False) -> Any:
    """Dataclasses become mappings, messages text, and what is infinite or undefined None.

    A field's trailing underscore is dropped, so that `lambda_` is published as `lambda`. With
    `lazily`, `Rows` become iterators, so that a writer never holds a million rows at once.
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
        chunks = (slice(first, first + _CHUNK) for first in range(0, len(value), _CHUNK))
        rows = chain.from_iterable(_list_rows(value.columns, each, language) for each in chunks)
        return rows if lazily else list(rows)
    if dataclasses.is_dataclass(value):
        value = list_published(value)
    if isinstance(value, Mapping):
        return {key: to_plain(each, language, lazily=lazily) for key, each in value.items()}
    return [to_plain(each, language, lazily=lazily) for each in value]


def list_published(result: Any) -> dict[str, Any]:
    """A dataclass's published fields, by their keys in the results file."""
    kind: type = type(result)
    return {key: getattr(result, name) for key, name in _name_fields(kind)}


@cache
def _name_fields(kind: Any) -> list[tuple[str, str]]:
    names = (each.name for each in dataclasses.fields(kind) if each.metadata != UNPUBLISHED)
    return [(name.removesuffix("_"), name) for name in names]


def _list_rows(columns: Mapping[str, Any], chunk: slice, language: Language) -> list[Any]:
    cells = [
        _list_rows(column, chunk, language)
        if isinstance(column, Mapping)
        else to_plain(column[chunk], language)
        for column in columns.values()
    ]
    return [dict(zip(columns, row, strict=True)) for row in zip(*cells, strict=True)]

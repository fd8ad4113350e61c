"""The JSON of a result, read by attributes and with NumPy arrays for its numbers."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np


class Text(str):
    """One that a result holds, which `Result.sympy` thus tells from the name of a field."""


def is_numeric(values: list[Any]) -> bool:
    """Whether they make a rectangle of numbers, in which null is a gap."""
    if values and all(isinstance(own, list) for own in values):
        return len({len(own) for own in values}) == 1 and is_numeric([x for own in values for x in own])
    given = [own for own in values if own is not None]
    return bool(given) and all(isinstance(own, int | float) for own in given)


def wrapped(value: Any) -> Any:
    if isinstance(value, dict):
        return Record(value)
    if not isinstance(value, list):
        return Text(value) if isinstance(value, str) else value
    if is_numeric(value):
        array = np.array(value)
        return np.array(value, dtype=float) if array.dtype == object else array
    return (
        Records(map(Record, value)) if all(isinstance(own, dict) for own in value) else [*map(wrapped, value)]
    )


class Record(Mapping[str, Any]):
    """Named fields, as attributes or by key. A list of numbers is a NumPy array."""

    def __init__(self, fields: dict[str, Any]) -> None:
        self._fields = fields

    def __getitem__(self, name: str) -> Any:
        return wrapped(self._fields[name])

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._fields:
            raise AttributeError(f"there is no field `{name}`; there are {', '.join(self._fields)}")
        return self[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._fields]

    def __eq__(self, other: object) -> bool:
        return self._fields == (other._fields if isinstance(other, Record) else other)

    def __repr__(self) -> str:
        return repr(self._fields)


class Records(list[Record]):
    """A list of records. An attribute gives that field of them all, with NaN or None where one lacks it.

    A mask selects among them, as in `points[points.kind == "fold"]`.
    """

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or (self and not any(name in own for own in self)):
            raise AttributeError(f"no record has a field `{name}`")
        column = wrapped([own._fields.get(name) for own in self])
        is_flat = not isinstance(column, np.ndarray) and all(isinstance(own, str | None) for own in column)
        return np.array(column, dtype=object) if is_flat else column

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice | list | np.ndarray):
            return Records(self[k] for k in np.arange(len(self))[index])
        return super().__getitem__(index)

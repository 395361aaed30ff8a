"""Results that are rows, and their way into pandas."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, get_args, overload

from ._types import Algorithm, Level

if TYPE_CHECKING:
    import pandas

    from . import _native

SHOWN_ROWS = 10
INT64_END = 2**63


@dataclass(frozen=True, repr=False, kw_only=True)
class Table(Sequence[dict[str, Any]]):
    """A sequence of rows, each a dict from column to value. An unknown value is None."""

    columns: tuple[str, ...]
    _rows: Sequence[tuple[Any, ...]]
    verification: Level
    """The weakest check of any number in the table."""
    complete: bool = True
    """False if a limit left rows out, or a row has no count."""
    notes: tuple[str, ...] = ()
    algorithm: Algorithm | None = None
    """What found the rows, except those of a screen or a batch."""
    shortfall: str | None = None
    """Why the result is less than proved, and what would help."""

    def __len__(self) -> int:
        return len(self._rows)

    @overload
    def __getitem__(self, index: int) -> dict[str, Any]: ...
    @overload
    def __getitem__(self, index: slice) -> list[dict[str, Any]]: ...
    def __getitem__(self, index: int | slice) -> dict[str, Any] | list[dict[str, Any]]:
        if isinstance(index, slice):
            return [self._named(row) for row in self._rows[index]]
        return self._named(self._rows[index])

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return map(self._named, self._rows)

    def __repr__(self) -> str:
        rest = [f"... and {len(self) - SHOWN_ROWS} more"] if len(self) > SHOWN_ROWS else []
        title = f"Table(verification={self.verification!r}, complete={self.complete})"
        return "\n".join([title, *map(repr, self[:SHOWN_ROWS]), *rest])

    def to_pandas(self) -> pandas.DataFrame:
        """The rows as a data frame, with `verification` and `complete` in its `attrs`.

        No count is ever rounded: a column that does not fit 64 bits holds Python ints.
        """
        import pandas

        data = {}
        for at, name in enumerate(self.columns):
            values = [row[at] for row in self._rows]
            data[name] = pandas.Series(values, dtype=_exact_dtype(values))
        frame = pandas.DataFrame(data)
        frame.attrs.update(verification=self.verification, complete=self.complete)
        return frame

    def _named(self, row: tuple[Any, ...]) -> dict[str, Any]:
        return dict(zip(self.columns, row, strict=True))


def table_of(
    columns: Iterable[str],
    rows: Sequence[tuple[Any, ...]],
    status: _native._Status,
    notes: Iterable[str] = (),
) -> Table:
    level, complete, algorithm, shortfall = status
    return Table(
        columns=tuple(columns),
        _rows=rows,
        verification=level,
        complete=complete,
        notes=tuple(notes),
        algorithm=algorithm,
        shortfall=shortfall,
    )


def _exact_dtype(values: list[Any]) -> str | None:
    """Left to itself, pandas turns ints into floats beside a None."""
    numbers = [value for value in values if isinstance(value, int)]
    if not numbers:
        return None
    if max(numbers) >= INT64_END:
        return "object"
    return "int64" if len(numbers) == len(values) else "Int64"


def weakest(levels: Iterable[Level]) -> Level:
    return min(levels, key=get_args(Level).index, default="none")

"""The lazy iterator of fixed points."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from . import _native
from ._types import Algorithm, Level, Point

if TYPE_CHECKING:
    import pandas


class FixedPoints(Iterator[Point]):
    """Yields dicts from name to level, each validated before it is yielded.

    The search keeps a little ahead of the loop, and ends when the iterator is closed or dropped.
    A list that time, memory or Ctrl-C cuts short raises an exception; it never just ends.
    """

    __module__ = "bnfix"

    def __init__(self, stream: _native.Stream, variables: tuple[str, ...]) -> None:
        self._stream = stream
        self._variables = variables

    def __next__(self) -> Point:
        point = self._stream.take()
        if point is None:
            raise StopIteration
        return point

    def __repr__(self) -> str:
        return f"FixedPoints(verification={self.verification!r}, complete={self.complete})"

    @property
    def verification(self) -> Level:
        """What has been checked so far. It becomes "proved" once a whole list is exhausted."""
        return self._stream.status()[0]

    @property
    def complete(self) -> bool:
        """Whether the iterator is exhausted with all of a list, or of a sample, yielded."""
        return self._stream.status()[1]

    @property
    def algorithm(self) -> Algorithm | None:
        """What found the points, once the iterator is exhausted."""
        return self._stream.status()[2]

    @property
    def shortfall(self) -> str | None:
        """Once the iterator is exhausted: why it is less than proved, and what would help."""
        return self._stream.status()[3]

    def close(self) -> None:
        """Ends the search."""
        self._stream.close()

    def to_pandas(self) -> pandas.DataFrame:
        """The points not yet taken, one a row, with `verification` and `complete` in `attrs`."""
        import numpy
        import pandas

        rows, levels = 0, bytearray()
        try:
            while (block := self._stream.take_block())[0]:
                rows += block[0]
                levels += block[1]
        finally:
            self.close()
        table = numpy.frombuffer(levels, numpy.uint8).reshape(rows, len(self._variables))
        # Signed, so that the difference of two columns does not wrap around.
        frame = pandas.DataFrame(table.astype(numpy.int16), columns=list(self._variables))
        whole = rows == self._stream.rows()
        verification = (
            "points" if self.verification == "proved" and not whole else self.verification
        )
        frame.attrs.update(verification=verification, complete=self.complete and whole)
        return frame

"""A model with unknown functions."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal, TypeAlias

from . import _native
from ._points import FixedPoints
from ._results import Count
from ._sources import content_of
from ._table import Table, table_of
from ._types import Inputs, Options, Path, text_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_Change: TypeAlias = tuple[str, list[str], list[str]]
"""What becomes of the inputs, the levels to set, and the conditions."""
_State: TypeAlias = tuple[bytes, str, list[_Change]]


class PartialModel:
    """An `.aeon` model in which some functions are unknown. It never changes, and it pickles.

    An *instance* is one choice of all unknown functions that obeys the declared regulations.
    """

    __module__ = "bnfix"

    _state: _State
    _core: _native.PartialModel

    def __init__(self, path: Path) -> None:
        self.__setstate__((content_of(path), os.fspath(path), []))

    @classmethod
    def loads(cls, content: str | bytes) -> PartialModel:
        """The model from the content of a file."""
        model = cls.__new__(cls)
        data = content.encode() if isinstance(content, str) else content
        model.__setstate__((data, "<string>", []))
        return model

    def __getstate__(self) -> _State:
        return self._state

    def __setstate__(self, state: _State) -> None:
        data, name, changes = self._state = state
        self._core = _native.PartialModel(data, name)
        for change in changes:
            self._core = self._core.changed(*change)

    def __repr__(self) -> str:
        unknown = len(self._core.unknown_rules())
        return f"<bnfix.PartialModel: variables {len(self.variables)}, unknown rules {unknown}>"

    @property
    def variables(self) -> tuple[str, ...]:
        """The names, in the model's order."""
        return tuple(self._core.variables())

    @property
    def notes(self) -> list[str]:
        """One line for each choice made in reading and changing the model."""
        return self._core.notes()

    def set(self, levels: Mapping[str, int] | None = None, /, **more: int) -> PartialModel:
        """The same instances, in each of which the named variables are held at a level."""
        held = [*(levels or {}).items(), *more.items()]
        return self._changed(("free", [f"{name}={text_of(level)}" for name, level in held], []))

    def where(self, condition: str) -> PartialModel:
        """The model of which only the fixed points that meet `condition` count."""
        return self._changed(("free", [], [condition]))

    def with_inputs(self, inputs: Inputs) -> PartialModel:
        """The model with its inputs held at 0 or at 1."""
        return self._changed((text_of(inputs).lower(), [], []))

    def count(
        self, what: Literal["pairs", "states", "instances"], **options: Unpack[Options]
    ) -> Count:
        """Counts one of three things.

        "pairs" are an instance with one of its fixed points, "states" are fixed in some instance,
        and "instances" have a fixed point.
        """
        return Count(*self._core.count(what, _native.Options(**options)))

    def states(self, *, limit: int | None = None, **options: Unpack[Options]) -> FixedPoints:
        """The states that are fixed in some instance, lazily."""
        return FixedPoints(self._core.states(limit, _native.Options(**options)), self.variables)

    def sample(self, size: int, *, seed: int = 0, **options: Unpack[Options]) -> Table:
        """`size` pairs, drawn uniformly and with replacement.

        The columns are the variables, and then "$A" with the rule of each A that has something
        unknown.
        """
        rows, status = self._core.sample(size, seed, _native.Options(**options))
        columns = (*self.variables, *(f"${name}" for name in self._core.unknown_rules()))
        return table_of(columns, [(*state, *rules) for state, rules in rows], status)

    def _changed(self, change: _Change) -> PartialModel:
        data, name, changes = self._state
        model = PartialModel.__new__(PartialModel)
        model._state, model._core = (data, name, [*changes, change]), self._core.changed(*change)
        return model

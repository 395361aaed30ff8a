"""Screens of mutants, here or on an executor."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

from . import _native
from ._executor import spread
from ._table import Table, weakest
from ._types import Options, Path

if TYPE_CHECKING:
    from ._model import Model

# Each task carries the model, so there are few, yet enough to keep many workers busy.
MOST_TASKS = 512


class Request(NamedTuple):
    only: list[str] | None
    pairs: bool
    phenotype: str | None
    mutant_timeout: float | None


class Output(NamedTuple):
    """The file in which a screen is saved, and whether to discard its journal first."""

    path: Path
    restart: bool


def screen(
    model: Model,
    request: Request,
    output: Output | None,
    executor: Executor | None,
    options: Options,
) -> Table:
    whole, limits = _native.Screen(model._core, *request), _native.Options(**options)
    if executor is None:
        rows = whole.run(limits) if output is None else whole.save(*output, limits)
    elif output is None:
        tasks = _tasks(model, request, range(len(whole)))
        rows = [row for part in spread(executor, _solve, tasks, options) for _, row, _ in part]
    else:
        with closing(_native.Journal(whole, *output)) as journal:
            tasks = _tasks(model, request, journal.missing(limits))
            spread(executor, _solve, tasks, options, lambda part: journal.record(part, limits))
        rows = whole.save(output.path, False, limits)
    known = [level for _, _, count, _, level in rows if count is not None]
    kept = 1 if request.phenotype is None else 2
    return Table(
        columns=("mutant", "levels", *("count", "phenotype")[:kept], "verification"),
        _rows=[(name, dict(fixed), *counts[:kept], level) for name, fixed, *counts, level in rows],
        verification=weakest(known),
        complete=len(known) == len(rows),
    )


def _tasks(
    model: Model, request: Request, indices: Sequence[int]
) -> list[tuple[Model, Request, Sequence[int]]]:
    step = max(math.ceil(len(indices) / MOST_TASKS), 1)
    return [(model, request, indices[at : at + step]) for at in range(0, len(indices), step)]


def _solve(
    model: Model, request: Request, indices: Sequence[int], limits: _native.Options
) -> list[_native._Attempt]:
    return _native.Screen(model._core, *request).solve(indices, limits)

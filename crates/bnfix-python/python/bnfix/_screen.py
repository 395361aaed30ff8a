"""Screens of mutants, here or on an executor."""

from __future__ import annotations

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import NamedTuple

from . import _native
from ._executor import Portable, Spread
from ._table import Table, weakest
from ._types import Options, Path

# Sending a task can take longer than a mutant, so there are few, yet enough for many workers.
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
    model: Portable,
    request: Request,
    output: Output | None,
    executor: Executor | None,
    options: Options,
) -> Table:
    whole, limits = _native.Screen(model._core, *request), _native.Options(**options)
    if executor is None:
        rows = whole.run(limits) if output is None else whole.save(*output, limits)
    elif output is None:
        with closing(_spread(model, request, range(len(whole)), executor, options)) as spread:
            found = {index: row for _, part in spread for index, row, _ in part}
        rows = [found[index] for index in range(len(whole))]
    else:
        with closing(_native.Journal(whole, *output)) as journal:
            spread = _spread(model, request, journal.missing(limits), executor, options)
            with closing(spread), spread.advising(_native.NO_ROW_SAVED):
                for _, part in spread:
                    for _, _, line in part:
                        journal.record(line)
        rows = whole.save(output.path, False, limits)
    known = [level for _, _, count, _, level in rows if count is not None]
    kept = 1 if request.phenotype is None else 2
    return Table(
        columns=("mutant", "levels", *("count", "phenotype")[:kept], "verification"),
        _rows=[(name, dict(fixed), *counts[:kept], level) for name, fixed, *counts, level in rows],
        verification=weakest(known),
        complete=len(known) == len(rows),
        shortfall=whole.shortfall(limits) if known and weakest(known) != "proved" else None,
    )


def _spread(
    model: Portable, request: Request, indices: Sequence[int], executor: Executor, options: Options
) -> Spread[Sequence[int], list[_native._Attempt]]:
    step = max(math.ceil(len(indices) / MOST_TASKS), 1)
    spread = Spread(executor, partial(_prepare, model, request), _solve, options)
    spread.add(indices[at : at + step] for at in range(0, len(indices), step))
    return spread


def _prepare(model: Portable, request: Request, limits: _native.Options) -> _native.Screen:
    return _native.Screen(model._core, *request)


def _solve(
    screen: _native.Screen, indices: Sequence[int], limits: _native.Options
) -> list[_native._Attempt]:
    return screen.solve(indices, limits)

"""One count, spread over an executor piece by piece."""

from __future__ import annotations

import warnings
from concurrent.futures import Executor
from contextlib import closing, nullcontext
from functools import partial

from . import _native
from ._errors import InputError, TimeLimitError
from ._executor import Portable, Spread
from ._results import Count
from ._types import Options, Path


def count(
    model: Portable,
    engine: str,
    output: Path | None,
    restart: bool,
    executor: Executor | None,
    options: Options,
) -> Count:
    if executor is not None:
        if engine.lower() not in ("auto", "graph"):
            raise InputError("only the counter, which is the engine graph, runs on an executor")
        return _spread(model, output, restart, executor, options)
    limits = _native.Options(**options)
    if output is None:
        return Count(*model._core.count(engine, limits))
    checked, warning = model._core.count_to_file((output, restart, engine), limits)
    _warn(warning)
    return Count(*checked)


def _spread(
    model: Portable, output: Path | None, restart: bool, executor: Executor, options: Options
) -> Count:
    own, whole, is_saved = _native.Options(**options), None, False
    spread = Spread(executor, partial(_plan, model), _count_piece, options)
    advising = nullcontext() if output is None else spread.advising(_native.NO_PIECE_SAVED)
    try:
        with closing(spread), advising:
            whole = _plan(model, own)
            if output is not None:
                _warn(whole.open_journal(output, restart, own))
            sent = [] if whole.is_easy() else whole.pending()
            spread.add(sent)
            under_way = set(sent)
            # A worker hands back what it has not finished in a few seconds, as smaller pieces.
            for piece, lines in spread:
                whole.absorb(lines, own)
                under_way.remove(piece)
                smaller = [other for other in whole.pending() if other not in under_way]
                spread.add(smaller)
                under_way.update(smaller)
        result = Count(*whole.finish(own))
        if output is not None:
            _native.write_count(output, result)
            is_saved = True
        return result
    except TimeLimitError as error:
        error.bounds = None if whole is None else whole.bounds()
        raise
    finally:
        if whole is not None:
            whole.close_journal(is_saved)


def _plan(model: Portable, limits: _native.Options) -> _native.Counting:
    """A worker keeps this, so that its cache serves the next piece of the same count."""
    return model._core.counting(limits)


def _count_piece(plan: _native.Counting, piece: str, limits: _native.Options) -> list[str]:
    return plan.count_piece(piece, limits)


def _warn(warning: str | None) -> None:
    if warning is not None:
        warnings.warn(warning, stacklevel=4)

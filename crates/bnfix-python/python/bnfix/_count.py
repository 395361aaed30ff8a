"""One count, spread over an executor piece by piece."""

from __future__ import annotations

import threading
import uuid
import warnings
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from typing import TYPE_CHECKING

from . import _native
from ._errors import TimeLimitError
from ._executor import worker_limits
from ._results import Count
from ._types import Options, Path

if TYPE_CHECKING:
    from ._model import Model

# Each worker thread keeps its last plan, whose cache serves the next piece of the same count.
_kept = threading.local()


def count(
    model: Model, output: Path | None, restart: bool, executor: Executor | None, options: Options
) -> Count:
    if executor is not None:
        return _spread(model, output, restart, executor, options)
    limits = _native.Options(**options)
    if output is None:
        return Count(*model._core.count(limits))
    checked, warning = model._core.count_to_file(output, restart, limits)
    _warn(warning)
    return Count(*checked)


def _spread(
    model: Model, output: Path | None, restart: bool, executor: Executor, options: Options
) -> Count:
    own, limits = _native.Options(**options), worker_limits(options)
    whole, call, is_saved = model._core.counting(own), uuid.uuid4().hex, False
    under_way: dict[str, Future[list[str]]] = {}
    try:
        if output is not None:
            _warn(whole.open_journal(output, restart, own))
        # A worker hands back what it has not finished in a few seconds, as smaller pieces.
        while not whole.is_easy() and (pending := whole.pending()):
            for piece in pending:
                if piece not in under_way:
                    under_way[piece] = executor.submit(_count_piece, call, model, piece, limits)
            done, _ = wait(under_way.values(), own.seconds_left(), FIRST_COMPLETED)
            if not done:
                raise TimeLimitError("the time ran out")
            for piece in [piece for piece, future in under_way.items() if future in done]:
                whole.absorb(under_way.pop(piece).result(), own)
        result = Count(*whole.finish(own))
        if output is not None:
            _native.write_count(output, result)
            is_saved = True
        return result
    except TimeLimitError as error:
        error.bounds = whole.bounds()
        raise
    finally:
        for future in under_way.values():
            future.cancel()
        limits.cancel()
        whole.close_journal(is_saved)


def _count_piece(call: str, model: Model, piece: str, limits: _native.Options) -> list[str]:
    return _plan(call, model, limits).count_piece(piece, limits)


def _plan(call: str, model: Model, limits: _native.Options) -> _native.Counting:
    if getattr(_kept, "call", None) != call:
        _kept.call = _kept.plan = None
        _kept.plan = model._core.counting(limits)
        _kept.call = call
    plan: _native.Counting = _kept.plan
    return plan


def _warn(warning: str | None) -> None:
    if warning is not None:
        warnings.warn(warning, stacklevel=4)

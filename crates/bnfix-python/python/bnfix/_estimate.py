"""One estimated count, whose draws may be spread over an executor."""

from __future__ import annotations

from concurrent.futures import Executor
from contextlib import closing
from functools import partial

from . import _native
from ._errors import TimeLimitError
from ._executor import Portable, Spread
from ._results import CountEstimate
from ._types import Options

Question = tuple[float, int | None, int]
"""The precision, the number of draws, and the seed."""


def estimate(
    model: Portable, question: Question, executor: Executor | None, options: Options
) -> CountEstimate:
    own = _native.Options(**options)
    if executor is None:
        return CountEstimate(**model._core.estimate_count(question, own))
    with closing(Spread(executor, partial(_plan, model, question), _draw, options)) as spread:
        if (exact := model._core.count_in_place_of(question, own)) is not None:
            return CountEstimate(**exact)
        whole, is_complete = _plan(model, question, own), True
        try:
            # Each round learns from the last, so it waits for all of its blocks.
            while tasks := whole.tasks():
                spread.add(tasks)
                answers = dict(spread)
                whole.absorb([answers[task] for task in tasks], own)
        except TimeLimitError:
            is_complete = False
    if (fields := whole.result(is_complete, own)) is None:
        raise TimeLimitError("the time ran out")
    return CountEstimate(**fields)


def _plan(model: Portable, question: Question, limits: _native.Options) -> _native.Estimating:
    return model._core.estimating(question, limits)


def _draw(plan: _native.Estimating, task: str, limits: _native.Options) -> str:
    return plan.work(task, limits)

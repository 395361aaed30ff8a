"""Spreading tasks over a `concurrent.futures` executor."""

import concurrent.futures
import uuid
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from . import _native
from ._errors import TimeLimitError
from ._types import Options

T = TypeVar("T")


def spread(
    executor: concurrent.futures.Executor,
    work: Callable[..., T],
    tasks: Iterable[tuple[Any, ...]],
    options: Options,
    done: Callable[[T], None] = lambda _: None,
) -> list[T]:
    """`work(*task, limits)` for each task, in order. The first failure cancels the others.

    `done` gets each result as soon as it is there.
    """
    limits = worker_limits(options)
    # Dask takes tasks with equal arguments for one task. Those of two calls must differ: a file
    # can change between them, and cancelling one call must not cancel the other.
    call = uuid.uuid4().hex
    futures = []
    try:
        for task in tasks:
            futures.append(executor.submit(_run, call, work, (*task, limits)))
        for future in concurrent.futures.as_completed(futures, limits.seconds_left()):
            done(future.result())
        return [future.result() for future in futures]
    except concurrent.futures.TimeoutError:
        if limits.seconds_left() != 0:
            raise
        raise TimeLimitError("the time ran out") from None
    finally:
        for future in futures:
            future.cancel()
        limits.cancel()


def worker_limits(options: Options) -> _native.Options:
    """One thread, unless `options` say otherwise: the executor decides how much runs at once."""
    one_thread: Options = {"threads": 1}
    return _native.Options(**(one_thread | options))


def _run(call: str, work: Callable[..., T], arguments: tuple[Any, ...]) -> T:
    return work(*arguments)

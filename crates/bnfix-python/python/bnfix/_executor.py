"""Spreading the tasks of one call over a `concurrent.futures` executor.

Such an executor cannot be told to send something to each worker once. So a task goes out bare, with
only the name of its call. A thread that has not prepared that call says so at once, and the task goes
out again with all that the tasks share, such as the model, which the thread then keeps.

Only a window of tasks is out at a time, and each answer widens it by one. It soon fills any number of
idle workers, and yet few tasks have to go out twice. The time limit is heeded between any two.
"""

from __future__ import annotations

import pickle
import threading
import uuid
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from typing import Any, Generic, Protocol, TypeVar

from . import _native
from ._errors import TimeLimitError
from ._types import Options

Shared = TypeVar("Shared")
Task = TypeVar("Task")
Result = TypeVar("Result")

FIRST_WINDOW = 2

# What each worker thread prepared last, and for which call.
_kept = threading.local()


class Portable(Protocol):
    """A model: it pickles, and each copy has a core of its own."""

    _core: _native.Model


class Spread(Generic[Task, Result]):
    """Yields each task that was added, with `work(prepare(limits), task, limits)`, as it finishes.

    Tasks may be added meanwhile. `close` cancels what is left.
    """

    def __init__(
        self,
        executor: Executor,
        prepare: Callable[[_native.Options], Shared],
        work: Callable[[Shared, Task, _native.Options], Result],
        options: Options,
    ) -> None:
        # The executor decides how much runs at once.
        one_thread: Options = {"threads": 1}
        self._limits = _native.Options(**(one_thread | options))
        # Dask takes tasks with equal arguments for one task. Those of two calls must differ: a file
        # can change between them, and cancelling one call must not cancel the other.
        self._call = uuid.uuid4().hex
        # As bytes, since Dask would pickle and unpickle an object several times on its way.
        self._shared = pickle.dumps(prepare)
        self._executor, self._work, self._window = executor, work, FIRST_WINDOW
        self._has_result = False
        self._waiting: deque[tuple[Task, bytes | None]] = deque()
        self._out: dict[Future[tuple[Result] | None], Task] = {}
        self._answered: SimpleQueue[Future[tuple[Result] | None]] = SimpleQueue()

    def add(self, tasks: Iterable[Task]) -> None:
        self._waiting.extend((task, None) for task in tasks)

    def __iter__(self) -> Iterator[tuple[Task, Result]]:
        while self._waiting or self._out:
            has_room = self._waiting and len(self._out) < self._window
            if has_room and self._answered.empty() and self._limits.seconds_left() != 0:
                self._submit(*self._waiting.popleft())
                continue
            try:
                future = self._answered.get(timeout=self._patience())
            except Empty:
                raise TimeLimitError("the time ran out") from None
            task, answer = self._out.pop(future), future.result()
            self._window += 1
            if answer is None:
                self._waiting.appendleft((task, self._shared))
            else:
                self._has_result = True
                yield task, answer[0]

    @contextmanager
    def advising(self, advice: str) -> Iterator[None]:
        """Adds `advice` to a timeout that comes before any result."""
        try:
            yield
        except TimeLimitError as error:
            if not self._has_result:
                error.args = (f"{error}; {advice}",)
            raise

    def close(self) -> None:
        for future in self._out:
            future.cancel()
        self._limits.cancel()

    def _submit(self, task: Task, shared: bytes | None) -> None:
        future = self._executor.submit(_run, self._call, shared, self._work, task, self._limits)
        self._out[future] = task
        future.add_done_callback(self._answered.put)

    def _patience(self) -> float | None:
        left = self._limits.seconds_left()
        return None if left is None else min(left, threading.TIMEOUT_MAX)


def _run(
    call: str,
    shared: bytes | None,
    work: Callable[[Any, Task, _native.Options], Result],
    task: Task,
    limits: _native.Options,
) -> tuple[Result] | None:
    """None asks for what the tasks share."""
    if getattr(_kept, "call", None) != call:
        if shared is None:
            return None
        _kept.call = _kept.prepared = None
        _kept.prepared = pickle.loads(shared)(limits)
        _kept.call = call
    return (work(_kept.prepared, task, limits),)

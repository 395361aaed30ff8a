"""Counting many files, here or on an executor."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from functools import partial
from typing import TYPE_CHECKING

from . import _native
from ._errors import DisagreementError
from ._executor import Spread
from ._sources import Cfg, cfg_paths
from ._table import Table, weakest
from ._types import Inputs, Options, Path, text_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


def count_files(
    paths: Iterable[Path],
    *,
    format: str | None = None,
    cfg: Cfg = None,
    inputs: Inputs = "free",
    set: Mapping[str, int] | None = None,
    where: str | None = None,
    model_timeout: float | None = None,
    executor: Executor | None = None,
    **options: Unpack[Options],
) -> Table:
    """Counts the fixed points of each file: columns model, count, verification and error.

    A file that cannot be read, or that outlasts `model_timeout`, gets no count and does not stop
    the others. The workers of an `executor` must see the files under the same absolute paths.
    """
    if isinstance(paths, str | os.PathLike):
        raise TypeError("paths are a list: put a single one in a list")
    names = [os.fspath(path) for path in paths]
    files = [os.path.join(os.getcwd(), name) for name in names]
    levels = [f"{name}={level}" for name, level in (set or {}).items()]
    filters = [] if where is None else [where]
    configs = [os.path.join(os.getcwd(), name) for name in cfg_paths(cfg)]
    request = format, text_of(inputs), levels, filters, model_timeout, configs
    if executor is None:
        results = _native.count_files(files, request, _native.Options(**options))
    else:
        with closing(Spread(executor, partial(_prepare, request), _count_file, options)) as spread:
            spread.add(dict.fromkeys(files))
            found = dict(spread)
        results = [found[file] for file in files]

    rows, notes = [], []
    for name, (count, error, remarks) in zip(names, results, strict=True):
        if isinstance(error, DisagreementError):
            raise DisagreementError(f"{name}: {error}")
        rows.append((name, *(count[:2] if count else (None, "none")), error and str(error)))
        notes += [f"{name}: {remark}" for remark in remarks]
    known = [count for count, _, _ in results if count]
    level = weakest(count[1] for count in known)
    return Table(
        columns=("model", "count", "verification", "error"),
        _rows=rows,
        verification=level,
        complete=len(known) == len(rows),
        notes=tuple(notes),
        shortfall=next((count[3] for count in known if count[1] == level), None),
    )


def _prepare(request: _native._Batch, limits: _native.Options) -> _native._Batch:
    return request


def _count_file(request: _native._Batch, file: str, limits: _native.Options) -> _native._BatchRow:
    return _native.count_file(file, request, limits)

"""Observed levels on their way in, and the nearest fixed points on their way out."""

from __future__ import annotations

import csv
import io
import os
from collections.abc import Mapping
from typing import TypeAlias

from . import _native
from ._sources import Frame
from ._table import Table, table_of
from ._types import Path

Data: TypeAlias = Path | Frame | Mapping[str, object]


def nearest(core: _native.Model, data: Data, frequencies: bool, limits: _native.Options) -> Table:
    source = (data, "") if isinstance(data, str | os.PathLike) else (None, _text_of(data))
    columns, found, notes, status = core.nearest(source, frequencies, limits)
    rows = [
        (label, distance, count, *point, *shares) for label, distance, count, point, shares in found
    ]
    filled = [row + (None,) * (len(columns) - len(row)) for row in rows]
    return table_of(columns, filled, status, notes)


def _text_of(data: Frame | Mapping[str, object]) -> str:
    if isinstance(data, Frame):
        return data.to_csv()
    if not isinstance(data, Mapping):
        raise TypeError("data are a path, a data frame or a dict")
    nested = {label: one for label, one in data.items() if isinstance(one, Mapping)}
    samples = nested if len(nested) == len(data) else {"1": data}
    names = list(dict.fromkeys(name for one in samples.values() for name in one))
    text = io.StringIO()
    writer = csv.writer(text, quoting=csv.QUOTE_ALL)
    writer.writerow(["", *names])
    writer.writerows([label, *map(one.get, names)] for label, one in samples.items())
    return text.getvalue()

"""Lists and counts the fixed points of Boolean networks, and proves its answers.

>>> import bnfix
>>> switch = bnfix.load({"a": "!b", "b": "!a"})
>>> count = switch.count()
>>> count, count.verification
(2, 'proved')
"""

from . import _native
from ._batch import count_files
from ._errors import DisagreementError, Error, InputError, MemoryLimitError, TimeLimitError
from ._model import Model, generate, load, loads
from ._partial import PartialModel
from ._points import FixedPoints
from ._results import (
    Conversion,
    Count,
    CountEstimate,
    Estimate,
    Plan,
    Reason,
    Report,
    Robustness,
    Verdict,
)
from ._table import Table
from ._types import Level, Options

__version__: str = _native.VERSION

__all__ = [
    "Conversion",
    "Count",
    "CountEstimate",
    "DisagreementError",
    "Error",
    "Estimate",
    "FixedPoints",
    "InputError",
    "Level",
    "MemoryLimitError",
    "Model",
    "Options",
    "PartialModel",
    "Plan",
    "Reason",
    "Report",
    "Robustness",
    "Table",
    "TimeLimitError",
    "Verdict",
    "__version__",
    "count_files",
    "generate",
    "load",
    "loads",
]

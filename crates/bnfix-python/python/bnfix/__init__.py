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
from ._points import FixedPoints
from ._results import Conversion, Count, Plan, Reason, Report, Verdict
from ._table import Table
from ._types import Level, Options

__version__: str = _native.VERSION

__all__ = [
    "Conversion",
    "Count",
    "DisagreementError",
    "Error",
    "FixedPoints",
    "InputError",
    "Level",
    "MemoryLimitError",
    "Model",
    "Options",
    "Plan",
    "Reason",
    "Report",
    "Table",
    "TimeLimitError",
    "Verdict",
    "__version__",
    "count_files",
    "generate",
    "load",
    "loads",
]

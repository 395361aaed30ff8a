"""Names for the types that many signatures share."""

import os
from typing import Literal, TypeAlias, TypedDict

Level: TypeAlias = Literal["none", "sampled", "points", "proved"]
"""What the independent checker established, from least to most."""

Algorithm: TypeAlias = Literal[
    "fixed-point",
    "basic-fixed-point",
    "clause-learning",
    "component-caching",
    "hitting-set-tree",
    "core-guided",
    "recursive-conditioning",
    "bucket-elimination",
    "importance-sampling",
]
"""What made a result. The manual's page on the method gives the source of each."""

Inputs: TypeAlias = Literal["free", "initial", 0, 1]
Path: TypeAlias = str | os.PathLike[str]
Point: TypeAlias = dict[str, int]


class Options(TypedDict, total=False):
    """The keyword arguments that every query takes."""

    verify: bool
    """Whether the independent checker goes over the result. True by default."""
    threads: int
    """The most threads to use. 0, the default, means one per core."""
    timeout: float | None
    """Seconds from the call until `TimeLimitError`."""
    max_memory: int | None
    """Bytes for the counter's cache and decision graph: 1 GiB by default, or less under a limit."""


def text_of(value: object) -> str:
    """A choice or a level as the command line spells it, where True is 1."""
    return str(int(value) if isinstance(value, bool) else value)

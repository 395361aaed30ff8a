"""The queries that go through every rule or name, at two sizes: their time has to grow about linearly."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from shape_models import Shape, deep, hub, inputs, ring, wide

# Ten times the size may take this many times as long.
MOST_GROWTH = 20
GROWTH_SECONDS = 30


@dataclass(frozen=True)
class Growth:
    shape: Callable[[int], Shape]
    size: int
    arguments: str
    # Given the size, and all that was printed to either stream.
    is_right: Callable[[int, str], bool]


def cycle(n: int) -> Shape:
    """A ring with one negation, which has no fixed point."""
    return Shape(ring(n).text.replace("x0, x1", "x0, !x1", 1), 0, "x0", 0, n)


def _prints(expected: Callable[[int], int]) -> Callable[[int, str], bool]:
    return lambda n, text: text.startswith(f"{expected(n)}\n")


def _has_rows(rows: int) -> Callable[[int, str], bool]:
    return lambda _, text: len(re.findall(r"^[01*](?:,|$)", text, re.MULTILINE)) == rows


def _blames_all(n: int, text: str) -> bool:
    return "any fewer can (proved)" in text and all(f"x{at}" in text for at in (1, n // 2, n - 1))


PROJECT = "count model --project {probe}"
ROBUSTNESS = "robustness model --phenotype {probe}"
WILDCARDS = "list model --wildcards --limit 10"

# The counts of `robustness` have about as many digits as there are variables, so it gets fewer.
GROWTHS = [
    *(
        Growth(one, 10_000, PROJECT, _prints(lambda _: 2))
        for one in (inputs, ring, hub, wide, deep)
    ),
    *(Growth(one, 10_000, "list model --project {probe}", _has_rows(2)) for one in (ring, wide)),
    Growth(inputs, 3_000, ROBUSTNESS, _prints(lambda n: 3 ** (n - 1))),
    Growth(hub, 3_000, ROBUSTNESS, _prints(lambda n: 3**n - 1)),
    Growth(wide, 3_000, ROBUSTNESS, _prints(lambda n: 3**n - 1)),
    Growth(cycle, 10_000, "count model --why", _blames_all),
    Growth(wide, 10_000, "count model --inputs 0 --where y --why", _blames_all),
    Growth(inputs, 10_000, WILDCARDS, _has_rows(1)),
    *(Growth(one, 10_000, WILDCARDS, _has_rows(2)) for one in (ring, hub)),
    *(Growth(one, 10_000, WILDCARDS, _has_rows(10)) for one in (wide, deep)),
]

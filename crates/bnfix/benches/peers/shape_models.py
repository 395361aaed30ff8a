"""Large, simple models whose answers are known by construction."""

from collections.abc import Callable
from dataclasses import dataclass
from math import comb

TOP_LEVEL = 255


@dataclass(frozen=True)
class Shape:
    text: str
    count: int
    # A variable, and the number of fixed points in which it has its highest level.
    probe: str
    on: int
    # The number of signed arcs, unless it depends on how levels are encoded.
    arcs: int | None
    # The number of fixed points under `--inputs 0`.
    resting: int = 1


def inputs(n: int) -> Shape:
    return Shape("".join(f"x{i}, x{i}\n" for i in range(n)), 2**n, "x0", 2 ** (n - 1), n)


def ring(n: int) -> Shape:
    return Shape("".join(f"x{i}, x{(i + 1) % n}\n" for i in range(n)), 2, "x0", 1, n, resting=2)


def hub(n: int) -> Shape:
    """One variable that reads all the others, each of which copies it."""
    spokes = "".join(f"x{i}, y\n" for i in range(n))
    return Shape(f"y, {' | '.join(_names(n))}\n{spokes}", 2, "y", 1, 2 * n, resting=2)


def wide(n: int) -> Shape:
    return _latch(f"({' | '.join(_names(n))})", n, 2**n - 1)


def deep(n: int) -> Shape:
    """`x0 & (x1 | (x2 & ...))`."""
    opened = "".join(f"(x{i} {'|' if i % 2 else '&'} " for i in range(n - 1))
    holds = 1
    for i in reversed(range(n - 1)):
        holds += i % 2 << (n - 1 - i)
    return _latch(f"{opened}x{n - 1}{')' * (n - 1)}", n, holds)


def threshold(n: int) -> Shape:
    holds = sum(comb(n, k) for k in range(n // 2 + 1, n + 1))
    return _latch(f"maj({', '.join(_names(n))})", n, holds)


def levels(n: int) -> Shape:
    """A chain in SBML-qual, where each species takes the level of the one before."""
    species = "".join(f'<qualitativeSpecies id="s{i}" maxLevel="{TOP_LEVEL}"/>\n' for i in range(n))
    text = (
        f"<sbml><model><listOfQualitativeSpecies>\n{species}</listOfQualitativeSpecies>"
        f"<listOfTransitions>\n{''.join(map(_copy, range(1, n)))}</listOfTransitions></model></sbml>"
    )
    return Shape(text, TOP_LEVEL + 1, f"s{n - 1}", 1, None)


def _copy(i: int) -> str:
    terms = "".join(
        f'<functionTerm resultLevel="{level}"><math><apply><eq/><ci>s{i - 1}</ci><cn>{level}</cn>'
        "</apply></math></functionTerm>\n"
        for level in range(1, TOP_LEVEL + 1)
    )
    return (
        f'<transition><listOfInputs><input qualitativeSpecies="s{i - 1}"/></listOfInputs>'
        f'<listOfOutputs><output qualitativeSpecies="s{i}"/></listOfOutputs><listOfFunctionTerms>'
        f'<defaultTerm resultLevel="0"/>\n{terms}</listOfFunctionTerms></transition>\n'
    )


def _names(n: int) -> list[str]:
    return [f"x{i}" for i in range(n)]


def _latch(condition: str, n: int, holds: int) -> Shape:
    """`y` may be on where a monotone `condition` is, which `holds` for so many states of n inputs."""
    return Shape(f"y, y & {condition}\n", 2**n + holds, "y", holds, 2 * n + 1)


# Each shape with the smaller of its two sizes.
SHAPES: dict[str, tuple[Callable[[int], Shape], int]] = {
    "inputs": (inputs, 10_000),
    "ring": (ring, 10_000),
    "hub": (hub, 10_000),
    "wide": (wide, 10_000),
    "deep": (deep, 10_000),
    "threshold": (threshold, 50),
    "levels": (levels, 2),
}

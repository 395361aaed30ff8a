import random
from pathlib import Path

import pytest

import bnfix

ROOT = Path(__file__).parents[3]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def yeast_path():
    return ROOT / "examples" / "budding-yeast-2004.bnet"


@pytest.fixture
def yeast(yeast_path):
    return bnfix.load(yeast_path)


@pytest.fixture
def free():
    """Makes a model of so many free inputs."""
    return lambda size: bnfix.load({f"x{at}": f"x{at}" for at in range(size)})


@pytest.fixture
def hard_text():
    """Random 3-SAT at the threshold, far beyond any solver."""
    rng = random.Random(0)
    clauses = (
        " | ".join(f"{rng.choice(['', '!'])}x{at}" for at in rng.sample(range(1500), 3))
        for _ in range(6390)
    )
    return "".join(f"c{at}, {clause} | !c{at}\n" for at, clause in enumerate(clauses))


@pytest.fixture
def hard(hard_text):
    return bnfix.loads(hard_text)


@pytest.fixture
def grid():
    """The independent sets of a square grid, whose count takes more than its planning."""

    def rule(row, column):
        before = [(row - 1, column), (row, column - 1)]
        return " & ".join(
            [f"c{row}_{column}", *(f"!c{r}_{c}" for r, c in before if min(r, c) >= 0)]
        )

    return bnfix.load({f"c{r}_{c}": rule(r, c) for r in range(16) for c in range(16)})

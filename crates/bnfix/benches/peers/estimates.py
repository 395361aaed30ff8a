"""`count --estimate`: how soon it is precise, and how often its interval holds the count."""

import json
import sys
import tempfile
from pathlib import Path
from typing import Any

from measure import Argument, Run, bnfix, corpus
from models import generated, published
from page import data, duration, longest

LIMIT_SECONDS = 10
RUNS = 200
DRAWS = 1000
# The published models that are drawn from have at least so many fixed points.
MANY = 10**12
HARDEST_SECONDS = 600
HARDEST_PRECISION = 0.2
SEEDS = range(1, 6)


def estimate(path: Path, *options: Argument) -> tuple[Run, dict[str, Any]]:
    """The result is empty if the run was stopped."""
    run = bnfix("count", path, "--estimate", "-f", "json", *options, once=True)
    result = json.loads(run.output or "{}")
    if result and result["verification"]["level"] not in ("sampled", "proved"):
        sys.exit(f"the estimate of {path.stem} was not checked")
    return run, result


def _short(digits: str) -> str:
    return f"{digits[0]}.{digits[1:4]}e{len(digits) - 1}"


def _cells(result: dict[str, Any]) -> list[object]:
    limits = result.get("interval") or []
    return [*map(_short, [result["estimate"], *limits]), result["draws"]] if limits else [None] * 4


def random_networks() -> str:
    rows, runs, exact = [], [], 0
    for model in generated():
        run, result = estimate(model.path, "--timeout", LIMIT_SECONDS)
        runs += [run] if result.get("interval") else []
        exact += "count" in result
        rows.append([model.name, *_cells(result), run])
    return (
        f"{len(runs)} of the {len(rows)} random networks get a 95% interval of ±3% within "
        f"{LIMIT_SECONDS} s, the slowest in {longest(runs)}. For {exact} of them that is the exact count. "
    ) + data("estimates", ["network", "estimate", "low", "high", "draws", "seconds"], rows)


def _skewed(folder: Path, gated: int, latches: int) -> tuple[Path, int]:
    """The first random network with a known count, and latches that one setting of new inputs opens."""
    model = next(one for one in generated() if one.count is not None)
    gate = " & ".join(f"key{at}" for at in range(gated))
    extra = "".join(f"latch{at}, latch{at} & gate\n" for at in range(latches))
    path = folder / f"skewed-{gated}-{latches}.bnet"
    path.write_text(f"{model.path.read_text().rstrip()}\ngate, {gate}\n{extra}")
    return path, (model.count or 0) * (2**gated - 1 + 2**latches)


def coverage() -> str:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        known = [
            (one.path, one.count)
            for one in [*generated(), *published()]
            if (one.count or 0) >= MANY
        ]
        skewed = [_skewed(Path(folder), *size) for size in ((6, 8), (12, 12), (30, 28), (30, 60))]
        problems = [*known, *skewed, *skewed]
        for seed in range(RUNS):
            path, count = problems[seed * len(problems) // RUNS]
            _, result = estimate(path, "--draws", DRAWS, "--seed", seed)
            low, high = map(int, result["interval"] or (0, 0))
            holds = low <= (count or 0) <= high if result["interval"] else None
            rows.append([path.stem[:24], seed, *_cells(result)[:3], holds])
    given = [row[-1] for row in rows if row[-1] is not None]
    return (
        f"Of {RUNS} runs with {DRAWS:,} draws on {len(known) + len(skewed)} models with known counts, "
        f"{len(skewed)} of them skewed on purpose, {len(given)} give an interval, and "
        f"{given.count(True) / len(given):.1%} of those hold the count. "
    ) + data("coverage", ["model", "seed", "estimate", "low", "high", "holds"], rows)


def hardest() -> str:
    path = corpus() / "models" / "selected" / "Cell_cycle_control_network.bnet"
    options = ("--precision", str(HARDEST_PRECISION), "--timeout", HARDEST_SECONDS)
    found = [estimate(path, "--seed", seed, *options) for seed in SEEDS]
    if not all(result.get("interval") for _, result in found):
        sys.exit(f"{path.stem} got no interval within {HARDEST_SECONDS} s")
    low, *_, high = sorted((result["estimate"] for _, result in found), key=int)
    quickest = duration(min((run for run, _ in found), key=lambda run: run.seconds))
    rows = [[seed, *_cells(result), run] for seed, (run, result) in zip(SEEDS, found, strict=True)]
    return (
        f"With `--precision {HARDEST_PRECISION}`, {len(found)} seeds estimate it at {_short(low)} to "
        f"{_short(high)}, in {quickest} to {longest(run for run, _ in found)}. "
    ) + data("hardest", ["seed", "estimate", "low", "high", "draws", "seconds"], rows)

"""What each technique and tuned number is worth: bnfix against itself, with one changed at a time.

A build with the feature `trials` names what each run comes upon, so only those runs are repeated.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from dense import kauffman_networks
from measure import BUILT, REPOSITORY, STOPPED
from models import bbm, generated, published
from page import data, table
from race import framework_networks
from shape_models import SHAPES

TARGET = BUILT.parents[1] / "trials"
# A run that takes longer as it is would take most of the time, and is left out.
BASE_SECONDS = 2
# The same for the few runs that stand for hard counts.
HARD_SECONDS = 20
HARD = ("61_", "221_", "301_", "361_", "381_")
# A changed run is stopped at this many times its usual time, plus `GRACE_SECONDS`.
PATIENCE = 2
GRACE_SECONDS = 0.3
# A run that is this short is timed again beside its changed twin, since the machine's pace drifts.
SHORT_SECONDS = 0.2
LARGE_RULES = (("wide", 20_000), ("hub", 10_000), ("deep", 10_000), ("levels", 5))
TALL_RULES = (("threshold", 51), ("threshold", 201))
LITTLE_MEMORY = ("--engine", "graph", "--max-memory", "16K")
SCREENED = ("001", "018", "032", "041", "051", "079", "146", "251", "254")

MEANINGS = {
    "annealing": "Looking for a better dtree",
    "as-written": "A first search of the rules as written",
    "cohort": "One search for all samples of `nearest`",
    "count-by-list": "Proving a count by listing",
    "decomposition": "Branching along a tree decomposition",
    "diagram": "Counting a component as a BDD",
    "downstream": "Reusing a count for other mutants",
    "dtree": "Counting and proving along a dtree",
    "exhaustive-pass": "Proving by every assignment of F",
    "lemmas": "Proving a list by the lemmas of its search",
    "list-by-count": "Proving a list by its count",
    "look-ahead": "Trying branches out first",
    "merging": "Merging nodes that are equal",
    "race": "Letting the search take turns with the counter",
    "rare-values": "Drawing rare, heavy values first",
    "recount": "Proving a count by one BDD",
    "refutation": "Proving a list by varisat",
    "replay": "Proving by the steps of the search",
    "respelling": "Shortening rules once for a screen",
    "rewriting": "Simplifying the rules",
    "rule-order": "Branching in the order of a tall rule",
    "shared-rewriting": "Rewriting once for all mutants",
    "sweep": "Counting a component by a sweep",
    "tables": "Counting a component by bucket elimination",
    "tally": "Proving patterns from a list",
}


@dataclass(frozen=True)
class Case:
    workload: str
    name: str
    arguments: tuple[str, ...]

    @property
    def seconds(self) -> float:
        return HARD_SECONDS if self.workload == "hard counts" else BASE_SECONDS


@dataclass(frozen=True)
class Result:
    """`answer` is None if the run was stopped."""

    seconds: float
    answer: str | None
    is_proved: bool
    came_upon: frozenset[str]


def first_variables(path: Path, most: int) -> str:
    return ",".join(line.split(",")[0] for line in path.read_text().splitlines()[1 : most + 1])


def cases(folder: Path) -> Iterator[Case]:
    def case(workload: str, name: str, command: str, path: Path, *more: str) -> Case:
        return Case(workload, name, (command, str(path), *more))

    for model in published():
        name, path = model.name, model.path
        yield case("counts", name, "count", path)
        yield case("frequencies", name, "frequencies", path)
        yield case("patterns", name, "list", path, "--project", first_variables(path, 4))
        yield case("samples", name, "sample", path)
    for model in published(at_most=4096):
        onto = first_variables(model.path, model.variables)
        yield case("many patterns", model.name, "list", model.path, "--project", onto)
    for model in published(at_most=2e6):
        yield case("lists", model.name, "list", model.path, "-f", "bits")
    for model in generated():
        workload = "hard counts" if model.name.startswith(HARD) else "random networks"
        yield case(workload, model.name, "count", model.path)
        yield case("first points", model.name, "list", model.path, "--limit", "5000", "-f", "bits")
    for path, _ in framework_networks(folder):
        yield case("frameworks", path.stem, "count", path)
    for path, _ in kauffman_networks(folder):
        yield case("Kauffman networks", path.stem, "count", path)
        yield case("Kauffman, by the counter", path.stem, "count", path, "--engine", "graph")
        yield case("little memory", path.stem, "count", path, *LITTLE_MEMORY)
    for name, size in LARGE_RULES + TALL_RULES:
        path, workload = folder / f"{name}{size}", "tall" if name == "threshold" else "large"
        path.write_text(SHAPES[name][0](size).text)
        yield case("little memory", f"{name} {size}", "count", path, *LITTLE_MEMORY)
        for command in ("count", "frequencies", "sample"):
            yield case(f"{workload} rules", f"{name} {size}, {command}", command, path)
    for number in SCREENED:
        yield case("screens", f"bbm {number}", "screen", bbm(number))
    for model in published():
        if 15 <= model.variables < 32:
            yield case("screens of pairs", model.name, "screen", model.path, "--pairs")


def run(case: Case, limit: float, trial: str = "") -> Result:
    """The quickest of up to three runs, fewer as they take longer."""
    # These rows are too many to keep, and a technique may change which are drawn or come first.
    is_list = case.arguments[0] == "sample" or case.workload in ("lists", "first points")
    command = [str(TARGET / "release" / "bnfix"), *case.arguments, "--timeout", f"{limit:.3f}"]
    times: list[float] = []
    while len(times) < 3 and sum(times) < (0.15 if len(times) < 2 else 0.02):
        start = time.perf_counter()
        done = subprocess.run(
            command,
            stdout=subprocess.DEVNULL if is_list else subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=os.environ | {"BNFIX_TRIAL": trial},
            text=True,
            check=False,
        )
        times.append(time.perf_counter() - start)
    if done.returncode not in (0, STOPPED):
        sys.exit(f"{trial} {' '.join(command)}: {done.stderr}")
    said = done.stderr.splitlines()
    names = frozenset(line.removeprefix("trial: ") for line in said if line.startswith("trial: "))
    # The last cell of a screen's row is its level, and the last line of a shard its seal.
    rows = [line for line in (done.stdout or "").splitlines() if not line.startswith("#")]
    answer = json.dumps([row.rsplit(",", case.arguments[0] == "screen")[0] for row in rows])
    is_done = done.returncode == 0
    return Result(min(times), answer if is_done else None, "not proved" not in done.stderr, names)


@dataclass(frozen=True)
class Effect:
    """What one trial does to one workload."""

    trial: str
    workload: str
    runs: int
    usual: float
    changed: float
    stopped: int
    unproved: int

    @property
    def ratio(self) -> float:
        return self.changed / self.usual

    def __str__(self) -> str:
        return f"{'> ' if self.stopped else ''}{self.ratio:.2f} on {self.workload}"


def effects(name: str, factor: float, usual: dict[Case, Result]) -> list[Effect]:
    """The time of each whole workload, in which the runs that never come upon `name` keep theirs."""
    changed: dict[str, list[tuple[Result, Result]]] = defaultdict(list)
    for case, before in usual.items():
        if name in before.came_upon:
            if before.seconds < SHORT_SECONDS:
                before = run(case, case.seconds)
            after = run(case, PATIENCE * before.seconds + GRACE_SECONDS, f"{name}={factor}")
            if after.answer not in (None, before.answer):
                sys.exit(f"with {name}={factor}, the answer differs on {case}")
            changed[case.workload].append((before, after))
    found = []
    for workload, pairs in changed.items():
        total = sum(result.seconds for case, result in usual.items() if case.workload == workload)
        more = sum(after.seconds - before.seconds for before, after in pairs)
        stopped = sum(after.answer is None for _, after in pairs)
        unproved = sum(b.is_proved and a.answer is not None and not a.is_proved for b, a in pairs)
        trial = name if factor == 0 else f"{name} × {factor}"
        found.append(Effect(trial, workload, len(pairs), total, total + more, stopped, unproved))
    print(name, factor, *found, sep="; ", flush=True)
    return found


def section() -> str:
    build = ["cargo", "build", "--release", "-p", "bnfix", "--features", "bnfix-work/trials"]
    subprocess.run([*build, "--target-dir", str(TARGET)], cwd=REPOSITORY, check=True)
    with tempfile.TemporaryDirectory() as folder:
        usual = {case: run(case, case.seconds) for case in cases(Path(folder))}
        usual = {case: result for case, result in usual.items() if result.answer is not None}
        names = sorted({name for result in usual.values() for name in result.came_upon})
        techniques = [effects(name, 0, usual) for name in names if name.islower()]
        numbers = [effects(n, f, usual) for n in names if n.isupper() for f in (0.25, 4)]
    counts = ((case.name, found) for case, found in usual.items() if case.workload == "counts")
    routes = data(
        "routes", ["model", "came_upon"], ([n, " ".join(sorted(r.came_upon))] for n, r in counts)
    )
    return f"{tables(techniques, numbers)}\n{routes}"


def tables(techniques: list[list[Effect]], numbers: list[list[Effect]]) -> str:
    def row(found: list[Effect]) -> list[str]:
        ranked = sorted(found, key=lambda effect: effect.ratio)
        unproved = sum(effect.unproved for effect in found)
        name = found[0].trial
        return [f"{MEANINGS[name]}, `{name}`", str(ranked[-1]), str(unproved)]

    def pair(less: list[Effect], more: list[Effect]) -> list[str]:
        ends = (max(found, key=lambda effect: abs(effect.ratio - 1)) for found in (less, more))
        return [f"`{less[0].trial.split()[0]}`", *map(str, ends)]

    header = ["trial", "workload", "runs", "usual", "changed", "stopped", "unproved"]
    rows = (
        [e.trial, e.workload, e.runs, f"{e.usual:.3f}", f"{e.changed:.3f}", e.stopped, e.unproved]
        for found in techniques + numbers
        for e in found
    )
    gains = table(["Technique", "Greatest gain", "Proofs lost without it"], map(row, techniques))
    changes = table(
        ["Number", "At a quarter", "At four times"], map(pair, numbers[::2], numbers[1::2])
    )
    return "\n".join([gains, changes, data("ablation", header, rows)])

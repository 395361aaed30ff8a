"""`bnfix control` against BoNesis, and at sizes that it does not reach."""

import csv
import sys
from statistics import geometric_mean

from measure import Argument, Run, bnfix, corpus, run_peer
from models import Model
from page import duration, gain, table

PEER_SECONDS = 30
SLOW_SECONDS = 0.5
DEEP_SIZE = 6
DEEP_SECONDS = 60


def problems() -> list[dict[str, str]]:
    with (corpus() / "questions" / "control.tsv").open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def ours(problem: dict[str, str], size: int, *options: Argument) -> list[Run]:
    """Checked and unchecked. The output of each is the number of solutions of every size."""
    aim = ("--phenotype", problem["phenotype"], "--exclude", problem["exclude"], "--max-size", size)
    runs = []
    for more in ((), ("--no-verify",)):
        run = bnfix("control", corpus() / problem["model"], *aim, *options, *more)
        sizes = [row.rpartition(",")[2] for row in (run.output or "").splitlines()]
        counts = ":".join(str(sizes.count(str(k))) for k in range(size + 1))
        runs.append(Run(run.seconds, run.output and counts))
    return runs


def name(problem: dict[str, str]) -> str:
    return Model(corpus() / problem["model"], 0, None).name


def section() -> str:
    rows, gains = [], []
    for problem in problems():
        runs = ours(problem, int(problem["max_size"]))
        # BoNesis is not started again where the corpus records that it does not finish.
        theirs = Run(PEER_SECONDS, None)
        if problem["solutions"] != "-":
            question = [problem[key] for key in ("phenotype", "exclude", "max_size")]
            model = str(corpus() / problem["model"])
            theirs = run_peer(["ask.py", "control", model, *question], PEER_SECONDS)
        answers = {run.output for run in (*runs, theirs)} | {problem["solutions"]}
        if len(answers - {None, "-"}) > 1:
            sys.exit(f"the answers differ on {problem}: {answers}")
        gains.append((theirs.seconds, [theirs.seconds / run.seconds for run in runs]))
        times = map(duration, (*runs, theirs))
        rows.append([name(problem), problem["max_size"], runs[0].output or "", *times])
    slow = [pair for seconds, pair in gains if seconds >= SLOW_SECONDS]
    checked, unchecked = (gain(geometric_mean(column)) for column in zip(*slow, strict=True))
    least = gain(min(min(pair) for _, pair in gains))
    header = ["Model", "K", "Solutions of each size", "Checked", "`--no-verify`"]
    return (
        f"All answers agree. On the {len(slow)} problems where BoNesis takes {SLOW_SECONDS} s or "
        f"more, the geometric mean of the gain is {checked} checked, and {unchecked} unchecked. "
        f"The least gain on any problem is {least}.\n\n" + table([*header, "BoNesis"], rows)
    )


def deep() -> str:
    rows = []
    for problem in {p["model"]: p for p in problems() if "/control/" in p["model"]}.values():
        runs = ours(problem, DEEP_SIZE, "--timeout", DEEP_SECONDS)
        rows.append([name(problem), runs[1].output or "", *map(duration, runs)])
    return table([f"K = {DEEP_SIZE}", "Solutions of each size", "Checked", "`--no-verify`"], rows)

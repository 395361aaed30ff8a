"""`bnfix control` against BoNesis, and at sizes that it does not reach."""

import sys

from measure import Argument, Run, bnfix, corpus, reference, run_peer
from models import Model
from page import data, gain, headline, longest

PEER_SECONDS = 30
SLOW_SECONDS = 0.5
DEEP_SIZE = 6
DEEP_SECONDS = 60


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
    for problem in reference("questions/control.tsv"):
        runs = ours(problem, int(problem["max_size"]))
        question = [problem[key] for key in ("phenotype", "exclude", "max_size")]
        words = ["control", str(corpus() / problem["model"]), *question]
        theirs = run_peer(words, PEER_SECONDS, problem["bonesis_s"])
        answers = {run.output for run in (*runs, theirs)} | {problem["solutions"]}
        if len(answers - {None, "-"}) > 1:
            sys.exit(f"the answers differ on {problem}: {answers}")
        gains.append((theirs.seconds, [theirs.seconds / run.seconds for run in runs]))
        rows.append([name(problem), problem["max_size"], runs[0].output, *runs, theirs])
    slow = [pair for seconds, pair in gains if seconds >= SLOW_SECONDS]
    headline("Finding interventions", f"BoNesis, from {SLOW_SECONDS} s", *zip(*slow, strict=True))
    least = gain(min(min(pair) for _, pair in gains))
    return (
        f"All answers agree. The least gain on any of the {len(rows)} problems is {least}. "
        + data(
            "control", ["model", "max_size", "solutions", "checked", "unchecked", "BoNesis"], rows
        )
    )


def deep() -> str:
    problems = {problem["model"]: problem for problem in reference("questions/control.tsv")}
    found = {
        name(problem): ours(problem, DEEP_SIZE, "--timeout", DEEP_SECONDS)
        for model, problem in problems.items()
        if "/control/" in model
    }
    rows = ([model, runs[1].output, *runs] for model, runs in found.items())
    return (
        f"With `--max-size {DEEP_SIZE}`, each of those {len(found)} is solved and checked within "
        f"{longest(runs[0] for runs in found.values())}. "
    ) + data("deep", ["model", "solutions", "checked", "unchecked"], rows)

"""Projected counts: robustness against Ganak, and unknown functions against AEON.py."""

import json
import sys
from pathlib import Path

from measure import Run, agree, bnfix, corpus, reference, run_peer
from models import Model
from page import data, duration, headline, longest

LIMIT_SECONDS = 10
AEON_SECONDS = 30
SLOW_SECONDS = 0.3
DRAWS = 10_000
UNITS = ("pairs", "states", "instances")


def robustness() -> str:
    rows, gains, ours, estimates, covered, theirs = [], [], [], [], [], 0
    for seed, problem in enumerate(reference("questions/robustness.tsv")):
        model, phenotype, only = corpus() / problem["model"], problem["phenotype"], problem["only"]
        command = ("robustness", model, "--phenotype", phenotype, "--only", only)
        unchecked = checked = bnfix(*command, "--no-verify", "--timeout", LIMIT_SECONDS)
        if unchecked.output is not None:
            checked = bnfix(*command, "--timeout", LIMIT_SECONDS)
        words = ["robustness", str(model), phenotype, only]
        ganak = run_peer(words, LIMIT_SECONDS, problem["ganak_s"])
        known = None if problem["count"] == "-" else int(problem["count"])
        agree(model.stem, known, unchecked.count, checked.count, ganak.count)
        estimates.append(bnfix(*command, "--estimate", DRAWS, "--seed", seed, "--format", "json"))
        estimate = json.loads(estimates[-1].output or "")
        low, high = estimate["interval"]
        if unchecked.count is not None:
            covered.append(low <= unchecked.count / int(estimate["total"]) <= high)
        if ganak.output is not None and ganak.seconds >= SLOW_SECONDS:
            gains.append((ganak.seconds / checked.seconds, ganak.seconds / unchecked.seconds))
        theirs += ganak.output is not None
        ours.append(checked.output is not None)
        name = Model(model, 0, None).name
        rows.append([name, unchecked.count, checked, unchecked, ganak, estimates[-1]])
    peer = f"Ganak, from {SLOW_SECONDS} to {LIMIT_SECONDS} s"
    headline("Robustness", peer, *zip(*gains, strict=True))
    return (
        f"Within {LIMIT_SECONDS} s each, bnfix solves {sum(ours)} of the {len(rows)} problems "
        f"checked and {len(covered)} unchecked, and Ganak {theirs}. All counts agree. A checked "
        f"`--estimate {DRAWS}` takes up to {longest(estimates)}, and its 95% interval covers "
        f"{sum(covered)} of those {len(covered)} shares. "
    ) + data("robustness", ["model", "count", "checked", "unchecked", "Ganak", "estimate"], rows)


def all_three(model: Path, *options: str) -> Run:
    runs = [bnfix("count", model, "--unknown", unit, *options) for unit in UNITS]
    return Run(sum(run.seconds for run in runs), ":".join(str(run.count) for run in runs))


def unknown() -> str:
    rows, gains, unfinished = [], [], []
    for problem in reference("questions/unknown.tsv"):
        model = corpus() / problem["model"]
        checked, unchecked = all_three(model), all_three(model, "--no-verify")
        aeon = run_peer(["unknown", str(model)], AEON_SECONDS, problem["aeon_s"])
        known = ":".join(problem[unit] for unit in UNITS)
        answers = {checked.output, unchecked.output, aeon.output, known} - {None, "-:-:-"}
        if len(answers) > 1:
            sys.exit(f"the answers differ on {model}: {answers}")
        if aeon.output is None:
            unfinished.append(f"`{model.stem}` takes {duration(checked)}")
        elif aeon.seconds >= SLOW_SECONDS:
            gains.append((aeon.seconds / checked.seconds, aeon.seconds / unchecked.seconds))
        rows.append([model.stem, checked.output, checked, unchecked, aeon])
    peer = f"AEON.py, from {SLOW_SECONDS} to {AEON_SECONDS} s"
    headline("Unknown functions", peer, *zip(*gains, strict=True))
    return (
        f"All counts of the {len(rows)} models agree. Where AEON.py does not finish in "
        f"{AEON_SECONDS} s, {', '.join(unfinished) or 'there is no model'}. "
    ) + data("unknown", ["model", ":".join(UNITS), "checked", "unchecked", "AEON.py"], rows)

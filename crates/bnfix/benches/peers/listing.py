"""`bnfix list` on the published models: against clasp, and with its proof."""

import json
import subprocess
import sys
from pathlib import Path
from statistics import geometric_mean

from measure import BNFIX, Argument, Run, agree, bnfix, peak_mib, peer
from models import bbm, published
from page import data, duration, gain, headline, longest

# clasp lists under a million points a second, so it is not started on more than this.
CLASP_POINTS = 20_000_000
CLASP_SECONDS = 20
SLOW_SECONDS = 0.2
FEW_POINTS = 100_000
VARIANTS = {
    "checked": ("--threads", "2"),
    "checked_1_thread": ("--threads", "1"),
    "unchecked": ("--threads", "2", "--no-verify"),
}


def rows_printed(*arguments: Argument) -> int:
    with subprocess.Popen([BNFIX, *map(str, arguments), "-q"], stdout=subprocess.PIPE) as process:
        return sum(1 for _ in process.stdout or ())


def closing_line(*arguments: Argument) -> str:
    command = [str(BNFIX), *map(str, arguments)]
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=True)
    return done.stderr.decode().splitlines()[-1]


def against_clasp() -> str:
    rows, gains = [], []
    for model in published(CLASP_POINTS):
        clasp = peer("clasp", model.path, CLASP_SECONDS)
        if clasp.seconds < SLOW_SECONDS:
            continue
        command = ("list", model.path, "--format", "bits")
        agree(model.name, model.count, clasp.count, rows_printed(*command))
        if "; proved" not in closing_line(*command):
            sys.exit(f"the list of {model.name} is not proved")
        runs = [bnfix(*command, *options, keep=False) for options in VARIANTS.values()]
        gains.append([clasp.seconds / run.seconds for run in runs])
        rows.append([model.name, model.count, *runs, clasp])
    checked, one, unchecked = zip(*gains, strict=True)
    headline("Listing published models", f"clasp, from {SLOW_SECONDS} s", checked, unchecked)
    return (
        f"Every checked list is `proved`. On one thread, its gain is {gain(geometric_mean(one))}. "
    ) + data("list", ["model", "points", *VARIANTS, "clasp"], rows)


def checked_list(path: Path, points: int, level: str, *options: Argument) -> tuple[Run, float]:
    """The time and memory of a checked list, which must have these points and this level."""
    command = ("list", path, *options)
    # The summary follows the rows, which are too many to parse.
    printed = subprocess.check_output([BNFIX, *map(str, command), "-q", "--format", "json"])
    summary = json.loads(b"{" + printed[printed.rindex(b'"rows"') :])
    if (summary["rows"], summary["verification"]["level"]) != (points, level):
        sys.exit(f"{path}: expected {points} points at level {level}, not {summary}")
    return bnfix(*command, keep=False), peak_mib(*command)


def proved() -> str:
    runs = {m.name: checked_list(m.path, m.count or 0, "proved") for m in published(FEW_POINTS)}
    times, sizes = zip(*runs.values(), strict=True)
    limited, _ = checked_list(bbm("004"), FEW_POINTS, "points", "--limit", FEW_POINTS)
    return (
        f"All {len(runs)} models with at most {FEW_POINTS:,} fixed points are listed and `proved` "
        f"within {longest(times)} and {max(sizes):.0f} MiB each. The paper's authors stopped their "
        f"runs on bbm 002 and 004 after three days: the first takes {duration(runs['bbm 002'][0])}, "
        f"and {FEW_POINTS:,} points of the second {duration(limited)}."
    )

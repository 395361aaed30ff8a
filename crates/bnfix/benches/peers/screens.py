"""Whole screens of the published models, beside an earlier release that rewrote each mutant anew."""

import os
import subprocess
import sys
import time
from pathlib import Path
from statistics import geometric_mean

from measure import BNFIX, BUILT, REPOSITORY, STOPPED, Run
from models import published
from page import data, gain

RELEASE = "aa5678a"
# The models with many levels, for which the shared rewriting matters most.
VERBOSE = [f"bbm {number}" for number in (248, 251, 254, 256, 258, 261, 263)]
# The screen of another model is stopped after so long, and compared by the rows that it has.
LIMIT_SECONDS = 3
# Below this, two runs of one program differ as much as two programs do.
NOISE_SECONDS = 0.02
NOISE_FACTOR = 1.2


def release() -> Path:
    """BNFIX_RELEASED names its executable, in place of a build."""
    if "BNFIX_RELEASED" in os.environ:
        return Path(os.environ["BNFIX_RELEASED"]).absolute()
    folder = BUILT.parents[1] / RELEASE
    folder.mkdir(exist_ok=True)
    archive = subprocess.check_output(["git", "archive", RELEASE], cwd=REPOSITORY)
    subprocess.run(["tar", "-x"], input=archive, cwd=folder, check=True)
    build = ["cargo", "build", "--release", "-p", "bnfix", "--target-dir", "target"]
    subprocess.run(build, cwd=folder, check=True)
    return folder / "target" / "release" / "bnfix"


def screen(binary: Path, model: Path, is_whole: bool) -> tuple[float, list[str]]:
    """The time, and the rows that have a count."""
    limit = [] if is_whole else ["--timeout", str(LIMIT_SECONDS)]
    start = time.perf_counter()
    done = subprocess.run(
        [binary, "screen", model, "-q", *limit], capture_output=True, text=True, check=False
    )
    seconds = time.perf_counter() - start
    if done.returncode not in (0, STOPPED):
        sys.exit(f"{binary} screen {model}: {done.stderr}")
    return seconds, [row for row in done.stdout.splitlines()[1:] if row.endswith(",proved")]


def section() -> str:
    earlier, rows, gains, slower = release(), [], {}, []
    for model in published():
        best = dict[Path, tuple[float, list[str]]]()
        # What looks slower is timed again, since the machine's pace drifts.
        for _ in range(3):
            for binary in (earlier, BNFIX):
                run = screen(binary, model.path, model.name in VERBOSE)
                best[binary] = min(
                    run, best.get(binary, run), key=lambda one: one[0] / max(1, len(one[1]))
                )
            (before, theirs), (now, ours) = best[earlier], best[BNFIX]
            before *= len(ours) / max(1, len(theirs))
            if now <= before * NOISE_FACTOR or now <= before + NOISE_SECONDS:
                break
        else:
            slower.append(f"{model.name} ({gain(now / before)})")
        counts = dict(row.rsplit(",", 2)[:2] for row in theirs)
        if any(
            counts.get(name, count) != count
            for name, count, _ in (row.rsplit(",", 2) for row in ours)
        ):
            sys.exit(f"the screens of {model.name} differ")
        gains[model.name] = before / now
        rows.append([model.name, len(ours), Run(now, ""), Run(before, "")])
    verbose = [gains[name] for name in VERBOSE]
    return (
        f"All counts agree. On {', '.join(VERBOSE).replace(', bbm', ',')}, the gain is "
        f"{gain(geometric_mean(verbose))}, from {gain(min(verbose))} to {gain(max(verbose))}. On all "
        f"{len(rows)} it is {gain(geometric_mean(gains.values()))}. Slower by over a fifth and "
        f"{NOISE_SECONDS * 1000:.0f} ms: {', '.join(slower) or 'none'}. "
    ) + data("screens", ["model", "rows", "now", RELEASE], rows)

"""Whether the default ever stalls: on frameworks against clasp, and against bnfix's own engines."""

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from dense import kauffman_networks
from listing import CLASP_SECONDS
from measure import RUNNERS, agree, bnfix, corpus, peer, reference
from models import published
from page import data, gain, headline

ENGINES = ("graph", "search", "sweep")
FACTOR = 3
SPARE_SECONDS = 0.02


def framework_networks(folder: Path) -> list[tuple[Path, int]]:
    """Each as a `.bnet` file, with its count."""
    networks = []
    for row in reference("questions/frameworks.tsv"):
        source = corpus() / row["model"]
        path = folder / f"{source.stem}.bnet"
        path.write_bytes(
            subprocess.check_output([sys.executable, "-B", RUNNERS / "adf.py", source])
        )
        networks.append((path, int(row["count"])))
    return networks


def frameworks() -> str:
    rows, gains = [], []
    with tempfile.TemporaryDirectory() as folder:
        for path, count in framework_networks(Path(folder)):
            clasp = peer("clasp", path, CLASP_SECONDS)
            runs = [bnfix("count", path), bnfix("count", path, "--no-verify")]
            agree(path.stem, count, clasp.count, *(run.count for run in runs))
            gains.append([clasp.seconds / run.seconds for run in runs])
            rows.append([path.stem, *runs, clasp])
    checked, unchecked = zip(*gains, strict=True)
    headline("Counting frameworks", "clasp", checked, unchecked)
    return (
        f"All counts agree. A whole checked run takes {1 / geometric_mean(checked):.2f} times "
        f"clasp's solving time, and at most {1 / min(checked):.1f} times. "
    ) + data("frameworks", ["framework", "checked", "unchecked", "clasp"], rows)


def against_own_engines() -> str:
    rows, shares = [], []
    with tempfile.TemporaryDirectory() as folder:
        networks = [*framework_networks(Path(folder)), *kauffman_networks(Path(folder))]
        paths = [path for path, _ in networks] + [model.path for model in published()]
        for path in paths:
            default = bnfix("count", path)
            if default.seconds <= SPARE_SECONDS:
                continue
            # An engine that is slower than the default is of no interest, and a large P refuses a sweep.
            limit = ("--timeout", f"{default.seconds:.3f}")
            runs = [
                bnfix("count", path, "--engine", one, *limit, may_refuse=True) for one in ENGINES
            ]
            agree(path.stem, default.count, *(run.count for run in runs))
            best = min(run.seconds for run in [default, *runs] if run.output is not None)
            shares.append(default.seconds / (FACTOR * best + SPARE_SECONDS))
            rows.append([path.stem[:24], default, *(run if run.output else None for run in runs)])
    return (
        f"On {len(paths) - sum(share > 1 for share in shares)} of these {len(paths)} networks, a "
        f"checked count takes at most {gain(FACTOR)} the time of the best `--engine`, plus "
        f"{SPARE_SECONDS * 1000:.0f} ms. The slowest takes {max(shares):.0%} of that. "
    ) + data("race", ["network", "default", *ENGINES], rows)

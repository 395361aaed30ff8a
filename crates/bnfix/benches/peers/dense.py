"""Kauffman networks, whose few fixed points hide among many conflicts: against clasp."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from listing import CLASP_SECONDS
from measure import RUNNERS, agree, bnfix, peer, reference
from page import data, gain, headline

COMMANDS = ("count", "list", "count --no-verify", "list --no-verify")


def algorithm(path: Path, expected: int) -> str:
    """The one that ran, once both checked commands are seen to prove the `expected` count."""
    for command in ("count", "list"):
        result = json.loads(bnfix(command, path, "--format", "json").output or "")
        agree(path.stem, expected, int(result["count"]))
        if result["verification"]["level"] != "proved":
            sys.exit(f"{command} of {path.stem} is not proved")
    return str(result["algorithm"]["name"])


def kauffman_networks(folder: Path) -> list[tuple[Path, int]]:
    """Each as a `.bnet` file, with its count."""
    networks = []
    for question in reference("questions/dense.tsv"):
        shape = [question["n"], question["k"], question["seed"]]
        path = folder / f"{'-'.join(shape)}.bnet"
        maker = [sys.executable, "-B", str(RUNNERS / "kauffman.py"), *shape]
        path.write_bytes(subprocess.check_output(maker))
        networks.append((path, int(question["count"])))
    return networks


def section() -> str:
    rows, gains = [], []
    with tempfile.TemporaryDirectory() as folder:
        for path, expected in kauffman_networks(Path(folder)):
            clasp = peer("clasp", path, CLASP_SECONDS)
            agree(path.stem, expected, clasp.count)
            name = algorithm(path, expected)
            runs = [bnfix(*command.split(), path, keep=False) for command in COMMANDS]
            gains.append([clasp.seconds / run.seconds for run in runs])
            rows.append([path.stem.replace("-", ", "), name, *runs, clasp])
    count, listed, unchecked, _ = zip(*gains, strict=True)
    headline("Counting Kauffman networks", "clasp", count, unchecked)
    return (
        "All counts agree, and every checked run is `proved`. The gain of a checked `list` is "
        f"{gain(geometric_mean(listed))}. "
    ) + data("dense", ["n, k, seed", "algorithm", *COMMANDS, "clasp"], rows)

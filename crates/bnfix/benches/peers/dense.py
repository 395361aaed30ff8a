"""Kauffman networks, whose few fixed points hide among many conflicts: against clasp."""

import csv
import json
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from listing import CLASP_SECONDS
from measure import agree, bnfix, corpus, peer
from page import duration, gain, table

COMMANDS = ("count", "list", "count --no-verify", "list --no-verify")


def algorithm(path: Path, expected: int) -> str:
    """The one that ran, once both checked commands are seen to prove the `expected` count."""
    for command in ("count", "list"):
        result = json.loads(bnfix(command, path, "--format", "json").output or "")
        agree(path.stem, expected, int(result["count"]))
        if result["verification"]["level"] != "proved":
            sys.exit(f"{command} of {path.stem} is not proved")
    return str(result["algorithm"]["name"])


def section() -> str:
    with (corpus() / "questions" / "dense.tsv").open() as file:
        questions = list(csv.DictReader(file, delimiter="\t"))
    rows, gains = [], []
    with tempfile.TemporaryDirectory() as folder:
        for question in questions:
            shape = [question["n"], question["k"], question["seed"]]
            path = Path(folder) / f"{'-'.join(shape)}.bnet"
            maker = [sys.executable, "-B", str(corpus() / "peers" / "kauffman.py"), *shape]
            path.write_bytes(subprocess.check_output(maker))
            clasp = peer("clasp", path, CLASP_SECONDS)
            agree(path.stem, int(question["count"]), clasp.count)
            name = algorithm(path, int(question["count"]))
            runs = [bnfix(*command.split(), path, keep=False) for command in COMMANDS]
            gains.append([clasp.seconds / run.seconds for run in runs])
            rows.append([", ".join(shape), name, *map(duration, (*runs, clasp))])
    columns = list(zip(*gains, strict=True))
    rows.append(["Gain, geometric mean", "", *(gain(geometric_mean(c)) for c in columns), ""])
    rows.append(["Least gain", "", *(gain(min(column)) for column in columns), ""])
    header = ["N, K, seed", "Algorithm", *(f"`{command}`" for command in COMMANDS), "clasp"]
    return f"All {len(questions)} counts agree, and every checked run is `proved`.\n\n" + table(
        header, rows
    )

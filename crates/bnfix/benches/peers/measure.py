"""Timing bnfix as a whole process, and the peers without their start-up."""

import csv
import functools
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[4]
BUILT = REPOSITORY / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "bnfix"
BNFIX = Path(os.environ.get("BNFIX_BINARY", BUILT)).absolute()
RUNNERS = Path(__file__).with_name("runners")
REFUSED = 2
STOPPED = 3
# What a peer's process may take beyond its limit, for imports and encoding.
START_UP_SECONDS = 1.5
PEER_BYTES = 12 << 30

Argument = str | Path | int


@dataclass(frozen=True)
class Run:
    """One measurement. `output` is None if the tool did not finish."""

    seconds: float
    output: str | None

    @property
    def count(self) -> int | None:
        return None if self.output is None else int(self.output)


def corpus() -> Path:
    folder = REPOSITORY / os.environ.get("BNFIX_CORPUS", "corpus")
    if not (folder / "models" / "random").is_dir():
        sys.exit(f"no corpus at {folder}: run corpus/fetch.py, or set BNFIX_CORPUS")
    return folder


@functools.cache
def reference(table: str) -> list[dict[str, str]]:
    """The rows of a table of reference results."""
    with (REPOSITORY / "corpus" / table).open() as file:
        return list(csv.DictReader(file, delimiter="\t"))


def bnfix(
    *arguments: Argument, keep: bool = True, may_refuse: bool = False, once: bool = False
) -> Run:
    """The median of up to 9 runs, fewer as they take longer. Unless kept, output is discarded."""
    command = [str(BNFIX), *map(str, arguments), "--quiet"]
    stdout = subprocess.PIPE if keep else subprocess.DEVNULL
    times: list[float] = []
    while len(times) < (1 if once else 9) and sum(times) < (2 if len(times) < 3 else 0.05):
        start = time.perf_counter()
        done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, check=False)
        times.append(time.perf_counter() - start)
        if done.returncode == STOPPED or (may_refuse and done.returncode == REFUSED):
            return Run(times[-1], None)
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)}: {done.stderr.decode()}")
    return Run(statistics.median(times), done.stdout.decode() if keep else "")


def peak_mib(*arguments: Argument) -> float:
    """Through GNU time, because a child of this process would start from this process's peak."""
    with tempfile.NamedTemporaryFile("r") as report:
        command = ["time", "-f", "%M", "-o", report.name, str(BNFIX), *map(str, arguments)]
        subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
        return int(report.read()) / 1024


@functools.cache
def peer(tool: str, model: Path, limit: float) -> Run:
    rows = (row for row in reference("models/expected.tsv") if model.match(row["model"]))
    return run_peer([tool, str(model)], limit, next(rows, {}).get(f"{tool}_s", ""))


def run_peer(words: list[str], limit: float, recorded: str) -> Run:
    """One run of `peer.py`. A peer that crashes counts as past the limit, and so does one whose
    `recorded` time in the corpus says that it passed a limit as long."""
    if recorded.startswith(">") and float(recorded[1:]) >= limit:
        return Run(limit, None)
    command = [sys.executable, "-B", str(RUNNERS / "peer.py"), *words]
    try:
        done = subprocess.run(
            command,
            capture_output=True,
            text=True,
            timeout=limit + START_UP_SECONDS,
            check=False,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (PEER_BYTES, PEER_BYTES)),
        )
    except subprocess.TimeoutExpired:
        return Run(limit, None)
    if done.returncode != 0:
        print(f"{' '.join(words)} failed with status {done.returncode}", file=sys.stderr)
        return Run(limit, None)
    count, seconds = done.stdout.split()[-2:]
    return Run(float(seconds), count) if float(seconds) <= limit else Run(limit, None)


def agree(subject: str, *answers: int | None) -> None:
    if len({answer for answer in answers if answer is not None}) > 1:
        sys.exit(f"the answers differ on {subject}: {answers}")

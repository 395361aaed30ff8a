"""What has no peer: the benchmarks of single crates, and growth with the size of the network."""

import subprocess
import tempfile
from pathlib import Path
from statistics import fmean

from measure import REPOSITORY, Run, bnfix, peak_mib
from page import duration, gain, table

SIZES = (10_000, 100_000)
SEEDS = range(1, 6)
COMMANDS = ("count", "count --no-verify", "list", "list --no-verify", "list --engine sweep")


def cargo_bench(crate: str, name: str) -> str:
    command = ["cargo", "bench", "-q", "-p", f"bnfix-{crate}", "--bench", name]
    return subprocess.check_output(command, cwd=REPOSITORY, text=True)


def cost(command: str, paths: list[Path]) -> tuple[Run, float]:
    """The mean time and memory."""
    seconds = fmean(bnfix(*command.split(), path, keep=False).seconds for path in paths)
    return Run(seconds, ""), fmean(peak_mib(*command.split(), path) for path in paths)


def scaling() -> str:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        families = [[Path(folder) / f"{n}-{seed}.bnet" for seed in SEEDS] for n in SIZES]
        for n, paths in zip(SIZES, families, strict=True):
            for seed, path in zip(SEEDS, paths, strict=True):
                bnfix("generate", "-n", n, "--tau", 15, "--tau-plus", 8, "--seed", seed, "-o", path)
        for command in COMMANDS:
            (small, less), (large, more) = (cost(command, paths) for paths in families)
            time = [duration(small), duration(large), gain(large.seconds / small.seconds)]
            rows.append([f"`{command}`", *time, f"{less:.0f}", f"{more:.0f}", gain(more / less)])
    sizes = [f"{n:,}" for n in SIZES]
    return table(["Command", *sizes, "Growth", *(f"MiB at {n}" for n in sizes), "Growth"], rows)

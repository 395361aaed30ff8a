"""Writing figures into the marked places of docs/performance.md, and rows into docs/data."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import geometric_mean

from measure import REPOSITORY, Run

DOCS = REPOSITORY / "docs"


def fill(name: str, text: str) -> None:
    page = DOCS / "performance.md"
    before, opening, rest = page.read_text().partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        raise LookupError(f"{page} has no place for {name}")
    page.write_text(f"{before}{opening}{text.strip()}\n{closing}{after}")


def headline(task: str, peer: str, checked: Sequence[float], unchecked: Sequence[float]) -> None:
    """Rewrites the row of `task` in the leading table, and in its copy in the README."""
    means = (gain(geometric_mean(gains)) for gains in (checked, unchecked))
    row = f"| {' | '.join([task, peer, str(len(checked)), *means, gain(min(checked))])} |"
    for page in (DOCS / "performance.md", REPOSITORY / "README.md"):
        text, found = re.subn(rf"(?m)^\| {re.escape(task)} \|.*", row, page.read_text())
        if found != 1:
            raise LookupError(f"{page} has no one row for {task}")
        page.write_text(text)


def data(name: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Saves a row for each model, with times in seconds, and gives a sentence that links to them."""

    def cell(value: object) -> str:
        if isinstance(value, Run):
            return f"{value.seconds:.4f}" if value.output is not None else f">{value.seconds:.0f}"
        return "-" if value is None else str(value)

    lines = ("\t".join(map(cell, cells)) + "\n" for cells in [header, *rows])
    (DOCS / "data").mkdir(exist_ok=True)
    (DOCS / "data" / f"{name}.tsv").write_text("".join(lines))
    return f"Rows: [{name}.tsv](data/{name}.tsv)."


def processor() -> str:
    info = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.*)", info.read_text()) if info.exists() else None
    model = named[1] if named else platform.machine()
    return f"{os.cpu_count()} cores of an {model} ({platform.system()})"


def machine() -> str:
    names = ("pyganak", "biodivine-aeon", "clingo", "bonesis")
    peers = ", ".join(f"{name} {version(name)}" for name in names)
    return f"Measured on {processor()}, with {peers}."


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Markdown, with every column but the first aligned right."""
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def duration(run: Run) -> str:
    if run.output is None:
        return f"> {run.seconds:.0f} s"
    if run.seconds >= 1:
        return f"{run.seconds:.1f} s"
    return f"{run.seconds * 1000:.{0 if run.seconds >= 0.01 else 1}f} ms"


def gain(ratio: float) -> str:
    return f"{ratio:,.{0 if ratio >= 20 else 1}f}\N{MULTIPLICATION SIGN}"


def longest(runs: Iterable[Run]) -> str:
    return duration(max(runs, key=lambda run: run.seconds, default=Run(0, "")))

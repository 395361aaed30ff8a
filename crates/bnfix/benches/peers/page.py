"""Writing figures into the marked places of docs/performance.md."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from importlib.metadata import version
from pathlib import Path

from measure import REPOSITORY, Run

DOCS = REPOSITORY / "docs"


def fill(name: str, text: str) -> None:
    page = DOCS / "performance.md"
    before, opening, rest = page.read_text().partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        raise LookupError(f"{page} has no place for {name}")
    page.write_text(f"{before}{opening}{text.strip()}\n{closing}{after}")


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


def size(count: int) -> str:
    return f"{count:,}" if count < 10**8 else f"{count:.1e}".replace("e+0", "e").replace("e+", "e")

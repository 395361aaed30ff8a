"""`bnfix count`, beside `frequencies`, against Ganak, AEON.py and clasp on the published models."""

import json
import sys
from dataclasses import dataclass

from cactus import draw
from listing import CLASP_POINTS, CLASP_SECONDS
from measure import Run, agree, bnfix, peak_mib, peer
from models import Model, published
from page import DOCS, data, gain, headline, longest

PEER_SECONDS = 10
SLOW_SECONDS = 0.1


@dataclass(frozen=True)
class Row:
    model: Model
    one: Run
    two: Run
    checked: Run
    mib: float
    frequencies: Run
    peers: dict[str, Run]

    @property
    def best_peer(self) -> float:
        return min(run.seconds for run in self.peers.values())


def measure(model: Model) -> Row:
    count = ("count", model.path)
    one, two = (bnfix(*count, "--no-verify", "--threads", threads) for threads in (1, 2))
    checked = bnfix(*count, "--threads", 2, "--format", "json")
    result = json.loads(checked.output or "")
    peers = {
        "Ganak": peer("ganak", model.path, PEER_SECONDS),
        "AEON.py": peer("aeon", model.path, PEER_SECONDS),
        "clasp": peer("clasp", model.path, CLASP_SECONDS)
        if int(result["count"]) <= CLASP_POINTS
        else Run(CLASP_SECONDS, None),
    }
    others = (run.count for run in (one, two, *peers.values()))
    agree(model.name, model.count, int(result["count"]), *others)
    mib = peak_mib(*count, "--threads", 2)
    frequencies = bnfix("frequencies", model.path, "--format", "json")
    levels = {
        one["verification"]["level"] for one in (result, json.loads(frequencies.output or ""))
    }
    if levels != {"proved"}:
        sys.exit(f"{model.name} is not proved")
    return Row(model, one, two, checked, mib, frequencies, peers)


def section() -> str:
    rows = [measure(model) for model in published()]
    curves = {
        "bnfix": [row.two for row in rows],
        "bnfix, checked": [row.checked for row in rows],
        **{name: [row.peers[name] for row in rows] for name in rows[0].peers},
    }
    draw(curves, DOCS / "figures" / "cactus.svg")
    slow = [row for row in rows if row.best_peer >= SLOW_SECONDS]
    checked = [row.best_peer / row.checked.seconds for row in slow]
    unchecked = [row.best_peer / row.two.seconds for row in slow]
    headline("Counting published models", f"The fastest, from {SLOW_SECONDS} s", checked, unchecked)
    header = ["model", "count", "unchecked_1_thread", "unchecked", "checked", "mib", "frequencies"]
    link = data(
        "count",
        [*header, *rows[0].peers],
        (
            [row.model.name, row.model.count, row.one, row.two, row.checked, round(row.mib)]
            + [row.frequencies, *row.peers.values()]
            for row in rows
        ),
    )
    lost = [row.checked for row in rows if row.best_peer < row.checked.seconds]
    return (
        f"All {len(rows)} counts agree. Each is `proved` by default, within "
        f"{longest(row.checked for row in rows)} and {max(row.mib for row in rows):.0f} MiB, and so "
        f"are the frequencies, within {longest(row.frequencies for row in rows)}. Unchecked, the "
        f"least gain is {gain(min(unchecked))}.\n\nA peer that is already running beats the checked "
        f"run on {len(lost)} models, where that takes up to {longest(lost)} with its start-up. {link}"
    )

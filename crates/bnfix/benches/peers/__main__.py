"""Runs bnfix and its peers side by side, and rewrites the figures of docs/performance.md.

python3 crates/bnfix/benches/peers [SECTION ...]

Any two answers that differ end the run. `shapes` needs neither the corpus nor a peer.
BNFIX_BINARY names an executable to measure in place of a fresh build.
"""

import argparse
import os
import subprocess
from collections.abc import Callable

import ablation
import certificates
import control
import counting
import dense
import engines
import estimates
import listing
import nearest
import projection
import queries
import race
import random_networks
import screens
import shapes
from measure import REPOSITORY
from page import fill, machine

SECTIONS: dict[str, Callable[[], str]] = {
    "count": counting.section,
    "certificates": certificates.section,
    "list": listing.against_clasp,
    "proved": listing.proved,
    "dense": dense.section,
    "frameworks": race.frameworks,
    "race": race.against_own_engines,
    "first": random_networks.first_points,
    "random": random_networks.counts,
    "estimates": estimates.random_networks,
    "coverage": estimates.coverage,
    "hardest": estimates.hardest,
    "screens": screens.section,
    "queries": queries.section,
    "control": control.section,
    "deep": control.deep,
    "nearest": nearest.section,
    "robustness": projection.robustness,
    "unknown": projection.unknown,
    "sweep": lambda: engines.cargo_bench("enumerate", "sweep"),
    "pfvs": lambda: engines.cargo_bench("pfvs", "methods"),
    "read": lambda: engines.cargo_bench("formats", "read"),
    "scaling": engines.scaling,
    "shapes": shapes.section,
    "ablation": ablation.section,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"of {', '.join(SECTIONS)}; default: all")
    parser.add_argument(
        "--only",
        nargs="+",
        choices=shapes.NAMES,
        metavar="NAME",
        help=f"print a part of shapes, and leave the page as it is: {', '.join(shapes.NAMES)}",
    )
    arguments = parser.parse_args()
    chosen = arguments.sections or list(SECTIONS)
    if arguments.only and chosen != ["shapes"]:
        parser.error("--only goes with the section shapes alone")
    if unknown := set(chosen) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    if "BNFIX_BINARY" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "-p", "bnfix"], cwd=REPOSITORY, check=True)
    if arguments.only:
        print(shapes.section(arguments.only))
        return
    if chosen != ["shapes"]:
        fill("machine", machine())
    for name in chosen:
        text = SECTIONS[name]()
        print(text, flush=True)
        fill(name, text)


if __name__ == "__main__":
    main()

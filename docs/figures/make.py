"""Draws the figures of the yeast model with the `bnfix` on the PATH: `make.py [FOLDER]`."""

import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
MODEL = HERE.parents[1] / "examples" / "budding-yeast-2004.bnet"
G1 = "00001000100"
Picture = tuple[str, float, float]
"""An SVG element, its width and its height."""


def pictures(command: str, *options: str, label: str = "") -> list[Picture]:
    text = subprocess.check_output(["bnfix", command, MODEL, "--quiet", *options], encoding="utf-8")
    found = re.finditer(r'<svg [^>]*?width="([\d.]+)" height="([\d.]+)".*?</svg>', text, re.DOTALL)
    return [(one[0], float(one[1]), float(one[2])) for one in found if label in one[0]]


def arranged(*columns: list[Picture]) -> str:
    """The columns side by side, on white, which a dark page needs."""
    heights = [sum(height for _, _, height in column) for column in columns]
    left, parts = 0.0, []
    for column, own_height in zip(columns, heights, strict=True):
        top = (max(heights) - own_height) / 2
        for element, _, height in column:
            parts.append(f'<g transform="translate({left:g} {top:g})">{element}</g>\n')
            top += height
        left += max(width for _, width, _ in column)
    size = f'width="{left:g}" height="{max(heights):g}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {left:g} {max(heights):g}">\n'
        f'<rect {size} fill="#fff"/>\n{"".join(parts)}</svg>\n'
    )


def main(folder: Path) -> None:
    points = pictures("report", label="Heat map")
    resting = pictures("graph", "--format", "svg", "--state", G1)
    figures = {
        "overview": arranged(resting, points[:1]),
        "budding-yeast": arranged(pictures("graph", "--format", "svg")),
        "yeast-points": arranged(points),
        "yeast-resting": arranged(resting),
        "yeast-mutant": arranged(pictures("report", "--set", "Clb12=1", label="Heat map")),
        "yeast-interventions": arranged(
            pictures("report", "--phenotype", "Sic1 & Cdh1", label="interventions")
        ),
    }
    for name, text in figures.items():
        (folder / f"{name}.svg").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else HERE)

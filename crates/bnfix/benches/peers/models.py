"""The models of the corpus, with their reference counts."""

from dataclasses import dataclass
from pathlib import Path

from measure import corpus, reference


@dataclass(frozen=True)
class Model:
    path: Path
    variables: int
    count: int | None

    @property
    def name(self) -> str:
        folder, stem = self.path.parent.name, self.path.stem
        return f"bbm {stem}" if folder == "bbm" else stem.removeprefix("Executable_file_for_")[:24]


def _all() -> list[Model]:
    return [
        Model(
            corpus() / "models" / row["model"],
            int(row["variables"]),
            None if row["count"] == "-" else int(row["count"]),
        )
        for row in reference("models/expected.tsv")
    ]


def published(at_most: float = float("inf")) -> list[Model]:
    """The published models that are known to have up to this many fixed points."""
    return [
        model
        for model in _all()
        if model.path.parent.name != "random" and model.count is not None and model.count <= at_most
    ]


def generated() -> list[Model]:
    return [model for model in _all() if model.path.parent.name == "random"]


def bbm(number: str) -> Path:
    return corpus() / "models" / "bbm" / f"{number}.bnet"

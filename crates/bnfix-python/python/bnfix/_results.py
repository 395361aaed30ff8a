"""Results that are single values."""

from __future__ import annotations

from dataclasses import dataclass, field
from html import escape
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._types import Algorithm, Level, Path, Point

if TYPE_CHECKING:
    from typing_extensions import Self


class Count(int):
    """An exact number, mostly of fixed points: an `int` that also tells what was checked."""

    __module__ = "bnfix"

    verification: Level
    algorithm: Algorithm | None
    """What found the number. None if the checker did."""
    shortfall: str | None
    """Why the result is less than proved, and what would help."""

    def __new__(
        cls,
        value: int,
        verification: Level = "none",
        algorithm: Algorithm | None = None,
        shortfall: str | None = None,
    ) -> Self:
        count = super().__new__(cls, value)
        count.verification, count.algorithm, count.shortfall = verification, algorithm, shortfall
        return count


@dataclass(frozen=True, kw_only=True)
class CountEstimate:
    """An estimate of the number of fixed points, or that number itself if it is `exact`."""

    estimate: int
    interval: tuple[int, int] | None
    """None if the draws are too few, if a few outweigh the rest, or if none met a fixed point."""
    confidence: float
    """About how often such an interval holds the count."""
    exact: bool
    draws: int
    recounted: int
    """How many of the draws the checker counted again."""
    seed: int
    complete: bool
    """False if time or memory ran out before the precision was reached."""
    verification: Level
    algorithm: Algorithm | None
    shortfall: str | None = None
    """Why the result is less than proved, and what would help."""


@dataclass(frozen=True, kw_only=True)
class Robustness:
    """How many of all perturbations leave a phenotype possible."""

    count: Count
    total: int
    share: float


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """An estimate of `Robustness.share`: of `draws` random perturbations, `hits` count."""

    share: float
    interval: tuple[float, float]
    """The exact binomial interval of Clopper and Pearson."""
    confidence: float
    """The least chance that such an interval covers the true share."""
    hits: int
    draws: int
    seed: int
    total: int
    verification: Level
    """What was checked of each draw. No check makes an estimate exact."""
    algorithm: Algorithm
    shortfall: str | None = None
    """Why the result is less than proved, and what would help."""


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A PFVS within an FVS, and a compatible order of all variables."""

    pfvs: list[str]
    fvs: list[str]
    order: list[str]
    lower_bound: int
    """No PFVS is smaller than this."""
    minimum: bool
    """Whether `pfvs` is proved to be a smallest one."""


@dataclass(frozen=True, kw_only=True)
class Conversion:
    """A model in another format. `str` gives its text."""

    text: str = field(repr=False)
    renamed: dict[str, str]
    """The new name of each variable whose own the format cannot hold."""

    def __str__(self) -> str:
        return self.text

    def save(self, path: Path) -> None:
        """Writes the text to a file, which appears whole or not at all."""
        _native.write_text(path, self.text)


@dataclass(frozen=True, kw_only=True)
class Report:
    """A self-contained web page, and the count that it states."""

    html: str = field(repr=False)
    count: Count

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles out of the notebook.
        return f'<iframe width="100%" height="800" srcdoc="{escape(self.html)}"></iframe>'

    def save(self, path: Path) -> None:
        """Writes the page to a file, which appears whole or not at all."""
        _native.write_text(path, self.html)


@dataclass(frozen=True, kw_only=True)
class Verdict:
    """What `Model.verify` found. It is true if all that was claimed holds."""

    accepted: bool
    kind: Literal["states", "list", "count", "control"]
    """Plain states, or the certificate of a list, a count or interventions."""
    verification: Level
    count: int
    """The number of distinct fixed points, or interventions, that the claim accounts for."""
    settings: list[tuple[str, str]]
    """The changes to the model under which the claim was checked."""
    same_digest: bool | None = None
    """Whether a certificate spells the rules as the model does. If not, they are equivalent."""
    wrong: dict[int, str] = field(default_factory=dict)
    """For each row, from 0, that holds a state that is not fixed: the rule that it breaks."""
    repeated: list[int] = field(default_factory=list)
    """The rows that share a state with an earlier one."""
    missing: Count | None = None
    """The number of fixed points that no row holds, if it is known."""
    missing_examples: list[Point] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    cycles: list[str] = field(default_factory=list)
    """Where the file has a cyclic attractor, which is neither checked nor a row."""

    def __bool__(self) -> bool:
        return self.accepted


@dataclass(frozen=True, kw_only=True)
class Reason:
    """Parts of a model that cannot hold together, although any fewer can. `str` words it."""

    rules: list[str]
    """The variables whose own rules take part."""
    held: dict[str, int]
    """Those that `set` or `with_inputs` holds at a level."""
    conditions: list[str]
    cycle: list[tuple[str, int]]
    """Without a condition, a negative cycle: each variable, and the sign of its arc to the next."""
    verification: Level
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def to_verdict(fields: dict[str, Any]) -> Verdict:
    missing = fields.pop("missing", None)
    return Verdict(**fields, missing=missing and Count(*missing))

"""The model, whose methods are the queries."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any, Literal

from . import _count, _estimate, _native, _nearest, _screen
from ._errors import InputError, TimeLimitError
from ._points import FixedPoints
from ._results import (
    Conversion,
    Count,
    CountEstimate,
    Estimate,
    Plan,
    Reason,
    Report,
    Robustness,
    Verdict,
    to_verdict,
)
from ._sources import Cfg, Origin, Source, States, is_read_from, names_of, origin_of, states_text
from ._table import Table, table_of
from ._types import Inputs, Options, Path, text_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

PICTURE_SECONDS = 5
FREE_INPUTS = ("inputs", "free")


class Model:
    """A Boolean or multi-valued network. It never changes, and it pickles with its content.

    `Model(source)` is `load(source)`. Every query takes the keyword arguments `verify`, `threads`,
    `timeout` and `max_memory`, which `Options` describes.
    """

    __module__ = "bnfix"

    _origin: Origin
    _core: _native.Model
    _inputs_free: bool
    """Whether free inputs were asked for, which is no setting but matters to `verify`."""

    def __init__(self, source: Source, *, format: str | None = None, cfg: Cfg = None) -> None:
        self.__setstate__((origin_of(source, format, cfg), []))

    def __getstate__(self) -> tuple[Origin, list[tuple[str, str]]]:
        return self._origin, self.settings + ([FREE_INPUTS] if self._inputs_free else [])

    def __setstate__(self, state: tuple[Origin, list[tuple[str, str]]]) -> None:
        self._origin, settings = state
        self._inputs_free = FREE_INPUTS in settings
        constructor, arguments = self._origin
        self._core = getattr(_native.Model, constructor)(*arguments).with_settings(settings)

    def __repr__(self) -> str:
        changes = "".join(f", {name} {value}" for name, value in self.settings)
        return f"<bnfix.Model: variables {len(self.variables)}, inputs {len(self.inputs)}{changes}>"

    def _repr_svg_(self) -> str | None:
        try:
            return self.svg(timeout=PICTURE_SECONDS)
        except TimeLimitError:
            return None

    @property
    def variables(self) -> tuple[str, ...]:
        """The names, in the model's order."""
        return tuple(self.max_levels)

    @property
    def max_levels(self) -> dict[str, int]:
        """The highest level of each variable, which is 1 for a Boolean one."""
        return {name: level for name, level, _ in self._core.species()}

    @property
    def inputs(self) -> tuple[str, ...]:
        """The variables that have no rule, or themselves as their rule."""
        return tuple(name for name, _, is_input in self._core.species() if is_input)

    @property
    def settings(self) -> list[tuple[str, str]]:
        """The changes made since the model was read, as certificates record them."""
        return self._core.settings()

    @property
    def notes(self) -> list[str]:
        """One line for each choice made in reading and changing the model."""
        return self._core.notes()

    @property
    def digest(self) -> str:
        """The SHA-256 digest of the rules, by which certificates name the model."""
        return self._core.digest()

    def set(self, levels: Mapping[str, int] | None = None, /, **more: int) -> Model:
        """The mutant in which the rule of each named variable is a constant level."""
        return self._changed(self._core.with_levels([*(levels or {}).items(), *more.items()]))

    def where(self, condition: str) -> Model:
        """The model of which only the fixed points that meet `condition` count."""
        return self._changed(self._core.with_settings([("where", condition)]))

    def with_inputs(self, inputs: Inputs) -> Model:
        """The model with its inputs fixed at 0, at 1, or at the file's "initial" levels."""
        setting = ("inputs", text_of(inputs).lower())
        model = self._changed(self._core.with_settings([setting]))
        model._inputs_free |= setting == FREE_INPUTS
        return model

    def count(
        self,
        *,
        engine: str = "auto",
        certificate: Path | None = None,
        executor: Executor | None = None,
        output: Path | None = None,
        restart: bool = False,
        **options: Unpack[Options],
    ) -> Count:
        """The exact number of fixed points, found without listing them.

        With an `executor`, its workers count a hard one piece by piece. With `output`, the number
        is also saved there, and a call that was stopped or killed resumes from `output` plus
        ".partial". `restart` discards that. A `TimeLimitError` has the `bounds` reached.
        `certificate` saves the proof for `verify`, and goes with none of the other arguments.
        """
        self._guard_output(output, restart)
        if certificate is not None:
            if (engine, executor, output) != ("auto", None, None):
                raise InputError("a certificate goes with no engine, executor or output")
            return self.certify_count(certificate, **options)
        return _count.count(self, engine, output, restart, executor, options)

    def estimate_count(
        self,
        *,
        precision: float = 0.03,
        draws: int | None = None,
        seed: int = 0,
        executor: Executor | None = None,
        **options: Unpack[Options],
    ) -> CountEstimate:
        """Estimates the number of fixed points, for a model that is too hard to count.

        Draws go on until the 95% interval is within `precision` of the estimate, unless the exact
        count is quick. With `draws`, just so many are made in any case. The same `seed` gives the
        same result, with or without an `executor`. A `timeout` gives the estimate so far.
        """
        return _estimate.estimate(self, (precision, draws, seed), executor, options)

    def fixed_points(
        self,
        *,
        limit: int | None = None,
        engine: str = "auto",
        plan: Plan | None = None,
        **options: Unpack[Options],
    ) -> FixedPoints:
        """The fixed points, lazily. Once all are out, the list is proved complete.

        With a `plan` from `pfvs` or `plan`, the engine follows its P and F.
        """
        stream = self._core.fixed_points(engine, limit, _sets(plan), _native.Options(**options))
        return FixedPoints(stream, self.variables)

    def sample(self, size: int, *, seed: int = 0, **options: Unpack[Options]) -> FixedPoints:
        """`size` fixed points, drawn uniformly and with replacement; none if there is none."""
        stream = self._core.sample(size, seed, _native.Options(**options))
        return FixedPoints(stream, self.variables)

    def project(
        self, onto: str | Iterable[str], *, limit: int | None = None, **options: Unpack[Options]
    ) -> Table:
        """Each pattern that the variables `onto` have in a fixed point, and how many have it.

        The last column is "count", with underscores added if a variable has that name. A
        setting of inputs that has no fixed point has no row, but is named in the `notes`.
        """
        names, last = names_of(onto), "count"
        while last in names:
            last += "_"
        rows, note, status = self._core.project(names, limit, _native.Options(**options))
        flat = [(*levels, count) for levels, count in rows]
        return table_of((*names, last), flat, status, [note] if note else [])

    def count_patterns(self, onto: str | Iterable[str], **options: Unpack[Options]) -> Count:
        """The number of rows that `project` would give, found without listing them."""
        return Count(*self._core.count_patterns(names_of(onto), _native.Options(**options)))

    def frequencies(self, **options: Unpack[Options]) -> Table:
        """In how many fixed points each variable is on: columns variable, count and share."""
        rows, status = self._core.frequencies(_native.Options(**options))
        return table_of(("variable", "count", "share"), rows, status)

    def screen(
        self,
        *,
        only: str | Iterable[str] | None = None,
        pairs: bool = False,
        phenotype: str | None = None,
        mutant_timeout: float | None = None,
        executor: Executor | None = None,
        output: Path | None = None,
        restart: bool = False,
        **options: Unpack[Options],
    ) -> Table:
        """Counts the wild type, then each knockout and over-expression, and with `pairs` each two.

        The columns are mutant, levels, count, phenotype (how many of those points meet that
        condition, if one is given) and verification. A mutant that outlasts `mutant_timeout` has
        no count. With an `executor`, its workers do the counting.

        With `output`, the rows are also saved there as the command saves them, and a call that was
        stopped or killed resumes from `output` plus ".partial". `restart` discards that.
        """
        names = None if only is None else names_of(only)
        request = _screen.Request(names, pairs, phenotype, mutant_timeout)
        self._guard_output(output, restart)
        saved = None if output is None else _screen.Output(output, restart)
        return _screen.screen(self, request, saved, executor, options)

    def control(
        self,
        phenotype: str,
        *,
        max_size: int = 3,
        some: bool = False,
        only: str | Iterable[str] | None = None,
        exclude: str | Iterable[str] | None = None,
        knockouts: bool = False,
        limit: int | None = None,
        certificate: Path | None = None,
        **options: Unpack[Options],
    ) -> Table:
        """The minimal interventions after which there are fixed points, and all meet `phenotype`.

        Other attractors are not examined, so a cell may still oscillate without the phenotype.
        The columns are mutant, levels and size. With `some`, one such fixed point is enough.
        `only` or `exclude` says what may be held; by default, all that `phenotype` does not name.
        `knockouts` allows level 0 only. `certificate` saves the proof for `verify`.
        """
        if certificate is not None and is_read_from(self._origin, os.fspath(certificate)):
            raise InputError(f"{certificate} is the model, and would be overwritten")
        aim = phenotype, max_size, some, _listed(only), _listed(exclude), knockouts, limit
        rows, status = self._core.control(aim, certificate, _native.Options(**options))
        sized = [(name, dict(levels), len(levels)) for name, levels in rows]
        return table_of(("mutant", "levels", "size"), sized, status)

    def robustness(
        self, phenotype: str, *, only: str | Iterable[str] | None = None, **options: Unpack[Options]
    ) -> Robustness:
        """Counts the perturbations after which some fixed point meets `phenotype`.

        A perturbation knocks out, over-expresses or leaves alone each of the variables `only`; by
        default, each that `phenotype` does not name. This is problem C-FIX-3 of Kabir, Trinh, Pastva
        and Meel (CP 2025).
        """
        limits = _native.Options(**options)
        count, total, share = self._core.robustness((phenotype, _listed(only)), limits)
        return Robustness(count=Count(*count), total=total, share=share)

    def estimate_robustness(
        self,
        phenotype: str,
        draws: int,
        *,
        only: str | Iterable[str] | None = None,
        seed: int = 0,
        **options: Unpack[Options],
    ) -> Estimate:
        """Estimates the share of `robustness` from uniform `draws`, each decided exactly."""
        question, limits = (phenotype, _listed(only)), _native.Options(**options)
        return Estimate(**self._core.estimate_robustness(question, draws, seed, limits))

    def why(self, **options: Unpack[Options]) -> Reason | None:
        """A minimal reason why there is no fixed point, or None if there is one."""
        fields = self._core.why(_native.Options(**options))
        return None if fields is None else Reason(**fields)

    def nearest(
        self, data: _nearest.Data, *, frequencies: bool = False, **options: Unpack[Options]
    ) -> Table:
        """For each sample, the fixed points with the least sum of differences in level.

        `data` is a file, a data frame, a dict from names to levels, or a dict from labels to such.
        The columns are sample, distance, count, and one of those points or else their `frequencies`.
        """
        return _nearest.nearest(self._core, data, frequencies, _native.Options(**options))

    def graph(self, **options: Unpack[Options]) -> Table:
        """The signed interaction graph: columns source, target and sign, which is 1 or -1."""
        arcs, notes = self._core.graph(_native.Options(**options))
        columns = ("source", "target", "sign")
        return Table(columns=columns, _rows=arcs, verification="none", notes=tuple(notes))

    def wildcard_rows(self, limit: int | None = None, **options: Unpack[Options]) -> Table:
        """The fixed points as disjoint rows, in which "*" stands for every level of an input."""
        rows, status = self._core.wildcard_rows(limit, _native.Options(**options))
        starred = [tuple("*" if cell is None else cell for cell in row) for row in rows]
        return table_of(self.variables, starred, status)

    def svg(self, state: Mapping[str, int] | None = None, **options: Unpack[Options]) -> str:
        """A picture of the signed graph, with P and F marked or else coloured by a fixed point."""
        if state is not None and (
            state.keys() != {*self.variables} or min(state.values(), default=0) < 0
        ):
            raise InputError("a state has a level for each variable, and nothing else")
        levels = None if state is None else [state[name] for name in self.variables]
        return self._core.svg(levels, _native.Options(**options))

    def pfvs(
        self,
        method: Literal["min-order", "random", "best", "exact"] = "min-order",
        *,
        seed: int = 0,
        **options: Unpack[Options],
    ) -> Plan:
        """A small positive feedback vertex set. At its timeout, "exact" gives the best so far."""
        (pfvs, fvs, order), bound, minimum = self._core.pfvs(
            method, seed, _native.Options(**options)
        )
        return Plan(pfvs=pfvs, fvs=fvs, order=order, lower_bound=bound, minimum=minimum)

    def plan(
        self,
        pfvs: str | Iterable[str],
        fvs: str | Iterable[str] | None = None,
        **options: Unpack[Options],
    ) -> Plan:
        """The plan with your own P and F, which are checked. Without `fvs`, F is completed."""
        sets = names_of(pfvs), None if fvs is None else names_of(fvs)
        own_pfvs, own_fvs, order = self._core.plan(sets, _native.Options(**options))
        return Plan(pfvs=own_pfvs, fvs=own_fvs, order=order, lower_bound=0, minimum=not own_pfvs)

    def explain(self, plan: Plan | None = None, **options: Unpack[Options]) -> str:
        """For a small model, the plan and each sweep of the FixedPoint algorithm, as text."""
        return self._core.explain(_sets(plan), _native.Options(**options))

    def verify(
        self, claim: Path | States, *, partial: bool = False, **options: Unpack[Options]
    ) -> Verdict:
        """Checks a certificate, or another tool's states: a file, a data frame or dicts.

        States that are wrong give a false verdict; with `partial` they need not be complete.
        A certificate that does not hold raises `DisagreementError`.
        """
        limits = _native.Options(**options)
        if isinstance(claim, str | os.PathLike):
            return to_verdict(self._core.verify_file(claim, partial, limits))
        return to_verdict(self._core.verify_text(states_text(claim), partial, limits))

    def certify_count(self, path: Path, **options: Unpack[Options]) -> Count:
        """Counts, and saves a proof of the count for `verify`."""
        return Count(*self._core.certify_count(path, _native.Options(**options)))

    def certify_list(self, path: Path, **options: Unpack[Options]) -> Count:
        """Saves all fixed points with a proof for `verify`, and returns their number."""
        return Count(*self._core.certify_list(path, _native.Options(**options)))

    def export_refutation(self, cnf: Path, drat: Path, **options: Unpack[Options]) -> Count:
        """Saves "the list misses a fixed point" as DIMACS, and its refutation as DRAT."""
        if os.path.realpath(cnf) == os.path.realpath(drat):
            raise InputError("the formula and its refutation need a file each")
        return Count(*self._core.export_refutation(cnf, drat, _native.Options(**options)))

    def report(
        self,
        *,
        title: str | None = None,
        max_points: int | None = None,
        phenotype: str | None = None,
        max_size: int = 3,
        some: bool = False,
        only: str | Iterable[str] | None = None,
        exclude: str | Iterable[str] | None = None,
        knockouts: bool = False,
        **options: Unpack[Options],
    ) -> Report:
        """A web page on the model. With over `max_points` fixed points it shows frequencies.

        With a `phenotype`, it also shows what `control` finds for the same arguments.
        """
        aim = None
        if phenotype is not None:
            aim = phenotype, max_size, some, _listed(only), _listed(exclude), knockouts, None
        html, count = self._core.report(title, max_points, aim, _native.Options(**options))
        return Report(html=html, count=Count(*count))

    def convert(self, format: str) -> Conversion:
        """The model as bnet, aeon, sbml, booleannet or cnf, with the same fixed points."""
        text, renamed = self._core.convert(format)
        return Conversion(text=text, renamed=dict(renamed))

    def _guard_output(self, output: Path | None, restart: bool) -> None:
        if output is None:
            if restart:
                raise InputError("restart needs an output")
            return
        for path in [os.fspath(output), f"{os.fspath(output)}.partial"]:
            if is_read_from(self._origin, path):
                raise InputError(f"{path} is the model, and would be overwritten")

    def _changed(self, core: _native.Model) -> Model:
        model = Model.__new__(Model)
        model._origin, model._core, model._inputs_free = self._origin, core, self._inputs_free
        return model


def load(source: Source, *, format: str | None = None, cfg: Cfg = None) -> Model:
    """A model from a file, a dict from names to rules, or a network of AEON.py or mpbn.

    A file's format is told by its content, unless `format` names it. A MaBoSS model takes its
    parameters from the file or files `cfg`, or else from the `.cfg` beside it.
    """
    return Model(source, format=format, cfg=cfg)


def loads(
    content: str | bytes, *, format: str | None = None, cfg: str | bytes | None = None
) -> Model:
    """A model from the content of a file. For MaBoSS, `cfg` is the content of its `.cfg`."""
    data = content.encode() if isinstance(content, str) else content
    if cfg is None:
        return _construct("from_bytes", data, "<string>", format)
    settings = cfg.encode() if isinstance(cfg, str) else cfg
    return _construct("from_bytes_with_cfg", data, "<string>", format, [("<cfg>", settings)])


def generate(variables: int, *, tau: int, tau_plus: int, seed: int = 0) -> Model:
    """A seeded random network whose smallest FVS and PFVS have `tau` and `tau_plus` variables."""
    return _construct("generate", variables, tau, tau_plus, seed)


def _listed(names: str | Iterable[str] | None) -> list[str] | None:
    return None if names is None else names_of(names)


def _sets(plan: Plan | None) -> _native._Sets | None:
    return None if plan is None else (plan.pfvs, plan.fvs)


def _construct(constructor: str, *arguments: Any) -> Model:
    model = Model.__new__(Model)
    model.__setstate__(((constructor, arguments), []))
    return model

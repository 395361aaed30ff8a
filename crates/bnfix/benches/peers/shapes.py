"""Every command on large, simple shapes, and the limits on time and memory that some must meet."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import capped
from capped import CAP_BYTES, GRACE_SECONDS, Outcome
from measure import REFUSED, STOPPED, Run
from page import duration, gain, processor, table
from shape_commands import COMMANDS, Command
from shape_growth import GROWTH_SECONDS, GROWTHS, MOST_GROWTH
from shape_models import SHAPES, Shape, inputs

TIMEOUT_SECONDS = 3
GROWTH = 10
GENERATED = 10_000
# No run lists more fixed points than this, so its rows are not kept.
ENDLESS = 10**9
NAMES = [*SHAPES, *COMMANDS, "generate", "growth", "targets"]


@dataclass(frozen=True)
class Target:
    shape: str
    size: int
    command: str
    seconds: float
    mb: int
    options: str = ""
    may_stop: bool = False


TARGETS = [
    Target("inputs", 100_000, "frequencies", 30, 200, "--max-memory 100M", may_stop=True),
    Target("inputs", 100_000, "report", 30, 400, "--max-memory 100M"),
    Target("inputs", 100_000, "report", 30, 1073),
    Target("wide", 20_000, "count", 1, 100),
    Target("wide", 100_000, "count", 5, 500),
    Target("threshold", 101, "count", 10, 1073),
    Target("threshold", 500, "count", 10, 1073),
    Target("levels", 20, "limit", 5, 300),
    Target("levels", 20, "count", 5, 300),
    Target("levels", 20, "graph", 5, 300),
]


@dataclass(frozen=True)
class Refusal:
    """An input past a limit. It is written to `large`, beside a `model` of one variable."""

    name: str
    write: Callable[[Path], object]
    arguments: str
    says: str
    seconds: float
    mb: int


def _parity(path: Path) -> None:
    path.write_text(f"y, {'a^b^' * 15_000_000}a")


def _sparse(path: Path) -> None:
    path.write_bytes(b"")
    os.truncate(path, (1 << 30) + 1)


def _rows(path: Path) -> None:
    path.write_bytes(b"0\n" * 101_000_000)


REFUSALS = [
    Refusal("A rule `a^b^…` of 60 MB", _parity, "count large", "operations", 10, 1073),
    Refusal("States over 1 GiB", _sparse, "verify model large", "1024 MiB", 1, 50),
    Refusal("101,000,000 states", _rows, "verify model large", "100000000 states", 1, 50),
    Refusal("The same from a pipe", _rows, "verify model -", "100000000 states", 2, 300),
]


class Bench:
    """Runs commands in a scratch folder, and collects what is wrong with them."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.faults: list[str] = []
        self.outcomes: list[Outcome] = []

    def record(self, label: str, outcome: Outcome, fault: str | None) -> None:
        fault = outcome.fault() or fault
        self.outcomes.append(outcome)
        self.faults += [f"{label}: {fault}"] if fault else []
        figures = f"{outcome.seconds:6.2f} s {outcome.mib:5.0f} MiB  exit {outcome.status}"
        print(f"{label:44}{figures}  {fault or ''}", file=sys.stderr, flush=True)

    def ask(self, label: str, shape: Shape, name: str, command: Command, timeout: float) -> Outcome:
        """Runs a command on the model in place. Running out of time or memory is no fault."""
        output = os.devnull if name == "list" and shape.count > ENDLESS else name
        arguments = command.arguments.format(probe=shape.probe)
        outcome = capped.run(arguments, self.folder, timeout, output)
        fault = None
        if outcome.status == 0 and not command.is_right(shape, (self.folder / output).read_text()):
            fault = "wrong answer"
        if outcome.status == REFUSED and not (
            command.refusal and command.refusal in outcome.errors
        ):
            fault = f"refused: {outcome.errors[-200:].strip()}"
        self.record(f"{label} {name}", outcome, fault)
        return outcome

    def survey(self, shape_name: str, size: int, names: Collection[str]) -> dict[str, Outcome]:
        shape, found = SHAPES[shape_name][0](size), dict[str, Outcome]()
        (self.folder / "model").write_text(shape.text)
        wanted = {*names, *(COMMANDS[name].needs for name in names)}
        for name, command in COMMANDS.items():
            if name in wanted and (command.needs is None or found[command.needs].status == 0):
                found[name] = self.ask(
                    f"{shape_name} {size}", shape, name, command, TIMEOUT_SECONDS
                )
        return found

    def generate(self, size: int) -> Outcome:
        arguments = f"generate -n {size} --tau {size // 10} --tau-plus {size // 20}"
        outcome = capped.run(arguments, self.folder, TIMEOUT_SECONDS, "generated")
        lines = (self.folder / "generated").read_text().splitlines()
        rules = sum(not line.startswith(("#", "targets")) for line in lines)
        right = outcome.status == STOPPED or rules == size
        self.record(f"generate {size}", outcome, None if right else "wrong answer")
        return outcome

    def growths(self) -> Iterator[list[str]]:
        for growth in GROWTHS:
            label, outcomes = f"{growth.shape.__name__} {growth.size:,}", []
            for size in (growth.size, GROWTH * growth.size):
                shape = growth.shape(size)
                (self.folder / "model").write_text(shape.text)
                arguments = growth.arguments.format(probe=shape.probe)
                outcome = capped.run(arguments, self.folder, GROWTH_SECONDS, "answer")
                text = (self.folder / "answer").read_text() + outcome.errors
                is_right = outcome.status == 0 and growth.is_right(size, text)
                self.record(
                    f"growth: {label} {size}", outcome, None if is_right else "wrong answer"
                )
                outcomes.append(outcome)
            factor = outcomes[1].seconds / outcomes[0].seconds
            if factor > MOST_GROWTH:
                self.faults.append(f"{label}, {_shown(growth.arguments)}: grows {gain(factor)}")
            yield [label, _shown(growth.arguments), *map(_time, outcomes), gain(factor)]

    def targets(self) -> Iterator[list[str]]:
        for target in TARGETS:
            shape, command = SHAPES[target.shape][0](target.size), COMMANDS[target.command]
            (self.folder / "model").write_text(shape.text)
            command = replace(command, arguments=f"{command.arguments} {target.options}")
            label = f"{target.shape} {target.size:,}"
            outcome = self.ask(f"target: {label}", shape, target.command, command, target.seconds)
            ended = outcome.status == 0 or (target.may_stop and outcome.status == STOPPED)
            yield self.judge(label, command.arguments, outcome, ended, target.mb)
        (self.folder / "model").write_text(inputs(1).text)
        for refusal in REFUSALS:
            refusal.write(self.folder / "large")
            # Only a command that is given `-` reads the pipe.
            with subprocess.Popen(["cat", "large"], cwd=self.folder, stdout=subprocess.PIPE) as cat:
                outcome = capped.run(
                    refusal.arguments, self.folder, refusal.seconds, os.devnull, cat.stdout
                )
            self.record(f"target: {refusal.name}", outcome, None)
            ended = outcome.status == REFUSED and refusal.says in outcome.errors
            yield self.judge(refusal.name, refusal.arguments.split()[0], outcome, ended, refusal.mb)

    def judge(
        self, label: str, arguments: str, outcome: Outcome, ended: bool, mb: int
    ) -> list[str]:
        used = outcome.mib * 2**20 / 1e6
        if not ended or outcome.seconds > outcome.timeout or used > mb:
            self.faults.append(f"{label}, {_shown(arguments)}: misses its target")
        figures = [str(outcome.status), _time(outcome), f"{used:.0f}"]
        return [label, _shown(arguments), *figures, f"{outcome.timeout} s, {mb:,} MB"]


def _shown(arguments: str) -> str:
    words = [word for word in arguments.replace(" -f json", "").split() if word != "model"]
    return f"`{' '.join(words).format(probe='x')}`"


def _time(outcome: Outcome) -> str:
    return duration(Run(outcome.seconds, ""))


def _cell(outcome: Outcome | None) -> str:
    if outcome is None:
        return ""
    stopped = "memory" if "--max-memory" in outcome.errors else "time"
    ends = {0: _time(outcome), REFUSED: "*refused*", STOPPED: f"*{stopped}*"}
    return f"{ends.get(outcome.status, '*aborted*')}, {outcome.mib:.0f}"


def section(only: Collection[str] = ()) -> str:
    """`only` holds some of `NAMES`. Shapes alone get all commands, and commands alone all shapes."""
    sys.set_int_max_str_digits(0)
    shapes, names = ([name for name in known if name in only] for known in (SHAPES, COMMANDS))
    if shapes or names or not only:
        shapes, names = shapes or list(SHAPES), names or list(COMMANDS)
    parts = []
    with tempfile.TemporaryDirectory() as folder:
        bench, columns = Bench(Path(folder)), {}
        for shape in shapes:
            size = SHAPES[shape][1]
            bench.survey(shape, size, names)
            columns[f"{shape} {GROWTH * size:,}"] = bench.survey(shape, GROWTH * size, names)
        rows = [
            [_shown(COMMANDS[name].arguments), *(_cell(own.get(name)) for own in columns.values())]
            for name in names
        ]
        parts += [table(["Time, MiB", *columns], rows)] if rows else []
        if not only or "generate" in only:
            bench.generate(GENERATED)
            made = bench.generate(GROWTH * GENERATED)
            parts.append(f"`generate -n {GROWTH * GENERATED}`: {_cell(made)} MiB.\n")
        if not only or "growth" in only:
            parts.append(
                table(
                    ["Input", "Command", "Time", "At ten times the size", "Growth"], bench.growths()
                )
            )
        if not only or "targets" in only:
            parts.append(
                table(["Input", "Command", "Exit", "Time", "MB", "Target"], bench.targets())
            )
    if bench.faults:
        sys.exit("\n".join([*parts, *bench.faults]))
    late = max(0, *(outcome.seconds - outcome.timeout for outcome in bench.outcomes))
    summary = (
        f"On {processor()}, with {CAP_BYTES >> 30} GiB of address space and `--timeout "
        f"{TIMEOUT_SECONDS}`, none of {len(bench.outcomes)} runs aborts or gives a wrong answer. "
        f"The latest ends {late:.1f} s after its timeout, where {GRACE_SECONDS} s are allowed.\n"
    )
    return "\n".join([summary, *parts])

"""Every command as it is run on a shape, which is in the file `model`, and the answer it must give."""

import json
from collections.abc import Callable
from dataclasses import dataclass

from shape_models import TOP_LEVEL, Shape

ROWS = 10


@dataclass(frozen=True)
class Command:
    arguments: str
    is_right: Callable[[Shape, str], bool]
    # The command whose result this one reads. A result is in a file named after its command.
    needs: str | None = None
    # What it may say in refusing a shape.
    refusal: str | None = None


def _rows(output: str) -> list[list[str]]:
    return [line.split(",") for line in output.splitlines()[1:] if not line.startswith("#")]


def _has_rows(expected: Callable[[Shape], int]) -> Callable[[Shape, str], bool]:
    return lambda shape, output: len(_rows(output)) == expected(shape)


def _counted(shape: Shape, output: str) -> bool:
    return int(output) == shape.count


def _projected(shape: Shape, output: str) -> bool:
    counts = [int(count) for _, count in _rows(output)]
    return sum(counts) == shape.count and counts[-1] == shape.on


def _tallied(shape: Shape, output: str) -> bool:
    return any(f"\n{shape.probe}{level},{shape.on}," in output for level in ("", f"={TOP_LEVEL}"))


def _screened(shape: Shape, output: str) -> bool:
    return _rows(output)[0][:2] == ["wild type", str(shape.count)]


def _verified(shape: Shape, output: str) -> bool:
    verdict = json.loads(output)
    if verdict["kind"] == "count":
        return int(verdict["count"]) == shape.count
    return int(verdict["covered"]) == min(ROWS, shape.count)


def _reported(shape: Shape, output: str) -> bool:
    return f"The model has {shape.count:,} fixed point" in output


def _signed(shape: Shape, output: str) -> bool:
    arcs = output.count("\n") - 1
    return arcs > 0 if shape.arcs is None else arcs == shape.arcs


def _bounded(shape: Shape, output: str) -> bool:
    return 1 << len(json.loads(output)["pfvs"]) >= shape.count


COMMANDS = {
    "list": Command("list model", _has_rows(lambda shape: shape.count)),
    "limit": Command(f"list model --limit {ROWS}", _has_rows(lambda shape: min(ROWS, shape.count))),
    "project": Command("list model --project {probe}", _projected),
    "shard": Command("list model --inputs 0 --shard 1/1", _has_rows(lambda shape: shape.resting)),
    "merge": Command("merge shard", _has_rows(lambda shape: shape.resting), needs="shard"),
    "count": Command("count model", _counted),
    "certificate": Command("count model --certificate proof", _counted),
    "verify-proof": Command("verify model proof -f json", _verified, needs="certificate"),
    "verify-states": Command("verify model limit --partial -f json", _verified, needs="limit"),
    "sample": Command(f"sample model -n {ROWS}", _has_rows(lambda _: ROWS)),
    "frequencies": Command("frequencies model", _tallied),
    "screen": Command("screen model", _screened),
    "report": Command("report model", _reported),
    "graph": Command("graph model", _signed),
    "svg": Command("graph model -f svg", lambda _, output: output.rstrip().endswith("</svg>")),
    "pfvs": Command("pfvs model -f json", _bounded),
    "convert": Command(
        "convert model --to bnet",
        lambda shape, output: f"\n{shape.probe}" in output,
        refusal="64 MiB",
    ),
    "cnf": Command("convert model --to cnf", lambda _, output: "p cnf " in output),
}

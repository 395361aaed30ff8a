"""Other programs' objects as text that the driver reads."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, Protocol, TypeAlias, runtime_checkable

from . import _native
from ._errors import InputError
from ._types import Path, text_of

Origin: TypeAlias = tuple[str, tuple[Any, ...]]
"""A constructor of the native model, and its arguments. A pickle holds these."""


@runtime_checkable
class AeonNetwork(Protocol):
    """A `BooleanNetwork` of AEON.py."""

    def to_aeon(self) -> str: ...
    def variable_names(self) -> list[str]: ...
    def predecessors(self, variable: Any, /) -> Any: ...
    def get_update_function(self, variable: Any, /) -> Any: ...


@runtime_checkable
class Frame(Protocol):
    """A data frame of pandas."""

    def to_csv(self) -> str: ...


Source: TypeAlias = Path | Mapping[str, object] | AeonNetwork
Cfg: TypeAlias = Path | Iterable[Path] | None
States: TypeAlias = Frame | Iterable[Mapping[str, object]]


def origin_of(source: Source, format: str | None, cfg: Cfg) -> Origin:
    if isinstance(source, str | os.PathLike):
        arguments = content_of(source), os.fspath(source), format
        paths = cfg_paths(cfg) or cfg_paths(_native.Model.cfg_beside(source, format))
        if not paths:
            return "from_bytes", arguments
        return "from_bytes_with_cfg", (*arguments, [(path, content_of(path)) for path in paths])
    if format is not None:
        raise InputError("only a file has a format")
    if cfg is not None:
        raise InputError("only a file has a cfg")
    if isinstance(source, Mapping):
        return "from_rules", ([(name, _rule_text(name, rule)) for name, rule in source.items()],)
    if isinstance(source, AeonNetwork):
        return "from_bytes", (_aeon_text(source).encode(), "AEON network", "aeon")
    raise TypeError(
        "a model is a path, a dict of rules, or a network of AEON.py or mpbn, "
        f"not {type(source).__name__}"
    )


def cfg_paths(cfg: Cfg) -> list[str]:
    paths = [cfg] if isinstance(cfg, str | os.PathLike) else cfg or []
    return [os.fspath(path) for path in paths]


def content_of(path: Path) -> bytes:
    with open(path, "rb") as file:
        # One byte too many is enough for the reader to refuse the file.
        return file.read(_native.FILE_BYTES + 1)


def is_read_from(origin: Origin, path: str) -> bool:
    """Whether `path` is a file from which the model was loaded."""
    constructor, arguments = origin
    if constructor == "from_bytes_with_cfg" and any(_same(cfg, path) for cfg, _ in arguments[3]):
        return True
    return constructor.startswith("from_bytes") and _same(arguments[1], path)


def _same(one: str, other: str) -> bool:
    try:
        return os.path.samefile(one, other)
    except OSError:
        return False


def _rule_text(name: str, rule: object) -> str:
    # The text of anything else, such as None, might pass for the name of an input.
    is_mpbn_expression = hasattr(rule, "get_symbols")
    if isinstance(rule, str) or is_mpbn_expression or (isinstance(rule, int) and rule in (0, 1)):
        return text_of(rule)
    raise TypeError(f"the rule of {name!r} must be a string, 0 or 1, not {rule!r}")


def _aeon_text(network: AeonNetwork) -> str:
    """`to_aeon` leaves out an input that nothing reads, which would halve the count."""
    inputs = (
        name
        for name in network.variable_names()
        if network.get_update_function(name) is None and not network.predecessors(name)
    )
    return "\n".join(
        [network.to_aeon(), *(f"{name} -> {name}\n${name}: {name}" for name in inputs)]
    )


def states_text(states: States) -> str:
    if isinstance(states, Frame):
        return states.to_csv()
    if isinstance(states, Mapping):
        raise TypeError("states are a list of dicts: put a single one in a list")
    return "".join(json.dumps(dict(state), default=_plain) + "\n" for state in states)


def _plain(value: Any) -> Any:
    """A scalar of NumPy as one of Python."""
    if hasattr(value, "item"):
        return value.item()
    raise TypeError(f"a level cannot be {type(value).__name__}")


def names_of(names: str | Iterable[str]) -> list[str]:
    """One name is not taken for a list of its letters."""
    return [names] if isinstance(names, str) else list(names)

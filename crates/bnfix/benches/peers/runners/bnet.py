"""A small `.bnet` reader and CNF encoder for the peers, which shares nothing with bnfix."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

TOKEN = re.compile(r"[A-Za-z0-9_.]+|[!&|^()]")
TRUTH = {"1": 1, "true": 1, "0": -1, "false": -1}
# Stands between the two operands of `^`. No literal is 0.
XOR = 0
# A gate with fewer operands is merged into the gates that read it.
FLAT_OPERANDS = 64


@dataclass(frozen=True)
class Network:
    """Literals are signed numbers: 1 to n are the variables, n + 1 is true, the rest AND gates."""

    names: list[str]
    gates: dict[int, tuple[int, ...]]
    rules: list[int]

    def cnf(self) -> tuple[list[list[int]], int]:
        """Clauses with one model for each fixed point, and their number of variables."""
        clauses = [[len(self.names) + 1]]
        for gate, operands in self.gates.items():
            clauses += [[-gate, one] for one in operands] + [[gate] + [-one for one in operands]]
        for variable, rule in enumerate(self.rules, 1):
            if rule != variable:
                clauses += [[-variable, rule], [variable, -rule]]
        return clauses, len(self.names) + 1 + len(self.gates)


class _Builder:
    def __init__(self, index: dict[str, int]) -> None:
        self.index, self.true = index, len(index) + 1
        self.gates: dict[int, tuple[int, ...]] = {}
        self.numbers: dict[tuple[int, ...], int] = {}

    def conjoin(self, literals: Iterable[int]) -> int:
        flat: set[int] = set()
        for literal in literals:
            operands = self.gates.get(literal, (literal,))
            flat.update(operands if len(operands) < FLAT_OPERANDS else [literal])
        if len(flat) == 1:
            return flat.pop()
        key = tuple(sorted(flat))
        gate = self.numbers.setdefault(key, self.true + 1 + len(self.gates))
        self.gates[gate] = key
        return gate

    def parse(self, tokens: list[str]) -> int:
        """Within each pair of parentheses, `terms` has the negations of the finished terms.

        `^` is read only as in `(a ^ b)`.
        """
        stack: list[tuple[list[int], list[int], int]] = []
        terms, factors, sign = list[int](), list[int](), 1
        for token in tokens:
            if token == "!":
                sign = -sign
            elif token == "(":
                stack.append((terms, factors, sign))
                terms, factors, sign = [], [], 1
            elif token == "|":
                terms.append(-self.conjoin(factors))
                factors = []
            elif token == "^":
                factors.append(XOR)
            elif token == ")":
                if XOR in factors:
                    left, _, right = factors
                    factors = [-self.conjoin([left, right]), -self.conjoin([-left, -right])]
                value = -self.conjoin([*terms, -self.conjoin(factors)])
                terms, factors, outer = stack.pop()
                factors.append(outer * value)
            elif token != "&":
                factors.append(sign * (self.index.get(token) or self.true * TRUTH[token.lower()]))
                sign = 1
        return -self.conjoin([*terms, -self.conjoin(factors)])

    def finish(self, rules: list[int]) -> Network:
        """Drops the gates that no rule reads."""
        live, pending = set[int](), [abs(rule) for rule in rules]
        while pending:
            gate = pending.pop()
            if gate in self.gates and gate not in live:
                live.add(gate)
                pending += map(abs, self.gates[gate])
        numbers = {gate: new for new, gate in enumerate(sorted(live), self.true + 1)}

        def move(literal: int) -> int:
            return numbers.get(abs(literal), abs(literal)) * (1 if literal > 0 else -1)

        gates = {new: tuple(map(move, self.gates[gate])) for gate, new in numbers.items()}
        return Network(list(self.index), gates, list(map(move, rules)))


def read(path: str) -> Network:
    """A name without a rule is a free input."""
    rows = []
    for line in Path(path).read_text(encoding="utf-8-sig").splitlines():
        line = line.split("#")[0].strip()
        if line and not re.fullmatch(r"targets\s*,\s*factors", line, re.IGNORECASE):
            name, body = line.split(",", 1)
            rows.append((name.strip(), TOKEN.findall(body)))
    index = {name: number for number, (name, _) in enumerate(rows, 1)}
    for _, tokens in rows:
        for token in tokens:
            if token not in "!&|^()" and token.lower() not in TRUTH:
                index.setdefault(token, len(index) + 1)
    builder = _Builder(index)
    rules = [builder.parse(tokens) for _, tokens in rows]
    return builder.finish([*rules, *range(len(rows) + 1, builder.true)])

"""Asks a peer one question, and prints its answer and its seconds last.

    peer.py ganak|aeon|clasp|clasp1000 MODEL          the count, or for clasp1000 at most 1,000
    peer.py control MODEL PHENOTYPE EXCLUDE MAX_SIZE  BoNesis: solutions of each size, as 0:1:2
    peer.py robustness MODEL PHENOTYPE ONLY           Ganak, projected
    peer.py nearest MODEL OBSERVED                    RC2: the least distance
    peer.py unknown MODEL.aeon                        AEON.py: pairs:states:instances

PHENOTYPE is a conjunction of literals. Imports and our own encoding are not timed.
"""

import sys
from collections.abc import Callable
from dataclasses import replace
from importlib import import_module
from time import perf_counter

import bnet

Timed = tuple[object, float]
"""An answer, and when the work on it began."""


def literals(conjunction: str) -> dict[str, int]:
    return {one.strip().lstrip("!"): int("!" not in one) for one in conjunction.split("&")}


def count_cnf(clauses: list[list[int]], variables: int, visible: range | None = None) -> Timed:
    pyganak, start = import_module("pyganak"), perf_counter()
    counter = pyganak.Counter()
    counter.new_vars(variables)
    counter.add_clauses(clauses)
    if visible is not None:
        counter.set_sampling_set(list(visible))
    return counter.count(), start


def aeon(path: str) -> Timed:
    library, start = import_module("biodivine_aeon"), perf_counter()
    network = library.BooleanNetwork.from_file(path).infer_valid_graph()
    for free in network.implicit_parameters():
        loop = {"source": free, "target": free, "essential": False, "sign": None}
        network.ensure_regulation(loop)
        network.set_update_function(free, network.get_variable_name(free))
    return library.FixedPoints.symbolic(library.AsynchronousGraph(network)).cardinality(), start


def clasp(path: str, limit: int = 0) -> Timed:
    """clingo's solver on the ground program: the ASP tools without their Python front ends."""
    clauses, variables = bnet.read(path).cnf()
    solver = import_module("clingo").Control([str(limit)])
    with solver.backend() as backend:
        atoms = [backend.add_atom() for _ in range(variables)]
        backend.add_rule(atoms, choice=True)
        for clause in clauses:
            backend.add_rule(
                [], [-atoms[one - 1] if one > 0 else atoms[-one - 1] for one in clause]
            )
    start = perf_counter()
    solver.solve()
    return int(solver.statistics["summary"]["models"]["enumerated"]), start


def control(path: str, phenotype: str, exclude: str, max_size: str) -> Timed:
    bonesis, reprogramming = import_module("bonesis"), import_module("bonesis.reprogramming")
    bonesis.settings["quiet"] = True
    network = bonesis.BooleanNetwork(path)
    for name in bnet.read(path).names:
        if name not in network:
            network[name] = name
    start = perf_counter()
    found = reprogramming.marker_reprogramming_fixpoints(
        network, literals(phenotype), int(max_size), exclude=exclude.split(",")
    )
    sizes = [len(solution) for solution in found]
    return ":".join(str(sizes.count(size)) for size in range(int(max_size) + 1)), start


def robustness(path: str, phenotype: str, only: str) -> Timed:
    network = bnet.read(path)
    perturbed = [network.names.index(name) + 1 for name in only.split(",")]
    rules = [own if own in perturbed else rule for own, rule in enumerate(network.rules, 1)]
    clauses, last = replace(network, rules=rules).cnf()
    first = last + 1
    for own in perturbed:
        off, on, rule, last = last + 1, last + 2, network.rules[own - 1], last + 2
        clauses += [[-off, -own], [-on, own]]
        if rule != own:
            clauses += [[off, on, -own, rule], [off, on, own, -rule]]
    for name, value in literals(phenotype).items():
        clauses.append([(network.names.index(name) + 1) * (2 * value - 1)])
    return count_cnf(clauses, last, range(first, last + 1))


def nearest(path: str, observed: str) -> Timed:
    formula, rc2 = import_module("pysat.formula").WCNF(), import_module("pysat.examples.rc2")
    formula.extend(bnet.read(path).cnf()[0])
    for variable, seen in enumerate(observed, 1):
        if seen != "?":
            formula.append([variable if seen == "1" else -variable], weight=1)
    start = perf_counter()
    solver = rc2.RC2(formula)
    return "none" if solver.compute() is None else solver.cost, start


def unknown(path: str) -> Timed:
    library = import_module("biodivine_aeon")
    network, start = library.BooleanNetwork.from_file(path), perf_counter()
    pairs = library.FixedPoints.symbolic(library.AsynchronousGraph(network))
    sets = (pairs, pairs.vertices(), pairs.colors())
    return ":".join(str(one.cardinality()) for one in sets), start


QUESTIONS: dict[str, Callable[..., Timed]] = {
    "ganak": lambda path: count_cnf(*bnet.read(path).cnf()),
    "clasp1000": lambda path: clasp(path, 1000),
    **{ask.__name__: ask for ask in (aeon, clasp, control, robustness, nearest, unknown)},
}

if __name__ == "__main__":
    answer, began = QUESTIONS[sys.argv[1]](*sys.argv[2:])
    print(answer, f"{perf_counter() - began:.4f}")

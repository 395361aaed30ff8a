"""Writes models with unknown constants into the present folder, and counts them with AEON.py.

The arguments are published models, whose inputs AEON.py turns into such constants. Each line of the
output has a file, and then its pairs, states and instances, or `refused`.
"""

import random
import sys
from pathlib import Path

import biodivine_aeon as aeon

SEEDS = 1500
ARROWS = ["->", "-|", "-?", "->?", "-|?", "-??", "-??", "-??"]


def expression(rng, names, depth):
    if depth == 0:
        return rng.choice(["", "", "!"]) + rng.choice(names)
    left, right = (expression(rng, names, rng.randrange(depth)) for _ in range(2))
    return f"({left} {rng.choice('&&||^')} {right})"


def seeded(seed):
    rng, lines = random.Random(seed), []
    variables = [f"x{at}" for at in range(rng.randint(2, 4))]
    for target in variables:
        regulators = rng.sample(variables, rng.randint(1, 2))
        lines += [f"{source} {rng.choice(ARROWS)} {target}" for source in regulators]
        calls = [f"f({regulators[0]})", f"g({regulators[-1]}, {rng.choice('pq')})"]
        rule = expression(rng, [*regulators, "p", "q", *calls], 2)
        for name in [*regulators, *(rng.choice("pqr") for _ in range(target == "x0"))]:
            rule = f"({rule} {rng.choice('&|')} {name})" if name not in rule else rule
        if target == "x0" or rng.random() < 0.85:
            lines.append(f"${target}: {rule}")
    return "\n".join(lines) + "\n"


def inlined(path):
    network = aeon.BooleanNetwork.from_file(path)
    if not path.endswith(".aeon"):
        network = network.infer_valid_graph()
    return network.inline_inputs(infer_inputs=True, repair_graph=True).to_aeon()


def report(name, text):
    Path(name).write_text(text)
    network = aeon.BooleanNetwork.from_aeon(text)
    try:
        graph = aeon.AsynchronousGraph(network)
    except Exception as error:
        if "No update functions satisfy" not in str(error):
            raise
        print("counted", name, "refused")
        return
    pairs = aeon.FixedPoints.symbolic(graph)
    print(
        "counted", name, *(one.cardinality() for one in [pairs, pairs.vertices(), pairs.colors()])
    )


for seed in range(SEEDS):
    report(f"seed-{seed}.aeon", seeded(seed))
for path in sys.argv[1:]:
    report(f"inlined-{Path(path).stem}.aeon", inlined(path))

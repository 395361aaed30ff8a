"""`kauffman.py N K SEED` prints a network of N variables, each a random function of K others."""

import random
import sys


def kauffman(size: int, degree: int, seed: int) -> str:
    rng = random.Random(f"kauffman {size} {degree} {seed}")
    names, lines = [f"x{at}" for at in range(size)], ["targets, factors"]
    for name in names:
        read = rng.sample(names, degree)
        rows = [row for row in range(1 << degree) if rng.random() < 0.5]
        terms = (
            " & ".join(one if row >> bit & 1 else f"!{one}" for bit, one in enumerate(read))
            for row in rows
        )
        lines.append(f"{name}, " + (" | ".join(f"({term})" for term in terms) or "0"))
    return "\n".join(lines)


if __name__ == "__main__":
    print(kauffman(*map(int, sys.argv[1:])))

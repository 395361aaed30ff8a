"""`bnfix nearest` beside a checked count of the same model, and with many samples."""

import json
import random
import tempfile
from pathlib import Path

from measure import Run, agree, bnfix, corpus, reference
from models import Model
from page import data, duration, gain

MANY = 100
COHORT = 2000
LIMIT_SECONDS = 20


def _cohort(path: Path) -> Run:
    """Seeded samples of a model that has few fixed points."""
    model, rng = corpus() / "more-formats" / "fumia2013.bnd", random.Random(0)
    names = json.loads(bnfix("list", model, "--format", "json").output or "")["variables"]
    samples = [rng.choices(["0", "1", "NA"], k=len(names)) for _ in range(COHORT)]
    path.write_text("".join(",".join(row) + "\n" for row in [names, *samples]))
    return bnfix("nearest", model, path, keep=False)


def section() -> str:
    questions = reference("questions/nearest.tsv")
    rows, within, ratios = [], 0, []
    with tempfile.TemporaryDirectory() as folder:
        one, many = Path(folder) / "one.csv", Path(folder) / "many.csv"
        for question in questions:
            model, seen = corpus() / question["model"], list(question["observed"])
            listed = bnfix("list", model, "--limit", 1, "--format", "json").output or ""
            names = json.loads(listed)["variables"]
            # The other samples are the same values, dealt to other variables.
            others = [random.Random(seed).sample(seen, len(seen)) for seed in range(1, MANY)]
            for path, samples in ((one, [seen]), (many, [seen, *others])):
                path.write_text("".join(",".join(row) + "\n" for row in [names, *samples]))
            count, single = bnfix("count", model), bnfix("nearest", model, one)
            distance = (single.output or "").splitlines()[1].split(",")[1]
            agree(model.stem, int(question["distance"]), int(distance))
            batch = bnfix("nearest", model, many, "--timeout", LIMIT_SECONDS, keep=False)
            within += single.seconds <= 3 * count.seconds + 0.05
            ratios.append(batch.seconds / single.seconds)
            rows.append([Model(model, 0, None).name, distance, count, single, batch])
        cohort = _cohort(Path(folder) / "cohort.csv")
    ratios.sort()
    return (
        f"All {len(rows)} distances agree with RC2, and {within} take at most three checked counts "
        f"plus 50 ms. {MANY} samples take a median of {gain(ratios[len(ratios) // 2])} the time of "
        f"one, and up to {gain(ratios[-1])}; on {sum(ratio <= 10 for ratio in ratios)} models at most "
        f"ten times. {COHORT:,} samples on `fumia2013.bnd` take {duration(cohort)}. "
    ) + data("nearest", ["model", "distance", "count", "one_sample", f"{MANY}_samples"], rows)

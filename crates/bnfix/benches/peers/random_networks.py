"""The large random networks: their first points against clasp, their counts against Ganak."""

from statistics import geometric_mean

from certificates import certify
from listing import checked_list, rows_printed
from measure import agree, bnfix, peer
from models import generated
from page import data, gain, headline, longest

POINTS = 1000
LIMIT_SECONDS = 20


def first_points() -> str:
    rows, gains = [], []
    for model in generated():
        clasp = peer("clasp1000", model.path, LIMIT_SECONDS)
        command = ("list", model.path, "--limit", POINTS, "--no-verify")
        agree(model.name, clasp.count, rows_printed(*command, "--format", "bits"))
        ours = bnfix(*command, keep=False)
        checked, _ = checked_list(model.path, POINTS, "points", "--limit", POINTS)
        gains.append((clasp.seconds / checked.seconds, clasp.seconds / ours.seconds))
        rows.append([model.name, model.variables, checked, ours, clasp])
    headline(f"First {POINTS:,} points of random networks", "clasp", *zip(*gains, strict=True))
    return data("first", ["network", "variables", "checked", "unchecked", "clasp"], rows)


def counts() -> str:
    rows: list[list[object]] = []
    ours, theirs, scaling, proofs = 0, 0, [], []
    for model in generated():
        command = ("count", model.path, "--no-verify")
        run = bnfix(*command, "--threads", 2, "--timeout", LIMIT_SECONDS)
        ganak = peer("ganak", model.path, LIMIT_SECONDS)
        theirs += ganak.count is not None
        if run.count is None:
            rows.append([model.name, ganak.count, run, ganak, None, None, None, None])
            continue
        ours += 1
        one = bnfix(*command, "--threads", 1)
        agree(model.name, model.count, run.count, one.count, ganak.count)
        if one.seconds > 1:
            scaling.append(one.seconds / run.seconds)
        proofs.append(certify(model.path, run.count))
        rows.append([model.name, run.count, run, ganak, one, *proofs[-1]])
    header = ["network", "count", "unchecked", "Ganak", "unchecked_1_thread"]
    return (
        f"Within {LIMIT_SECONDS} s each, bnfix counts {ours} of the {len(rows)} networks unchecked, "
        f"and Ganak {theirs}. Each of those gets a certificate that verifies, made within "
        f"{longest(proof[0] for proof in proofs)}. On the {len(scaling)} that take over a second on "
        f"one thread, two gain {gain(geometric_mean(scaling))}, and at least {gain(min(scaling))}. "
    ) + data("random", [*header, "certifying", "verifying", "bytes"], rows)

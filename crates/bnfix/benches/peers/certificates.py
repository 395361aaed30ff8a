"""Making and verifying a count certificate of each published model."""

import json
import sys
import tempfile
from pathlib import Path

from measure import Run, agree, bnfix
from models import published
from page import data, longest


def certify(model: Path, count: int | None) -> tuple[Run, Run, int]:
    """The times for making and for verifying a certificate of `count`, and its bytes."""
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "count.cert"
        made = bnfix("count", model, "--certificate", file)
        checked = bnfix("verify", model, file, "--format", "json")
        verdict = json.loads(checked.output or "")
        if not verdict["accepted"]:
            sys.exit(f"the certificate of {model} was rejected")
        agree(model.stem, count, made.count, int(verdict["count"]))
        return made, checked, file.stat().st_size


def section() -> str:
    rows = [(model.name, *certify(model.path, model.count)) for model in published()]
    _, made, checked, sizes = zip(*rows, strict=True)
    return (
        f"All {len(rows)} get a certificate that `verify` accepts. Making one takes up to "
        f"{longest(made)}, verifying it {longest(checked)}, and the largest has "
        f"{max(sizes) / 1e6:.1f} MB. "
    ) + data("certificates", ["model", "making", "verifying", "bytes"], rows)

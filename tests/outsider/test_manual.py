"""The links, figures, notebook and `sh` blocks of the manual. These need the wheel installed.

`tests/manual.rs` runs the `console` blocks, and the tests of the Python package the `pycon` ones.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).parents[2]
TRACKED = subprocess.check_output(["git", "ls-files", "*.md"], cwd=ROOT, text=True).split()
PAGES = [ROOT / name for name in TRACKED if not name.startswith("tests/")]
FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)

# How each `sh` block starts, and what runs it.
RUN_BY = {
    "cargo run --release -- list": "test_installing.py, and .ci/run",
    "cargo test\n.ci/run": ".ci/run",
    "cargo build --release": "test_installing.py",
    "cargo install": "test_installing.py",
    "pip install bnfix-": "test_installing.py",
    "scripts/release": "test_installing.py",
    "python3 corpus/fetch.py": "test_fetch.py",
    "bnfix list examples": "this file",
    "#!/bin/sh\n#SBATCH": "this file",
    "job=$(sbatch": "this file",
    "pip install pyganak": "no test: a benchmark",
    "python3 crates/bnfix/benches/peers": "no test: a benchmark",
    "cargo bench": "no test: a benchmark",
    "cargo mutants": "no test: it builds the checker once for each mutant",
    "cd crates/bnfix-formats\ncargo +nightly": "no test: it needs a nightly compiler",
}

# Runs an array of jobs one after another, or a wrapped command.
SBATCH = """#!/bin/sh
if [ "$2" = --wrap ]; then exec sh -c "$3"; fi
for task in $(seq 64); do SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_PER_TASK=4 sh "$2" || exit; done
echo 1
"""


def shell_blocks():
    fences = (fence for page in PAGES for fence in FENCE.findall(page.read_text()))
    return [text for language, text in fences if language in ("sh", "bash", "python", "")]


def block(start):
    (text,) = (text for text in shell_blocks() if text.startswith(start))
    return text


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    text = re.sub(r"`[^`\n]*`", "", FENCE.sub("", page.read_text()))
    targets = re.findall(r'(?:\]\(|src=")([^)"\s]+)', text)
    return [target.partition("#")[::2] for target in targets if "://" not in target]


@pytest.mark.parametrize("page", [*PAGES, ROOT / "docs/tutorial.ipynb"], ids=str)
def test_every_link_resolves(page):
    for path, anchor in links(page):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_every_page_and_figure_is_linked():
    linked = {(page.parent / path).resolve() for page in PAGES for path, _ in links(page)}
    files = {
        path.resolve() for kind in ("md", "svg", "tsv") for path in ROOT.glob(f"docs/**/*.{kind}")
    }
    assert files and files <= linked


def test_no_block_of_commands_is_overlooked():
    starts = [next(filter(text.startswith, RUN_BY), text) for text in shell_blocks()]
    assert set(starts) == set(RUN_BY)


def test_the_refutation_for_another_checker(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    printed = subprocess.check_output(["sh", "-ec", block("bnfix list examples")], cwd=tmp_path)
    assert b"s VERIFIED" in printed


def test_the_scripts_for_slurm(tmp_path):
    shutil.copy(ROOT / "examples/budding-yeast-2004.bnet", tmp_path / "model.bnet")
    (tmp_path / "screen.sh").write_text(block("#!/bin/sh"))
    (tmp_path / "sbatch").write_text(SBATCH)
    (tmp_path / "sbatch").chmod(0o755)
    env = os.environ | {"PATH": f"{tmp_path}:{os.environ['PATH']}"}
    subprocess.run(["sh", "-ec", block("job=")], cwd=tmp_path, env=env, check=True)
    whole = subprocess.check_output(["bnfix", "screen", "model.bnet", "--pairs"], cwd=tmp_path)
    assert sorted((tmp_path / "screen.csv").read_bytes().split()) == sorted(whole.split())


def test_the_figures_are_what_bnfix_draws(tmp_path):
    subprocess.run([sys.executable, ROOT / "docs/figures/make.py", tmp_path], check=True)
    drawn = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert drawn and drawn == {name: (ROOT / "docs/figures" / name).read_bytes() for name in drawn}


def test_the_notebook_runs_and_shows_its_figures():
    notebook = nbformat.read(ROOT / "docs/tutorial.ipynb", as_version=4)
    nbclient.execute(notebook, cwd=str(ROOT / "docs"), timeout=120)
    shown = [cell.outputs[-1].data for cell in notebook.cells if cell.cell_type == "code"]
    assert sum("image/svg+xml" in data for data in shown) == 2
    assert [shown[at]["text/plain"] for at in (2, -1)] == ["'proved'", "(True, 7)"]

import doctest
import re
import shutil

import pytest

import bnfix


@pytest.mark.parametrize(
    "page", ["docs/python.md", "docs/other-tools.md", "crates/bnfix-python/README.md"]
)
def test_the_examples_of_a_page(page, root, tmp_path, monkeypatch):
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```pycon\n(.*?)```", (root / page).read_text(), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert tried and not failed


def test_the_example_of_the_package():
    failed, tried = doctest.testmod(bnfix)
    assert tried and not failed

import shutil
from concurrent.futures import Executor, ThreadPoolExecutor

import pytest

import bnfix

SWITCH = "A, !B\nB, !A\nOut, A & Signal\nSignal, Signal\n"


class Failing(Executor):
    """Runs tasks one by one, and fails from a given number on."""

    def __init__(self, first_failure):
        self.inner, self.left, self.tasks = ThreadPoolExecutor(1), first_failure, set()

    def submit(self, work, *arguments):
        self.tasks.add(str(arguments[-2]))
        self.left -= 1
        return self.inner.submit(work if self.left >= 0 else lambda *_: 1 / 0, *arguments)


def test_a_journal_of_the_command_resumes_here(root, tmp_path):
    model, output = bnfix.loads(SWITCH), tmp_path / "out.csv"
    plain = model.screen(phenotype="Out")
    for executor in [None, Failing(99)]:
        shutil.copy(root / "tests/fixtures/screen-v1.partial", f"{output}.partial")
        assert model.screen(phenotype="Out", output=output, executor=executor) == plain
        assert output.read_text().startswith("mutant,count,phenotype,verification\nwild type,4,1,")
        assert list(tmp_path.iterdir()) == [output]


def test_a_screen_on_an_executor_goes_on_from_the_rows_that_arrived(yeast, tmp_path):
    output = tmp_path / "out.jsonl"
    with pytest.raises(ZeroDivisionError):
        yeast.screen(output=output, executor=Failing(10))
    saved = len((tmp_path / "out.jsonl.partial").read_text().splitlines()) - 1
    assert not output.exists()
    executor = Failing(99)
    assert yeast.screen(output=output, executor=executor) == yeast.screen()
    assert 0 < saved == 23 - len(executor.tasks)
    assert output.read_text().count('{"mutant"') == 23


def test_a_screen_that_times_out_keeps_its_journal(hard, tmp_path):
    with ThreadPoolExecutor(1) as pool:
        for executor in [None, pool]:
            with pytest.raises(bnfix.TimeLimitError, match="saved no row"):
                hard.screen(only="x0", output=tmp_path / "out.csv", executor=executor, timeout=0.1)
            with pytest.raises(bnfix.TimeLimitError, match="saved no piece"):
                hard.count(output=tmp_path / "count", executor=executor, timeout=0)
    assert [path.name for path in tmp_path.iterdir()] == ["out.csv.partial"]


def test_neither_another_journal_nor_the_model_is_overwritten(root, yeast, tmp_path):
    output, journal = tmp_path / "out", tmp_path / "out.partial"
    shutil.copy(root / "tests/fixtures/screen-v1.partial", journal)
    with pytest.raises(bnfix.InputError, match="restart"):
        yeast.screen(output=output)
    assert yeast.screen(output=output, restart=True).complete

    journal.write_text(SWITCH)
    with pytest.raises(bnfix.InputError, match="is the model"):
        bnfix.load(journal).screen(output=output, restart=True)
    assert journal.read_text() == SWITCH


def test_a_count_on_an_executor_goes_on_from_the_pieces_that_arrived(grid, tmp_path):
    output, journal = tmp_path / "count.txt", tmp_path / "count.txt.partial"
    with pytest.raises(ZeroDivisionError):
        grid.count(output=output, executor=Failing(10), verify=False)
    assert not output.exists()
    assert len(journal.read_text().splitlines()) > 10
    count = grid.count(output=output, verify=False)
    assert int(output.read_text()) == count == grid.count(verify=False)
    assert not journal.exists()

    journal.write_text("another run's\n")
    with pytest.warns(UserWarning, match="cannot be resumed"):
        assert grid.count(output=output, verify=False) == count
    assert journal.read_text() == "another run's\n"

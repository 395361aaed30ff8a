"""Every public name and argument of the Python package at release d0b489e.

This file is frozen: add to it, and never change it.
"""

import pickle
from concurrent.futures import ThreadPoolExecutor

import bnfix
import pytest

TEXT = "A, !B\nB, !A\nOut, A & Signal\nSignal, Signal\n"
OPTIONS: bnfix.Options = {"verify": True, "threads": 1, "timeout": 600.0, "max_memory": 1 << 26}
ACTIVE = {"A": 1, "B": 0, "Out": 1, "Signal": 1}


@pytest.fixture
def path(tmp_path):
    (tmp_path / "m.bnet").write_text(TEXT)
    return tmp_path / "m.bnet"


@pytest.fixture
def model():
    return bnfix.loads(TEXT)


def test_loading(path, model):
    rules = {"A": "!B", "B": "!A", "Out": "A & Signal", "Signal": "Signal"}
    for same in [
        bnfix.load(source=path, format="bnet"),
        bnfix.load(str(path)),
        bnfix.load(rules),
        bnfix.Model(source=path, format="bnet"),
        bnfix.loads(content=TEXT.encode(), format="bnet"),
        pickle.loads(pickle.dumps(model)),
    ]:
        assert isinstance(same, bnfix.Model) and same.digest == model.digest
    assert model.digest == "sha256:2e83d1e09d6734ef3bd2d4748b22f7753b50455b85ec5cb665286212aec44d58"
    assert (model.variables, model.inputs) == (tuple(ACTIVE), ("Signal",))
    assert (model.max_levels, model.settings, model.notes) == (dict.fromkeys(ACTIVE, 1), [], [])
    assert len(bnfix.generate(variables=9, tau=3, tau_plus=2, seed=1).variables) == 9
    assert isinstance(bnfix.__version__, str) and "proved" in bnfix.Level.__args__


def test_changes(model):
    changed = model.set({"A": 1}, B=0).with_inputs(inputs=1).where(condition="Out")
    assert changed.settings == [("set", "A=1"), ("set", "B=0"), ("inputs", "1"), ("where", "Out")]
    assert [model.with_inputs(how).count() for how in ["free", "initial", 0, 1]] == [4, 4, 2, 2]


def test_counts_and_points(model):
    count = model.count(**OPTIONS)
    assert isinstance(count, bnfix.Count) and (count, count.verification) == (4, "proved")
    assert bnfix.Count(value=3, verification="none") == 3
    for engine in ["auto", "graph", "search", "sweep", "basic"]:
        points = model.where("Out").fixed_points(limit=9, engine=engine, **OPTIONS)
        assert isinstance(points, bnfix.FixedPoints) and list(points) == [ACTIVE]
        assert (points.verification, points.complete) == ("proved", True)
    model.fixed_points().close()
    frame = model.where("Out").sample(size=2, seed=1, **OPTIONS).to_pandas()
    assert frame.to_dict("records") == [ACTIVE] * 2
    assert frame.attrs == {"verification": "points", "complete": True}


def test_tables(model):
    table = model.project(onto=["Out"], limit=5, **OPTIONS)
    assert isinstance(table, bnfix.Table) and table.columns == ("Out", "count")
    assert list(table) == table[:] == [{"Out": 0, "count": 3}, {"Out": 1, "count": 1}]
    assert (table.verification, table.complete, table.notes) == ("proved", True, ())
    assert table.to_pandas().shape == (2, 2)
    assert model.frequencies(**OPTIONS)[2] == {"variable": "Out", "count": 1, "share": 0.25}
    assert {"source": "A", "target": "B", "sign": -1} in model.graph(**OPTIONS)


def test_screens_and_batches(model, path):
    row = {
        "mutant": "A=0",
        "levels": {"A": 0},
        "count": 2,
        "phenotype": 0,
        "verification": "proved",
    }
    screen = {"only": ["A", "B"], "pairs": True, "phenotype": "Out", "mutant_timeout": 600}
    batch = {"format": "bnet", "inputs": 1, "set": {"B": 0}, "where": "A", "model_timeout": 600}
    with ThreadPoolExecutor(1) as pool:
        for executor in [None, pool]:
            table = model.screen(**screen, executor=executor, **OPTIONS)
            assert (len(table), table[1]) == (9, row)
            [counted] = bnfix.count_files(paths=[path], **batch, executor=executor, **OPTIONS)
            assert counted == {
                "model": str(path),
                "count": 1,
                "verification": "proved",
                "error": None,
            }


def test_structure_and_files(model, tmp_path):
    for method in ["min-order", "random", "best", "exact"]:
        plan = model.pfvs(method=method, seed=1, **OPTIONS)
        assert isinstance(plan, bnfix.Plan) and set(plan.pfvs) <= set(plan.fvs) <= set(plan.order)
    assert (plan.lower_bound, plan.minimum) == (2, True)
    assert "<svg" in model.svg(**OPTIONS)

    report = model.report(title="A title", max_points=2, **OPTIONS)
    report.save(path=tmp_path / "page")
    assert isinstance(report, bnfix.Report) and report.count == 4
    assert "A title" in report.html and (tmp_path / "page").read_text() == report.html
    for format in ["cnf", "bnet", "aeon", "sbml", "booleannet"]:
        converted = model.convert(format=format)
        assert isinstance(converted, bnfix.Conversion) and converted.renamed == {}
        converted.save(path=tmp_path / "saved")
        assert (tmp_path / "saved").read_text() == converted.text == str(converted)


def test_proofs(model, tmp_path):
    for kind, certify in [("count", model.certify_count), ("list", model.certify_list)]:
        assert certify(path=tmp_path / kind, **OPTIONS) == 4
        verdict = model.verify(claim=tmp_path / kind, **OPTIONS)
        assert isinstance(verdict, bnfix.Verdict) and verdict and verdict.accepted
        assert (verdict.kind, verdict.count, verdict.verification) == (kind, 4, "proved")
        assert (verdict.settings, verdict.same_digest) == ([], True)
    assert model.export_refutation(cnf=tmp_path / "cnf", drat=tmp_path / "drat", **OPTIONS) == 4

    assert model.verify([ACTIVE], partial=True).verification == "points"
    verdict = model.verify([ACTIVE, ACTIVE, ACTIVE | {"B": 1}])
    assert (verdict.kind, list(verdict.wrong), verdict.repeated) == ("states", [2], [1])
    assert (verdict.missing, len(verdict.missing_examples), verdict.notes) == (3, 3, [])


def test_exceptions(model, tmp_path):
    with pytest.raises(bnfix.InputError) as caught:
        bnfix.loads("a, b\nb, a & & a\n")
    assert (caught.value.line, caught.value.column) == (2, 8)
    model.certify_count(tmp_path / "proof")
    with pytest.raises(bnfix.DisagreementError):
        model.set(A=0).verify(tmp_path / "proof")
    with pytest.raises(bnfix.TimeLimitError):
        model.count(timeout=0)
    for error, base in [
        (bnfix.InputError, ValueError),
        (bnfix.DisagreementError, Exception),
        (bnfix.TimeLimitError, TimeoutError),
        (bnfix.MemoryLimitError, MemoryError),
    ]:
        assert issubclass(error, base) and issubclass(error, bnfix.Error)

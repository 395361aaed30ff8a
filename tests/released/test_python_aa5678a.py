"""Every public name and argument that the Python package gained at release aa5678a.

This file is frozen: add to it, and never change it.
"""

import pickle
from concurrent.futures import ThreadPoolExecutor

import bnfix
import pytest

TEXT = "A, !B\nB, !A\nOut, A & Signal\nSignal, Signal\n"
OPTIONS: bnfix.Options = {"verify": True, "threads": 1, "timeout": 600.0, "max_memory": 1 << 26}
ACTIVE = {"A": 1, "B": 0, "Out": 1, "Signal": 1}
AIM = {"max_size": 2, "some": False, "only": ["A", "Signal"], "exclude": None, "knockouts": False}


@pytest.fixture
def model():
    return bnfix.loads(TEXT)


def test_the_parameters_of_maboss(tmp_path):
    text, path, cfg = "node a { rate_up = 0; rate_down = $x; }", tmp_path / "m.bnd", tmp_path / "c"
    path.write_text(text)
    cfg.write_text("$x = 1;")
    assert bnfix.load(path, cfg=cfg).count() == bnfix.Model(path, cfg=[cfg]).count() == 1
    assert bnfix.loads(text, cfg="$x = 0;").count() == 2
    assert bnfix.count_files([path], cfg=cfg)[0]["count"] == 1


def test_saved_and_spread_work(model, tmp_path):
    with ThreadPoolExecutor(1) as pool:
        for executor in [None, pool]:
            count = model.count(executor=executor, output=tmp_path / "n", restart=True, **OPTIONS)
            assert (count, (tmp_path / "n").read_text()) == (4, "4\n")
            model.screen(only="A", executor=executor, output=tmp_path / "s.csv", restart=True)
            assert (tmp_path / "s.csv").read_text().startswith("mutant,count,verification\n")
    with pytest.raises(bnfix.TimeLimitError) as stopped:
        model.count(timeout=0)
    assert stopped.value.bounds[0] <= 4 <= stopped.value.bounds[1]
    assert bnfix.Count(value=3, verification="none", algorithm=None).algorithm is None


def test_plans_and_pictures(model):
    plan = model.plan(pfvs=["A", "Signal"], fvs=["A", "B", "Signal"], **OPTIONS)
    points = model.fixed_points(engine="sweep", plan=plan)
    assert (len(list(points)), points.algorithm) == (4, "fixed-point")
    assert "Signal" in model.explain(plan=plan, **OPTIONS)
    assert "<svg" in model.svg(state=ACTIVE, **OPTIONS)


def test_patterns_and_wildcards(model):
    count = model.count_patterns(onto=["Out", "A"], **OPTIONS)
    assert (count, count.verification) == (3, "proved")
    assert isinstance(model.project("A").algorithm, str)
    rows = model.where("B").wildcard_rows(limit=5, **OPTIONS)
    assert list(rows) == [{"A": 0, "B": 1, "Out": 0, "Signal": "*"}]


def test_interventions(model, tmp_path):
    table = model.control(phenotype="Out", **AIM, limit=None, certificate=tmp_path / "c", **OPTIONS)
    assert list(table) == [{"mutant": "A=1;Signal=1", "levels": {"A": 1, "Signal": 1}, "size": 2}]
    verdict = model.verify(tmp_path / "c")
    assert (verdict.kind, verdict.count, verdict.cycles) == ("control", 1, [])
    assert model.report(phenotype="Out", **AIM).count == 4


def test_robustness(model):
    exact = model.robustness(phenotype="Out", only=["A", "B"], **OPTIONS)
    assert isinstance(exact, bnfix.Robustness)
    assert (exact.count, exact.total, exact.share) == (5, 9, 5 / 9)
    drawn = model.estimate_robustness(phenotype="A | !A", draws=50, only="B", seed=3, **OPTIONS)
    assert isinstance(drawn, bnfix.Estimate) and drawn.interval[0] < drawn.interval[1] == 1
    assert (drawn.share, drawn.hits, drawn.draws, drawn.seed, drawn.total) == (1, 50, 50, 3, 3)
    assert (drawn.confidence, drawn.verification) == (0.95, "points") and drawn.algorithm


def test_reasons_and_distances(model):
    assert model.why(**OPTIONS) is None
    reason = bnfix.load({"a": "!a"}).why()
    assert isinstance(reason, bnfix.Reason) and str(reason)
    assert (reason.rules, reason.held, reason.conditions) == (["a"], {}, [])
    assert (reason.cycle, reason.verification) == ([("a", -1)], "proved")
    for frequencies in [False, True]:
        [row] = model.nearest(data={"x": {"A": 0, "B": 0, "Out": 1}}, frequencies=frequencies)
        assert row == {"sample": "x", "distance": 1, "count": 1, **ACTIVE}


def test_unknown_functions(tmp_path):
    (tmp_path / "o.aeon").write_text(text := "B -> A\nA -?? B\n")
    for partial in [
        bnfix.PartialModel(path=tmp_path / "o.aeon"),
        pickle.loads(pickle.dumps(bnfix.PartialModel.loads(content=text))),
    ]:
        assert (partial.variables, partial.notes) == (("B", "A"), [])
        counts = [partial.count(what=what, **OPTIONS) for what in ["pairs", "states", "instances"]]
        assert counts == [4, 2, 3]
    changed = partial.set({"B": 1}, A=1).with_inputs(inputs=0).where(condition="A")
    assert list(changed.states(limit=5, **OPTIONS)) == [{"B": 1, "A": 1}]
    assert partial.sample(size=2, seed=1, **OPTIONS).columns == ("B", "A", "$B", "$A")

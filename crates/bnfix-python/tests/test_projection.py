import itertools
import pickle

import pytest

import bnfix

# A is a positive function of B, so B itself. B is any function of A, with or without an effect.
PARTIAL = "B -> A\nA -?? B\n"


def test_patterns_are_counted_as_they_are_listed(yeast, free):
    count = yeast.count_patterns(["Cdh1", "Sic1", "MBF"])
    assert count == len(yeast.project(["Cdh1", "Sic1", "MBF"])) == 6
    assert (count.verification, count.algorithm) == ("proved", "fixed-point")
    assert yeast.count_patterns("Cdh1", verify=False).verification == "none"
    assert free(70).count_patterns(["x0", "x1"]).algorithm == "bucket-elimination"
    with pytest.raises(bnfix.InputError, match="Cdh1"):
        yeast.count_patterns("Cdh")


def test_robustness_is_the_number_of_mutants_with_the_phenotype(yeast):
    only = ["Cln3", "Sic1", "Cdh1", "Cdc20"]
    mutants = (
        yeast.set({name: level for name, level in zip(only, levels, strict=True) if level < 2})
        for levels in itertools.product(range(3), repeat=4)
    )
    expected = sum(mutant.where("Clb12").count() > 0 for mutant in mutants)
    found = yeast.robustness("Clb12", only=only)
    assert 0 < expected < 81
    assert (found.count, found.total, found.count.verification) == (expected, 81, "proved")
    assert found.share == pytest.approx(expected / 81)

    estimate = yeast.estimate_robustness("Clb12", 4000, only=only, seed=1)
    assert estimate.interval[0] < found.share < estimate.interval[1] < found.share + 0.05
    assert (estimate.hits / 4000, estimate.verification) == (estimate.share, "points")
    assert estimate == yeast.estimate_robustness("Clb12", 4000, only=only, seed=1, threads=1)
    with pytest.raises(bnfix.InputError, match="draw"):
        yeast.estimate_robustness("Clb12", 0)


def test_a_partial_model_is_counted_listed_and_sampled(tmp_path):
    path = tmp_path / "model.aeon"
    path.write_text(PARTIAL)
    model = bnfix.PartialModel(path)
    assert [model.count(what) for what in ["pairs", "states", "instances"]] == [4, 2, 3]
    assert sorted(tuple(state.values()) for state in model.states()) == [(0, 0), (1, 1)]
    rows = model.sample(40)
    assert rows.verification == "points"
    drawn = {(row["B"], row["$A"], row["$B"]) for row in rows}
    assert drawn == {(0, "B", "0"), (1, "B", "1"), (0, "B", "A"), (1, "B", "A")}


def test_a_partial_model_pickles_with_its_changes():
    model = bnfix.PartialModel.loads(PARTIAL)
    for changed, instances in [(model.where("A"), 2), (model.set(B=1).where("A"), 4)]:
        assert pickle.loads(pickle.dumps(changed)).count("instances") == instances
    assert model.with_inputs(0).count("instances") == 3


def test_unknown_functions_are_read_only_on_request():
    with pytest.raises(bnfix.InputError, match="unknown"):
        bnfix.loads(PARTIAL, format="aeon")
    with pytest.raises(bnfix.InputError, match="no instance obeys"):
        bnfix.PartialModel.loads("A -> B\n$B: !A\n")
    with pytest.raises(bnfix.InputError, match="pairs"):
        bnfix.PartialModel.loads(PARTIAL).count("colours")

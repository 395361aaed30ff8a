import pytest

import bnfix


@pytest.fixture
def model():
    return bnfix.load({"p53": "!Mdm2", "Mdm2": "p53 & Akt", "Akt": "Akt"})


def test_the_engines_follow_a_found_or_a_given_plan(yeast):
    points = sorted(map(str, yeast.fixed_points()))
    for plan in [yeast.pfvs("exact"), yeast.plan(yeast.variables)]:
        for engine in ["auto", "sweep", "basic", "search"]:
            found = yeast.fixed_points(plan=plan, engine=engine)
            assert sorted(map(str, found)) == points and found.verification == "proved"
        with pytest.raises(bnfix.InputError, match="follows no P"):
            list(yeast.fixed_points(plan=plan, engine="graph"))


def test_a_given_plan_is_completed_and_checked(model):
    plan = model.plan("Akt")
    assert plan.pfvs == ["Akt"] and len(plan.fvs) == 2
    assert sorted(plan.order) == sorted(model.variables)
    with pytest.raises(bnfix.InputError, match="misses the positive cycle Akt -> Akt"):
        model.plan([], ["p53", "Akt"])
    with pytest.raises(bnfix.InputError, match="no variable"):
        bnfix.load({"a": "a"}).fixed_points(plan=plan)


def test_an_explanation_goes_through_each_assignment_of_the_plan(model, free):
    assert model.explain().count("Assignment ") == 2
    text = model.explain(model.plan(["Akt", "p53"]))
    assert text.count("Assignment ") == 4 and text.count("is a fixed point") == 1
    with pytest.raises(bnfix.InputError, match="only a small model"):
        free(11).explain()

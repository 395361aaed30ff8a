import itertools
import random
from collections import Counter
from xml.etree import ElementTree

import pytest

import bnfix


def random_rules(seed):
    rng = random.Random(seed)
    names = [f"v{at}" for at in range(rng.randint(1, 7))]

    def term():
        return " & ".join(rng.choice(["", "", "!"]) + rng.choice(names) for _ in range(2))

    return {name: rng.choice([name, term(), f"{term()} | {term()}"]) for name in names}


def brute_force(rules):
    python = str.maketrans({"!": " not ", "&": " and ", "|": " or "})
    code = {
        name: compile(rule.translate(python).strip(), "", "eval") for name, rule in rules.items()
    }
    levels = itertools.product([0, 1], repeat=len(rules))
    states = (dict(zip(rules, state, strict=True)) for state in levels)
    return [s for s in states if all(eval(code[name], {}, s) == s[name] for name in s)]


def in_order(points):
    return sorted(points, key=lambda point: list(point.values()))


@pytest.mark.parametrize("seed", range(40))
def test_queries_agree_with_brute_force(seed):
    rules = random_rules(seed)
    model, points = bnfix.load(rules), brute_force(rules)
    assert model.count() == len(points)
    for engine in ["auto", "graph", "search", "sweep", "basic"]:
        assert in_order(model.fixed_points(engine=engine)) == points
    assert in_order(model.where("v0").fixed_points()) == [p for p in points if p["v0"]]
    assert in_order(model.set(v0=1).fixed_points()) == brute_force(rules | {"v0": "1"})
    patterns = Counter(point["v0"] for point in points)
    assert {row["v0"]: row["count"] for row in model.project("v0")} == patterns
    on = {name: sum(point[name] for point in points) for name in rules}
    assert {row["variable"]: row["count"] for row in model.frequencies()} == on
    sample = list(model.sample(5, seed=seed))
    assert len(sample) == 5 * bool(points) and all(point in points for point in sample)
    for row in model.screen(phenotype="v0"):
        mutant = brute_force(rules | {name: str(level) for name, level in row["levels"].items()})
        assert (row["count"], row["phenotype"]) == (len(mutant), sum(p["v0"] for p in mutant))


def test_a_count_is_an_exact_int_that_tells_its_check(free):
    count = free(200).count()
    assert isinstance(count, int) and count == 2**200 and str(count) == str(2**200)
    assert count.verification == "proved"
    assert free(2).count(verify=False).verification == "none"


def test_a_list_is_proved_only_at_its_end(yeast):
    points = yeast.fixed_points()
    assert tuple(next(points)) == yeast.variables
    assert (points.verification, points.complete) == ("points", False)
    assert len(list(points)) == 6
    assert (points.verification, points.complete, list(points)) == ("proved", True, [])

    for options, status in [({"limit": 3}, ("points", False)), ({"verify": False}, ("none", True))]:
        points = yeast.fixed_points(**options)
        assert len(list(points)) == options.get("limit", 7)
        assert (points.verification, points.complete) == status


def test_a_list_is_lazy_and_a_closed_one_does_not_pass_for_whole(free):
    points = free(200).fixed_points()
    assert len({tuple(p.values()) for p in itertools.islice(points, 5000)}) == 5000
    points.close()
    with pytest.raises(ValueError, match="cut short"):
        next(points)


def test_changes_make_new_models():
    model = bnfix.load({"a": "a & s | t"})
    assert (model.variables, model.inputs) == (("a", "s", "t"), ("s", "t"))
    assert [model.with_inputs(choice).count() for choice in ["free", 0, True]] == [5, 1, 1]
    changed = model.set({"s": True}, t=0).where("!a")
    assert list(changed.fixed_points()) == [{"a": 0, "s": 1, "t": 0}]
    assert changed.settings == [("set", "s=1"), ("set", "t=0"), ("where", "!a")]
    assert changed.digest != model.digest and model.count() == 5


def test_a_seed_decides_a_sample(free):
    first, again, other = (list(free(64).sample(3, seed=seed)) for seed in [1, 1, 2])
    assert first == again != other


def test_the_graph_has_only_arcs_with_an_effect():
    model = bnfix.load({"a": "!b", "b": "a & (b | !b)"})
    assert [tuple(arc.values()) for arc in model.graph()] == [("a", "b", 1), ("b", "a", -1)]
    assert model.graph().notes


def test_a_notebook_gets_a_picture():
    picture = ElementTree.fromstring(bnfix.load({"p53": "!Mdm2", "Mdm2": "p53"})._repr_svg_())
    assert picture.tag.endswith("svg") and "Mdm2" in "".join(picture.itertext())


def test_an_exact_pfvs_has_the_generated_size():
    model = bnfix.generate(40, tau=6, tau_plus=3, seed=1)
    plan = model.pfvs("exact")
    assert (len(plan.pfvs), plan.lower_bound, plan.minimum) == (3, 3, True)
    assert set(plan.pfvs) <= set(plan.fvs) and sorted(plan.order) == sorted(model.variables)


@pytest.mark.parametrize("format", ["bnet", "aeon", "sbml", "booleannet"])
def test_a_converted_model_has_the_same_points(yeast, format, tmp_path):
    conversion = yeast.convert(format)
    conversion.save(tmp_path / "model")
    for copy in [bnfix.load(tmp_path / "model"), bnfix.loads(str(conversion), format=format)]:
        assert copy.verify(yeast.fixed_points())


def test_a_report_is_saved_and_shown(yeast, tmp_path):
    report = yeast.report(title="Yeast <2004>")
    report.save(tmp_path / "report.html")
    assert (tmp_path / "report.html").read_text(encoding="utf-8") == report.html
    assert "Yeast &lt;2004&gt;" in report.html and report.count == 7
    assert report.html != yeast.report(title="Yeast <2004>", max_points=6).html
    assert report._repr_html_().count("<") == 2


@pytest.mark.parametrize(
    ("inputs", "name", "of_frequencies"),
    [(3, "fixed-point", "fixed-point"), (15, "component-caching", "recursive-conditioning")],
)
def test_results_name_the_algorithm_that_made_them(inputs, name, of_frequencies):
    model = bnfix.load({f"x{at}": f"x{at}" for at in range(inputs)})
    points = model.fixed_points(limit=3)
    assert len(list(points)) == 3
    results = model.count(), model.frequencies(), model.project("x0"), points
    assert [result.algorithm for result in results] == [name, of_frequencies, name, name]


def test_a_model_without_a_fixed_point_says_why():
    ring = bnfix.load({"a": "!b", "b": "a", "c": "a"})
    reason = ring.why()
    assert (reason.rules, reason.cycle) == (["a", "b"], [("a", 1), ("b", -1)])
    assert reason.verification == "proved"
    assert "a -> b -| a" in str(reason)
    assert ring.set(a=0).why() is None
    reason = ring.set(a=0).where("c").why()
    assert (reason.rules, reason.held, reason.conditions) == (["c"], {"a": 0}, ["c"])


def test_wildcard_rows_verify_and_a_point_colours_the_graph():
    model = bnfix.load({"a": "!b", "b": "!a", "c": "a & signal"})
    rows = model.wildcard_rows()
    assert {"a": 0, "b": 1, "c": 0, "signal": "*"} in rows
    assert (len(rows), rows.verification, bool(model.verify(rows))) == (3, "proved", True)
    assert "a (on)" in model.svg({"a": 1, "b": 0, "c": 1, "signal": 1})
    with pytest.raises(bnfix.InputError):
        model.svg({"a": 1})


def test_a_result_that_is_not_proved_says_why(yeast, yeast_path):
    assert yeast.count().shortfall is yeast.frequencies().shortfall is None
    drawn, first = yeast.sample(2), yeast.fixed_points(limit=2)
    assert len([*drawn, *first]) == 4
    assert "sample" in drawn.shortfall and "no limit" in first.shortfall
    assert "estimate" in yeast.estimate_robustness("Sic1", 5).shortfall
    for result in [
        yeast.count(verify=False),
        yeast.screen(verify=False),
        yeast.project("Sic1", verify=False),
        bnfix.count_files([yeast_path], verify=False),
    ]:
        assert "turned off" in result.shortfall


def test_notes_on_lacking_settings_and_on_true_as_a_level(root):
    [note] = bnfix.load({"cue": "cue", "a": "cue & !a"}).project("cue").notes
    assert "no fixed point" in note and note.endswith("cue=1")
    model = bnfix.load(root / "tests/fixtures/levels.sbml")
    name = next(name for name, highest in model.max_levels.items() if highest > 1)
    assert "is level 1 of" in model.set({name: True}).notes[-1]
    assert model.set({name: 1}).notes == model.notes


def test_a_count_takes_an_engine_or_a_certificate(tmp_path):
    model, path = bnfix.load({"a": "!b", "b": "!a"}), tmp_path / "count.cert"
    for output in (None, tmp_path / "count.txt"):
        count = model.count(engine="search", output=output)
        assert (count, count.verification, count.algorithm) == (2, "proved", "clause-learning")
    assert model.count(certificate=path) == model.verify(path).count == 2
    for arguments in ({"engine": "fast"}, {"engine": "search", "certificate": path}):
        with pytest.raises(bnfix.InputError):
            model.count(**arguments)

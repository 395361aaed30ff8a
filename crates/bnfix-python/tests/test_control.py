import pytest

import bnfix

SWITCH = {"a": "!b", "b": "!a", "out": "a & signal"}


def test_the_minimal_interventions_are_proved_and_certified(tmp_path):
    model = bnfix.load(SWITCH)
    table = model.control("out", certificate=tmp_path / "c")
    assert list(table) == [
        {"mutant": "a=1;signal=1", "levels": {"a": 1, "signal": 1}, "size": 2},
        {"mutant": "b=0;signal=1", "levels": {"b": 0, "signal": 1}, "size": 2},
    ]
    assert (table.verification, table.complete) == ("proved", True)
    verdict = model.verify(tmp_path / "c")
    assert (verdict.kind, verdict.count) == ("control", 2)
    assert "Found 2 minimal" in model.report(phenotype="out").html


@pytest.mark.parametrize(
    ("options", "mutants"),
    [
        ({"some": True}, ["wild type"]),
        ({"max_size": 1}, []),
        ({"knockouts": True}, []),
        ({"only": ["b", "signal"]}, ["b=0;signal=1"]),
        ({"exclude": "signal"}, ["out=1"]),
        ({"limit": 1}, ["a=1;signal=1"]),
    ],
)
def test_each_option(options, mutants):
    table = bnfix.load(SWITCH).control("out", **options)
    assert [row["mutant"] for row in table] == mutants
    assert table.complete == ("limit" not in options)


@pytest.mark.parametrize("options", [{"max_size": -1}, {"only": "a", "exclude": "b"}, {"only": []}])
def test_a_bad_request_is_an_input_error(options):
    with pytest.raises(bnfix.InputError):
        bnfix.load(SWITCH).control("out", **options)

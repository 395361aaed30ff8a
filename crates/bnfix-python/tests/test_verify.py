import pickle

import pytest

import bnfix


def test_states_from_dicts_frames_and_files(yeast, tmp_path):
    frame = yeast.fixed_points().to_pandas()
    frame.to_csv(tmp_path / "points.csv")
    rows_of_numpy = [dict(row) for _, row in frame.iterrows()]
    for claim in [frame, frame.astype(bool), frame.T, rows_of_numpy, tmp_path / "points.csv"]:
        verdict = yeast.verify(claim)
        assert verdict and (verdict.count, verdict.verification) == (7, "proved")


def test_a_verdict_names_wrong_repeated_and_missing_states():
    switch = bnfix.load({"a": "!b", "b": "!a"})
    right = {"a": 1, "b": 0}
    verdict = switch.verify([right, {"a": 1, "b": 1}, right])
    assert not verdict and verdict.verification == "none"
    assert list(verdict.wrong) == [1] and "a is 1 but its rule gives 0" in verdict.wrong[1]
    assert (verdict.repeated, verdict.missing) == ([2], 1)
    assert verdict.missing_examples == [{"a": 0, "b": 1}]
    assert switch.verify([right], partial=True).verification == "points"
    assert switch.verify([]).missing == 2


@pytest.mark.parametrize("kind", ["list", "count"])
def test_a_certificate_holds_for_its_model_only(yeast, kind, tmp_path):
    path, mutant = tmp_path / "proof", yeast.set(Cdh1=0)
    count = getattr(mutant, f"certify_{kind}")(path)
    assert (count, count.verification) == (mutant.count(), "proved")
    verdict = yeast.verify(path)
    assert (verdict.kind, verdict.count, verdict.settings) == (kind, count, [("set", "Cdh1=0")])
    with pytest.raises(bnfix.DisagreementError, match="another model"):
        yeast.set(Cdh1=1).verify(path)
    path.write_text(path.read_text().replace(f"\ncount {count}\n", f"\ncount {count + 1}\n"))
    with pytest.raises(bnfix.DisagreementError, match="claims"):
        yeast.verify(path)


@pytest.mark.parametrize("kind", ["list", "count"])
def test_a_failed_proof_leaves_the_old_file(hard, kind, tmp_path):
    path = tmp_path / "proof"
    path.write_text("old")
    with pytest.raises(bnfix.TimeLimitError):
        getattr(hard, f"certify_{kind}")(path, timeout=0.1)
    assert list(tmp_path.iterdir()) == [path] and path.read_text() == "old"


def test_a_refutation_is_exported(yeast, tmp_path):
    cnf, drat = tmp_path / "list.cnf", tmp_path / "list.drat"
    assert yeast.export_refutation(cnf, drat) == 7
    assert "\np cnf " in cnf.read_text() and drat.read_text().endswith("0\n")
    with pytest.raises(bnfix.InputError):
        yeast.export_refutation(cnf, cnf)


def test_asking_for_free_inputs_rules_out_a_certificate_with_fixed_ones(free, tmp_path):
    path, model = tmp_path / "proof", free(2)
    model.with_inputs(0).certify_count(path)
    assert model.verify(path).count == 1
    asked = model.with_inputs("free")
    for same in [asked, pickle.loads(pickle.dumps(asked))]:
        assert same.settings == []
        with pytest.raises(bnfix.DisagreementError):
            same.verify(path)

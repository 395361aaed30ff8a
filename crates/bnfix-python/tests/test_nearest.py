import pandas
import pytest

import bnfix

SWITCH = {"a": "!b", "b": "!a", "out": "a & signal"}
SAMPLES = {"fits": {"a": 1, "out": 1}, "clash": {"b": 1, "out": 1, "other": 0}}


def test_a_dict_a_frame_either_way_round_and_a_file_agree(tmp_path):
    model, frame = bnfix.load(SWITCH), pandas.DataFrame(SAMPLES)
    frame.to_csv(tmp_path / "data.csv")
    for data in [SAMPLES, frame, frame.T, tmp_path / "data.csv"]:
        table = model.nearest(data)
        found = [(row["sample"], row["distance"], row["count"]) for row in table]
        assert found == [("fits", 0, 1), ("clash", 1, 3)]
        assert (table.verification, table[0]["signal"]) == ("proved", 1)
        assert "other" in table.notes[0]


def test_one_sample_its_frequencies_and_no_fixed_point():
    assert bnfix.load(SWITCH).nearest({"a": 0}, frequencies=True)[0]["signal"] == 0.5
    row = bnfix.load({"a": "!a"}).nearest({"a": True})[0]
    assert row == {"sample": "1", "distance": None, "count": 0, "a": None}


def test_raw_values_are_refused():
    with pytest.raises(bnfix.InputError, match="discretise"):
        bnfix.load(SWITCH).nearest({"a": 7.25})

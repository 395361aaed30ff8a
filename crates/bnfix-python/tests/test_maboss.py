import pickle

import pytest

import bnfix

LATCH = "node a { rate_up = 0; rate_down = $leak; }"


@pytest.fixture
def latch(tmp_path):
    (tmp_path / "latch.bnd").write_text(LATCH)
    (tmp_path / "latch.cfg").write_text("$leak = 0;")
    (tmp_path / "leaky.cfg").write_text("$leak = 1;")
    return tmp_path / "latch.bnd"


def test_the_cfg_is_found_or_given(latch):
    own, leaky = latch.with_suffix(".cfg"), latch.with_name("leaky.cfg")
    for cfg, count in [(None, 2), (leaky, 1), ([own, leaky], 1), ([leaky, str(own)], 2)]:
        assert bnfix.load(latch, cfg=cfg).count() == count
        assert [row["count"] for row in bnfix.count_files([latch], cfg=cfg)] == [count]
    assert bnfix.loads(LATCH, cfg="$leak = 1;").count() == 1
    with pytest.raises(bnfix.InputError, match="leak"):
        bnfix.loads(LATCH)


def test_a_pickle_holds_the_cfg(latch):
    stored = pickle.dumps(bnfix.load(latch))
    latch.with_suffix(".cfg").unlink()
    latch.unlink()
    assert pickle.loads(stored).count() == 2


def test_a_screen_does_not_overwrite_the_cfg(latch):
    with pytest.raises(bnfix.InputError, match="overwritten"):
        bnfix.load(latch).screen(output=latch.with_suffix(".cfg"))


def test_a_cyclic_attractor_is_reported(tmp_path):
    (tmp_path / "found").write_text("There is 1 attractor.\n{'a': 'X'}\n")
    verdict = bnfix.load({"a": "!a"}).verify(tmp_path / "found")
    assert (verdict.accepted, verdict.cycles) == (True, ["state 1"])

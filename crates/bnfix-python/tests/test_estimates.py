import pytest

import bnfix


def test_a_quick_count_is_given_exactly(yeast):
    found = yeast.estimate_count()
    assert (found.estimate, found.interval, found.exact) == (7, (7, 7), True)
    assert (found.draws, found.verification, found.complete) == (0, "proved", True)


def test_draws_give_an_interval_around_the_count():
    # The independent sets of a strip: on a wide grid, a few hundred draws cannot support an interval.
    rules = {f"x{i}": f"x{i} & !x{i - 1} & !x{i - 7}" for i in range(7, 49)}
    strip = bnfix.load({f"x{i}": f"x{i}" for i in range(7)} | rules)
    found, count = strip.estimate_count(draws=600, seed=1), strip.count(verify=False)
    low, high = found.interval
    assert low < found.estimate < high
    assert low / 1.1 < count < high * 1.1
    assert (found.exact, found.draws, found.seed, found.confidence) == (False, 600, 1, 0.95)
    assert (found.verification, found.algorithm) == ("sampled", "importance-sampling")
    assert found.recounted > 0
    assert strip.estimate_count(draws=5).interval is None


@pytest.mark.parametrize("wrong", [{"precision": 5}, {"draws": 0}, {"draws": -1}, {"seed": -1}])
def test_a_request_that_makes_no_sense_is_refused(yeast, wrong):
    with pytest.raises(bnfix.InputError):
        yeast.estimate_count(**wrong)

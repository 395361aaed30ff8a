import os
import pickle
import signal
import threading

import pytest

import bnfix

QUERIES = {
    "count": lambda model, **options: model.count(**options),
    "fixed_points": lambda model, **options: list(model.fixed_points(**options)),
    "to_pandas": lambda model, **options: model.fixed_points(**options).to_pandas(),
    "sample": lambda model, **options: list(model.sample(1, **options)),
    "project": lambda model, **options: model.project("x0", **options),
    "frequencies": lambda model, **options: model.frequencies(**options),
    "screen": lambda model, **options: model.screen(**options),
    "verify": lambda model, **options: model.verify([], **options),
}


def test_a_syntax_error_has_its_place():
    with pytest.raises(bnfix.InputError, match="<string>:2:") as caught:
        bnfix.loads("a, b\nb, a & & a\n")
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert isinstance(error, ValueError) and (error.line, error.column) == (2, 8)


def test_a_missing_file_is_the_usual_exception(yeast, tmp_path):
    path = tmp_path / "absent" / "file"
    for use in [bnfix.load, yeast.verify, yeast.certify_count, yeast.convert("bnet").save]:
        with pytest.raises(FileNotFoundError) as caught:
            use(path)
        assert caught.value.filename == str(path)


@pytest.mark.parametrize(
    ("misuse", "message"),
    [
        (lambda model: model.set(Cdh=0), "did you mean .Cdh1"),
        (lambda model: model.set(Cdh1=2), "levels 0 to 1"),
        (lambda model: model.set(Cdh1=-1), "cannot be -1"),
        (lambda model: model.where("Cdh1 &"), "Cdh1 &"),
        (lambda model: model.with_inputs(2), "free, 0, 1 or initial"),
        (lambda model: model.fixed_points(engine="fast"), "fast"),
        (lambda model: model.fixed_points(limit=-1), "limit cannot be -1"),
        (lambda model: model.count(timeout=float("nan")), "timeout"),
        (lambda model: model.count(threads=-1), "threads"),
        (lambda model: model.project(["Cdh1", "nothing"]), "nothing"),
        (lambda model: model.screen(only=[]), "no variable"),
        (lambda model: model.pfvs("luck"), "luck"),
        (lambda model: model.convert("pdf"), "pdf"),
        (lambda model: model.where("Cdh1").convert("bnet"), "cannot hold"),
        (lambda model: model.verify([{"Cdh1": 0}]), "Sic1"),
    ],
)
def test_a_bad_request_says_what_is_wrong(yeast, misuse, message):
    with pytest.raises(bnfix.InputError, match=message):
        misuse(yeast)


def test_a_misspelt_option_is_not_ignored(yeast):
    with pytest.raises(TypeError, match="timout"):
        yeast.count(timout=1)


@pytest.mark.parametrize("query", QUERIES)
def test_a_timeout_raises(hard, query):
    with pytest.raises(TimeoutError) as caught:
        QUERIES[query](hard, timeout=0.1)
    assert isinstance(caught.value, bnfix.TimeLimitError)


@pytest.mark.parametrize("query", QUERIES)
def test_ctrl_c_ends_a_query(hard, query):
    """The timer is Python code, so it can only fire if the query has released the GIL."""
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            QUERIES[query](hard)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, previous)


def test_a_list_that_timed_out_never_ends_quietly(hard):
    points = hard.fixed_points(timeout=0)
    with pytest.raises(bnfix.TimeLimitError):
        next(points)
    with pytest.raises(ValueError, match="cut short"):
        next(points)
    assert not points.complete


def test_a_mutant_that_times_out_has_no_count(hard):
    table = hard.screen(only="x0", mutant_timeout=0.05)
    assert [row["count"] for row in table] == [None] * 3
    assert (table.complete, table.verification) == (False, "none")


def test_a_proof_that_outgrows_its_memory_raises(hard_text, tmp_path):
    loose = bnfix.loads("\n".join(hard_text.splitlines()[:1500]))
    with pytest.raises(bnfix.MemoryLimitError):
        loose.certify_count(tmp_path / "proof", max_memory=1 << 16, timeout=60)


def test_a_timeout_ends_the_wait_for_a_pipe(yeast, tmp_path):
    uses = [yeast.certify_count, yeast.certify_list, yeast.verify]
    uses.append(lambda path, **options: bnfix.count_files([path], **options))
    for number, use in enumerate(uses):
        os.mkfifo(pipe := tmp_path / f"pipe{number}")
        with pytest.raises(bnfix.TimeLimitError):
            use(pipe, timeout=0.05)


def test_a_full_disk_is_named(yeast, tmp_path):
    with pytest.raises(OSError, match="No space") as caught:
        yeast.export_refutation(tmp_path / "list.cnf", "/dev/full")
    assert caught.value.filename == "/dev/full"

import itertools
import multiprocessing
import os
import pickle
import signal
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster

import bnfix


@pytest.fixture(params=["threads", "processes"])
def executor(request):
    spawn = multiprocessing.get_context("spawn")
    pool = ThreadPoolExecutor(2) if request.param == "threads" else ProcessPoolExecutor(2, spawn)
    with pool:
        yield pool


@pytest.fixture
def client(tmp_path):
    cluster = LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=tmp_path,
    )
    with cluster, Client(cluster) as client:
        yield client


class Killing(Executor):
    """Kills the worker that first takes up the task with a given number."""

    def __init__(self, inner, victim, record):
        self.inner, self.victim, self.record = inner, victim, record
        self.numbers = itertools.count()

    def submit(self, work, *arguments):
        record = self.record

        def die_once(*arguments):
            if not record.exists():
                record.write_text(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)
            return work(*arguments)

        return self.inner.submit(
            die_once if next(self.numbers) == self.victim else work, *arguments
        )


def test_a_screen_on_dask_survives_a_killed_worker(yeast, yeast_path, client, tmp_path):
    request = {"pairs": True, "phenotype": "Sic1 & Cdh1"}
    local, record = yeast.screen(**request), tmp_path / "killed"
    workers = client.run(os.getpid).values()
    executor = Killing(client.get_executor(), len(local) // 2, record)
    assert yeast.screen(**request, executor=executor, timeout=300) == local
    assert int(record.read_text()) in workers
    assert (local.complete, local.verification) == (True, "proved")
    assert bnfix.count_files([yeast_path], executor=client.get_executor())[0]["count"] == 7


def test_an_estimate_on_dask_is_the_local_one_and_survives_a_killed_worker(
    grid, yeast, client, tmp_path
):
    executor = Killing(client.get_executor(), 9, tmp_path / "killed")
    spread = grid.estimate_count(draws=300, seed=2, executor=executor, timeout=300)
    assert spread == grid.estimate_count(draws=300, seed=2)
    assert (spread.complete, spread.verification) == (True, "sampled")
    assert (tmp_path / "killed").exists()
    assert yeast.estimate_count(executor=client.get_executor()).exact


def test_a_count_on_dask_survives_a_killed_worker(grid, client, tmp_path):
    record, workers = tmp_path / "killed", client.run(os.getpid).values()
    count = grid.count(executor=Killing(client.get_executor(), 9, record), timeout=300)
    assert int(record.read_text()) in workers
    assert (count, count.verification) == (grid.count(verify=False), "proved")


def test_an_easy_count_needs_no_worker_and_a_stopped_one_has_bounds(executor, yeast, grid, hard):
    assert yeast.count(executor=Executor()) == 7
    assert grid.count(executor=executor, verify=False) == grid.count(verify=False)
    with pytest.raises(bnfix.TimeLimitError) as stopped:
        hard.count(timeout=0.3)
    assert stopped.value.bounds[0] == 0 < stopped.value.bounds[1]


def test_a_screen_in_uneven_tasks_equals_the_local_one(executor):
    model = bnfix.generate(24, tau=6, tau_plus=4)
    local = model.screen(pairs=True)
    assert len(local) == 1 + 2 * 24 + 2 * 24 * 23
    assert model.screen(pairs=True, executor=executor) == local


def test_a_batch_goes_on_past_a_bad_file(executor, yeast, yeast_path, hard_text, tmp_path):
    (tmp_path / "bad.bnet").write_text("a, &")
    (tmp_path / "hard.bnet").write_text(hard_text + "Cdh1, Cdh1\n")
    paths = [tmp_path / "bad.bnet", yeast_path, tmp_path / "absent", tmp_path / "hard.bnet"]
    request = {"set": {"Cdh1": False}, "model_timeout": 2}
    table = bnfix.count_files(paths, **request)
    assert [row["count"] for row in table] == [None, yeast.set(Cdh1=0).count(), None, None]
    assert [bool(row["error"]) for row in table] == [True, False, True, True]
    assert (table.complete, table.verification) == (False, "proved")
    assert bnfix.count_files(paths, **request, executor=executor) == table


def test_a_timeout_frees_the_executor(executor, hard):
    with pytest.raises(bnfix.TimeLimitError):
        hard.screen(only="x0", executor=executor, timeout=0.3)
    assert executor.submit(abs, -1).result(timeout=120) == 1


def test_no_task_is_submitted_once_the_time_is_up(yeast):
    class Slow(Executor):
        submitted = 0

        def submit(self, work, *arguments):
            self.submitted += 1
            time.sleep(0.3)
            future = Future()
            future.set_result(work(*arguments))
            return future

    slow = Slow()
    with pytest.raises(bnfix.TimeLimitError):
        yeast.screen(executor=slow, timeout=0.2)
    assert slow.submitted <= 1


def test_few_tasks_carry_the_model(client, grid):
    class Weighing(Executor):
        def __init__(self):
            self.inner, self.sizes = client.get_executor(), []

        def submit(self, work, *arguments):
            self.sizes.append(len(pickle.dumps(arguments)))
            return self.inner.submit(work, *arguments)

    chain = bnfix.load({f"x{at}": f"x{at // 2}" for at in range(250)})
    for model, query in [(chain, chain.screen), (grid, grid.count)]:
        weighing = Weighing()
        query(executor=weighing, verify=False)
        heavy = sum(size > len(pickle.dumps(model)) for size in weighing.sizes)
        assert 0 < heavy < len(weighing.sizes) / 2


def test_dask_counts_a_rewritten_file_again(client, tmp_path):
    """Dask keeps a result while any future of it lives, so these futures are kept alive."""
    path, inner, kept = tmp_path / "model.bnet", client.get_executor(), []

    class Keeping(Executor):
        def submit(self, work, *arguments):
            kept.append(client.submit(work, *arguments))
            return inner.submit(work, *arguments)

    for inputs in range(1, 4):
        path.write_text("".join(f"x{at}, x{at}\n" for at in range(inputs)))
        assert bnfix.count_files([path], executor=Keeping())[0]["count"] == 2**inputs

"""Sweeps and searches on every core, and on the workers of an executor."""

import multiprocessing
import os
import signal
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest
from common import ENDLESS
from distributed import Client, LocalCluster

import tokam


class Unlucky(Executor):
    """Passes tasks on. The first worker to finish task number `fatal` dies before it can answer."""

    def __init__(self, executor: Executor, fatal: int, grave: Path) -> None:
        self.executor, self.fatal, self.grave, self.tasks = executor, fatal, grave, 0

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **_: Any) -> Future[Any]:
        self.tasks += 1
        is_fatal, grave = self.tasks == self.fatal, self.grave

        def task() -> Any:
            answer = work(*arguments)
            if is_fatal and not grave.exists():
                grave.write_text(str(os.getpid()))
                os.kill(os.getpid(), signal.SIGKILL)
            return answer

        return self.executor.submit(task)


JOBS: list[Callable[..., Any]] = [
    lambda **more: tokam.check(all_up_to=6, **more),
    lambda **more: tokam.sweep("identities", range(1, 41), series=["iam", "beta_need"], **more),
    lambda **more: tokam.esc.check(random=70, seed=5, **more),
]


def test_a_dask_cluster_that_loses_a_worker_gives_the_totals_of_one_process(tmp_path: Path) -> None:
    local: dict[str, Any] = {"host": "127.0.0.1", "local_directory": str(tmp_path)}
    local |= {"scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        for number, job in enumerate(JOBS):
            client.wait_for_workers(2)
            before = {*client.run(os.getpid).values()}
            unlucky = Unlucky(client.get_executor(), 20, tmp_path / str(number))
            assert job(executor=unlucky) == job()
            dead = int(unlucky.grave.read_text())
            assert unlucky.tasks >= 40 and dead in before - {*client.run(os.getpid).values()}
        # The manual's way, with nothing in between.
        assert JOBS[1](executor=client.get_executor()).fit().iam.formula == "2**(n + 1) - 4"


def test_workers_get_the_callers_files(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    here, there = tmp_path / "here", tmp_path / "there"
    for folder in (here / "parts", there):
        folder.mkdir(parents=True)
    (here / "parts/twice.lam").write_text('import "../base.lam"\ntwice = \\x. base (base x)')
    (here / "base.lam").write_text("base = I I")
    (here / "main.lam").write_text('import "base.lam"\nimport "parts/twice.lam"\n\\n. n twice I')
    (here / "input").write_text("abc")
    (there / "base.lam").write_text("base = I")
    monkeypatch.chdir(here)
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context, os.chdir, (there,)) as pool:
        family = tokam.sweep(Path("main.lam"), range(4), executor=pool)
        assert family == tokam.sweep(Path("main.lam"), range(4))
        terms: list[Any] = [Path("main.lam"), 'import "base.lam"\nbase', "I"]
        assert tokam.sweep(terms, executor=pool) == tokam.sweep(terms)
        fed = tokam.sweep(["I"], input=Path("input"), executor=pool)
        assert fed == tokam.sweep(["I"], input=b"abc", executor=pool)
        assert fed == tokam.sweep(["I"], input=b"abc")
        with pytest.raises(tokam.Error, match="cannot read missing.lam"):
            tokam.sweep([Path("missing.lam")], executor=pool)


def test_an_executor_changes_no_error_and_no_limit() -> None:
    with ThreadPoolExecutor(2) as pool:
        whole = tokam.check(random=30, seed=1, law=["balance"])
        assert tokam.check(random=30, seed=1, law=["balance"], executor=pool, parts=7) == whole
        assert tokam.sweep([ENDLESS], fuel=99, executor=pool) == [{"n": 0, "status": "fuel"}]
        with pytest.raises(tokam.Error, match="never closed"):
            tokam.sweep(["I", "(I"], executor=pool)
        with pytest.raises(tokam.Error, match="no such law"):
            tokam.check(random=5, law=["gravity"], executor=pool)
        with pytest.raises(tokam.LimitError):
            tokam.check(random=10**9, timeout=0.02, executor=pool)
        with pytest.raises(tokam.Error, match="is for a search"):
            tokam.check("I", executor=pool)


def test_a_member_may_need_all_the_memory() -> None:
    term = tokam.family("identities", 3000)

    def fits(memory: int) -> bool:
        return tokam.sweep([term], memory=memory)[0].status == "finished"

    least = next(filter(fits, (2**power for power in range(10, 30))))
    assert not fits(least // 2)
    assert [row.status for row in tokam.sweep([term] * 4, memory=least)] == ["finished"] * 4


@pytest.mark.skipif(sys.platform != "linux", reason="it counts the threads in /proc")
@pytest.mark.parametrize(
    "job", [f"sweep([{ENDLESS!r}] * 8, fuel=None, memory=None)", "check(random=10**12)"]
)
def test_every_core_works_until_ctrl_c(job: str) -> None:
    script = f"""
import os, signal, threading, time, tokam
def interrupt():
    # This thread, and one for each of three cores.
    while len(os.listdir("/proc/self/task")) < 4:
        time.sleep(0.01)
    os.kill(os.getpid(), signal.SIGINT)
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Thread(target=interrupt, daemon=True).start()
try:
    tokam.{job}
except KeyboardInterrupt:
    print(tokam.decode("plus 1 1"))
"""
    cores = {**os.environ, "RAYON_NUM_THREADS": "3"}
    said = subprocess.check_output([sys.executable, "-c", script], env=cores, timeout=120)
    assert said == b"2\n"

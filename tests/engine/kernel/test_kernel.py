import os
import queue
import signal
import subprocess
import sys
import time

import pytest

from scarab.engine import Session
from scarab.engine.clock import attempt
from scarab.engine.errors import LimitError
from scarab.engine.kernel.client import Kernel, Stopped
from scarab.engine.kernel.jobs import Evaluate
from scarab.engine.reading import read_term
from scarab.engine.scope import Scope

ENDLESS = "[c for c in 1..10^6 if sum(mod(a c, 7), a, 1, 10^4) < 0]"


def job(text):
    return Evaluate(read_term(text), (), Scope())


@pytest.fixture
def kernel():
    kernel = Kernel(spare=True)
    yield kernel
    kernel.close()


def test_definitions_outlive_the_time_limit():
    with Session() as session:
        session.run("k := 6")
        session._kernel.seconds = 0.3
        assert "time limit" in session.run(ENDLESS).error["message"]
        session._kernel.seconds = 60
        assert session.run("7k").text == "42"


def test_cancelling_a_running_job_and_a_waiting_one(kernel):
    kernel.run(job("1"))
    answers = queue.SimpleQueue()
    tickets = [kernel.submit(job(ENDLESS), answers.put) for _ in range(2)]
    time.sleep(0.2)
    for ticket in reversed(tickets):
        ticket.cancel()
        assert isinstance(answers.get(timeout=60), Stopped)
    assert kernel.run(job("6*7")).term is read_term("42")


def test_a_killed_worker_is_replaced(kernel):
    kernel.run(job("1"))
    answers = queue.SimpleQueue()
    kernel.submit(job(ENDLESS), answers.put)
    time.sleep(0.5)
    os.kill(kernel.worker_pid, signal.SIGTERM)
    assert "kernel ended" in answers.get(timeout=60).message
    assert kernel.run(job("6*7")).term is read_term("42")


@pytest.mark.skipif(sys.platform != "linux", reason="the memory cap is enforced on Linux")
def test_the_memory_cap():
    kernel = Kernel(memory=400 * 2**20)
    try:
        with pytest.raises(LimitError, match="memory"):
            kernel.run(job("[2^(10^7) + n for n in 1..10^4]"))
    finally:
        kernel.close()


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_busy_worker_dies_with_its_parent():
    code = (
        "from scarab.engine import Session; s = Session(); s.run('1');"
        f"print(s._kernel.worker_pid, flush=True); s.run({ENDLESS!r})"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE) as parent:
        worker = int(parent.stdout.readline())
        time.sleep(0.3)
        parent.kill()

    def is_running():
        try:
            with open(f"/proc/{worker}/stat") as status:
                return status.read().split()[2] != "Z"
        except OSError:
            return False

    for _ in range(300):
        if is_running():
            time.sleep(0.1)
    assert not is_running()


def test_a_slow_route_gives_way():
    def forever():
        while True:
            pass

    assert attempt(forever, 0.05) is None
    assert attempt(lambda: attempt(forever, 0.05) or "next", 60) == "next"


def test_a_route_is_not_cut_off_within_an_import(tmp_path, monkeypatch):
    module = "import time\nend = time.thread_time() + 0.1\nwhile time.thread_time() < end: pass"
    (tmp_path / "slow_to_load.py").write_text(module)
    monkeypatch.syspath_prepend(tmp_path)

    def route():
        __import__("slow_to_load")
        while True:
            pass

    assert attempt(route, 0.01) is None
    assert sys.modules.pop("slow_to_load")


def test_waiting_for_the_processor_costs_a_route_nothing():
    assert attempt(lambda: time.sleep(0.3) or "done", 0.1) == "done"


def test_a_result_displays_in_jupyter():
    with Session() as session:
        shown = session.run("cancel((x^2-1)/(x-1))")._repr_latex_()
    assert shown.startswith("$") and "x + 1" in shown and r"\ne 1" in shown

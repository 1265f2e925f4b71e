import itertools
import signal
import subprocess
import sys
import threading
from typing import Any

import pytest
from conftest import gathering, leftmost

import apf

TWELVE = "4,2 2,3 6,0 4,5 6,4 3,1 1,2 3,3 0,0 3,2 6,6 6,5"
ENDLESS = [
    lambda progress: apf.run("ring", robots=20_000, progress=progress),
    lambda progress: apf.check(start=TWELVE, pattern="block", full=True, progress=progress),
    lambda progress: apf.batch("ring", robots=[5, 20_000], progress=progress),
]


@pytest.mark.parametrize("work", ENDLESS)
def test_progress_is_told_and_may_stop_the_work(work: Any) -> None:
    told: list[apf.Progress] = []

    def progress(now: apf.Progress) -> None:
        told.append(now)
        if now.done:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        work(progress)
    assert told[-1].unit in {"moves", "states", "runs"}


@pytest.mark.parametrize(("work", "has_partial"), [(w, w is not ENDLESS[0]) for w in ENDLESS])
def test_another_thread_runs_meanwhile_and_its_ctrl_c_is_heard(
    work: Any, has_partial: bool
) -> None:
    timer = threading.Timer(0.3, signal.raise_signal, [signal.SIGINT])
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer.start()
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            work(False)
    finally:
        timer.join()
        signal.signal(signal.SIGINT, before)
    assert hasattr(caught.value, "partial") == has_partial


@pytest.mark.parametrize(
    "call",
    [
        "apf.run('heart', algorithm=stuck)",
        "apf.check(stuck, robots=3, box=3)",
        "apf.batch(algorithms=stuck)",
    ],
)
def test_ctrl_c_reaches_a_function_that_never_returns(call: str) -> None:
    code = f"""
import apf, signal
signal.signal(signal.SIGINT, signal.default_int_handler)
def stuck(view):
    signal.raise_signal(signal.SIGINT)
    while True: pass
try: {call}
except KeyboardInterrupt: print("stopped")
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60, check=True)
    assert done.stdout.strip() == b"stopped"


@pytest.mark.parametrize(
    "call",
    [
        lambda mine: apf.check(mine, robots=7, box=5),
        lambda mine: apf.batch(algorithms=mine, robots=6, seeds=range(100_000)),
    ],
)
def test_ctrl_c_within_a_function_leaves_the_results_so_far(call: Any) -> None:
    calls = itertools.count()

    def interrupted(view: apf.View) -> apf.Decision:
        if next(calls) == 2000:
            signal.raise_signal(signal.SIGINT)
        return leftmost(view)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            call(gathering(interrupted))
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, before)
    assert caught.value.partial


def test_the_line_of_progress_is_wiped(capsys: pytest.CaptureFixture[str]) -> None:
    def slow(_: apf.View) -> None:
        threading.Event().wait(0.06)

    apf.run("###", algorithm=slow, progress=True)
    _, *lines, wiped, rest = capsys.readouterr().err.split("\r")
    assert lines[0].startswith("apf: 0 moves")
    assert (wiped.strip(), rest) == ("", "")

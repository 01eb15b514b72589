"""Progress, interruption, threads, pickles and pictures."""

import dataclasses
import pickle
import subprocess
import sys
import threading
from xml.etree import ElementTree

import networkx as nx
import pytest

from domination import bounds, check, solve

# No proof of it is within reach, so only an interruption ends its solve.
HARD = nx.gnp_random_graph(600, 0.02, seed=1)
FOR_EVER = {"threads": 1, "time_limit": 600}


def test_progress_comes_on_the_calling_thread_and_ends_at_the_answer():
    seen = []
    answer = solve(
        HARD, iterations=50_000, progress=lambda p: seen.append((p, threading.get_ident()))
    )
    assert {thread for _, thread in seen} == {threading.get_ident()}
    assert seen[-1][0].value == answer.value and answer.stop == "iterations"


def test_the_callback_can_stop_the_run():
    def enough(progress):
        if progress.value is not None:
            raise StopIteration

    answer = solve(HARD, progress=enough, **FOR_EVER)
    assert (answer.status, answer.stop) == ("feasible", "cancelled") and check(HARD, answer)


def test_an_error_in_the_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        solve(HARD, progress=lambda _: 1 / 0, **FOR_EVER)


INTERRUPTED = """
import os, signal, threading, networkx, domination

def interrupt():
    # This thread runs only if the solve has let go of the GIL.
    has_set.wait()
    os.kill(os.getpid(), signal.SIGINT)

signal.signal(signal.SIGINT, signal.default_int_handler)
graph = networkx.gnp_random_graph(600, 0.02, seed=1)
for _ in range(3):
    has_set = threading.Event()
    threading.Thread(target=interrupt, daemon=True).start()
    answer = domination.solve(graph, time_limit=600, progress=lambda p: p.value and has_set.set())
    print(answer.stop, networkx.is_dominating_set(graph, answer.set), flush=True)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it sends a POSIX signal")
def test_ctrl_c_keeps_the_best_set_and_a_second_leaves_the_loop():
    run = subprocess.run(
        [sys.executable, "-c", INTERRUPTED], check=False, capture_output=True, text=True
    )
    assert run.stdout.startswith("cancelled True\n") and "best answer so far" in run.stderr
    assert run.stderr.rstrip().endswith("KeyboardInterrupt")


def test_one_thread_and_one_seed_give_one_answer():
    first, second = (solve(HARD, threads=1, seed=3, iterations=30_000) for _ in range(2))
    assert first.set == second.set


def test_results_pickle():
    graph = nx.grid_2d_graph(3, 3)
    answer = solve(graph, "roman", roles=True, statistics=True)
    for result in (answer, check(graph, []), bounds(graph)):
        assert pickle.loads(pickle.dumps(result)) == result
    assert dataclasses.asdict(answer)["levels"] == answer.levels
    assert pickle.loads(pickle.dumps(answer))._repr_svg_() is None


def test_a_notebook_gets_the_picture():
    graph = nx.path_graph(["a<", "b", "c"])
    nx.set_node_attributes(graph, {"a<": (0, 0), "b": (1, 1), "c": (2, 0)}, "pos")
    picture = ElementTree.fromstring(solve(graph)._repr_svg_())
    heights = {
        dot[0].text: float(dot.get("cy")) for dot in picture.iterfind(".//{*}circle[{*}title]")
    }
    assert heights["b"] < heights["a<"] == heights["c"]
    assert solve(nx.path_graph(6000), method="greedy")._repr_svg_() is None


def run_script(script):
    command = [sys.executable, "-W", "ignore", "-c", script]
    return subprocess.run(command, check=False, capture_output=True, text=True, timeout=600)


FORKED_WITH_SETS = """
import os, networkx, domination

sets = domination.minimal_sets(networkx.cycle_graph(300))
next(sets)
if os.fork() == 0:
    try:
        list(sets)
    except RuntimeError as error:
        del sets
        print(error, domination.solve(networkx.cycle_graph(30)).value, flush=True)
    os._exit(0)
os.wait()
print(len(next(sets)) >= 100)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_a_forked_process_does_not_wait_for_the_sets_of_its_parent():
    assert run_script(FORKED_WITH_SETS).stdout.endswith("after the fork 10\nTrue\n")


FORKED_WITH_CBC = """
import os, networkx, domination

domination.solve(networkx.gnp_random_graph(6000, 0.01, seed=1), method="cbc", time_limit=1)
if os.fork() == 0:
    try:
        print(domination.solve(networkx.petersen_graph(), method="cbc").stop, flush=True)
    except RuntimeError as error:
        print(error, flush=True)
    os._exit(0)
os.wait()
os._exit(0)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="it forks")
def test_a_forked_process_does_not_wait_for_the_cbc_of_its_parent():
    try:
        solve(nx.petersen_graph(), method="cbc")
    except (ValueError, RuntimeError):
        pytest.skip("this build has no CBC")
    said = run_script(FORKED_WITH_CBC).stdout
    assert said in ("proof\n", "failure\n") or "forked" in said


EXITING = """
import threading, time, networkx, domination

def linger(progress):
    is_inside.set()
    while True:
        time.sleep(0.001)

class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.1)

slow, is_inside = Slow(), threading.Event()
options = {"graph": networkx.petersen_graph(), "progress": linger}
threading.Thread(target=domination.solve, kwargs=options, daemon=True).start()
is_inside.wait()
"""


def test_the_interpreter_exits_while_a_daemon_thread_is_in_its_callback():
    run = run_script(EXITING)
    assert (run.returncode, run.stderr) == (0, "")

"""The calls of the first Python release, and what it stored. Later releases must still pass."""

import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

import domination

STORED = Path(__file__).resolve().parent / "stored"


def test_the_released_calls_work():
    ring = nx.cycle_graph(6)
    nx.set_node_attributes(ring, 2, "cost")

    answer = domination.solve(
        ring, "connected", weights="cost", require=[0], forbid=[3], time_limit=5, threads=1, seed=1
    )
    assert (answer.status, answer.value, answer.bound, answer.gap, answer.stop) == (
        "optimal",
        8,
        8,
        0,
        "proof",
    )
    assert domination.check(ring, answer, "connected") and not domination.check(ring, [0]).feasible
    assert answer.svg().lstrip().startswith("<") and "roman" in domination.PROBLEMS
    assert (
        domination.solve(
            ring, start={0, 2, 4}, progress=lambda now: now.bound, gap=0, memory=50
        ).value
        == 2
    )
    assert domination.bounds(ring).lower == 2 and issubclass(domination.Note, Warning)
    assert (
        len(list(domination.optimal_sets(ring))) == 3
        and len(list(domination.minimal_sets(ring))) == 5
    )
    more = domination.solve(ring, assign=True, roles=True, all=True, statistics=True)
    assert (
        len(more.served_by) == len(more.roles["sometimes"]) == 6
        and more.sets_complete
        and more.engines
    )
    assert domination.solve(ring, "max-coverage", k=1, values={0: 9}).value == 11
    assert domination.solve(ring, "generalized", fraction=1).value == 3
    assert (
        domination.solve(sp.csr_array(nx.to_numpy_array(ring)), weights=[1, 1, 1, 1, 1, 1]).value
        == 2
    )
    assert domination.solve([(0, 1), (1, 2)], directed=True).value == 2
    assert (
        domination.solve(np.array([[0, 1, 1], [1, 2, 5], [2, 3, 1], [3, 4, 1]]), reach=1).value == 2
    )
    assert domination.solve([("mast", "farm"), ("mast", "mill")], two_mode=True).set == {"mast"}
    assert domination.solve({"a": (0, 0), "b": (5, 0)}, radius=1, clients={"c": (5, 1)}).set == {
        "b"
    }


def test_stored_solutions_and_pickles_open():
    ring = nx.cycle_graph(6)
    for problem, k, value in (("roman", None, 4), ("rainbow", 2, 4), ("edge", None, 2)):
        assert (
            domination.check(STORED / "ring.gr", STORED / f"{problem}.sol", problem, k=k).value
            == value
        )
        old = pickle.loads((STORED / f"{problem}.pickle").read_bytes())
        assert old.value == value and repr(old) and old == pickle.loads(pickle.dumps(old))
        assert domination.check(ring, old, problem, k=k)


@pytest.mark.filterwarnings("ignore::domination.Note")
@pytest.mark.parametrize("names", ["id,friend,w", "id,parent,weight", "x,y,w", "a,b,c"])
@pytest.mark.parametrize("options", [{}, {"at_most": 2}, {"two_mode": True, "at_most": 3}])
def test_a_frame_of_edges_is_still_read_in_the_order_of_its_columns(names, options):
    for rows in [[(1, 2, 3), (2, 3, 1), (3, 4, 2)], [("a", "b", 1.5), ("c", "d", 0.5)]]:
        frame = pd.DataFrame(rows, columns=names.split(","))
        old, new = (domination.solve(graph, **options) for graph in (rows, frame))
        assert (new.vertices, new.edges, new.value) == (old.vertices, old.edges, old.value)


@pytest.mark.filterwarnings("ignore::domination.Note")
@pytest.mark.parametrize("names", ["x,y", "x,depth", "u,v,w"])
def test_a_frame_of_points_is_too(names):
    part = pd.DataFrame({name: [0.5, 1.5] for name in names.split(",")})
    answer = domination.solve(pd.concat([part, part + 2]), radius=2, weights=[1, 5, 1, 5])
    assert answer.set == {0, 2}

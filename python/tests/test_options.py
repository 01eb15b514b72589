"""Every problem and option, and what a wrong one says."""

import itertools
import os
import re
import subprocess
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import domination
from domination import _options, bounds, check, minimal_sets, optimal_sets, solve

PATH = nx.path_graph("abcde")

# On a cycle of six vertices.
CASES = {
    "dominating": ({"distance": 3}, 1),
    "k-dominating": ({"k": 2}, 3),
    "total": ({"fraction": Fraction(1, 2)}, 4),
    "connected": ({}, 4),
    "connected-within": ({"distance": 2}, 2),
    "connected-total": ({"k": 2}, 6),
    "club": ({"s": 3}, 4),
    "clique": ({}, None),
    "latency": ({"s": 5}, 4),
    "robust-club": ({"s": 4, "r": 2}, 6),
    "k-connected": ({"k": 1, "d": 2}, 5),
    "relay": ({"gateways": [0], "s": 2}, 4),
    "selective": ({"requirements": [0, 0, 0, 1, -1, 1]}, 2),
    "generalized-selective": ({"requirements": {0: -2}}, 3),
    "mixed-selective": ({"requirements": {0: "+1"}}, 3),
    "generalized": ({"fraction": 0.5}, 2),
    "max-coverage": ({"k": 1, "values": {0: 2.5}}, 4.5),
    "center": ({"k": 1}, 3),
    "independent": ({}, 2),
    "k-tuple": ({"k": 2}, 4),
    "hitting-set": ({"clients": [0, 2, 4]}, 2),
    "power": ({}, 1),
    "restrained": ({}, 2),
    "outer-connected": ({}, 4),
    "roman": ({}, 4),
    "double-roman": ({}, 6),
    "rainbow": ({"k": 2}, 4),
    "edge": ({}, 2),
}


@pytest.mark.parametrize("problem", CASES)
def test_each_problem_is_solved_checked_and_started_from(problem):
    (options, value), cycle = CASES[problem], nx.cycle_graph(6)
    answer = solve(cycle, problem, **options)
    assert problem in domination.PROBLEMS and answer.value == value
    if value is not None:
        assert check(cycle, answer, problem, **options).value == value
        assert solve(cycle, problem, start=answer, method="greedy", **options).value == value


@pytest.mark.skipif("DOMINATION" not in os.environ, reason="DOMINATION names no binary")
@pytest.mark.parametrize(
    ("command", "stub"),
    [("solve", _options.Solve), ("check", _options.Check), ("bounds", _options.Timed)],
)
def test_the_stubs_have_every_flag(command, stub):
    text = subprocess.check_output([os.environ["DOMINATION"], command, "-h"], text=True)
    flags = {flag.replace("-", "_") for flag in re.findall(r"^ +--?([a-z-]+)", text, re.MULTILINE)}
    assert flags - {"problem", "set", "json", "h"} == set(stub.__annotations__)


def test_weighted_sets_agree_with_brute_force():
    for seed in range(40):
        graph = nx.relabel_nodes(nx.gnp_random_graph(7, 0.3, seed), lambda v: (-v, "x"))
        weights = dict(zip(graph, np.random.default_rng(seed).integers(0, 9, 7), strict=True))
        nx.set_node_attributes(graph, weights, "weight")
        sets = (s for size in range(8) for s in itertools.combinations(graph, size))
        best = min(sum(weights[v] for v in s) for s in sets if nx.is_dominating_set(graph, s))
        ways = [
            {"weights": "weight"},
            {"weights": weights},
            {"weights": weights.get},
            {"stored_weights": True},
        ]
        assert [solve(graph, **way).value for way in ways] == [best] * 4


def test_levels_colours_and_edges():
    star = nx.star_graph(["hub", 1, 2, 3])
    assert solve(star, "roman").levels == {"hub": 2}
    assert solve(star, "rainbow", k=2).colours == {"hub": {1, 2}}
    assert check(star, {"hub": 2, 1: 0}, "roman") and not check(star, {"hub": [1]}, "rainbow", k=2)
    path = nx.path_graph("abcd")
    assert solve(path, "edge").set == {("b", "c")}
    assert solve(path, "edge", weights={("c", "b"): 3}).set == {("a", "b"), ("c", "d")}
    path.edges["b", "c"]["toll"] = 1.5
    assert solve(path, "edge", weights="toll").value == 1.5


def test_more_about_an_answer():
    answer = solve(PATH, all=True, roles=True, statistics=True)
    assert sorted(map(sorted, answer.sets)) == [["a", "d"], ["b", "d"], ["b", "e"]]
    assert answer.sets_complete and answer.roles["never"] == {"c"}
    assert all(engine["seconds"] >= 0 for engine in answer.engines)
    assert answer.closed_by in [engine["name"] for engine in answer.engines]
    assert len(solve(PATH, minimal=True).sets) == 4


def test_enumerations_are_lazy():
    sets = optimal_sets(PATH)
    assert not sets.complete and len(list(sets)) == 3 and sets.complete and list(sets) == []
    assert list(optimal_sets(nx.star_graph(3), "roman")) == [{0: 2}]
    assert {"a", "c", "e"} in list(minimal_sets(PATH))
    cycle = nx.cycle_graph(300)
    assert nx.is_dominating_set(cycle, next(minimal_sets(cycle)))
    limited = minimal_sets(cycle, iterations=1000)
    assert list(limited) and not limited.complete


def test_reasons_name_the_callers_vertices():
    assert "(9, 9)" in solve(nx.Graph({0: [1], (9, 9): []}), "total").reason
    verdict = check(PATH, ["b"])
    assert not verdict and "'d'" in verdict.violation
    assert bounds(nx.empty_graph("x"), "total").reason


def test_bounds_enclose_the_optimum():
    found = bounds(nx.cycle_graph(10), "k-dominating", k=2, time_limit=60)
    assert found.lower == 5 <= found.upper and found.named["theorem_22"] == 4


@pytest.mark.parametrize(
    ("problem", "options", "kind", "message"),
    [
        ("conected", {}, ValueError, "invalid value 'conected' for 'problem'"),
        ("club", {}, ValueError, "problem=club needs s"),
        ("connected", {"k": 2}, ValueError, "does not take k"),
        ("k_dominating", {"k": 0}, ValueError, "at least 1"),
        ("k-dominating", {"k": 1.5}, ValueError, "'1.5' for 'k'"),
        (3, {}, TypeError, "problem must be a name"),
        ("dominating", {"timelimit": 1}, TypeError, "unexpected keyword 'timelimit'"),
        ("dominating", {"time_limit": -1}, ValueError, "'time_limit'.*not negative"),
        ("dominating", {"directed": "yes"}, TypeError, "True or False"),
        ("dominating", {"all": True, "minimal": True}, ValueError, "cannot be used with"),
        ("dominating", {"weights": {"a": -1}}, ValueError, "at 'a', expected a weight"),
        ("dominating", {"weights": {"a": np.nan}}, ValueError, "at 'a', expected a weight"),
        ("dominating", {"weights": "cost"}, ValueError, "no attribute 'cost'"),
        ("dominating", {"weights": [1, 2]}, ValueError, "2 entries, for 5"),
        ("dominating", {"require": ["z"]}, ValueError, "vertex 'z' is not in the graph"),
        ("dominating", {"require": "ab"}, TypeError, "must be a collection"),
        ("dominating", {"start": ["a"]}, ValueError, "starting set is not feasible"),
        ("roman", {"start": ["b", "d"]}, ValueError, "a whole level"),
        ("dominating", {"at_most": 1}, ValueError, "edge 'a'-'b', there is no number"),
        ("dominating", {"radius": 1}, ValueError, "for points.*at_most=X"),
        ("dominating", {"delimiter": ","}, ValueError, "comes from a file"),
        ("dominating", {"svg": True}, TypeError, "path of a file"),
        ("dominating", {"progress": 1}, TypeError, "must be a function"),
    ],
)
def test_a_wrong_option_is_named(problem, options, kind, message):
    with pytest.raises(kind, match=message):
        solve(PATH, problem, **options)


@pytest.mark.parametrize("graph", [None, 7, {0: [1]}, ["ab"], [(1, 2, 3, 4)], np.ones((3, 3))])
def test_what_is_no_graph_is_refused(graph):
    with pytest.raises(TypeError):
        solve(graph)


def test_a_bad_file_is_named(tmp_path):
    path = tmp_path / "graph.gr"
    with pytest.raises(FileNotFoundError):
        solve(path)
    path.write_text("p ds 2 1\n1 3\n")
    with pytest.raises(ValueError, match="line 2"):
        solve(path)


def test_a_float_counts_as_the_ratio_that_it_was_rounded_from():
    clique = nx.complete_graph(7)
    for fraction, value in [(5 / 6, 5), (1 - 1 / 3, 4), (np.float32(1 / 3), 2), (0.8334, 6)]:
        assert solve(clique, "generalized", fraction=fraction).value == value

"""Each kind of graph goes in, and its own labels come out."""

import igraph
import networkx as nx
import numpy as np
import pytest
import rustworkx
import scipy.sparse

from domination import Note, check, solve, solve_each


def test_a_grid_is_answered_in_its_own_labels():
    grid = nx.grid_2d_graph(7, 7)
    answer = solve(grid, "connected", time_limit=60)
    assert (answer.status, answer.value, answer.bound, answer.gap) == ("optimal", 20, 20, 0)
    assert nx.is_dominating_set(grid, answer.set) and nx.is_connected(grid.subgraph(answer.set))


def test_labels_that_print_alike_stay_apart():
    graph = nx.Graph([(1, "1"), ("1", 1.5)])
    graph.add_node(frozenset())
    assert solve(graph).set == {"1", frozenset()}


def test_the_empty_graph_has_the_empty_set():
    assert [solve(graph).set for graph in (nx.Graph(), [], igraph.Graph())] == [set()] * 3


def test_a_multigraph_counts_an_edge_once():
    graph = nx.MultiGraph([(0, 1, {"km": 9}), (0, 1, {"km": 1}), (1, 2, {"km": 1})])
    assert solve(graph, "k-dominating", k=2).set == {0, 2}
    assert solve(graph, reach=1, edge_values="km").set == {1}


def test_igraph_has_names_or_indices():
    graph = igraph.Graph([(0, 1), (1, 2)])
    assert solve(graph).set == {1}
    graph.vs["name"], graph.vs["cost"], graph.es["km"] = list("abc"), [1, 5, 1], [1, 9]
    assert solve(graph, weights="cost").set == {"a", "c"}
    assert solve(graph, reach=2, edge_values="km", forbid=["a"]).set == {"b", "c"}
    graph.vs["name"] = list("aba")
    with pytest.raises(ValueError, match="share a name"):
        solve(graph)


def test_rustworkx_keeps_its_indices_past_a_hole():
    graph = rustworkx.generators.path_graph(4)
    graph.remove_node(0)
    assert solve(graph).set == {2}
    graph[1], graph[2], graph[3] = {"cost": 1}, {"cost": 5}, {"cost": 1}
    assert solve(graph, weights="cost").set == {1, 3}
    assert solve(rustworkx.generators.directed_path_graph(2), directed=True).set == {0}


@pytest.mark.parametrize("kind", ["csr_array", "coo_array", "csc_matrix", "lil_array", "dok_array"])
def test_every_sparse_format_is_read(kind):
    matrix = getattr(scipy.sparse, kind)(nx.to_numpy_array(nx.star_graph(3)))
    assert solve(matrix).set == {0}
    assert solve(matrix, weights=np.array([9, 1, 1, 1]), require=np.array([1])).set == {1, 2, 3}


def test_a_stored_zero_is_no_edge():
    matrix = scipy.sparse.coo_array(([1, 0], ([0, 1], [1, 2])), shape=(3, 3))
    assert [solve(matrix, keep_zeros=keeps).value for keeps in (False, True)] == [2, 1]


def test_the_rows_of_a_matrix_may_be_sites():
    matrix = scipy.sparse.csr_array([[1, 1, 0], [0, 0, 1]])
    assert solve(matrix, two_mode=True, assign=True).served_by == {0: [0], 1: [0], 2: [1]}
    assert solve(matrix, "max-coverage", k=1, two_mode=True, values=[1, 1, 5]).set == {1}
    with pytest.raises(ValueError, match="2 rows and 3 columns; two_mode=True"):
        solve(matrix)


def test_edges_come_in_any_collection():
    edges = [(5, 7), (7, 9), (7, 3)]
    assert [solve(form(edges)).set for form in (list, set, iter, np.array)] == [{7}] * 4
    with pytest.warns(Note, match="dropped 1 of 2 edges"):
        assert solve([("a", "b", 1), ("b", "c", 9)], at_most=5, forbid=["a"]).set == {"b", "c"}


def test_arcs_are_edges_unless_asked():
    graph = nx.DiGraph([("ann", "cy"), ("bob", "cy")])
    assert solve(graph, directed=True).set == {"ann", "bob"}
    with pytest.warns(Note, match="directed=True"):
        answer = solve(graph)
    assert answer.set == {"cy"} and len(answer.notes) == 1


def test_sites_and_clients():
    pairs = [("a", "a"), ("a", "b"), ("b", "b")]
    assert solve(pairs, two_mode=True, assign=True).served_by == {"a": ["a"], "b": ["a"]}
    graph = nx.Graph([("ann", "roof"), ("roof", "bob"), ("bob", "mast")])
    assert solve(graph, clients=["ann", "bob"]).set == {"roof"}
    with pytest.raises(ValueError, match="'bob' and 'mast', which are both clients"):
        solve(graph, clients=["ann", "bob", "mast"])
    with pytest.raises(ValueError, match="cannot tell sites from clients"):
        solve(graph, two_mode=True)


def test_points_are_joined_within_a_radius():
    assert solve(np.array([[0, 0], [3, 4], [6, 8]]), radius=5).set == {1}
    sites, homes = {"west": (0, 0), "east": (9, 0)}, {"ann": (1, 0), "east": (8, 0)}
    answer = solve(sites, clients=homes, radius=2, assign=True)
    assert answer.served_by == {"ann": ["west"], "east": ["east"]}
    towns = [(0, 0), (1, 0)]
    assert [solve(towns, radius=km, surface="sphere").value for km in (110, 112)] == [2, 1]
    with pytest.raises(ValueError, match="at the point 'b', a coordinate is not finite"):
        solve({"a": (0, 0), "b": (0, float("nan"))}, radius=1)


def test_a_file_is_read_with_the_options_of_the_command_line(tmp_path):
    path, weights = tmp_path / "links.csv", tmp_path / "weights.txt"
    path.write_text("x;from;to\n0;a;b\n0;b;c\n")
    weights.write_text("b 5\n")
    options = {"columns": ["_", "source", "target"], "delimiter": ";", "header": True}
    assert solve(str(path), **options).set == {"b"}
    assert solve(path, weights={"b": 5}, **options).set == {"a", "c"}
    assert solve(path, weights=str(weights), **options).set == {"a", "c"}
    assert solve(nx.path_graph("abc"), weights=weights).set == {"a", "c"}


def test_files_are_written_in_the_callers_labels(tmp_path):
    files = {name: tmp_path / name for name in ("solution", "dot", "svg")}
    graph = nx.path_graph(["ann", "bob", "cy"])
    solve(graph, **files)
    assert files["solution"].read_text() == "1\nbob\n"
    assert '"ann" -- "bob"' in files["dot"].read_text() and ">bob<" in files["svg"].read_text()
    assert check(graph, files["solution"]).value == 1


def test_views_of_networkx_are_vertices_edges_and_values():
    path = nx.MultiGraph(nx.path_graph(3))
    nx.set_node_attributes(path, {0: 1, 1: 5, 2: 1}, "cost")
    nx.set_edge_attributes(path, 2, "weight")
    assert check(path, path.subgraph([1]).nodes) and check(path, path.edges, "edge")
    assert solve(path, weights=path.nodes(data="cost"), start=path.nodes).set == {0, 2}
    assert solve(path.edges, reach=2).set == {1}
    with pytest.raises(ValueError, match="there is no number"):
        solve(path.edges([0], keys=True), at_most=1)


@pytest.mark.filterwarnings("ignore:dropped 1 loop")
def test_the_lightest_of_parallel_edges_counts_and_a_loop_does_not():
    for first, second in ((1, 5), (5, 1)):
        graph = nx.MultiGraph()
        graph.add_weighted_edges_from([(0, 1, first), (0, 1, second), (1, 2, 3), (2, 2, 0)])
        for weights in ("weight", nx.get_edge_attributes(graph, "weight")):
            assert solve(graph, "edge", weights=weights).value == 1


def test_a_boolean_mask_marks_vertices():
    path, ends = nx.path_graph("abc"), np.array([True, False, True])
    assert solve(path, require=ends).set == solve(path, forbid=list(~ends)).set == {"a", "c"}
    assert check(path, ends).value == 2 and solve(path, clients=ends).set == {"b"}
    with pytest.raises(TypeError, match="boolean mask"):
        solve([(0, 1), (1, 2)], require=ends)


def test_each_graph_of_a_file_is_named(tmp_path):
    graphs = [nx.petersen_graph(), nx.star_graph(4)]
    lines = [nx.to_graph6_bytes(graph, header=False).decode().strip() for graph in graphs]
    assert solve(lines[0]).value == solve(nx.to_graph6_bytes(graphs[0])).value == 3
    (tmp_path / "two.g6").write_text("\n".join(lines))
    for source in (tmp_path / "two.g6", "\n".join(lines)):
        found = [(answer.graph, answer.value) for answer in solve_each(source)]
        assert found == [(lines[0], 3), (lines[1], 1)]
    answers = solve_each(b"graph { a -- b -- c } graph { b }", require=["b"])
    assert [(answer.graph, answer.set) for answer in answers] == [(1, {"b"}), (2, {"b"})]


def test_a_line_break_and_its_escape_are_two_labels(tmp_path):
    graph = nx.Graph([("a\nb", "x"), ("a\\nb", "y")])
    answer = solve(graph, forbid=["x", "y"], solution=tmp_path / "set")
    assert answer.set == {"a\nb", "a\\nb"} and check(graph, tmp_path / "set").value == 2

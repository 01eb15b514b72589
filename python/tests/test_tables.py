"""A data frame means what its file means."""

import itertools
import random

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
import shapely

from domination import Note, check, optimal_sets, solve

pytestmark = pytest.mark.filterwarnings("ignore::domination.Note")


def least(serves, costs=None):
    """The least cost of rows of a boolean matrix that cover all of its columns."""
    serves = np.asarray(serves, bool)
    costs = np.ones(len(serves)) if costs is None else np.asarray(costs)
    picks = map(np.array, itertools.product([False, True], repeat=len(serves)))
    return min((costs[pick].sum() for pick in picks if serves[pick].any(0).all()), default=None)


def apart(one, other):
    return np.linalg.norm(np.asarray(one)[:, None] - np.asarray(other), axis=2)


def random_table(rng):
    """Columns, the keywords that read them, and the best value."""
    sites, clients = rng.randint(4, 7), rng.randint(4, 7)
    name = rng.choice([lambda v: 3 * v + 10, lambda v: f"place {v}", lambda v: -v - 1])
    rents = [rng.randint(1, 9) for _ in range(sites)]
    kind = rng.choice(["edges", "pairs", "points"])
    if kind == "points":
        places = [(rng.randint(0, 40) / 8, rng.randint(0, 40) / 8) for _ in rents]
        x, y = rng.choice([("x", "y"), ("Easting", "Northing"), ("x_pos", "y_pos")])
        columns = dict(zip((x, y), map(list, zip(*places, strict=True)), strict=True))
        columns |= {"id": list(map(name, range(sites))), "rent": rents}
        return columns, {"radius": 2, "weights": "rent"}, least(apart(places, places) <= 2, rents)
    if kind == "edges":
        graph = nx.gnp_random_graph(sites, 0.4, rng.randrange(999))
        nx.add_path(graph, range(sites))
        nx.set_edge_attributes(graph, {edge: rng.randint(0, 9) for edge in graph.edges}, "km")
        ends = rng.choice([("from", "to"), ("source", "target"), ("bus0", "bus1")])
        rows = [(name(u), name(v), km) for u, v, km in graph.edges(data="km")]
        near = nx.to_numpy_array(graph, weight="km", nonedge=99) <= 4
        options = {"edge_values": "km", "at_most": 4}
        return (
            dict(pd.DataFrame(rows, columns=[*ends, "km"])),
            options,
            least(near | np.eye(sites, dtype=bool)),
        )
    km = np.array([[rng.choice([0, 1, 3.5, 7, np.nan]) for _ in range(clients)] for _ in rents])
    ends = rng.choice([("facility", "client"), ("depot_id", "demand_id"), ("station", "customer")])
    rows = [(name(s), name(c), km[s, c], rents[s]) for s, c in np.ndindex(km.shape)]
    options = {"two_mode": True, "edge_values": "km", "at_most": 4, "weights": "rent"}
    return dict(pd.DataFrame(rows, columns=[*ends, "km", "rent"])), options, least(km <= 4, rents)


@pytest.mark.parametrize("seed", range(150))
def test_a_frame_and_its_file_give_one_network(seed, tmp_path):
    rng = random.Random(seed)
    columns, options, best = random_table(rng)
    frame = pd.DataFrame(columns)
    extras = {"lanes": [1, 2, 3], "remark": ["old, narrow", "new", None], "slope": [0.5, 1.25]}
    for extra in rng.sample(sorted(extras), rng.randint(0, 3)):
        frame[extra] = rng.choices(extras[extra], k=len(frame))
    frame = frame[rng.sample(list(frame), frame.shape[1])].sample(frac=1, random_state=seed)

    def outcome(table):
        answer = solve(table, dot=tmp_path / "graph.dot", threads=1, **options)
        notes = [note.removeprefix(f"{table}: ") for note in answer.notes]
        return answer.value, (tmp_path / "graph.dot").read_text(), notes

    expected = outcome(frame)
    assert expected[0] == best
    for has_index in (False, True):
        frame.to_csv(tmp_path / "table.csv", index=has_index)
        assert outcome(tmp_path / "table.csv") == expected
    assert outcome(pl.from_pandas(frame)) == outcome(pa.Table.from_pandas(frame)) == expected


@pytest.mark.parametrize(
    "labels",
    [["7", "8", "9"], [-1, 0, 1], [(0, 1), (0, 2), (1, 2)], [" a", "b ", "c"], [1, "b", 2.5]]
    + [list(pd.date_range("2020-01-01", periods=3))],
)
def test_labels_come_back_as_they_went_in(labels):
    links = pd.DataFrame({"from": labels[:2], "to": labels[1:]})
    answer = solve(links, assign=True)
    assert answer.served_by == {label: [labels[1]] for label in labels}
    assert list(optimal_sets(links)) == [{labels[1]}] and check(links, answer)
    assert solve(links, forbid=[labels[1]]).set == {labels[0], labels[2]}


def test_any_key_labels_a_point():
    for labels in ([frozenset({n}) for n in range(3)], [(0, n) for n in range(3)], ["1", "2", "3"]):
        points = {label: (x, 0) for x, label in enumerate(labels)}
        assert solve(points, radius=1).set == {labels[1]}
        assert solve(points, radius=1, weights=[1, 5, 1]).set == {labels[0], labels[2]}


def test_a_site_and_a_client_keep_their_own_types():
    pairs = pd.DataFrame({"customer": [1, 2], "depot": ["1", "1"]})
    answer = solve(pairs, two_mode=True, assign=True)
    assert answer.served_by == {1: ["1"], 2: ["1"]} and "sites are in `depot`" in answer.notes[0]
    assert "two_mode=True" in solve(pairs).notes[0]


def test_three_columns_without_known_names_are_ends_and_a_weight():
    for names in (["a", "b", "c"], None):
        roads = pd.DataFrame(
            [("p", "q", 1), ("q", "r", 2), ("r", "s", 9), ("s", "t", 9)], columns=names
        )
        assert solve(roads, at_most=2).set == {"q", "s", "t"}
        assert solve(roads, "edge", weights="weight").value == 10


def test_weights_follow_the_index():
    masts = pd.DataFrame({"x": [2, 0, 1], "y": 0, "rent": [1, 1, 5]}).sort_values("x")
    ways = [
        "rent",
        masts.rent,
        masts.rent.sort_index(),
        list(masts.rent),
        masts.rent.get,
        masts[["rent"]],
    ]
    assert [solve(masts, radius=1, weights=way).set for way in ways] == [{0, 1}] * 6
    assert solve(masts, radius=1, forbid=masts.rent > 2).set == {0, 1}
    named = masts.assign(id=[2, 0, 1])
    for way in (named.rent, named.set_index("id").rent, {0: 5}):
        assert solve(named, radius=1, weights=way).set == {1, 2}
    with pytest.raises(ValueError, match="may be that of the frame"):
        solve(named, radius=1, weights=named.rent.sort_index())
    assert solve(named.set_axis(list("abc")), radius=1).set == {"b"}
    with pytest.raises(ValueError, match="no such column.*`rent`"):
        solve(masts, radius=1, weights="rnet")


def test_a_column_of_a_long_table_weighs_its_sites():
    pairs = pd.DataFrame({"site": [0, 0, 1, 2], "client": [0, 1, 0, 1], "rent": [9, 9, 1, 1]})
    assert solve(pairs, two_mode=True, weights=pairs.rent).set == {1, 2}


def test_repeated_and_missing_labels_are_named():
    with pytest.raises(ValueError, match="`a` is used twice"):
        solve(pd.concat([pd.DataFrame({"x": [0], "y": 0}, index=["a"])] * 2), radius=1)
    with pytest.raises(ValueError, match="at the row 1, an edge needs two ends"):
        solve(pd.DataFrame({"source": ["a", "b"], "target": ["b", None]}))
    with pytest.raises(ValueError, match="one is missing"):
        solve([("a", "b"), ("b", float("nan"))])
    with pytest.raises(ValueError, match="at 1, this vertex already has another value"):
        solve(nx.path_graph(3), weights=pd.Series([1, 9, 5], index=[1, 0, 1]))


def test_latitudes_and_longitudes_are_on_the_sphere():
    towns = pd.DataFrame({"cost": 1, "long": [10.0, 10.1, 10.2], "lat": 60.0})
    assert [solve(towns, radius=km).value for km in (5.5, 5.6)] == [3, 1]


def test_geometries_are_in_the_unit_of_their_system():
    line = gpd.points_from_xy([500_000, 500_400, 500_800], [5_200_000] * 3, crs=32633)
    wells = gpd.GeoDataFrame({"name": list("abc"), "x": 0, "y": 0}, geometry=line)
    answer = solve(wells, radius=450)
    assert answer.set == {"b"} and any("metre" in note for note in answer.notes)
    assert [solve(wells.to_crs(4326), radius=km).value for km in (0.39, 0.45)] == [3, 1]
    for points in (wells.geometry, line, list(line), dict(enumerate(line))):
        assert solve(points, radius=450).set == {1}
    with pytest.raises(ValueError, match="different coordinate reference systems"):
        solve(wells, clients=wells.to_crs(32632), radius=450)
    with pytest.raises(ValueError, match="radius=R"):
        solve(wells[["name", "geometry"]])
    with pytest.raises(ValueError, match="at the point 1, expected a point or a polygon"):
        solve([line[0], shapely.LineString(line)], radius=1)


def test_a_polygon_stands_for_its_centroid(tmp_path):
    yard = shapely.box(0, 0, 8, 8) - shapely.box(1, 1, 4, 7)
    shapes = [yard, shapely.MultiPolygon([shapely.box(20, 0, 22, 2), shapely.box(30, 0, 34, 4)])]
    tracts = gpd.GeoDataFrame({"people": [5, 70]}, geometry=shapes, crs=3857)
    masts = gpd.GeoDataFrame(geometry=tracts.centroid.set_axis(["west", "east"]))
    (tmp_path / "tracts.geojson").write_text(tracts.to_json())
    tracts.to_csv(tmp_path / "tracts.csv")
    for clients in (tracts, tmp_path / "tracts.geojson", tmp_path / "tracts.csv"):
        options = {"clients": clients, "radius": 1e-6, "values": "people", "surface": "plane"}
        answer = solve(masts, "max-coverage", k=1, **options)
        assert (answer.set, answer.value) == ({"east"}, 70)
        assert any("centroid" in note for note in answer.notes)


@pytest.mark.parametrize("seed", range(30))
def test_a_cost_matrix_keeps_its_zeros_and_gaps(seed):
    rng = np.random.default_rng(seed)
    minutes = rng.choice([0, 3, 9, 9, 9, np.nan], (rng.integers(2, 7), rng.integers(4, 7)))
    minutes[0, 0] = np.nan
    rents = rng.integers(1, 9, len(minutes))
    frame = pd.DataFrame(minutes).rename(index="S{}".format, columns="C{}".format)
    turned = frame.T.rename_axis("customer")
    for matrix in (minutes, minutes.tolist(), frame, turned, frame.stack()):
        weights = (
            dict(zip(frame.index, rents, strict=True)) if matrix.__class__ is pd.Series else rents
        )
        assert solve(matrix, two_mode=True, at_most=5, weights=weights).value == least(
            minutes <= 5, rents
        )
    assert solve(minutes <= 5, two_mode=True).value == least(minutes <= 5)


def test_a_square_is_a_graph():
    graph = nx.relabel_nodes(nx.star_graph(4), lambda v: 50 - v)
    assert solve(nx.to_pandas_adjacency(graph)).set == {50}
    assert solve(nx.to_numpy_array(graph)).set == {0}
    assert solve(pd.DataFrame(nx.to_numpy_array(graph), index=list(graph))).set == {50}
    assert solve([[], [1], [9, 9], [9, 9, 2]], at_most=2, format="matrix").value == 2
    distances = apart(*[[[0, 0], [0, 0], [1, 0], [5, 0]]] * 2)
    assert solve(distances, at_most=0.5).value == solve(distances, radius=0.5).value == 3
    with pytest.raises(ValueError, match="a number for every pair"):
        solve(distances)


def test_an_array_with_two_readings_names_both():
    array = np.array([[3, 20, 20], [4, 5, 20], [20, 20, 2], [20, 6, 20]])
    with pytest.raises(TypeError, match="format=edge-list.*format=matrix"):
        solve(array, two_mode=True, at_most=8)
    assert solve(array <= 8, two_mode=True).set == {1, 2}
    assert solve(array, two_mode=True, at_most=8, format="matrix").set == {1, 2}
    assert solve(array, two_mode=True, at_most=20, format="edge-list").set == {4, 20}


def test_a_sparse_matrix_adds_up_repeats_and_skips_gaps():
    twice = scipy.sparse.csr_array(([3.0, 3.0], [1, 1], [0, 2, 2]), shape=(2, 2))
    assert solve(twice, at_most=4).edges == 0 and twice.nnz == 2
    gaps = scipy.sparse.csr_array([[1, np.nan], [np.nan, 1]])
    assert solve(gaps, two_mode=True, at_most=4).value == solve(gaps, two_mode=True).value == 2


def test_set_systems():
    kits = {"red": {1, 2, 3}, "green": {3, 4}, "blue": {4, 5, 6}, "none": set()}
    assert solve(kits, two_mode=True).set == {"red", "blue"}
    assert solve(list(kits.values()), two_mode=True, weights=[1, 1, 2, 1]).value == 3
    assert solve(kits, "hitting-set").status == "infeasible"
    for sets in ([[1, 2], [2, 3, 4]], {frozenset({1, 2}), frozenset({2, 3})}, [(1, 2), (2, 3)]):
        assert solve(sets, "hitting-set").set == {2}
    assert solve([{(0, 1), "it's"}, {"it's", "a, b"}], "hitting-set").set == {"it's"}
    frame = pd.DataFrame({"cost": [1, 1, 5], "kit": list("abc"), "tools": [[1, 2], [3], [1, 2, 3]]})
    for table in (frame, pl.from_pandas(frame), pa.Table.from_pandas(frame)):
        assert solve(table, two_mode=True, weights="cost").set == {"a", "b"}
    with pytest.raises(ValueError, match="or a site with a client"):
        solve(pd.DataFrame({"set": [1, 1, 2], "element": [7, 8, 9], "cost": 5}), "hitting-set")
    with pytest.raises(TypeError, match="format=sets.*two_mode=True"):
        solve(kits)


def test_clients_on_a_road_network():
    roads = pd.DataFrame({"u": range(8), "v": range(1, 9), "length": 100})
    graph = nx.from_pandas_edgelist(roads, "u", "v", "length", nx.MultiDiGraph)
    options = {"clients": [0, 4, 8], "reach": 200, "edge_values": "length"}
    assert solve(roads, **options).value == solve(graph, **options).value == 2
    options |= {"clients": [4, 8], "directed": True, "forbid": [3, 7]}
    assert solve(graph, **options).set == solve(roads, **options).set == {2, 6}


def test_notes_are_warnings():
    with pytest.warns(Note, match="and not `lanes`"):
        solve(pd.DataFrame({"from": [1], "to": [2], "lanes": [2]}))

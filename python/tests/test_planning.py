"""The planner's keywords, with data in memory."""

import json
import pickle

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse as sp

from domination import Note, check, solve

SITES = pd.DataFrame({"x": [0, 10, 20, 30], "y": 0, "rent": [1, 2, 3, 4]}, index=list("abcd"))
# The clients are numbered, and the sites are not.
HOMES = pd.DataFrame({"x": [0, 20, 30, 25], "y": [1, 1, 1, 0], "people": [1, 2, 3, 4]})
TOWN = {"clients": HOMES, "radius": 5}
RELAY = {**TOWN, "gateways": ["a"], "link_radius": 10}

pytestmark = pytest.mark.filterwarnings("ignore:.*read `x`, `y`, and not:domination.Note")


def test_a_share_a_budget_and_capacities_take_columns_and_mappings():
    share = solve(SITES, "relay", **RELAY, weights="rent", values="people", serve=0.7)
    assert (share.set, share.cost, share.worth, share.total_worth) == (set("abc"), 6, 7, 10)
    assert solve(SITES, **TOWN, serve=2 / 3).value == 2
    assert solve(SITES, "relay", **RELAY, weights="rent", budget=5).bound == 1
    limited = solve(SITES, **TOWN, loads=HOMES.people, capacities={"d": 3}, assign=True)
    assert limited.carried == {0: {"a": 1}, 1: {"c": 2}, 2: {"d": 3}, 3: {"c": 4}}
    assert solve(SITES, "relay", **RELAY, s=2, skip_unreachable=True).unreachable == {2}
    assert "skip_unreachable" in solve(SITES, "relay", **RELAY, s=2).reason


@pytest.mark.parametrize(
    "links",
    [
        [("a", "d"), ("d", "c")],
        nx.path_graph("adc"),
        pd.DataFrame({"source": ["a", "d"], "target": ["d", "c"]}),
        sp.coo_array((np.ones(2), ([0, 3], [3, 2])), shape=(4, 4)),
    ],
)
def test_links_are_a_graph_of_any_kind(links):
    assert solve(SITES, "relay", **TOWN, gateways=["a"], links=links).set == set("acd")


def test_failures_and_the_table_use_the_labels_of_the_caller():
    grid = nx.grid_2d_graph(1, 4)
    answer = solve(grid, "relay", gateways=[(0, 0)], failures=True)
    expected = {(0, 1): {"members": 1, "worth": 2}, (0, 2): {"members": 0, "worth": 1}}
    assert answer.failures == expected
    assert check(grid, answer, "relay", gateways=[(0, 0)], failures=True).failures == expected
    frame = answer.to_frame()
    assert list(frame.id) == list(grid) and list(frame.next_hop) == [None, (0, 0), (0, 1), (0, 2)]
    with pytest.raises(ValueError, match="pickled"):
        pickle.loads(pickle.dumps(answer)).to_frame()
    with pytest.raises(ValueError, match="no table"):
        solve(grid, "roman").to_frame()


def test_the_frame_the_csv_and_the_geojson_agree(tmp_path):
    sites, homes = (
        gpd.GeoSeries(gpd.points_from_xy(side.x + 500_000, side.y), side.index, crs=32632)
        for side in (SITES, HOMES)
    )
    files = {"csv": tmp_path / "plan.csv", "geojson": tmp_path / "plan.geojson"}
    with pytest.warns(Note, match="projected"):
        frame = solve(sites, "relay", **{**RELAY, "clients": homes}, **files).to_frame()
    assert list(frame.id) == [*"abcd", 0, 1, 2, 3]
    table, layer = pd.read_csv(files["csv"]), gpd.read_file(files["geojson"])
    assert list(table.columns) == list(frame.columns) and layer.crs == sites.crs
    for column in ("role", "load", "hops", "chosen"):
        assert list(frame[column]) == list(table[column]) == list(layer[column][:8])
    assert list(layer[layer.kind == "link"].length) == [10, 10, 10]
    assert json.loads(files["geojson"].read_text())["features"][4]["properties"]["id"] == "0"


def test_a_map_does_not_take_a_plane_for_degrees(tmp_path):
    solve({"a": (0, 0), "b": (3000, 4000)}, radius=5000, geojson=tmp_path / "plan.geojson")
    layer = gpd.read_file(tmp_path / "plan.geojson")
    assert layer.crs.is_engineering and layer.length.max() == 5000


def test_a_curve_holds_an_answer_for_each_step():
    answer = solve(SITES, "relay", **RELAY, values="people", curve=range(1, 5))
    assert [(step.budget, step.value) for step in answer.curve] == [(1, 1), (2, 1), (3, 7), (4, 10)]
    assert answer.set == answer.curve[-1].set and pickle.loads(pickle.dumps(answer)) == answer
    assert "proven bound" in answer.svg() and "left out" in answer.curve[0].svg()
    assert [step.k for step in solve(nx.path_graph(7), "max-coverage", curve="1..2").curve] == [
        1,
        2,
    ]


def test_an_old_plan_may_name_vertices_that_are_gone():
    with pytest.warns(Note, match="such as 'mill'"):
        answer = solve(nx.cycle_graph(6), near={2, "mill"})
    assert (answer.set, answer.added, answer.dropped) == ({2, 5}, {5}, {"mill"})
    assert solve(nx.cycle_graph(6), near=answer, max_new=0).set == {2, 5}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"serve": 1.5}, "a share is from 0 to 1"),
        ({"serve": 1, "budget": 2}, "'serve' cannot be used with 'budget'"),
        ({"capacity": 1, "loads": {0: -1}}, "at 0, expected a load"),
        ({"problem": "relay", "gateways": [0]}, "gateways: 0 is a client"),
        ({"problem": "connected", "links": [("a", "z")]}, "is not in the graph"),
    ],
)
def test_bad_keywords_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        solve(SITES, **TOWN, **options)


PLACES = {"west": (0, 0), "middle": (4, 0), "east": (9, 0)}


@pytest.mark.parametrize(
    ("graph", "options", "expected"),
    [
        (PLACES, {}, ({"middle"}, 5)),
        (PLACES, {"clients": [(0, 3), (1, 0)]}, ({"west"}, 3)),
        (list(PLACES.values()), {"format": "coordinates"}, ({1}, 5)),
        (np.array(list(PLACES.values())), {"clients": np.array([[9.0, 2]])}, ({2}, 2)),
        (
            gpd.GeoSeries(gpd.points_from_xy([0, 4, 9], [0, 0, 0]), list(PLACES)),
            {},
            ({"middle"}, 5),
        ),
        (SITES, {"clients": HOMES, "serve": 0.25, "forbid": ["a", "c"]}, ({"d"}, 1)),
        (
            gpd.GeoDataFrame(geometry=gpd.points_from_xy([0, 4], [0, 0])),
            {"clients": gpd.GeoDataFrame(geometry=gpd.points_from_xy([7], [4]))},
            ({1}, 5),
        ),
        (nx.path_graph(5), {}, ({2}, 2)),
        (nx.path_graph(5), {"clients": [2, 4]}, ({3}, 1)),
        ([("a", "b", 1), ("b", "c", 1), ("c", "d", 7)], {}, ({"c"}, 7)),
        (pd.DataFrame([[1, 8, 2, 2], [5, 4, 4, 4]], ["N", "S"]), {"two_mode": True}, ({"S"}, 5)),
    ],
)
def test_a_center_takes_points_lengths_hops_and_matrices(graph, options, expected):
    answer = solve(graph, "center", k=1, **options)
    assert (answer.set, answer.value) == expected
    assert set(answer.to_frame().served_by) - {None} == answer.set


def test_zero_injection_buses_are_labels():
    line = nx.path_graph("abcde")
    assert solve(line, "power", zero_injection=["c", "d"]).value == 1
    assert solve(line, "power", zero_injection=[]).value == 2

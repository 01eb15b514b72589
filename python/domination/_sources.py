"""Which kind of thing a caller has passed as the graph, or as the clients."""

import os
import sys
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from numbers import Real
from typing import Any

from . import _native
from ._graphs import EdgeList, File, IGraph, Matrix, NetworkX, Rustworkx, Source, is_file
from ._tables import Table, as_list, is_a, of_columns, of_rows, table_of

_LIBRARIES = [
    ("networkx", ["Graph"], NetworkX),
    ("igraph", ["Graph"], IGraph),
    ("rustworkx", ["PyGraph", "PyDiGraph"], Rustworkx),
    ("scipy.sparse", ["spmatrix", "sparray"], Matrix),
]


def source_of(graph: Any, problem: str, options: Mapping[str, Any]) -> Source | Table:
    if isinstance(graph, Source):
        return graph
    for module, names, kind in _LIBRARIES:
        if is_a(graph, module, *names):
            source: Source = kind(graph)
            return source
    if isinstance(graph, str) and _native.is_graph6(graph) and not os.path.exists(graph):
        return File(graph.encode())
    if is_file(graph) or isinstance(graph, bytes):
        return File(graph)
    has_points = "radius" in options or (problem, options.get("format")) == (
        "center",
        "coordinates",
    )
    if has_points and not options.get("two_mode") and isinstance(graph, Iterable):
        return points_of(graph)
    if table := table_of(graph):
        return table
    if is_a(graph, "networkx.classes.reportviews", "OutEdgeView"):
        return EdgeList(graph(data=True))
    if is_a(graph, "networkx.classes.reportviews", "OutMultiEdgeDataView") and graph.keys:
        return EdgeList((u, v, *data) for u, v, _, *data in graph)
    if isinstance(graph, Mapping):
        return _mapping(graph)
    if isinstance(graph, Iterable):
        return _collection(as_list(graph), problem, options)
    raise TypeError(
        "expected a NetworkX, igraph or rustworkx graph, a data frame, a matrix, edges, sets, "
        f"points with a radius, graph6 or a path; found {type(graph).__name__}"
    )


def are_points(items: Any) -> bool:
    """Whether the first of `items` is a shape, or two or three numbers."""
    if not _is_collection(items) and not isinstance(items, Mapping) or iter(items) is items:
        return False
    first = next(iter(items.values() if isinstance(items, Mapping) else items), None)
    if first is None or isinstance(first, AbstractSet) or not _is_collection(first):
        return is_a(first, "shapely", "Geometry")
    cells = list(first)
    return len(cells) in (2, 3) and all(isinstance(cell, Real) for cell in cells)


def holds_points(graph: Any, options: Mapping[str, Any]) -> bool:
    """Whether `graph` holds points, without a radius to tell. Bare pairs may as well be edges."""
    if options.get("two_mode") or isinstance(graph, Source):
        return False
    if is_a(graph, "geopandas", "GeoDataFrame", "GeoSeries"):
        return "LineString" not in str(next(iter(graph.geom_type), ""))
    if any(is_a(graph, module, *names) for module, names, _ in _LIBRARIES) or not are_points(graph):
        return False
    is_told = "surface" in options or are_points(options.get("clients"))
    return is_told or isinstance(graph, Mapping) or not _is_collection(next(iter(graph)))


def _is_collection(item: Any) -> bool:
    return isinstance(item, Iterable) and not isinstance(item, str | bytes | Mapping)


def _sets(sets: Iterable[Any], labels: Iterable[Any] | None = None) -> Table:
    return of_rows([[item if isinstance(item, set) else as_list(item)] for item in sets], labels)


def _mapping(graph: Mapping[Any, Any]) -> Table:
    if not all(map(_is_collection, graph.values())):
        raise TypeError(
            "a mapping must lead to sets, or with a radius to points; "
            "networkx.Graph(mapping) or pandas.DataFrame(mapping) reads other kinds"
        )
    if all(isinstance(key, str) for key in graph) and _native.names_ends(list(graph)):
        return of_columns(graph)
    return _sets(graph.values(), graph)


def _collection(rows: list[Any], problem: str, options: Mapping[str, Any]) -> Source | Table:
    if rows and all(isinstance(row, Mapping) for row in rows):
        names = dict.fromkeys(name for row in rows for name in row)
        return of_columns({name: [row.get(name) for row in rows] for name in names})
    if not rows or not _is_collection(rows[0]):
        return EdgeList(rows)
    has_sides = options.get("two_mode") or "clients" in options
    is_sets = options.get("format") == "sets" or (problem == "hitting-set" and not has_sides)
    if is_sets or isinstance(rows[0], AbstractSet):
        if not all(map(_is_collection, rows)):
            raise TypeError("expected a collection of elements for each set")
        return _sets(rows)
    # Tuples are edges. Lists of numbers may as well be the rows of a matrix, or sets.
    if "format" in options or "radius" in options or not isinstance(rows[0], tuple):
        lengths = {len(row) for row in rows if _is_collection(row)}
        if options.get("format") == "matrix" and len(lengths) == len(rows) > 1:
            return of_rows([[*row, *[None] * (len(rows) - len(row))] for row in rows])
        is_open = "format" in options or options.get("two_mode") or not lengths <= {2, 3}
        if is_open and len(lengths) == 1 and all(isinstance(cell, Real) for cell in rows[0]):
            return of_rows([as_list(row) for row in rows])
        if options.get("two_mode") and lengths not in ({2}, {3}):
            return _sets(rows)
    return EdgeList(rows)


def points_of(points: Any) -> Table:
    if is_a(points, "pandas", "Series") and _is_collection(next(iter(points), None)):
        return _places(list(points), points.index)
    if table := table_of(points):
        return table
    if is_a(points, "networkx.classes.reportviews", "NodeDataView"):
        points = dict(points)
    if isinstance(points, Mapping):
        if all(_is_collection(cells) and len(cells) > 3 for cells in points.values()) and points:
            return of_columns(points)
        return _places(list(points.values()), points)
    if is_a(points, "geopandas.array", "GeometryArray"):
        return points_of(sys.modules["geopandas"].GeoSeries(points))
    return _places(as_list(points), None)


def _places(places: list[Any], labels: Iterable[Any] | None) -> Table:
    if places and is_a(places[0], "shapely", "Geometry"):
        return of_rows([[place] for place in places], labels)
    lengths = set(map(len, places))
    if lengths == {2, 3}:
        places = [[*place, 0][:3] for place in places]
    elif len(lengths) > 1 or (labels is not None and not lengths <= {2, 3}):
        raise ValueError("expected two or three coordinates for each point")
    return of_rows(places, labels)

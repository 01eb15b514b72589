"""The graphs of other libraries as plain lists. None of those libraries is imported here."""

import math
import os
import sys
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any


def is_file(item: object) -> bool:
    return isinstance(item, str | os.PathLike)


def _entry(data: Any, name: str) -> Any:
    """The attribute `name` of a node or an edge, or `None`."""
    return data.get(name) if isinstance(data, Mapping) else getattr(data, name, None)


class Source:
    """A graph, and the way from its labels to the keys that the crate knows them by."""

    labels: list[Any] | None = None
    """The label of each number, unless they are the same or the crate has the labels."""
    sizes: Sequence[int] = ()
    """The lengths that a list in the graph's own order may have."""
    has_attributes = False

    def native(self, edge_values: str | None, clients: Any) -> Any:
        """The graph for the crate, with the numbers called `edge_values` if they are wanted."""
        raise NotImplementedError

    @cached_property
    def numbers(self) -> dict[Hashable, int]:
        return {label: number for number, label in enumerate(self.labels or ())}

    def key(self, label: Any) -> int | str:
        if self.labels is None:
            return str(label)
        try:
            return self.numbers[label]
        except KeyError:
            raise ValueError(f"vertex {label!r} is not in the graph") from None

    def node_values(self, name: str) -> list[Any]:
        """The attribute of each vertex, or `None` where it has none."""
        return []

    def edge_rows(self, name: str | None) -> Iterable[Sequence[Any]]:
        """The labels of each edge's ends and, given a `name`, that attribute or `None`."""
        return ()


class File(Source):
    def __init__(self, path: Any) -> None:
        self.path = os.fsdecode(path)

    def native(self, edge_values: str | None, clients: Any) -> Any:
        if clients is not None and not is_file(clients):
            raise TypeError("the sites are in a file, so clients must be a file too")
        return self.path


class Matrix(Source):
    def __init__(self, matrix: Any) -> None:
        if matrix.ndim != 2 or matrix.dtype.kind == "c":
            raise ValueError("a matrix must have two dimensions and real entries")
        self.matrix, self.sizes = matrix, matrix.shape

    def native(self, edge_values: str | None, clients: Any) -> Any:
        if clients is not None:
            raise TypeError("a matrix takes no clients; two_mode=True makes its columns those")
        # The way through CSR adds up the entries that share a place, as SciPy reads them.
        entries = self.matrix.tocsr().tocoo()
        ends = [end.astype("=u4").tobytes() for end in (entries.row, entries.col)]
        return "matrix", (entries.shape, ends, entries.data.astype("=f8").tobytes())


class Points(Source):
    def __init__(self, points: Any) -> None:
        self.labels, self.sizes = [], []
        self.sites = self._cloud(points)

    def _cloud(self, points: Any) -> list[tuple[int, list[float]]]:
        if is_file(points):
            raise TypeError("the sites are in memory, so clients must be points too")
        pairs = points.items() if isinstance(points, Mapping) else enumerate(_rows(points))
        numbers = self.numbers
        cloud = [(numbers.setdefault(label, len(numbers)), list(at)) for label, at in pairs]
        self.labels = list(numbers)
        self.sizes = () if isinstance(points, Mapping) else [*self.sizes, len(cloud)]
        return cloud

    def native(self, edge_values: str | None, clients: Any) -> Any:
        return "points", (self.sites, None if clients is None else self._cloud(clients))


class Edges(Source):
    """A graph that lists its edges."""

    labels: list[Any]
    is_directed: bool | None = None

    def native(self, edge_values: str | None, clients: Any) -> Any:
        if clients is not None and is_file(clients):
            raise TypeError("the graph is in memory, so clients must be some of its vertices")
        values = None
        if edge_values is None:
            ends = self.ends()
        else:
            rows = list(self.edge_rows(edge_values))
            ends = self._ends_of(rows)
            values = array("d", [math.nan if row[2] is None else row[2] for row in rows]).tobytes()
        side = None if clients is None else [self.key(client) for client in clients]
        packed = [array("I", end).tobytes() for end in ends]
        return "edges", (len(self.labels), packed, values, self.is_directed, side)

    def ends(self) -> list[list[int]]:
        """The numbers of the first ends, and those of the second."""
        return self._ends_of(list(self.edge_rows(None)))

    def _ends_of(self, rows: list[Sequence[Any]]) -> list[list[int]]:
        numbers = self.numbers
        return [[numbers[row[end]] for row in rows] for end in (0, 1)]


class EdgeList(Edges):
    has_attributes = True

    def __init__(self, edges: Iterable[Any]) -> None:
        shape = tuple(getattr(edges, "shape", [0]))
        if len(shape) == 2 and shape[0] == shape[1]:
            raise TypeError(
                "a square array may be a matrix or a list of edges; "
                "pass scipy.sparse.csr_array(array) or array.tolist()"
            )
        self.rows: list[Any] = list(_rows(edges))
        for row in self.rows:
            if not isinstance(row, tuple | list) or not 2 <= len(row) <= 3:
                raise TypeError(f"expected an edge (u, v) or (u, v, number), found {row!r}")
        self.labels = list(dict.fromkeys(end for row in self.rows for end in row[:2]))

    def edge_rows(self, name: str | None) -> Iterable[Sequence[Any]]:
        if name is None:
            return self.rows
        return ((u, v, _payload(rest[0], name) if rest else None) for u, v, *rest in self.rows)


class Library(Edges):
    """A graph whose vertices have an order and attributes of their own."""

    has_attributes = True

    def __init__(self, graph: Any, labels: Iterable[Any], is_directed: bool) -> None:
        self.graph, self.labels, self.is_directed = graph, list(labels), is_directed
        self.sizes = [len(self.labels)]
        self.numbers = {label: number for number, label in enumerate(self.labels)}


class NetworkX(Library):
    def __init__(self, graph: Any) -> None:
        super().__init__(graph, graph, graph.is_directed())

    def ends(self) -> list[list[int]]:
        # This lists each edge twice, and is still much quicker than a view of the edges.
        number = self.numbers.__getitem__
        tails: list[int] = []
        heads: list[int] = []
        for node, neighbours in self.graph.adjacency():
            heads += map(number, neighbours)
            tails += [number(node)] * (len(heads) - len(tails))
        return [tails, heads]

    def node_values(self, name: str) -> list[Any]:
        return [value for _, value in self.graph.nodes(data=name)]

    def edge_rows(self, name: str | None) -> Iterable[Sequence[Any]]:
        rows: Iterable[Sequence[Any]] = self.graph.edges(data=name or False)
        return rows


class IGraph(Library):
    def __init__(self, graph: Any) -> None:
        names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
        super().__init__(graph, names, graph.is_directed())
        if len(self.numbers) < len(self.labels):
            raise ValueError("some vertices share a name; delete that attribute to use indices")

    def node_values(self, name: str) -> list[Any]:
        return list(self.graph.vs[name]) if name in self.graph.vs.attributes() else []

    def edge_rows(self, name: str | None) -> Iterable[Sequence[Any]]:
        edges, labels = self.graph.get_edgelist(), self.labels
        values = self.graph.es[name] if name in self.graph.es.attributes() else [None] * len(edges)
        return ((labels[u], labels[v], x) for (u, v), x in zip(edges, values, strict=True))


class Rustworkx(Library):
    def __init__(self, graph: Any) -> None:
        super().__init__(graph, graph.node_indices(), hasattr(graph, "in_degree"))

    def node_values(self, name: str) -> list[Any]:
        return [_payload(self.graph[node], name) for node in self.labels]

    def edge_rows(self, name: str | None) -> Iterable[Sequence[Any]]:
        edges = self.graph.weighted_edge_list()
        return ((u, v, name and _payload(data, name)) for u, v, data in edges)


def _payload(data: Any, name: str) -> Any:
    """As `_entry`, where a bare number is the `weight`."""
    return data if name == "weight" and hasattr(data, "__float__") else _entry(data, name)


def _rows(table: Any) -> Iterable[Any]:
    """The rows of a data frame or an array as Python's own objects, or else `table` itself."""
    if hasattr(table, "itertuples"):
        table = table.itertuples(index=False)
    rows: Iterable[Any] = table.tolist() if hasattr(table, "tolist") else table
    return rows


_LIBRARIES = [
    ("networkx", "Graph", NetworkX),
    ("igraph", "Graph", IGraph),
    ("rustworkx", "PyGraph", Rustworkx),
    ("rustworkx", "PyDiGraph", Rustworkx),
    ("scipy.sparse", "spmatrix", Matrix),
    ("scipy.sparse", "sparray", Matrix),
]


def source_of(graph: Any, has_radius: bool) -> Source:
    for module, name, kind in _LIBRARIES:
        # A library that was never imported cannot have made the graph.
        if isinstance(graph, getattr(sys.modules.get(module), name, ())):
            source: Source = kind(graph)
            return source
    if is_file(graph):
        return File(graph)
    if has_radius and isinstance(graph, Iterable):
        return Points(graph)
    if isinstance(graph, Iterable) and not isinstance(graph, Mapping | bytes):
        return EdgeList(graph)
    raise TypeError(
        "expected a NetworkX, igraph or rustworkx graph, a SciPy sparse matrix, a list of edges, "
        f"points with a radius, or a path; found {type(graph).__name__}"
    )

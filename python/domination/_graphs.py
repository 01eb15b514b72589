"""The graphs of other libraries as plain lists. None of those libraries is imported here."""

import math
import os
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

SITES, CLIENTS = 0, 1


def is_file(item: object) -> bool:
    return isinstance(item, str | os.PathLike)


def _entry(data: Any, name: str) -> Any:
    """The attribute `name` of a node or an edge, or `None`."""
    return data.get(name) if isinstance(data, Mapping) else getattr(data, name, None)


class Source:
    """A graph, and the way from its labels to the keys that the crate knows them by."""

    labels: list[Any] | None = None
    """The label of each number, unless they are the same or the crate has the labels."""

    def native(self, edge_values: str | None) -> Any:
        """The graph for the crate, with the numbers called `edge_values` if they are wanted."""
        raise NotImplementedError

    def check_clients(self, clients: Any) -> None:
        """Refuses clients that do not go with this kind of graph."""

    def decoders(self) -> Sequence[Any]:
        """For the sites and the clients, what gives the label for a key."""
        return [self.labels] * 2

    def order(self, side: int) -> Sequence[Any] | None:
        """The labels in the graph's own order, if it has one."""
        return None

    def vertices(self, side: int) -> Sequence[Any] | None:
        """The labels in any order, if they are known here."""
        return self.labels

    def aligned(self, name: str, series: Any, side: int) -> Iterable[tuple[Any, Any]]:
        """Each label with its entry of a pandas series."""
        return zip(series.index, series, strict=True)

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
    """The path of a file, or its content."""

    def __init__(self, file: Any) -> None:
        self.file = file

    def native(self, edge_values: str | None) -> Any:
        is_content = isinstance(self.file, bytes)
        return ("bytes", self.file) if is_content else ("path", os.fsdecode(self.file))


class Matrix(Source):
    def __init__(self, matrix: Any) -> None:
        if matrix.ndim != 2 or matrix.dtype.kind == "c":
            raise ValueError("a matrix must have two dimensions and real entries")
        self.matrix = matrix

    def check_clients(self, clients: Any) -> None:
        if self.matrix.shape[0] != self.matrix.shape[1]:
            raise TypeError("such a matrix takes no clients; two_mode=True makes its columns those")

    def order(self, side: int) -> Sequence[Any]:
        return range(self.matrix.shape[side])

    def native(self, edge_values: str | None) -> Any:
        # SciPy reads the entries that share a place as their sum.
        rows = self.matrix.tocsr(copy=True)
        rows.sum_duplicates()
        entries = rows.tocoo()
        ends = [end.astype("=u4").tobytes() for end in (entries.row, entries.col)]
        return "matrix", (entries.shape, ends, entries.data.astype("=f8").tobytes(), None)


class Edges(Source):
    """A graph that lists its edges, and may have attributes."""

    labels: list[Any]
    is_directed: bool | None = None

    def check_clients(self, clients: Any) -> None:
        if is_file(clients):
            raise TypeError("the graph is in memory, so clients must be some of its vertices")

    def native(self, edge_values: str | None) -> Any:
        values = None
        if edge_values is None:
            ends = self.ends()
        else:
            rows = list(self.edge_rows(edge_values))
            for u, v, number in rows:
                if number is None:
                    raise ValueError(f"on the edge {u!r}-{v!r}, there is no number")
            ends, values = self._ends_of(rows), array("d", [row[2] for row in rows]).tobytes()
        packed = [array("I", end).tobytes() for end in ends]
        return "edges", ([len(self.labels)] * 2, packed, values, self.is_directed)

    def ends(self) -> list[list[int]]:
        """The numbers of the first ends, and those of the second."""
        return self._ends_of(list(self.edge_rows(None)))

    def _ends_of(self, rows: list[Sequence[Any]]) -> list[list[int]]:
        numbers = self.numbers
        return [[numbers[row[end]] for row in rows] for end in (0, 1)]


class EdgeList(Edges):
    def __init__(self, edges: Iterable[Any]) -> None:
        self.rows: list[Any] = list(edges)
        for row in self.rows:
            if not isinstance(row, tuple | list) or not 2 <= len(row) <= 3:
                raise TypeError(f"expected an edge (u, v) or (u, v, number), found {row!r}")
        self.labels = list(dict.fromkeys(end for row in self.rows for end in row[:2]))
        for label in self.labels:
            if label is None or (isinstance(label, float) and math.isnan(label)):
                raise ValueError(f"an edge needs two ends, and one is missing: found {label!r}")

    def edge_rows(self, name: str | None) -> Iterable[Sequence[Any]]:
        if name is None:
            return self.rows
        return ((u, v, _payload(rest[0], name) if rest else None) for u, v, *rest in self.rows)


class Library(Edges):
    """A graph whose vertices have an order and attributes of their own."""

    def __init__(self, graph: Any, labels: Iterable[Any], is_directed: bool) -> None:
        self.graph, self.labels, self.is_directed = graph, list(labels), is_directed
        self.numbers = {label: number for number, label in enumerate(self.labels)}

    def order(self, side: int) -> Sequence[Any]:
        return self.labels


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

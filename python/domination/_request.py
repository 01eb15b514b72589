"""From a call's arguments to plain data: words for the options, and rows for the tables."""

import math
import os
import time
from collections.abc import Iterable, Iterator, Mapping
from collections.abc import Set as AbstractSet
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, TypeAlias

from . import _native
from ._graphs import CLIENTS, SITES, Edges, File, Matrix, Source, is_file
from ._jobs import finish
from ._networks import Read
from ._results import Answer
from ._sources import are_points, holds_points, points_of, source_of
from ._tables import Table, as_list, is_a, of_rows, table_of

Row: TypeAlias = tuple[int | str, int | str | None, str]

_TABLES = {
    "weights": SITES,
    "values": CLIENTS,
    "requirements": CLIENTS,
    "capacities": SITES,
    "loads": CLIENTS,
}
_SETS = {"start", "set", "zero_injection"}
_VERTEX_LISTS = {"require", "forbid", "gateways"}
OUTPUTS = {"svg", "dot", "solution", "csv", "geojson"}
_NEED_EDGE_VALUES = {"edge_values", "at_most", "at_least", "reach"}


class Request:
    """A call of `command`. Its tables are read at once, since the other data refers to their labels."""

    def __init__(self, command: str, graph: Any, problem: str, keywords: Mapping[str, Any]) -> None:
        if not isinstance(problem, str):
            raise TypeError(f"problem must be a name such as 'connected', not {problem!r}")
        self.began, self.notes = time.monotonic(), list[str]()
        self.gone: list[Any] = []
        """The members of `near` that the graph does not have."""
        self.command, self.problem = command, problem.replace("_", "-")
        self.options = options = {
            name: value for name, value in keywords.items() if value is not None
        }
        self.is_center = self.problem.lower() == "center"
        if self.is_center and holds_points(graph, options):
            options.setdefault("format", "coordinates")
        self.is_on_edges = _native.is_on_edges(self.problem)
        source = source_of(graph, self.problem.lower(), options)
        self.has_attributes = isinstance(source, Edges)
        is_stored = self.has_attributes or (self.is_on_edges and isinstance(source, Table))
        if is_stored and "weights" not in options and options.pop("stored_weights", False):
            options["weights"] = "weight"
        self.clients = None if isinstance(source, Read) else self._clients(source)
        if isinstance(source, Table) or (self.clients and isinstance(source, File)):
            sites = source if isinstance(source, Table) else None
            data = ("frame", source.native()) if isinstance(source, Table) else source.native(None)
            network, self.notes = finish(self._job("read", data, self._words()))
            has_points = network.is_point_set and "clients" in options
            tables = [sites, self.clients if has_points else sites]
            source, self.clients = Read(network, tables), None
        self.source: Source = source

    def _clients(self, source: Source | Table) -> Table | None:
        clients = self.options.get("clients")
        if clients is not None and isinstance(source, Source):
            source.check_clients(clients)
        if clients is None or is_file(clients):
            return None
        if isinstance(source, Edges):
            return of_rows([[source.key(label)] for label in _chosen(source, "clients", clients)])
        if "radius" in self.options or (self.is_center and are_points(clients)):
            return points_of(_collection("clients", clients))
        if hasattr(clients, "columns"):
            return table_of(clients)
        labels = _chosen(source if isinstance(source, Source) else Source(), "clients", clients)
        return of_rows([[label] for label in labels])

    def _is_data(self, name: str, value: Any) -> bool:
        """Whether the option gets a made-up path, under which the crate finds the data."""
        is_attribute = name in _TABLES and isinstance(value, str) and self.has_attributes
        return name in {*_TABLES, *_SETS, "clients", "links", "near"} and (
            is_attribute or not is_file(value)
        )

    def _words(self) -> list[tuple[str, list[str]]]:
        words = [("problem", [self.problem])]
        for name, value in self.options.items():
            if self._is_data(name, value):
                words.append((name, [f"<{name}>"]))
            elif name in OUTPUTS and not is_file(value):
                raise TypeError(f"{name} must be the path of a file to write, not {value!r}")
            elif name == "method":
                words.append((name, [str(value).replace("_", "-")]))
            elif name in ("fraction", "serve"):
                words.append((name, [_word(_ratio(value))]))
            elif name == "curve" and not isinstance(value, str):
                words.append((name, [",".join(map(_word, as_list(_collection(name, value))))]))
            elif name not in _VERTEX_LISTS:
                many = name == "columns" and not isinstance(value, str)
                words.append((name, [_word(item) for item in (value if many else [value])]))
        return words

    def _job(
        self, task: str, data: Any, words: Any, tables: Any = (), has_progress: bool = False
    ) -> _native.Job:
        clients = None if self.clients is None else self.clients.native()
        source = getattr(self, "source", Source())
        call = self.command, words, data, clients, source.labels, list(tables)
        spent = time.monotonic() - self.began
        return _native.Job(task, call, source.decoders(), spent, has_progress)

    def start(self, task: str, has_progress: bool = False) -> _native.Job:
        source, options, words, tables = self.source, self.options, self._words(), list[Any]()
        wants_values = not _NEED_EDGE_VALUES.isdisjoint(options)
        if self.is_center and not wants_values:
            # Lengths count if the edges have any, and else hops.
            wants_values = any(row[2] is not None for row in source.edge_rows("weight"))
        data = source.native(str(options.get("edge_values", "weight")) if wants_values else None)
        for name, value in options.items():
            if name in _VERTEX_LISTS:
                labels = _chosen(source, name, value)
                words.append((name, [str(source.key(label)) for label in labels]))
            elif name in _SETS and self._is_data(name, value):
                tables.append((f"<{name}>", list(_pieces(source, self.is_on_edges, name, value))))
            elif name == "near" and self._is_data(name, value):
                tables.append(("<near>", self._old_set(value)))
            elif name == "links" and self._is_data(name, value):
                tables.append(("<links>", _links(source, value)))
            elif name in _TABLES and self._is_data(name, value):
                tables.append((f"<{name}>", self._table(name, value)))
        return self._job(task, data, words, tables, has_progress)

    def _old_set(self, value: Any) -> list[Row]:
        source = self.source
        labels = _chosen(source, "near", _set_of("near", value))
        if source.labels is not None:
            self.gone = [label for label in labels if label not in source.numbers]
            labels = [label for label in labels if label in source.numbers]
        if self.gone:
            count, first = len(self.gone), self.gone[0]
            self.notes.append(
                f"near: the graph does not have {count} of the old members, such as {first!r}"
            )
        return [(source.key(label), None, "") for label in labels]

    def _table(self, name: str, value: Any) -> Any:
        if hasattr(value, "columns") and (table := table_of(value)):
            return table.native()
        key = self.source.key
        given: list[Row]
        if name == "weights" and self.is_on_edges:
            rows = [(key(u), key(v), x) for u, v, x in _on_edges(self.source, name, value)]
            # One of two parallel edges may have the weight that goes without saying.
            given = [(u, v, _word(1 if x is None else x)) for u, v, x in rows]
            is_found = any(x is not None for _, _, x in rows)
        else:
            pairs = _on_vertices(self.source, name, value, _TABLES[name])
            given = [(key(label), None, _word(x)) for label, x in pairs if x is not None]
            is_found = bool(given)
        # An attribute that none has is more likely a slip.
        if isinstance(value, str) and not is_found:
            raise ValueError(f"{name}: the graph has no attribute {value!r}")
        return given


def _word(value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _ratio(value: Any) -> Any:
    """The ratio that a float was rounded from, such as 5/6."""
    if isinstance(value, Real) and not isinstance(value, Rational) and math.isfinite(value):
        kind: Any = type(value)
        for most in (10**3, 10**6):
            ratio = Fraction(float(value)).limit_denominator(most)
            if kind(float(ratio)) == value or math.isclose(ratio, float(value), rel_tol=1e-15):
                return value if ratio == Fraction(str(value)) else ratio
    return value


def _collection(name: str, value: Any) -> Iterable[Any]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise TypeError(f"{name} must be a collection, such as a list, not {value!r}")
    return value


def _is_flag(item: Any) -> bool:
    return isinstance(item, bool) or is_a(item, "numpy", "bool_")


def _chosen(source: Source, name: str, value: Any) -> list[Any]:
    """The labels in `value`, or those that it marks as a boolean mask."""
    is_mapping = isinstance(value, Mapping) and not isinstance(value, AbstractSet)
    items = as_list(_collection(name, value))
    flags = list(value.values()) if is_mapping else items
    if not flags or not all(map(_is_flag, flags)) or any(map(_is_flag, source.labels or ())):
        return items
    is_keyed = is_mapping or is_a(value, "pandas", "Series")
    if not is_keyed and source.order(SITES) is None:
        raise TypeError(
            f"{name} is a boolean mask, and this graph has no order of its own: give labels"
        )
    pairs = _on_vertices(source, name, value if is_keyed else items, SITES)
    return [label for label, is_marked in pairs if is_marked]


def _on_vertices(source: Source, name: str, value: Any, side: int) -> Iterable[tuple[Any, Any]]:
    """Each label with its number, or with `None`."""
    if isinstance(value, str):
        return zip(source.labels or (), source.node_values(value), strict=False)
    if is_a(value, "pandas", "Series"):
        return source.aligned(name, value, side)
    if is_a(value, "networkx.classes.reportviews", "NodeDataView"):
        value = dict(value)
    if hasattr(value, "items"):
        return list(value.items())
    if callable(value) and (labels := source.vertices(side)) is not None:
        return ((label, value(label)) for label in labels)
    numbers, order = as_list(_collection(name, value)), source.order(side)
    if order is None:
        raise TypeError(f"this graph has no order of its own, so {name} must be a mapping")
    if len(numbers) != len(order):
        raise ValueError(f"{name} has {len(numbers)} entries, for {len(order)} vertices")
    return zip(order, numbers, strict=True)


def _on_edges(source: Source, name: str, value: Any) -> Iterable[Any]:
    if isinstance(value, str):
        return source.edge_rows(value)
    if hasattr(value, "items"):
        return ((*_ends(edge), number) for edge, number in value.items())
    if is_a(value, "networkx.classes.reportviews", "OutEdgeDataView"):
        return ((edge[0], edge[1], edge[-1]) for edge in value)
    raise TypeError(f"{name} must be an attribute's name, or a mapping from edges")


def _ends(edge: Any) -> tuple[Any, Any]:
    """An edge of a multigraph has its key as well."""
    if not isinstance(edge, tuple | list) or not 2 <= len(edge) <= 3:
        raise TypeError(f"expected an edge (u, v), found {edge!r}")
    return edge[0], edge[1]


def _links(source: Source, links: Any) -> Any:
    """The rows or the table of `links`, which may be a graph of any kind."""
    given = source_of(links, "", {})
    if isinstance(given, Table):
        return given.native()
    pairs = given.edge_rows(None)
    if isinstance(given, Matrix):
        sites = source.order(SITES) or given.order(SITES)
        if given.matrix.shape != (len(sites), len(sites)):
            raise ValueError("links: a matrix needs a row and a column for each site")
        pairs = ((sites[u], sites[v]) for u, v in zip(*given.matrix.nonzero(), strict=True))
    elif not isinstance(given, Edges):
        raise TypeError(f"links must be pairs of sites, a graph or a path, not {links!r}")
    return [(source.key(u), source.key(v), "") for u, v, *_ in pairs]


def _set_of(name: str, chosen: Any) -> Any:
    if not isinstance(chosen, Answer):
        return chosen
    if chosen.set is None:
        raise ValueError(f"{name}: the answer has no set")
    return chosen.levels or chosen.colours or chosen.set


def _pieces(source: Source, is_on_edges: bool, name: str, chosen: Any) -> Iterator[Row]:
    chosen = _set_of(name, chosen)
    # A view of NetworkX is a set that also maps to attributes.
    is_mapping = isinstance(chosen, Mapping) and not isinstance(chosen, AbstractSet)
    if is_mapping and not all(map(_is_flag, chosen.values())):
        for label, held in chosen.items():
            for number in held if isinstance(held, Iterable) else [held]:
                yield source.key(label), None, _word(number)
    elif is_on_edges:
        for u, v in map(_ends, _chosen(source, name, chosen)):
            yield source.key(u), source.key(v), ""
    else:
        for label in _chosen(source, name, chosen):
            yield source.key(label), None, ""

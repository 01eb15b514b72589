"""From a call's arguments to plain data: words for the options, and rows for the tables."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from . import _native
from ._graphs import Source, is_file
from ._results import Answer

Row: TypeAlias = tuple[int | str, int | str | None, str]
Request: TypeAlias = tuple[
    str, list[tuple[str, list[str]]], Any, list[Any] | None, list[tuple[str, list[Row]]]
]

_TABLES = {"weights", "values", "requirements"}
_SETS = {"start", "set"}
_VERTEX_LISTS = {"require", "forbid"}
_OUTPUTS = {"svg", "dot", "solution"}
_NEED_EDGE_VALUES = {"edge_values", "at_most", "at_least", "reach"}


def request(command: str, source: Source, problem: str, keywords: Mapping[str, Any]) -> Request:
    if not isinstance(problem, str):
        raise TypeError(f"problem must be a name such as 'connected', not {problem!r}")
    problem = problem.replace("_", "-")
    options = {name: value for name, value in keywords.items() if value is not None}
    if source.has_attributes and "weights" not in options and options.pop("stored_weights", False):
        options["weights"] = "weight"
    wants_values = not _NEED_EDGE_VALUES.isdisjoint(options)
    edge_values = str(options.get("edge_values", "weight")) if wants_values else None
    graph = source.native(edge_values, options.get("clients"))

    words, tables = [("problem", [problem])], []
    for name, value in options.items():
        is_attribute = name in _TABLES and isinstance(value, str) and source.has_attributes
        if name in _VERTEX_LISTS:
            words.append((name, [str(source.key(label)) for label in _members(name, value)]))
        elif name in _TABLES | _SETS | {"clients"} and (is_attribute or not is_file(value)):
            # The option holds a made-up path, under which the crate finds the rows.
            path = f"<{name}>"
            words.append((name, [path]))
            if name in _SETS:
                tables.append((path, list(_pieces(source, problem, name, value))))
            elif name in _TABLES:
                on_edges = name == "weights" and _native.is_on_edges(problem)
                tables.append((path, (_edge_table if on_edges else _table)(source, name, value)))
        elif name in _OUTPUTS and not is_file(value):
            raise TypeError(f"{name} must be the path of a file to write, not {value!r}")
        elif name == "method":
            words.append((name, [str(value).replace("_", "-")]))
        else:
            many = name == "columns" and not isinstance(value, str)
            words.append((name, [_word(item) for item in (value if many else [value])]))
    return command, words, graph, source.labels, tables


def _word(value: Any) -> str:
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def _members(name: str, value: Any) -> Iterable[Any]:
    if isinstance(value, str | bytes) or not isinstance(value, Iterable):
        raise TypeError(f"{name} must be a collection, such as a list, not {value!r}")
    return value


def _present(rows: Iterable[tuple[Any, Any, Any]], name: str, value: Any) -> list[Row]:
    """The rows that have a number. An attribute that none has is more likely a slip."""
    given = [(one, other, _word(number)) for one, other, number in rows if number is not None]
    if isinstance(value, str) and not given:
        raise ValueError(f"{name}: the graph has no attribute {value!r}")
    return given


def _table(source: Source, name: str, value: Any) -> list[Row]:
    pairs: Iterable[tuple[int | str, Any]]
    if isinstance(value, str):
        pairs = enumerate(source.node_values(value))
    elif hasattr(value, "items"):
        pairs = ((source.key(label), number) for label, number in value.items())
    elif callable(value) and source.labels is not None:
        pairs = enumerate(map(value, source.labels))
    else:
        numbers = list(_members(name, value))
        if not source.sizes:
            raise TypeError(f"this graph has no order of its own, so {name} must be a mapping")
        # Weights are about the sites, and the other tables about the clients.
        size = source.sizes[0 if name == "weights" else -1]
        if len(numbers) != size:
            raise ValueError(f"{name} has {len(numbers)} entries, for {size} vertices")
        pairs = enumerate(numbers)
    return _present(((key, None, number) for key, number in pairs), name, value)


def _edge_table(source: Source, name: str, value: Any) -> list[Row]:
    if isinstance(value, str):
        rows = source.edge_rows(value)
    elif hasattr(value, "items"):
        rows = ((*_ends(edge), number) for edge, number in value.items())
    else:
        raise TypeError(f"{name} must be an attribute's name, or a mapping from edges")
    return _present(((source.key(u), source.key(v), x) for u, v, x in rows), name, value)


def _ends(edge: Any) -> tuple[Any, Any]:
    if not isinstance(edge, tuple | list) or len(edge) != 2:
        raise TypeError(f"expected an edge (u, v), found {edge!r}")
    return edge[0], edge[1]


def _pieces(source: Source, problem: str, name: str, chosen: Any) -> Iterator[Row]:
    if isinstance(chosen, Answer):
        if chosen.set is None:
            raise ValueError(f"{name}: the answer has no set")
        chosen = chosen.levels or chosen.colours or chosen.set
    if isinstance(chosen, Mapping):
        for label, held in chosen.items():
            for number in held if isinstance(held, Iterable) else [held]:
                yield source.key(label), None, _word(number)
    elif _native.is_on_edges(problem):
        for u, v in map(_ends, _members(name, chosen)):
            yield source.key(u), source.key(v), ""
    else:
        for label in _members(name, chosen):
            yield source.key(label), None, ""

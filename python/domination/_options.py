"""The keywords, for type checkers. The crate parses them, as it does the command line's flags."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from os import PathLike
from typing import Any, Literal, TypeAlias, TypedDict

from ._results import Answer

File: TypeAlias = str | PathLike[str]
Table: TypeAlias = File | Mapping[Any, Any] | Callable[[Any], float] | Iterable[float | str]
"""A file or frame, a column's name, a mapping or function of labels, or a list in order."""
Chosen: TypeAlias = File | Answer | Mapping[Any, int | Iterable[int]] | Iterable[Hashable]
"""A solution file, an answer, the levels or the colours of vertices, or vertices or edges."""


class Question(TypedDict, total=False):
    """The problem's parameters, and how to read the graph."""

    k: int | None
    d: int | None
    s: int | None
    r: int | None
    requirements: Table | None
    fraction: float | Fraction | str | None
    zero_injection: File | Iterable[Hashable] | None
    distance: int | None
    weights: Table | None
    stored_weights: bool
    values: Table | None
    require: Iterable[Hashable] | None
    forbid: Iterable[Hashable] | None
    gateways: Iterable[Hashable] | None
    serve: float | Fraction | str | None
    budget: float | None
    capacity: float | None
    capacities: Table | None
    loads: Table | None
    skip_unreachable: bool
    links: File | Iterable[Any] | None
    link_radius: float | None
    directed: bool
    reach: float | None
    two_mode: bool
    clients: File | Iterable[Any] | None
    edge_values: str | int | None
    at_most: float | None
    at_least: float | None
    keep_zeros: bool
    radius: float | None
    surface: Literal["plane", "sphere"] | None
    format: str | None
    encoding: str | None
    delimiter: str | None
    header: bool | None
    columns: str | Sequence[str] | None
    decimal: Literal["point", "comma"] | None
    skip_lines: int | None


class Check(Question, total=False):
    """The keywords of `check`."""

    failures: bool


class Timed(Question, total=False):
    """The keywords of `bounds`."""

    time_limit: float | None


class Search(Timed, total=False):
    """The keywords of the enumerations."""

    iterations: int | None
    gap: float | None
    memory: int | None
    threads: int | None
    seed: int | None
    node_order: Literal["depth-first", "best-bound"] | None
    lp_solver: Literal["built-in", "clp"] | None
    method: Literal["auto", "branch-and-cut", "cbc", "greedy", "annealing", "local-search"] | None
    start: Chosen | None


class Solve(Search, total=False):
    """The keywords of `solve`."""

    all: bool
    minimal: bool
    roles: bool
    assign: bool
    failures: bool
    near: Chosen | None
    max_new: int | None
    curve: str | Iterable[float] | None
    statistics: bool
    svg: File | None
    dot: File | None
    solution: File | None
    csv: File | None
    geojson: File | None

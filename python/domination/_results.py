"""What the calls return. All of it is plain data, and pickles."""

from __future__ import annotations

import builtins
from collections.abc import Callable
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any, Literal, NamedTuple

# A notebook does not draw a larger graph unasked.
_MOST_DRAWN = 10_000
# Left to itself, pandas would turn whole labels and counts beside an empty cell into floats.
_DTYPES = {"served_by": "object", "next_hop": "object", "in_range": "Int64", "hops": "Int64"}


@dataclass
class Answer:
    """What a solve found and proved, in the caller's own labels."""

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    value: float | None
    """The size, weight or coverage of the best set."""
    bound: float | None
    """No set is better than this. It is `None` if the problem is infeasible."""
    set: builtins.set[Any] | None
    """The chosen vertices, those that hold a level or a colour, or the chosen edges."""
    gap: float | None
    """The distance between value and bound, as a share of the larger."""
    stop: Literal["proof", "time-limit", "iterations", "gap", "cancelled", "stalled", "failure"]
    seconds: float
    vertices: int
    edges: int
    reason: str | None = None
    """Why the problem is infeasible."""
    levels: dict[Any, int] | None = None
    colours: dict[Any, builtins.set[int]] | None = None
    sets: list[Any] | None = None
    """With `all` or `minimal`: the sets, or their levels or colours."""
    sets_complete: bool | None = None
    roles: dict[str, builtins.set[Any]] | None = None
    """With `roles`: the sets `always`, `sometimes`, `never` and `undecided`."""
    served_by: dict[Any, list[Any]] | None = None
    """With `assign`: the members that serve each vertex, nearest first."""
    engines: list[dict[str, Any]] | None = None
    """With `statistics`: what each engine did."""
    notes: list[str] = field(default_factory=list)
    """What was dropped or assumed."""
    graph: str | int | None = None
    """The line of graph6, or the number from 1 of the graph in a file of several."""
    closed_by: str | None = None
    """With `statistics`: the engine that ended the run with a proof."""
    nodes: int | None = None
    """With `statistics`: the nodes of branch-and-cut."""
    root_bound: float | None = None
    """With `statistics`: its bound at the root, if it ran on the whole problem."""
    separators: list[dict[str, Any]] | None = None
    """With `statistics`: each separator's calls, cuts and seconds."""
    cost: float | None = None
    """With `serve` or `budget`: the weight of the members."""
    worth: float | None = None
    """With `serve` or `budget`: the worth that is served, or the load that is carried."""
    total_worth: float | None = None
    """With `serve` or `budget`: that of all clients."""
    unreachable: builtins.set[Any] | None = None
    """With `skip_unreachable`: the clients that no plan can serve."""
    failures: dict[Any, dict[str, float]] | None = None
    """With `failures`: the `members` and the `worth` that the loss of each member cuts off."""
    carried: dict[Any, dict[Any, float]] | None = None
    """With `assign` and a capacity: how much of each client's load each member carries."""
    added: builtins.set[Any] | None = None
    """With `near`: the members that are new."""
    dropped: builtins.set[Any] | None = None
    """With `near`: the old members that are gone."""
    curve: list[Answer] | None = None
    """With `curve`: the answer for each step. The other fields are those of the last."""
    budget: float | None = None
    """On a curve: the budget of this step."""
    k: int | None = None
    """On a curve of `max-coverage` or `center`: the k of this step."""

    def __post_init__(self) -> None:
        # They hold the graph, and are no fields, so that comparisons and `asdict` leave them out.
        self._draw: Callable[[], str] | None = None
        self._table: Callable[[], dict[str, list[Any]]] | None = None

    def to_frame(self) -> Any:
        """A pandas data frame with a row for each site and client, in the columns of `csv=FILE`."""
        if (table := getattr(self, "_table", None)) is None:
            raise ValueError("a pickled answer has no graph for a table; pass csv=FILE to solve")
        pandas = import_module("pandas")
        columns = table().items()
        return pandas.DataFrame(
            {name: pandas.Series(cells, dtype=_DTYPES.get(name)) for name, cells in columns}
        )

    def svg(self) -> str:
        """The picture of the graph and the set, or of the curve. An answer that was pickled has none."""
        if self._draw is None:
            raise ValueError("a pickled answer has no graph to draw; pass svg=FILE to solve")
        return self._draw()

    def _repr_svg_(self) -> str | None:
        is_small = self.curve is not None or self.vertices + self.edges <= _MOST_DRAWN
        return self.svg() if self._draw is not None and is_small else None

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_draw": None, "_table": None}

    def __repr__(self) -> str:
        shown = ["status", "value", "bound", "stop", "reason", "levels", "colours", "set"]
        parts = (f"{name}={item!r}" for name in shown if (item := getattr(self, name)) is not None)
        return f"Answer({', '.join(parts)})"


@dataclass(frozen=True)
class Verdict:
    """The result of `check`. It is true if the set is feasible."""

    feasible: bool
    value: float | None
    violation: str | None
    cost: float | None = None
    """This and the rest are as in an `Answer`."""
    worth: float | None = None
    total_worth: float | None = None
    unreachable: set[Any] | None = field(default=None, hash=False)
    failures: dict[Any, dict[str, float]] | None = field(default=None, hash=False)

    def __bool__(self) -> bool:
        return self.feasible


@dataclass(frozen=True)
class Bounds:
    """The best bounds on the optimum, each `None` if unknown, and every bound by name."""

    lower: float | None
    upper: float | None
    reason: str | None
    """Why the problem is infeasible, if that came to light."""
    named: dict[str, float]


class Progress(NamedTuple):
    """The best value and the bound so far, and when they were reached."""

    value: float | None
    bound: float
    seconds: float

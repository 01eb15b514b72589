"""The calls. Each passes a request to the crate, and wraps the record that comes back."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _native
from ._graphs import Source, source_of
from ._request import request
from ._results import Answer, Bounds, Progress, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _options


class Note(UserWarning):
    """Something in the input was dropped or assumed, or a run was cut short."""


def _tell(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, Note, stacklevel=3)


def _source(graph: Any, options: Mapping[str, Any]) -> Source:
    return source_of(graph, options.get("radius") is not None)


def _draw(picture: _native.Picture, source: Source) -> str:
    places = source.node_values("pos")
    try:
        return picture.svg([(float(place[0]), float(place[1])) for place in places])
    except (TypeError, ValueError, LookupError):
        return picture.svg([])


def solve(
    graph: Any,
    problem: str = "dominating",
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[_options.Solve],
) -> Answer:
    """Finds a best set, with a proof or a bound.

    `graph` is a NetworkX, igraph or rustworkx graph, a SciPy sparse matrix, a list of edges, points
    with a `radius`, or a path. `problem` is one of `PROBLEMS`. Each option of the command line is a
    keyword, such as `k`, `weights`, `require`, `time_limit` and `threads`.

    The problems are NP-hard, so without a limit this may take exponential time. Ctrl-C returns the
    best answer so far, and so does `StopIteration` from `progress`.
    """
    if progress is not None and not callable(progress):
        raise TypeError("progress must be a function of one argument")
    source = _source(graph, options)
    report = None if progress is None else lambda *numbers: progress(Progress(*numbers))
    record, notes, picture = _native.run(request("solve", source, problem, options), report)
    bound = record.pop("lower_bound" if "lower_bound" in record else "upper_bound")
    answer = Answer(**record, bound=bound, notes=notes)
    if picture is not None:
        answer._draw = partial(_draw, picture, source)
    _tell(notes)
    return answer


def check(
    graph: Any,
    set: _options.Chosen,
    problem: str = "dominating",
    **options: Unpack[_options.Question],
) -> Verdict:
    """Tests `set` against the definition of `problem`, and says what it violates.

    `set` holds vertices or edges, or maps vertices to levels or colours. An `Answer` or the path of
    a solution file will do too.
    """
    if set is None:
        raise TypeError("there is no set to check")
    asked = request("check", _source(graph, options), problem, {**options, "set": set})
    record, notes, _ = _native.run(asked, None)
    _tell(notes)
    return Verdict(**record)


def bounds(graph: Any, problem: str = "dominating", **options: Unpack[_options.Timed]) -> Bounds:
    """Bounds the optimum without a search. The slower bounds take some seconds at most."""
    asked = request("bounds", _source(graph, options), problem, options)
    named, notes, _ = _native.run(asked, None)
    _tell(notes)
    for other in ("status", "vertices", "edges", "seconds"):
        named.pop(other, None)
    return Bounds(
        named.pop("lower_bound"), named.pop("upper_bound"), named.pop("reason", None), named
    )


class Sets(Iterator[Any]):
    """Sets, or their levels or colours, as they are found. Dropping it ends the search."""

    def __init__(self, graph: Any, problem: str, options: Mapping[str, Any]) -> None:
        self._stream = _native.Stream(request("solve", _source(graph, options), problem, options))

    def __next__(self) -> Any:
        found, notes = self._stream.advance()
        _tell(notes)
        if found is None:
            raise StopIteration
        return found

    @property
    def complete(self) -> bool:
        """Whether every set has been given. It stays false if a limit ends the list."""
        return bool(self._stream.complete)


def optimal_sets(
    graph: Any, problem: str = "dominating", **options: Unpack[_options.Search]
) -> Sets:
    """Every optimal set, each once. A set costs up to one solve for each of its members."""
    return Sets(graph, problem, options)


def minimal_sets(
    graph: Any, problem: str = "dominating", **options: Unpack[_options.Search]
) -> Sets:
    """Every set of a covering problem from which no member can be dropped, each once."""
    return Sets(graph, problem, {**options, "minimal": True})

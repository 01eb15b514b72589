"""The calls. Each passes a request to the crate, and wraps the record that comes back."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

from . import _native
from ._graphs import File, Source
from ._jobs import finish
from ._networks import Read
from ._request import OUTPUTS, Request
from ._results import Answer, Bounds, Progress, Verdict

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import _options


class Note(UserWarning):
    """Something in the input was dropped or assumed, or a run was cut short."""


def _tell(notes: list[str]) -> None:
    for note in notes:
        warnings.warn(note, Note, stacklevel=3)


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

    `graph` is a NetworkX, igraph or rustworkx graph, a data frame, a matrix, edges, sets, points
    with a `radius`, graph6 or a path. `problem` is one of `PROBLEMS`. Each option of the command
    line is a keyword, such as `k`, `weights`, `require`, `time_limit` and `threads`.

    The problems are NP-hard, so without a limit this may take exponential time. Ctrl-C returns the
    best answer so far, and so does `StopIteration` from `progress`.
    """
    answer = _answer(Request("solve", graph, problem, options), progress)
    _tell(answer.notes)
    return answer


def _answer(request: Request, progress: Callable[[Progress], object] | None) -> Answer:
    if progress is not None and not callable(progress):
        raise TypeError("progress must be a function of one argument")
    replies, notes = finish(request.start("answer", progress is not None), progress)
    *steps, answer = (_wrap(request, record, picture) for record, picture in replies)
    answer.notes, answer.curve = request.notes + notes, steps or None
    return answer


def _wrap(request: Request, record: dict[str, Any], picture: _native.Picture) -> Answer:
    bound = record.pop("lower_bound" if "lower_bound" in record else "upper_bound")
    answer = Answer(**record, bound=bound)
    if answer.dropped is not None:
        answer.dropped.update(request.gone)
    answer._draw = partial(_draw, picture, request.source)
    answer._table = partial(picture.table, request.source.decoders())
    return answer


def solve_each(
    graphs: _options.File | bytes,
    problem: str = "dominating",
    *,
    progress: Callable[[Progress], object] | None = None,
    **options: Unpack[_options.Solve],
) -> Iterator[Answer]:
    """As `solve`, for each graph of a file in turn. The `graph` of an answer says which it is.

    `graphs` is a path, the bytes of a file, or lines of graph6. Each graph has its own time limit.
    """
    reading = Request("solve", graphs, problem, options)
    if not isinstance(reading.source, File) or not OUTPUTS.isdisjoint(reading.options):
        raise TypeError("solve_each takes a path, bytes or graph6, and writes no files")
    job = reading.start("read-each")
    while (event := job.wait())[0] == "item":
        network, notes = event[1]
        request = Request("solve", Read(network, [None, None]), problem, options)
        request.notes = notes
        answer = _answer(request, progress)
        _tell(answer.notes)
        yield answer


def _record(request: Request) -> tuple[dict[str, Any], list[str]]:
    [(record, _)], notes = finish(request.start("answer"))
    return record, request.notes + notes


def check(
    graph: Any,
    set: _options.Chosen,
    problem: str = "dominating",
    **options: Unpack[_options.Check],
) -> Verdict:
    """Tests `set` against the definition of `problem`, and says what it violates.

    `set` holds vertices or edges, or maps vertices to levels or colours. An `Answer` or the path of
    a solution file will do too.
    """
    if set is None:
        raise TypeError("there is no set to check")
    record, notes = _record(Request("check", graph, problem, {**options, "set": set}))
    _tell(notes)
    return Verdict(**record)


def bounds(graph: Any, problem: str = "dominating", **options: Unpack[_options.Timed]) -> Bounds:
    """Bounds the optimum without a search. The slower bounds take some seconds at most."""
    named, notes = _record(Request("bounds", graph, problem, options))
    _tell(notes)
    for other in ("status", "vertices", "edges", "seconds", "graph"):
        named.pop(other, None)
    return Bounds(
        named.pop("lower_bound"), named.pop("upper_bound"), named.pop("reason", None), named
    )


class Sets(Iterator[Any]):
    """Sets, or their levels or colours, as they are found. Dropping it ends the search."""

    def __init__(self, graph: Any, problem: str, options: Mapping[str, Any]) -> None:
        request = Request("solve", graph, problem, options)
        self._job, self._notes = request.start("sets"), request.notes
        self._complete: bool | None = None

    def __next__(self) -> Any:
        if self._complete is not None:
            raise StopIteration
        try:
            event, payload = self._job.wait()
        except Exception:
            self._complete = False
            raise
        notes, self._notes = self._notes + self._job.notes(), []
        if event == "done":
            self._complete = payload
        _tell(notes)
        if event == "done":
            raise StopIteration
        return payload

    @property
    def complete(self) -> bool:
        """Whether every set has been given. It stays false if a limit ends the list."""
        return bool(self._complete)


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

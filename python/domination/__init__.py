"""Minimum dominating sets and their variants, with a proof or an honest gap.

>>> import domination
>>> domination.solve([("a", "b"), ("b", "c"), ("c", "d")], "connected").set == {"b", "c"}
True
"""

from . import _native
from ._calls import Note, Sets, bounds, check, minimal_sets, optimal_sets, solve, solve_each
from ._results import Answer, Bounds, Progress, Verdict

__all__ = [
    "PROBLEMS",
    "Answer",
    "Bounds",
    "Note",
    "Progress",
    "Sets",
    "Verdict",
    "bounds",
    "check",
    "minimal_sets",
    "optimal_sets",
    "solve",
    "solve_each",
]
__version__: str = _native.VERSION

PROBLEMS: tuple[str, ...] = tuple(_native.problems())
"""The name of every problem."""

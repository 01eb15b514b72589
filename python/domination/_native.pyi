from collections.abc import Callable, Sequence
from typing import Any, final

from ._request import Request

__all__ = ["VERSION", "Picture", "Stream", "is_on_edges", "problems", "run"]

VERSION: str

@final
class Picture:
    def svg(self, places: Sequence[Sequence[float]]) -> str: ...

@final
class Stream:
    def __new__(cls, request: Request) -> Stream: ...
    @property
    def complete(self) -> bool | None: ...
    def advance(self) -> tuple[Any, list[str]]: ...

def run(
    request: Request, progress: Callable[[float | None, float, float], object] | None
) -> tuple[dict[str, Any], list[str], Picture | None]: ...
def is_on_edges(problem: str) -> bool: ...
def problems() -> list[str]: ...

"""Waiting for the crate. The progress callback runs from here and not below native frames,
which an exiting interpreter cannot unwind."""

import time
from collections.abc import Callable
from typing import Any

from . import _native
from ._results import Progress

# A second Ctrl-C within so many seconds is raised, so that a loop of solves can be left.
_INSISTENCE = 2
_last_interrupt = float("-inf")


def finish(
    job: _native.Job, progress: Callable[[Progress], object] | None = None
) -> tuple[Any, list[str]]:
    """The result and the notes. Ctrl-C, or `StopIteration` from `progress`, ends a search early."""
    global _last_interrupt
    remarks, is_stopped = list[str](), False
    try:
        while True:
            try:
                event, payload = job.wait()
                if event == "done":
                    return payload, job.notes() + remarks
                if progress is not None and not is_stopped:
                    progress(Progress(*payload))
                continue
            except StopIteration:
                pass
            except KeyboardInterrupt:
                last, _last_interrupt = _last_interrupt, time.monotonic()
                if is_stopped or _last_interrupt - last < _INSISTENCE or not job.is_searching:
                    raise
                remarks = [
                    "interrupted, so this is the best answer so far; Ctrl-C twice leaves a loop"
                ]
            is_stopped = True
            job.cancel()
    finally:
        job.cancel()

"""What a user is told beside a result: warnings and progress."""

import sys
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NamedTuple, TypeAlias


class Note(UserWarning):
    """Something that apf assumed, or could not do, and that you should know of."""


def note(message: str) -> None:
    """Warn at the line of the user's that called into the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, Note, stacklevel=level)


class Progress(NamedTuple):
    """How far long work has come. `unit` is "moves", "states", "patterns" or "runs"."""

    done: int
    total: int | None
    unit: str

    def __str__(self) -> str:
        total = "" if self.total is None else f" of {self.total:,}"
        return f"{self.done:,}{total} {self.unit}"


ShowProgress: TypeAlias = bool | Callable[[Progress], object] | None
Tick: TypeAlias = Callable[[int, int | None, str], object]

_QUIET_SECONDS = 1.0


@contextmanager
def ticks(progress: ShowProgress) -> Iterator[Tick]:
    """Give the engines' callback. Unless it is the user's, it keeps one line up to date."""
    if callable(progress):
        yield lambda *now: progress(Progress(*now))
        return
    began, width = time.monotonic(), 0
    # A notebook would leave a red band where standard error was written.
    in_notebook = "ipykernel" in sys.modules
    out = sys.stdout if in_notebook else sys.stderr

    def tick(done: int, total: int | None, unit: str) -> None:
        nonlocal width
        seconds = time.monotonic() - began
        is_due = progress is None and seconds >= _QUIET_SECONDS
        if out and (progress or (is_due and (in_notebook or out.isatty()))):
            line = f"apf: {Progress(done, total, unit)}, {seconds:.0f} s"
            width = max(width, len(line))
            print(f"\r{line:{width}}", end="", file=out, flush=True)

    try:
        yield tick
    finally:
        if width:
            print(f"\r{'':{width}}\r", end="", file=out, flush=True)

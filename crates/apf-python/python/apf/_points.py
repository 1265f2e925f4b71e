"""From the many ways to give points to the one that the engines take."""

import os
import re
import reprlib
import textwrap
from collections.abc import Iterable, Mapping
from numbers import Integral
from typing import Any, TypeAlias

from ._messages import note
from ._native import Error, Source

Point: TypeAlias = tuple[int, int]
Lights: TypeAlias = list[tuple[Point, int | str]]

Points: TypeAlias = str | bytes | os.PathLike[str] | Iterable[Any]
"""A start or a pattern, in any form that `apf.points` reads."""

_ROW = re.compile(r"[#.]+")
_GRID_OR_NUMBERS = re.compile(r"[#.\s]*|[-+\d\s,;()\[\]{}]*")


def points(
    given: Points,
    *,
    robots: int | None = None,
    format: str | None = None,
    invert: bool = False,
    seed: int = 0,
) -> list[Point]:
    r"""Read a start or a pattern, as a sorted list of (x, y).

    Every function that takes points takes the same forms: pairs, in a list, a set or a NumPy array;
    a picture, as an array of booleans with its top row first; a data frame with columns x and y;
    the text or bytes of any format that apf reads; a path; or a built-in name such as "heart".

    Args:
        given: The points.
        robots: Scale them to this many. A shape of any size, such as "ring", needs it.
        format: The format of a file or text, where its content does not tell.
        invert: Swap the robots and the empty cells of a picture.
        seed: For "scatter".

    >>> points("#.\n##")
    [(0, 0), (0, 1), (1, 0)]
    """
    read = source(given, "points", scaled=robots is not None, format=format, invert=invert)
    return read.points({"robots": robots, "seed": seed})


def source(given: Points, name: str, *, scaled: bool = False, **options: object) -> Source:
    """Read points that messages call `name`, and warn of what the reader assumed."""
    path = path_of(given)
    content = _content(given, name) if path is None else None
    if isinstance(content, list):
        if options.get("invert"):
            raise Error(f"{name}: these are coordinates, and only a picture can be inverted")
        return _pairs(content, name)
    read = Source.read(path or name, content, options)
    for message in read.notes(scaled):
        note(f"{path or name}: {message}")
    return read


def path_of(given: object) -> str | None:
    """Give the file or the built-in that `given` names, unless it holds the points itself."""
    if isinstance(given, os.PathLike):
        path = os.fsdecode(given)
        # The engines would read standard input.
        return os.path.abspath(path) if path in ("-", "") else path
    if isinstance(given, str) and "\n" not in given:
        is_text = _GRID_OR_NUMBERS.fullmatch(given) and not os.path.isfile(given)
        return None if is_text or given == "-" else given
    return None


def lights_of(start: object) -> Lights:
    """Give the colours of a start that is a mapping from points to colours."""
    if not isinstance(start, Mapping):
        return []
    for point, colour in start.items():
        if not isinstance(colour, Integral | str):
            raise TypeError(f"the colour of {point} cannot be {colour!r}; give a number or a name")
    return [((int(x), int(y)), colour) for (x, y), colour in start.items()]


def several(given: Any) -> list[Points]:
    """Make a list of point sets from one of them, or from several."""
    is_one = isinstance(given, str | bytes | os.PathLike | Mapping) or hasattr(given, "to_csv")
    if is_one or getattr(given, "ndim", None) == 2 or not isinstance(given, Iterable):
        return [given]
    items = list(given)
    first = items[0] if items else None
    is_pair = isinstance(first, list | tuple) and first and isinstance(first[0], Integral | float)
    if len(items) > 1 and all(isinstance(one, str) and _ROW.fullmatch(one) for one in items):
        note(f"{reprlib.repr(items)} is read as pictures of one row; for one picture, put it in []")
    return [items] if is_pair else items


def _content(given: Any, name: str) -> bytes | list[Any]:
    """Give a file's bytes, or else a list that should hold pairs."""
    if isinstance(given, bytes):
        return given
    if isinstance(given, str):
        return textwrap.dedent(given).encode()
    if hasattr(given, "to_csv"):
        return str(given.to_csv(index=False)).encode()
    is_array = hasattr(given, "tolist")
    rows = given.tolist() if is_array else given
    if not isinstance(rows, Iterable):
        raise TypeError(
            f"{name} cannot be {reprlib.repr(given)}; give (x, y) pairs, an array, "
            "a text grid, a path or a built-in name"
        )
    rows = list(rows)
    if rows and all(isinstance(row, str) for row in rows):
        return "\n".join(rows).encode()
    if rows and all(_is_picture_row(row, is_array) for row in rows):
        return "\n".join("".join(".#"[int(cell)] for cell in row) for row in rows).encode()
    return rows


def _is_picture_row(row: object, is_array: bool) -> bool:
    """Two columns of numbers are coordinates, and so are three in a list, which may be lights."""
    if not isinstance(row, list | tuple):
        return False
    if is_array and len(row) != 2:
        return all(cell in (0, 1) for cell in row)
    return all(isinstance(cell, bool) for cell in row)


def _pairs(rows: list[Any], name: str) -> Source:
    try:
        return Source.of(name, rows)
    except Error:
        raise
    except (TypeError, ValueError, OverflowError):
        pass
    return Source.of(name, [_pair(row, f"{name}: item {index}") for index, row in enumerate(rows)])


def _pair(row: Any, place: str) -> Point:
    """Take whole numbers of any type, such as the floats of `numpy.loadtxt`."""
    try:
        x, y = row
        is_whole = (int(x), int(y)) == (x, y)
    except (TypeError, ValueError, OverflowError):
        is_whole = False
    if not is_whole:
        raise Error(f"{place} is {reprlib.repr(row)}, which is no pair of whole numbers")
    if max(abs(x), abs(y)) >= 2**31:
        raise Error(f"{place} is {reprlib.repr(row)}, which is out of range")
    return int(x), int(y)

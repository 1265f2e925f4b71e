import doctest
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pytest
from conftest import HOOK, ROOT

import apf


@pytest.mark.parametrize(
    "given",
    [
        HOOK,
        set(HOOK),
        [list(point) for point in HOOK],
        zip([2, 0, 0], [0, 1, 0], strict=True),
        np.array(HOOK),
        np.array(HOOK, dtype=float),
        list(np.array(HOOK, dtype=np.uint8)),
        np.array([[1, 0, 0], [1, 0, 1]]),
        np.array([[1, 0, 0], [1, 0, 1]], dtype=bool),
        pd.DataFrame({"y": [0, 1, 0], "x": [0, 0, 2]}),
        "#..\n#.#",
        "\n    #..\n    #.#\n    ",
        ["#..", "#.#"],
        "0,0 0,1 2,0",
        b"[[0, 0], [0, 1], [2, 0]]",
    ],
)
def test_every_form_gives_the_same_points(given: Any) -> None:
    assert apf.points(given) == HOOK


def test_files_and_built_in_names() -> None:
    Path("hook.txt").write_text("#..\n#.#\n")
    assert apf.points("hook.txt") == apf.points(Path("hook.txt")) == HOOK
    assert apf.points("heart") == apf.points(ROOT / "fixtures/patterns/heart.txt")
    assert len(apf.points("heart", robots=50)) == len(apf.points("ring", robots=50)) == 50
    assert apf.points("##\n#.", invert=True) == [(1, 0)]


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([(0, 0), (0.5, 1)], r"item 1 is \(0.5, 1\), which is no pair of whole numbers"),
        ([(0, 0, 0), (1, 0, 0)], "item 0 .* no pair"),
        ([(0, float("nan"))], "no pair"),
        ([(0, 10**30)], "out of range"),
        ([(0, 2**31 - 1)], r"points: .*2147483647"),
        ([(1, 1), (1, 1)], r"points: .*\(1, 1\)"),
        ([], "points: "),
        ("-", "points: "),
        ("hart", "hart: no such file. Built in are .*heart"),
        ("ring", "any size"),
    ],
)
def test_bad_points_are_named(given: Any, message: str) -> None:
    with pytest.raises(apf.Error, match=message):
        apf.points(given)


def test_a_readers_note_is_a_warning_at_the_callers_line() -> None:
    picture = "P1 12 12\n" + "1" * 65 + "00" + "1" * 10 + "0" + "1" * 66
    with pytest.warns(apf.Note, match="invert=True") as notes:
        apf.points(picture)
    assert notes[0].filename == __file__


def test_geometry() -> None:
    turned = [(9 - y, x + 4) for x, y in HOOK]
    assert apf.canonical(turned) == apf.canonical(HOOK) != apf.canonical("##.#")
    assert apf.symmetries(HOOK) == []
    [half_turn] = apf.symmetries(".##\n##.")
    assert (half_turn.centre, half_turn.fixed_robots) == ((1.0, 0.5), 0)
    assert apf.optimum(turned, HOOK) == 0
    assert apf.optimum("#.#..#", "line") == 3
    assert apf.optimum([(x, 0) for x in (*range(99), 104)], "line") == 5
    with pytest.raises(apf.Error):
        apf.optimum(HOOK, "heart")


def test_numpy_and_pandas_are_not_imported() -> None:
    code = "import apf, sys; apf.batch(); assert not {'numpy', 'pandas'} & set(sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("module", ["apf", "apf._points", "apf._geometry"])
def test_the_docstrings_examples_hold(module: str) -> None:
    failed, tried = doctest.testmod(sys.modules[module])
    assert tried > failed == 0

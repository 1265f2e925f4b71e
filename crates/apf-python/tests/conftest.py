import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import pytest

import apf

Command = Callable[..., subprocess.CompletedProcess[str]]

ROOT = Path(__file__).resolve().parents[3]
HOOK = [(0, 0), (0, 1), (2, 0)]
PAIR = [(0, 0), (1, 0)]

gathering = apf.algorithm(axes="both", stacking="one", goal="gathering")


@gathering
def leftmost(view: apf.View) -> apf.Decision:
    x, y = min(view.points)
    return "left" if x < 0 else "down" if y < 0 else None


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command() -> Command:
    def run(words: str, code: int = 0) -> subprocess.CompletedProcess[str]:
        line = [sys.executable, "-m", "apf", *words.split()]
        done = subprocess.run(line, capture_output=True, text=True, timeout=120, check=False)
        assert done.returncode == code, done.stdout + done.stderr
        return done

    return run

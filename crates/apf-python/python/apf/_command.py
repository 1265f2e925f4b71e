"""The `apf` command, in which `--algorithm` may name a Python file."""

import contextlib
import signal
import sys
import traceback
from dataclasses import replace
from pathlib import Path
from types import ModuleType

from . import _native
from ._algorithm import Algorithm
from ._dice import DICE, Dice
from ._native import Error

_BAD_INPUT = 2


def main() -> int:
    """Run the command that the program's arguments name, and give its exit code."""
    # The program tidies up on Ctrl-C by itself, but replaces only the default handler.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    dice, remembers = None, "--reference" not in sys.argv

    def load_and_watch(path: Path) -> Algorithm:
        nonlocal dice
        algorithm = load(path)
        dice = Dice([algorithm.function])
        # A verdict on the first answers of such a function would mislead, and is printed at once.
        if remembers and sys.argv[1] == "check":
            return replace(algorithm, function=dice.forbidden_in(algorithm.function))
        return algorithm

    # A user's prints must not end up in the JSON or the CSV.
    with contextlib.redirect_stdout(sys.stderr):
        try:
            code = _native.main(["apf", *sys.argv[1:]], load_and_watch, remembers)
        except BaseException as error:
            _show(error)
            return _BAD_INPUT
    if dice and dice.were_thrown():
        print(f"note: {DICE}", file=sys.stderr)
    return code


def load(path: Path) -> Algorithm:
    """Run a file, as an import would, and give the algorithm in it."""
    try:
        text = path.read_bytes()
    except OSError as error:
        raise Error(error.strerror) from None
    module = ModuleType(f"apf_algorithm_{len(sys.modules)}")
    module.__file__ = str(path)
    sys.modules[module.__name__] = module
    # It may import its neighbours, as a script may.
    sys.path.insert(0, str(path.resolve().parent))
    try:
        exec(compile(text, path, "exec"), vars(module))
    except BaseException as error:
        _show(error)
        raise Error(f"running it raised {type(error).__name__}") from None

    found = [*dict.fromkeys(v for v in vars(module).values() if isinstance(v, Algorithm))]
    if not found:
        raise Error("it defines no algorithm; put @apf.algorithm above your function")
    own = [one for one in found if one.__module__ == module.__name__] or found
    chosen = [one for one in own if one.name == path.stem] or own
    if len(chosen) > 1:
        names = ", ".join(one.name for one in chosen)
        raise Error(f"it defines several algorithms ({names}); name the one to run as the file")
    return chosen[0]


def _show(error: BaseException) -> None:
    """Print the traceback from the user's first frame on."""
    frames = error.__traceback__
    traceback.print_exception(type(error), error, frames and frames.tb_next)

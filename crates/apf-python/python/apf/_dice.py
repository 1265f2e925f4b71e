"""Noticing a function that tosses coins of its own."""

import itertools
import pickle
import random
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from ._algorithm import Decision, Function
from ._native import Error, View

DICE = (
    "random numbers were drawn while the algorithm ran. It is asked once for each view, so it must "
    "not toss a coin itself: return a list of options, and apf tosses"
)


class Dice:
    """Notices draws from `random` and NumPy, without asking twice.

    It watches their global generators, and those that the functions have in scope.
    """

    def __init__(self, functions: Iterable[Function]) -> None:
        self._readers: list[Callable[[], object]] = [random.getstate]
        held = [value for function in functions for value in _in_scope(function)]
        own = (one for one in held if isinstance(one, random.Random))
        self._readers += [one.getstate for one in own if not isinstance(one, random.SystemRandom)]
        if numpy := sys.modules.get("numpy"):
            kinds = (numpy.random.Generator, numpy.random.RandomState)
            self._readers.append(partial(numpy.random.get_state, legacy=False))
            self._readers += [one.__reduce__ for one in held if isinstance(one, kinds)]
        self._before = self._states()

    def were_thrown(self) -> bool:
        """Tell whether a number has been drawn since this was made."""
        return self._states() != self._before

    def forbidden_in(self, function: Function) -> Function:
        """Make `function` raise soon after a number has been drawn."""
        calls = itertools.count()

        def guarded(view: View) -> Decision:
            decision = function(view)
            # Looking at the generators costs several calls of a short function.
            call = next(calls)
            if (call < 256 or call % 256 == 0) and self.were_thrown():
                raise Error(f"{DICE}. To check it as it is, add --reference")
            return decision

        return guarded

    def _states(self) -> bytes:
        return pickle.dumps([read() for read in self._readers])


def _in_scope(function: Function) -> list[object]:
    """Give the values of its module's names, its closure and its default arguments."""
    found = [*getattr(function, "__globals__", {}).values()]
    found += getattr(function, "__defaults__", None) or ()
    for cell in getattr(function, "__closure__", None) or ():
        with suppress(ValueError):  # Its name is not bound yet.
            found.append(cell.cell_contents)
    return found

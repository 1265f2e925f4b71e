"""The algorithms and the goal of one call."""

import itertools
import random
import sys
from collections.abc import Iterable

from ._algorithm import Algorithm, AnyAlgorithm, AnyGoal, Decision, Function, algorithm, goal_of
from ._messages import note
from ._native import Error, Session, View

_MAX_MOVES = 1_000_000


class Cast:
    """Algorithms by name, with a session that remembers what the Python ones answer."""

    def __init__(
        self, algorithms: Iterable[AnyAlgorithm], goal: AnyGoal | None, *, remembers: bool = True
    ) -> None:
        given = [a if isinstance(a, str | Algorithm) else algorithm(a) for a in algorithms]
        self.names = [a if isinstance(a, str) else a.name for a in given]
        self.own = [a for a in dict.fromkeys(given) if isinstance(a, Algorithm)]
        if len({a.name.lower() for a in self.own}) < len(self.own):
            raise Error("two algorithms have one name; give each its own with name=")
        self.session = Session(self.own, None if goal is None else goal_of(goal), remembers)
        self.dice = Dice() if self.own else None
        self._is_all_own = bool(given) and not any(isinstance(a, str) for a in given)

    def threads(self, asked: int | None) -> int | None:
        """Python runs one thread at a time, and only the calling one hears Ctrl-C."""
        return 1 if asked is None and self.own else asked

    def max_moves(self, asked: int | None) -> int | None:
        """A first attempt may well never end, and the engine's own limit would take hours."""
        return _MAX_MOVES if asked is None and self._is_all_own else asked

    def warn_of_dice(self) -> None:
        """Warn if a function seems to have drawn random numbers."""
        if self.dice and self.dice.were_thrown():
            note(DICE)


DICE = (
    "random numbers were drawn while the algorithm ran. It is asked once for each view, so it must "
    "not toss a coin itself: return a list of options, and apf tosses"
)


class Dice:
    """Notices draws from the global generators of `random` and NumPy, without asking twice."""

    def __init__(self) -> None:
        self._numpy = sys.modules.get("numpy")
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

    def _states(self) -> tuple[object, object]:
        if self._numpy is None:
            return random.getstate(), None
        state = self._numpy.random.get_state(legacy=False)["state"]
        parts = [part.tobytes() if hasattr(part, "tobytes") else part for part in state.values()]
        return random.getstate(), parts

"""A model checker as one would write it in an afternoon, to measure apf against.

It knows ASYNC, shared axes, stacks that look like one robot, and gathering. Like apf, it treats
robots as interchangeable, counts shifted states as one, and asks once for each view.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, product
from typing import NamedTuple

Point = tuple[int, int]
Robot = tuple[int, int, int, int]
"""Where it stands, and the step that it has decided on."""
State = tuple[Robot, ...]

STEPS = {None: (0, 0), "right": (1, 0), "up": (0, 1), "left": (-1, 0), "down": (0, -1)}


class View(NamedTuple):
    """The part of `apf.View` that the benchmark's algorithm reads."""

    points: tuple[Point, ...]


def cornered(robots: list[Robot]) -> State:
    """Shift the robots so that the least x and y are 0, and sort them."""
    left, bottom = min(robot[0] for robot in robots), min(robot[1] for robot in robots)
    return tuple(sorted((x - left, y - bottom, dx, dy) for x, y, dx, dy in robots))


def check(function: Callable[[View], str | None], robots: int, box: int) -> tuple[str, int]:
    """Give "verified", "deadlock" or "cycle", and the number of states."""

    @cache
    def decide(points: tuple[Point, ...]) -> Point:
        return STEPS[function(View(points))]

    def successors(state: State) -> Iterator[State]:
        points = sorted({(x, y) for x, y, _, _ in state})
        for index, (x, y, dx, dy) in enumerate(state):
            if dx or dy:
                robot = (x + dx, y + dy, 0, 0)
            elif (step := decide(tuple((a - x, b - y) for a, b in points))) != (0, 0):
                robot = (x, y, *step)
            else:
                continue
            yield cornered([*state[:index], robot, *state[index + 1 :]])

    cells = [(x, y, 0, 0) for x, y in product(range(box), repeat=2)]
    starts = {cornered(list(start)) for start in combinations(cells, robots)}
    # Depth first. A state maps to whether it is still on the path.
    on_path: dict[State, bool] = {}
    stack = [(start, False) for start in starts]
    while stack:
        state, is_leaving = stack.pop()
        if is_leaving:
            on_path[state] = False
        elif state not in on_path:
            on_path[state] = True
            following = list(successors(state))
            if not following and len(set(state)) > 1:
                return "deadlock", len(on_path)
            if any(on_path.get(later) for later in following):
                return "cycle", len(on_path)
            stack.append((state, True))
            stack.extend((later, False) for later in following if later not in on_path)
    return "verified", len(on_path)

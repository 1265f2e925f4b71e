"""Time the package beside a plain Python checker, the same algorithm in Rust, and the commands.

Give it the tutorial's Rust program, which has `leftmost` and the built-in algorithms.
"""

import argparse
import json
import os
import subprocess
from collections.abc import Callable
from typing import Any

import apf
import plain


def leftmost(view: Any) -> str | None:
    """Walk to the first robot: left, then down."""
    x, y = min(view.points)
    return "left" if x < 0 else "down" if y < 0 else None


def race(title: str, ways: dict[str, Callable[[], tuple[str, int]]], rounds: int) -> None:
    """Print each way's least CPU time, its ratio to the first's, and its result."""
    times: dict[str, list[float]] = {name: [] for name in ways}
    results = {}
    for _ in range(rounds):
        for name, way in ways.items():
            before = sum(os.times()[:4])
            results[name] = way()
            times[name].append(sum(os.times()[:4]) - before)
    if len({verdict for verdict, _ in results.values()}) > 1:
        raise SystemExit(f"the results differ: {results}")
    print(title)
    first = max(min(next(iter(times.values()))), 0.01)
    for name, (verdict, count) in results.items():
        least = min(times[name])
        print(f"  {name:24} {least:7.2f} s {least / first:7.2f} x   {verdict}, {count:,}")


def main() -> None:
    """Run the races."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program")
    parser.add_argument("--robots", type=int, default=5)
    parser.add_argument("--box", type=int, default=5)
    parser.add_argument("--rounds", type=int, default=2)
    arguments = parser.parse_args()
    robots, box, rounds = arguments.robots, arguments.box, arguments.rounds

    def command(words: str, *keys: str) -> Any:
        line = [arguments.program, *words.split(), "--json"]
        result = json.loads(subprocess.run(line, check=True, capture_output=True).stdout)
        return tuple(result[key] for key in keys)

    def check(algorithm: Any, **settings: Any) -> tuple[str, int]:
        report = apf.check(algorithm, threads=1, progress=False, **settings)
        return report.verdict, report.states

    def run() -> tuple[str, int]:
        result = apf.run("ring", robots=500, progress=False)
        return result.outcome, result.moves

    mine = apf.algorithm(leftmost, axes="both", stacking="one", goal="gathering")
    sweep = f"check --robots {robots} --box {box} --threads 1"
    race(
        f"leftmost, every start of {robots} robots in {box} x {box}; states",
        {
            "apf.check": lambda: check(mine, robots=robots, box=box, starts="all"),
            "apf.check, full": lambda: check(mine, robots=robots, box=box, starts="all", full=True),
            "plain Python": lambda: plain.check(leftmost, robots, box),
            "in Rust": lambda: command(
                f"{sweep} --algorithm leftmost --starts all", "verdict", "states"
            ),
        },
        rounds,
    )
    race(
        "paper, 7 robots in 4 x 4; states",
        {
            "command": lambda: command("check --robots 7 --box 4 --threads 1", "verdict", "states"),
            "apf.check": lambda: check("paper", robots=7, box=4),
        },
        rounds,
    )
    race(
        "paper, 500 robots to a ring; moves",
        {
            "command": lambda: command("run --pattern ring --robots 500", "outcome", "moves"),
            "apf.run": run,
        },
        rounds,
    )


if __name__ == "__main__":
    main()

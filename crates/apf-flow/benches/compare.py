"""Runs apf-flow and OR-Tools on the same instances, and checks that their costs agree.

Needs cargo and the `ortools` package. Prints a Markdown table of CPU times.
"""

import json
import resource
import subprocess
import time
from pathlib import Path

from ortools.graph.python import min_cost_flow  # type: ignore[import-untyped, unused-ignore]

Point = tuple[int, int]

# Target shape, robots, and the side of the square that they are scattered in.
INSTANCES = [
    ("scatter", 10_000, 200),
    ("block", 10_000, 200),
    ("ring", 1_000, 64),
    ("line", 1_000, 64),
]


def main() -> None:
    program = build_example()
    print("| robots | targets | moves | OR-Tools | apf-flow | ratio |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    for shape, count, side in INSTANCES:
        instance = [shape, str(count), str(side), str(side)]
        numbers, _ = run([program, "points", *instance])
        points = list(zip(numbers[::2], numbers[1::2], strict=True))
        base, optimum, theirs = solve_with_ortools(points[:count], points[count:])
        (length, tie_break), _ = run([program, "cost", *instance])
        cost = base * length + tie_break
        if cost != optimum:
            raise SystemExit(f"{shape}: apf-flow costs {cost}, OR-Tools {optimum}")
        _, ours = run([program, "length", *instance])
        print(
            f"| {count:,} in {side} x {side} | {shape} | {length:,} "
            f"| {theirs:.2f} s | {ours:.3f} s | {theirs / ours:.0f} |",
            flush=True,
        )


def build_example() -> str:
    """Returns the path of the `instance` example, built for release."""
    command = "cargo build --quiet --release --example instance --message-format json"
    output = subprocess.check_output(command.split(), cwd=Path(__file__).parent)
    paths = (json.loads(line).get("executable") for line in output.splitlines())
    return str(next(path for path in paths if path))


def run(command: list[str]) -> tuple[list[int], float]:
    """Returns the numbers that a command prints, and its whole CPU time."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    output = subprocess.check_output(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return [int(word) for word in output.split()], seconds


def solve_with_ortools(
    robots: list[Point], targets: list[Point]
) -> tuple[int, int, float]:
    """Returns B, the least cost, and the CPU time of the call to `solve` alone."""
    width = 1 + max(x for x, _ in robots + targets)
    height = 1 + max(y for _, y in robots + targets)
    base = width * height + 1
    grid = [(x, y) for y in range(height) for x in range(width) if x or y]
    nodes = {point: node for node, point in enumerate(grid)}
    solver = min_cost_flow.SimpleMinCostFlow()
    for (x, y), node in nodes.items():
        for dx, dy in [(1, 0), (0, 1), (-1, 0), (0, -1)]:
            if (neighbour := nodes.get((x + dx, y + dy))) is not None:
                solver.add_arc_with_capacity_and_unit_cost(
                    node, neighbour, len(robots), base + dx * y
                )
    sources, sinks = set(robots), set(targets)
    for point in sources ^ sinks:
        solver.set_node_supply(nodes[point], 1 if point in sources else -1)
    start = time.process_time()
    status = solver.solve()
    seconds = time.process_time() - start
    if status != solver.OPTIMAL:
        raise SystemExit(f"OR-Tools ended with {status}")
    return base, solver.optimal_cost(), seconds


if __name__ == "__main__":
    main()

"""The graph of a row, in characters."""

from collections.abc import Iterator

from facetcli.problems.base import Inequality

_HEIGHT, _WIDTH = 8, 64


def sketch(inequality: Inequality, room: int | None) -> Iterator[str]:
    """The function as dots in a small grid. An o marks the right-hand side's place."""
    problem = inequality.problem
    points = problem.graphs.points(inequality.row)
    left, right = points[0][0], points[-1][0]
    low, high = min(value for _, value in points), max(value for _, value in points)
    width, height = min(_WIDTH, 3 * (right - left)), min(_HEIGHT, high - low)
    margin = max(len(str(low)), len(str(high)))
    if room:
        width = max(min(width, room - margin - len(" │•")), 1)

    def scaled(value: int, span: int, size: int) -> int:
        return (2 * value * size + span) // (2 * span) if span else 0

    grid = [[" "] * (width + 1) for _ in range(height + 1)]
    for i, value in sorted(points, key=lambda point: point[0] == problem.rhs_index):
        line = grid[scaled(value - low, high - low, height)]
        line[scaled(i - left, right - left, width)] = "o" if i == problem.rhs_index else "•"
    for level in reversed(range(height + 1)):
        tick = high if level == height else low if level == 0 else ""
        yield f"{tick:>{margin}} │{''.join(grid[level])}".rstrip()
    yield f"{'':>{margin}} └{'─' * (width + 1)}"
    yield f"{'':>{margin}}  {left}{right:>{max(width + 1 - len(str(left)), 1)}}"

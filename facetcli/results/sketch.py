"""The graph of a row, in characters."""

from collections.abc import Iterator
from itertools import product

from facetcli.problems.addition import AbelianGroup, Element
from facetcli.problems.base import Inequality

_HEIGHT, _WIDTH = 8, 64
_BETWEEN = "   "  # two grids


def sketch(inequality: Inequality, room: int | None) -> Iterator[str]:
    """Lines that are at most as wide as the room."""
    if group := inequality.problem.graphs.grid:
        return _grids(inequality, group, room or _WIDTH)
    return _dots(inequality, room)


def _grids(inequality: Inequality, group: AbelianGroup, room: int) -> Iterator[str]:
    """One for each value of the factors after the second, side by side as far as they fit."""
    values, target = (0, *inequality.coefficients), inequality.problem.target
    height, width, *further = group.factors
    margin, digits = len(str(height - 1)), len(str(max(width - 1, *values)))
    at_once = max((room - margin - len(" │")) // (digits + 2), 1)

    def cell(number: int, is_marked: bool = False) -> str:
        return (f"[{number}]" if is_marked else f"{number} ").rjust(digits + 2)

    def grid(rest: Element, columns: range) -> list[str]:
        lines = [f"{'':{margin}} │{''.join(map(cell, columns))}"]
        lines.append(f"{'':{margin}} ├{'─' * (digits + 2) * len(columns)}")
        for i in range(height):
            elements = (group.number_of((i, j, *rest)) for j in columns)
            lines.append(f"{i:{margin}} │{''.join(cell(values[g], g == target) for g in elements)}")
        if rest:
            lines.insert(0, f"{'':{margin}} │ (i,j,{','.join(map(str, rest))})")
        return [line.ljust(max(map(len, lines))) for line in lines]

    bands: list[list[str]] = []
    for rest, start in product(product(*map(range, further)), range(0, width, at_once)):
        lines = grid(rest, range(width)[start : start + at_once])
        if bands and len(bands[-1][0] + _BETWEEN + lines[0]) <= room:
            bands[-1] = list(map(_BETWEEN.join, zip(bands[-1], lines, strict=True)))
        else:
            bands.append(lines)
    yield "first factor down, second across, r in brackets"
    yield from (line.rstrip() for band in bands for line in ("", *band))


def _dots(inequality: Inequality, room: int | None) -> Iterator[str]:
    """An o marks the right-hand side's place."""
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

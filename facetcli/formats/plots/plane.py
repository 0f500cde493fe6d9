"""A user's own problem in two variables: its lattice points, its relaxation and its hull.

The shapes are clipped exactly, and become floats only to be drawn. All rows read >=.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import product
from math import ceil, floor, hypot
from textwrap import fill
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from facetcli.errors import InputError
from facetcli.formats.plots import style
from facetcli.formats.plots.kinds import Wishes
from facetcli.formats.plots.panel import Legend, name_of
from facetcli.formats.write.text import printable
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.rows import Rational, Row, evaluate, unit_vector
from facetcli.results.record import Record
from facetcli.results.words import signed_terms

Spot = tuple[Rational, ...]
Window = list[tuple[Rational, Rational]]  # the least and the greatest value on each axis

_MOST_DOTS, _MOST_LINES = 3_000, 100
_FARTHEST = 10**12  # past it, floats blur the lattice
_ROOM = 4  # the relaxation's vertices are shown if that takes at most so many times the room


def plane(
    problem: OwnProblem, facets: Sequence[Record], named: Sequence[Record], wishes: Wishes
) -> Figure:
    """Of all its facets, those that are `named` get a number and a line in the legend."""
    sides = [side for row in problem.equations for side in _both_sides(row)]
    hull = [*sides, *(problem.flipped(facet.row) for facet in facets)]
    window = _window(problem, hull)
    shown = named[: wishes.most]
    figure = Figure(figsize=wishes.size or (7.6, max(4.4, 1.8 + 0.2 * len(shown))))
    axes = figure.subplots()
    axes.set(xlim=tuple(map(float, window[0])), ylim=tuple(map(float, window[1])))
    wider = _corners([(2 * low - high, 2 * high - low) for low, high in window])  # hides its cuts
    legend: Legend = {}
    if relaxation := _clipped(wider, problem.model.relaxation):
        look: dict[str, Any] = {"fc": style.PALE, "ec": style.GREY, "ls": "dashed"}
        (legend["relaxation"],) = axes.fill(*_floats(relaxation), **look)
    shape = [] if problem.is_empty else _clipped(_corners(window), hull)
    if len(shape) > 2:
        (legend["hull"],) = axes.fill(*_floats(shape), fc=style.SKY, alpha=0.45, lw=0)
    elif shape:
        name = ", ".join(_in_words(problem, row, "=") for row in problem.equations)
        look = {"marker": "o" if len(shape) == 1 else "", "color": style.SKY}
        (legend[f"hull: {name}"],) = axes.plot(*_floats(shape), lw=4, ms=11, **look)
    legend |= _lattice(axes, problem, window)
    for number, facet in enumerate(shown, 1):
        row = problem.flipped(facet.row)
        stated = problem.bound_name(facet.row) or _in_words(problem, facet.row, problem.sense)
        words = f"{number}:  {stated}   {facet.label or ''}"
        legend[words] = _edge(axes, _clipped(shape, _both_sides(row)), row, number)
    if len(shown) < len(named):
        legend[f"and {len(named) - len(shown)} more facets"] = Line2D([], [], ls="")
    for axis, unknown in zip((axes.xaxis, axes.yaxis), problem.model.unknowns, strict=True):
        axis.set_major_locator(MaxNLocator(8, integer=unknown.is_integer))
        axis.set_label_text(printable(unknown.name)[:40])
    axes.set_title(printable(name_of(problem)) + ": no feasible point" * problem.is_empty)
    labels = [fill(printable(name), 48) for name in legend]
    figure.legend(list(legend.values()), labels, loc="outside right center", fontsize=8)
    return figure


def _in_words(problem: OwnProblem, row: Row, sense: str) -> str:
    left = " ".join(signed_terms(zip(problem.variables, row, strict=False)))
    return f"{left} {sense} {row[-1]}"


def _edge(axes: Axes, ends: list[Spot], row: Row, number: int) -> Any:
    """With its number beside it, outside the hull."""
    xs, ys = _floats(ends)
    (line,) = axes.plot(xs, ys, color=style.BLUE, lw=1.8, marker="s" if len(ends) == 1 else "")
    spans = (high - low for low, high in (axes.get_xlim(), axes.get_ylim()))
    top = max(map(abs, row[:-1]))
    normal = [a / top * span for a, span in zip(row, spans, strict=False)]
    axes.annotate(
        str(number),
        (sum(xs) / len(xs), sum(ys) / len(ys)),
        tuple(-10 * a / hypot(*normal) for a in normal),  # type: ignore[arg-type]
        textcoords="offset points",
        ha="center",
        va="center",
        color=style.BLUE,
        size=8,
        bbox={"boxstyle": "circle,pad=0.15", "fc": "white", "ec": style.BLUE, "lw": 0.6},
    )
    return line


def _lattice(axes: Axes, problem: OwnProblem, window: Window) -> Legend:
    """Dots, or with one continuous variable a segment for each value of the other."""
    model = problem.model
    whole = {
        place: range(ceil(low), floor(high) + 1)
        for place, (low, high) in enumerate(window)
        if model.unknowns[place].is_integer
    }
    legend: Legend = {}
    if len(whole) == 2 and len(whole[0]) * len(whole[1]) <= _MOST_DOTS:
        dots = list(product(*whole.values()))
        size = 4 if max(map(len, whole.values())) <= 30 else 2
        if others := [dot for dot in dots if not model.holds(dot)]:
            (legend["other lattice points"],) = axes.plot(
                *_floats(others), "o", ms=size / 2.5, color=style.GREY
            )
        if feasible := list(filter(model.holds, dots)):
            (legend["feasible points"],) = axes.plot(
                *_floats(feasible), "o", ms=size, color=style.INK, zorder=2.5
            )
    elif len(whole) == 1 and len(*whole.values()) <= _MOST_LINES:
        ((place, values),) = whole.items()
        for value in values:
            line = _both_sides((*unit_vector(2, place), value))
            ends = _clipped(_corners(window), [*line, *model.relaxation])
            if ends and _is_all_feasible(problem, place, ends[0]):
                dot = "o" if len(ends) == 1 else ""
                (legend["feasible points"],) = axes.plot(
                    *_floats(ends), color=style.INK, lw=1, marker=dot, ms=4, zorder=2.5
                )
    elif whole:
        legend["(too many lattice points to draw)"] = Line2D([], [], ls="")
    return legend


def _is_all_feasible(problem: OwnProblem, integer: int, end: Spot) -> bool:
    """Whether the congruences keep the whole segment from this end, along the other variable."""
    congruences = (c for c in problem.model.constraints if c.modulus)
    return all(c.holds(end) and not c.row[1 - integer] for c in congruences)


def _window(problem: OwnProblem, hull: list[Row]) -> Window:
    """It shows every facet, and some way along each direction in which the hull goes on."""
    oracle, outer = problem.oracle, _vertices(problem.model.relaxation)
    spots = outer or [(0, 0)]
    if oracle.some_point is not None:
        on_facets = (oracle.least(row[:-1]) for row in hull)
        spots = _vertices(hull) or [*filter(None, on_facets)] or [oracle.some_point]
        if _extent(spots + outer) <= _ROOM * (_extent(spots) + 2):
            spots += outer
    step = max(Fraction(4), Fraction(_extent(spots), 2))
    spots += [
        tuple(x + step * Fraction(d, max(map(abs, way))) for x, d in zip(spot, way, strict=True))
        for spot, way in product(spots, oracle.recession.directions)
    ]
    if not all(-_FARTHEST <= x <= _FARTHEST for spot in spots for x in spot):
        raise InputError("the problem's points are too far from 0 to draw")
    margins = [Fraction(3, 5) + Fraction(high - low, 14) for low, high in _box(spots)]
    return [(low - m, high + m) for (low, high), m in zip(_box(spots), margins, strict=True)]


def _box(spots: list[Spot]) -> Window:
    return [(min(values), max(values)) for values in zip(*spots, strict=True)]


def _extent(spots: list[Spot]) -> Rational:
    return max(high - low for low, high in _box(spots))


def _vertices(rows: list[Row]) -> list[Spot]:
    far = 1 + 2 * max((abs(a) for row in rows for a in row), default=0) ** 2  # by Cramer's rule
    return [s for s in _clipped(_corners([(-far, far)] * 2), rows) if far not in map(abs, s)]


def _corners(window: Window) -> list[Spot]:
    (left, right), (bottom, top) = window
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def _both_sides(row: Row) -> list[Row]:
    return [row, tuple(-a for a in row)]


def _clipped(polygon: list[Spot], rows: Iterable[Row]) -> list[Spot]:
    """The part of a convex polygon that keeps the rows: its corners in turn, however few."""
    for row in rows:
        kept = []
        for start, end in zip(polygon, polygon[1:] + polygon[:1], strict=True):
            here, there = (evaluate(row, spot) - row[-1] for spot in (start, end))
            if here >= 0:
                kept.append(start)
            if here * there < 0:
                share = Fraction(here, here - there)
                kept.append(tuple(a + share * (b - a) for a, b in zip(start, end, strict=True)))
        polygon = list(dict.fromkeys(kept))
    return polygon


def _floats(spots: Sequence[Spot]) -> tuple[list[float], list[float]]:
    return [float(x) for x, _ in spots], [float(y) for _, y in spots]

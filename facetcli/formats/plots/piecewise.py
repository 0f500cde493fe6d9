"""A piecewise linear function with its verdict: its graph, a perturbation, and its additivity.

All comes from the breakpoints, is decided exactly, and becomes floats only to be drawn.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, product
from typing import Any

import numpy
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import NDArray

from facetcli.errors import InputError
from facetcli.formats.plots import style
from facetcli.formats.plots.kinds import Wishes
from facetcli.formats.plots.panel import DOTS_UP_TO, LARGEST, Legend
from facetcli.functions.covering import Covering
from facetcli.functions.extremality import Finding
from facetcli.functions.function import AT, LEFT, RIGHT, SIDES, Function
from facetcli.functions.minimality import Witness
from facetcli.functions.pairs import Pairs, Slacks, Way
from facetcli.results.function_verdict import FunctionVerdict

Look = tuple[str, Any]  # a colour and dashes
Floats = NDArray[numpy.float64]

_COMPONENTS: list[Look] = [style.GREATEST_SLOPE, style.LEAST_SLOPE, *style.OTHER_SLOPES]
_PLAIN: Look = (style.INK, "solid")
_UNCOVERED: Look = (style.GREY, "solid")
_FAILURES = {
    "origin": "π(0) is not 0",
    "nonnegativity": "it is negative somewhere",
    "symmetry": "it is not symmetric",
    "subadditivity": "it is not subadditive",
}
_OPEN: dict[str, Any] = {"mfc": "white", "mec": style.INK, "mew": 0.8}
_WITNESS: dict[str, Any] = {"ms": 11, "mfc": "none", "mec": style.VERMILION, "mew": 1.4}
_ASIDE = 0.008  # how far an edge that is only a limit is moved to the side that it comes from
_ROOMY = 16  # breakpoints: of more, the diagram gets finer lines and dots
_MOST_SHAPES = 5_000  # of more, SVG and PDF hold an image


def piecewise(verdict: FunctionVerdict, wishes: Wishes) -> Figure:
    function, finding = verdict.function, verdict.finding
    if _height(function) > LARGEST:
        raise InputError("the values are too large to draw")
    figure = Figure(figsize=wishes.size or (8.6, 4.8))
    lower = "graph" if finding.perturbation is None else "perturbation"
    axes = figure.subplot_mosaic([["graph", "pairs"], ["graph", "pairs"], [lower, "pairs"]])
    starts, looks, legend = _colouring(function, finding)

    def look_after(x: Fraction) -> Look:
        return looks[bisect_right(starts, x) - 1]

    legend |= _graph(axes["graph"], function, starts, look_after)
    axes["graph"].set_ylabel("π(x)")
    if finding.perturbation is not None:
        height = _height(finding.perturbation)
        legend |= _graph(axes[lower], finding.perturbation.scaled(1 / height), starts, look_after)
        axes[lower].set_yticks([-1, 0, 1], [_brief(k * height) for k in (-1, 0, 1)])
        axes[lower].set_ylabel("perturbation")
    axes[lower].set_xlabel("x")
    slacks = Slacks(function, Pairs([finding.f, *(point.x for point in function.breakpoints)]))
    legend |= _diagram(axes["pairs"], slacks, look_after)
    if finding.witness is not None:
        legend |= _witness(axes["graph"], axes["pairs"], finding.witness)
    for own in axes.values():
        _mark_f(own, float(finding.f))
    figure.suptitle(_title(finding))
    figure.legend(legend.values(), legend, loc="outside lower center", ncols=4, fontsize=8)
    return figure


def _title(finding: Finding) -> str:
    if finding.witness is not None:
        words = f"not minimal: {_FAILURES[finding.witness.condition]}"
    else:
        words = "extreme" if finding.kind == "extreme" else "minimal, but not extreme"
    return f"For f = {_brief(finding.f)}, π is {words}".replace("= ≈", "≈ ")


def _brief(number: Fraction) -> str:
    if max(abs(number.numerator), number.denominator) < 10**7:
        return str(number)
    return f"≈{Decimal(number.numerator) / number.denominator:.4g}"


def _height(function: Function) -> Fraction:
    return max(abs(value) for point in function.breakpoints for value in point[1:])


def _mark_f(axes: Axes, f: float) -> None:
    ticks = {x: str(x) for x in (0, 0.5, 1) if abs(x - f) > 0.05} | {f: "f"}
    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.set_xlim(-0.025, 1.025)
    axes.axvline(f, color=style.GREY, lw=0.7, ls=":", zorder=0)


def _colouring(function: Function, finding: Finding) -> tuple[list[Fraction], list[Look], Legend]:
    """Where each look starts, and the looks. The components take theirs by descending slope."""
    if finding.witness is not None:
        return [Fraction(0)], [_PLAIN], {}

    def slope(component: list[tuple[Fraction, Fraction]]) -> Fraction:
        low, high = component[0]
        return (function(high, LEFT) - function(low, RIGHT)) / (high - low)

    ordered = sorted(finding.components, key=slope, reverse=True)
    ordered[1:] = ordered[1:][-1:] + ordered[1:-1]  # the least slope keeps its usual colour
    named: dict[str, Look] = {}
    starts: dict[Fraction, Look] = {}
    for k, component in enumerate(ordered):
        if k < len(_COMPONENTS):
            name, look = f"component {k + 1}: slope {_brief(slope(component))}", _COMPONENTS[k]
        else:
            name, look = "further components", _PLAIN
        named[name] = look
        starts |= {low: look for low, _ in component}
    for low, _ in finding.uncovered:
        named["uncovered"] = starts[low] = _UNCOVERED
    legend = {name: Line2D([], [], color=c, ls=dashes) for name, (c, dashes) in named.items()}
    return sorted(starts), [starts[x] for x in sorted(starts)], legend


def _graph(
    axes: Axes, function: Function, starts: list[Fraction], look_after: Callable[[Fraction], Look]
) -> Legend:
    points = function.closed
    is_roomy = len(points) <= DOTS_UP_TO
    runs: dict[Look, list[Any]] = {}
    corners = {point.x for point in points}
    turns = {b for a, b in pairwise(starts) if look_after(a) != look_after(b)}
    for low, high in pairwise(sorted(corners | turns)):
        ends = [(float(x), float(function(x, side))) for x, side in ((low, RIGHT), (high, LEFT))]
        runs.setdefault(look_after(low), []).append(ends)
    for (colour, dashes), own in runs.items():
        look: dict[str, Any] = {"linestyles": [dashes], "lw": 1.6} if is_roomy else {"lw": 1}
        axes.add_collection(LineCollection(own, colors=colour, gid="pieces", **look))
    axes.axhline(0, color=style.PALE, lw=0.7, zorder=0)
    limits = [
        (point.x, point.on(side))
        for side, own in ((LEFT, points[1:]), (RIGHT, points[:-1]))
        for point in own
        if point.on(side) != point.value
    ]
    values = [(point.x, point.value) for point in points if is_roomy or point.jumps]
    size = 4 if is_roomy else 2.2
    open_dots = _dots(axes, limits, "limits", ms=size, **_OPEN)
    dots = _dots(axes, values, "values", ms=size * 0.8, color=style.INK)
    axes.autoscale_view()
    return {"value": dots, "limit": open_dots} if limits else {}


def _dots(axes: Axes, spots: Any, name: str, marker: str = "o", **look: Any) -> Line2D:
    xs, ys = numpy.array(spots, dtype=float).reshape(-1, 2).T
    is_large = len(xs) > _MOST_SHAPES
    (dots,) = axes.plot(xs, ys, marker, gid=name, rasterized=is_large, zorder=3, **look)
    return dots


def _diagram(axes: Axes, slacks: Slacks, look_after: Callable[[Fraction], Look]) -> Legend:
    """The faces, edges and vertices that the breakpoints make, and on which there is no slack."""
    covering, scale = Covering(slacks), slacks.pairs.scale
    fineness = max(0.12, min(1, _ROOMY / len(slacks.pairs.fractions)))
    axes.set(aspect="equal", ylim=(-0.025, 1.025), xlabel="x", ylabel="y")
    axes.set_yticks([0, 0.5, 1], ["0", "0.5", "1"])
    axes.set_title("π(x) + π(y) = π(x + y)")
    legend: Legend = {}

    def add(kind: Any, shapes: list[Any], name: str, **look: Any) -> Any:
        mirrors = ([spot[::-1] for spot in shape] for shape in shapes)
        both = list({frozenset(shape): shape for shape in (*shapes, *mirrors)}.values())
        return axes.add_collection(
            kind(both, gid=name, rasterized=len(both) > _MOST_SHAPES, **look)
        )

    if len(places := [float(x) for x in slacks.pairs.fractions]) <= DOTS_UP_TO:
        lines = [[(x, 0.0), (x, 1.0)] for x in (*places, 1)]
        lines += [ends for x in places for ends in ([(0, x), (x, 0)], [(x, 1), (1, x)])]
        add(LineCollection, lines, "grid", colors=style.PALE, lw=0.5, zorder=0)
    faces: dict[str, list[Any]] = {}
    for (a, b), (c, d), (low, high) in covering.faces():
        if low < a + c:  # the sums are given modulo 1
            low, high = low + scale, high + scale
        corners = [(a, low - a), (low - c, c), (b, c), (b, high - b), (high - d, d), (a, d)]
        colour = look_after(Fraction(a, scale))[0]
        faces.setdefault(colour, []).append([(x / scale, y / scale) for x, y in corners])
    for colour, own in faces.items():
        add(PolyCollection, own, "faces", fc=colour, alpha=0.45, lw=0, antialiased=fineness == 1)
        legend["additive face"] = Patch(fc=style.INK, alpha=0.3, lw=0)

    exact = _edges(covering, AT, scale)
    add(LineCollection, list(exact.values()), "edges", colors=style.INK, lw=0.9 * fineness)
    dots = _dots(axes, _tight(slacks, slacks.ways[:1]), "vertices", ms=2.6 * fineness, mew=0)
    dots.set_color(style.INK)
    if len(dots.get_xydata()):  # type: ignore[arg-type]
        legend["additive edge, vertex"] = Line2D([], [], color=style.INK, lw=0.9, marker=".")
    if slacks.ways[1:]:
        sides = (_edges(covering, side, scale) for side in SIDES[::2])
        edges = [ends for own in sides for edge, ends in own.items() if edge not in exact]
        look: dict[str, Any] = {"color": style.INK, "ls": (0, (2, 1.5))}
        add(LineCollection, edges, "limit-edges", lw=0.7 * fineness, **look)
        spots = _tight(slacks, slacks.ways[1:], unless=slacks.along(slacks.ways[0]) == 0)
        dots = _dots(axes, spots, "limit-vertices", ms=3.2 * fineness, **_OPEN)
        dots.set_markeredgewidth(0.7 * fineness)
        if len(spots):
            legend["only in the limit"] = Line2D([], [], lw=0.7, marker=".", ms=7, **look, **_OPEN)
    return legend


def _edges(covering: Covering, side: int, scale: int) -> dict[Any, list[tuple[float, float]]]:
    """The ends of each one, but not of its mirror image."""
    found, aside = {}, side * _ASIDE
    for low, high, sign, shift in covering.edges(side):
        if sign < 0:
            step = aside / 2**0.5
            ends = [(x / scale + step, (shift - x) / scale + step) for x in (low, high)]
            found[low, high, sign, shift] = ends
            continue
        for x in [shift % scale] if shift % scale else _at_an_integer(side, scale):
            found[low, high, sign, x] = [(x / scale + aside, y / scale) for y in (low, high)]
    return found


def _at_an_integer(side: int, one: int) -> list[int]:
    """The border of the square at which it is approached from this side, or both."""
    return [0] * (side != LEFT) + [one] * (side != RIGHT)


def _tight(slacks: Slacks, ways: Iterable[Way], unless: Any = False) -> Floats:
    """The pairs that have no slack along one of these ways, with their mirror images."""
    pairs, found = slacks.pairs, []
    exact = numpy.column_stack([pairs.x.points, pairs.y.points])
    for way in ways:
        own = exact[(slacks.along(way) == 0) & ~numpy.asarray(unless)]
        spots = (own / pairs.scale).astype(float)
        for borders in product(*(_at_an_integer(side, 1) for side in way[:2])):
            found.append(numpy.where(own == 0, borders, spots))
    as_complex = numpy.vstack([*found, *(own[:, ::-1] for own in found)]) @ [1, 1j]
    distinct = numpy.unique(as_complex)
    return numpy.column_stack([distinct.real, distinct.imag])


def _witness(graph: Axes, diagram: Axes, witness: Witness) -> Legend:
    places = [x or int(side == LEFT) for x, side in zip(witness.points, witness.sides, strict=True)]
    marks = _dots(graph, list(zip(places, witness.values, strict=True)), "witness", **_WITNESS)
    if witness.condition == "subadditivity":
        _dots(diagram, places[:2], "witness", clip_on=False, **_WITNESS)
    return {"witness": marks}

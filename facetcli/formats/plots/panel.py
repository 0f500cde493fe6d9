"""One facet on one set of axes: as a function, as a staircase, or as bars."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from textwrap import shorten
from typing import Any, cast

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from facetcli.errors import InputError
from facetcli.formats.plots import style
from facetcli.formats.write.text import printable
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.families.own import OwnProblem

Points = list[tuple[int, Fraction]]
Legend = dict[str, Any]  # what each of the things drawn stands for

DOTS_UP_TO = 60  # points
RING = "right-hand side"
_FEW_TICKS = 12
LARGEST = 10**100
_SHORT_RUN = 0.11  # inches: a line shorter than this would vanish in its dashes and dots


def name_of(problem: Problem) -> str:
    return problem.name if len(problem.name) <= 40 else problem.name[:37] + "…"


def has_bars(problem: Problem) -> bool:
    return problem.graphs.has_bars or isinstance(problem, OwnProblem)


def axis_labels(problem: Problem, form: str) -> tuple[str, str]:
    if isinstance(problem, OwnProblem):
        return "variable", f"coefficient, in a {problem.sense} row"
    across = "item" if has_bars(problem) else f"index {problem.graphs.axis}"
    if form == "superadditive":
        return across, "coefficient ξ(i), in ξ·x ≤ 1"
    is_whole = form == "normal" or has_bars(problem)
    return across, "coefficient" if is_whole else "coefficient, at right-hand side 1"


def points_of(facet: Inequality, form: str) -> Points:
    problem = facet.problem
    row = facet.form("normal" if has_bars(problem) and form == "unit" else form)[0]
    if max(row) > LARGEST or min(row) < -LARGEST:
        raise InputError("the coefficients are too large to draw")
    points = enumerate(row[:-1], 1) if has_bars(problem) else problem.graphs.points(cast(Any, row))
    return [(i, Fraction(value)) for i, value in points]


def as_floats(points: Points) -> tuple[list[int], list[float]]:
    return [i for i, _ in points], [float(value) for _, value in points]


def draw_facet(axes: Axes, facet: Inequality, form: str, inches: float, alone: bool) -> Legend:
    """On axes about so wide. A facet that is `alone` gets finer ticks, and its slopes' values."""
    points = points_of(facet, form)
    axes.xaxis.set_major_locator(MaxNLocator(10 if alone else 4, integer=True))
    is_whole = form == "normal" or has_bars(facet.problem)
    axes.yaxis.set_major_locator(
        MaxNLocator(5 if alone or is_whole else 3, steps=[1, 2, 5, 10], integer=is_whole)
    )
    if has_bars(facet.problem):
        return _bars(axes, facet, points, alone)
    is_roomy = inches / max(points[-1][0] - points[0][0], 1) >= _SHORT_RUN
    if form == "superadditive":
        legend = _staircase(axes, points, alone)
    else:
        legend = _lines(axes, points, is_roomy, alone)
    if len(points) <= DOTS_UP_TO and (is_roomy or alone or form == "superadditive"):
        axes.plot(*as_floats(points), "o", ms=2.6 if is_roomy and alone else 1.8, color=style.INK)
    return legend | mark_rhs(axes, facet.problem, points)


def mark_rhs(axes: Axes, problem: Problem, points: Points) -> Legend:
    if (marked := problem.rhs_index) is None or marked not in dict(points):
        return {}
    axes.axvline(marked, color=style.GREY, lw=0.7, ls=":", zorder=0)
    height = float(dict(points)[marked])
    (ring,) = axes.plot(marked, height, "o", ms=6.5, mfc="none", color=style.INK, clip_on=False)
    return {RING: ring}


def draw_parent(axes: Axes, parent: Inequality, form: str) -> Any:
    """The facet that a rounding starts from, behind its result."""
    xs, ys = as_floats(points_of(parent, form))
    (line,) = axes.plot(xs, ys, color=style.GREY, lw=3, alpha=0.3, zorder=1, ds=drawstyle(form))
    return line


def drawstyle(form: str) -> str:
    return "steps-post" if form == "superadditive" else "default"


def _lines(axes: Axes, points: Points, is_roomy: bool, alone: bool) -> Legend:
    steps = [(a, b, (b[1] - a[1]) / (b[0] - a[0])) for a, b in pairwise(points)]
    looks = _looks([slope for *_, slope in steps])
    drawn = {}
    for slope, group in groupby(steps, key=lambda step: step[2]):
        run = list(group)
        colour, dashes = looks.get(slope, style.RARE_SLOPES)
        (drawn[slope],) = axes.plot(
            *as_floats([run[0][0], run[-1][1]]),
            color=colour,
            ls=dashes if is_roomy else "solid",
            lw=1.6 if is_roomy or alone else 1.2,
            solid_capstyle="round",
        )
    greatest, *others = sorted(looks, reverse=True)
    legend: Legend
    if alone:
        legend = {f"slope {_short(slope)}": drawn[slope] for slope in (greatest, *others)}
    else:
        legend = {"greatest slope": drawn[greatest]}
        if others:
            legend["least slope"] = drawn[others[-1]]
        if others[1:]:
            legend["other slopes"] = tuple(drawn[slope] for slope in others[:-1])
    if rare := [slope for slope in drawn if slope not in looks]:
        legend["further slopes"] = drawn[rare[0]]
    return legend


def _looks(slopes: Sequence[Fraction]) -> dict[Fraction, tuple[str, Any]]:
    """Those of the extreme slopes, and of the most common of the others."""
    extremes = {min(slopes): style.LEAST_SLOPE, max(slopes): style.GREATEST_SLOPE}
    others = Counter(slope for slope in slopes if slope not in extremes)
    common = sorted(dict(others.most_common(len(style.OTHER_SLOPES))), reverse=True)
    return extremes | dict(zip(common, style.OTHER_SLOPES, strict=False))


def _short(slope: Fraction) -> str:
    return shorten(str(slope), 14, placeholder=f"{float(slope):.3g}")


def _staircase(axes: Axes, points: Points, alone: bool) -> Legend:
    axes.plot(*as_floats(points), color=style.BLUE, lw=1.4, drawstyle="steps-post")
    places = [after[0] for before, after in pairwise(points) if after[1] != before[1]]
    heights = sorted({value for _, value in points})
    if alone and len(places) <= _FEW_TICKS:
        last = points[-1][0]
        ends = [end for end in (0, last) if all(abs(end - i) * 30 >= last for i in places)]
        axes.set_xticks(sorted({*places, *ends}))
        axes.set_yticks(list(map(float, heights)), list(map(str, heights)))
        axes.grid(color=style.PALE, lw=0.5)
    return {}


def _bars(axes: Axes, facet: Inequality, points: Points, alone: bool) -> Legend:
    items, heights = as_floats(points)
    axes.bar(items, heights, color=style.BLUE, width=0.75)
    line = axes.axhline(facet.rhs, color=style.VERMILION, lw=1.2, ls="dashed")
    if isinstance(facet.problem, OwnProblem) and len(items) <= (20 if alone else 10):
        names = [printable(name)[:12] for name in facet.problem.variables]
        is_crowded = len(items) * max(map(len, names)) > (50 if alone else 16)
        axes.set_xticks(items, names, rotation=90 * is_crowded)
    elif len(items) <= (20 if alone else 10):
        weights = cast(BinaryKnapsack, facet.problem).weights
        names = [f"{i}\n({weight})" if alone else str(i) for i, weight in enumerate(weights, 1)]
        axes.set_xticks(items, names)
        axes.set_xlabel("item (weight)" if alone else "")
    axes.set_xlim(0.4, len(items) + 0.6)
    return {RING: line}

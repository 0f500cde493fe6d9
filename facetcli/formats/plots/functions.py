"""Pictures of facets: one, a grid, an overlay, a derivation, a tilt."""

from collections import Counter
from collections.abc import Sequence
from math import ceil, sqrt
from textwrap import fill, shorten
from typing import NamedTuple, cast

from matplotlib.figure import Figure
from matplotlib.legend_handler import HandlerTuple
from matplotlib.ticker import MaxNLocator

from facetcli.errors import InputError
from facetcli.explain.derivation import ROUND, Derivation
from facetcli.explain.search import Search
from facetcli.formats.plots import cells, panel, style
from facetcli.formats.plots.kinds import Wishes
from facetcli.formats.plots.panel import Legend, name_of
from facetcli.formats.write.text import printable
from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.results.columns import UNIT
from facetcli.results.record import Record
from facetcli.results.words import counted
from facetcli.theorems.declaration import written
from facetcli.theorems.group.tilt import Larger, Tilt, cut_of, extended, tilted

_PARENT = "the parent of a rounding"
_FRAME = "the right-hand side's element"
_WIDEST = 11  # inches, of a grid


class _Curve(NamedTuple):
    name: str
    facet: Inequality
    form: str


def one_facet(record: Record, wishes: Wishes) -> Figure:
    if record.problem.graphs.grid:
        return _one_in_cells(record, wishes)
    figure = Figure(figsize=wishes.size or (6.4, 3.2))
    axes = figure.subplots()
    inches = 0.7 * figure.get_figwidth()
    legend = panel.draw_facet(axes, record.inequality, wishes.form, inches, alone=True)
    if record.derivation and record.derivation.op == ROUND:
        parent = record.derivation.inputs[0]
        name = fill(f"parent: {parent.label}", 22)
        legend[name] = panel.draw_parent(axes, parent.inequality, wishes.form)
    axes.legend(list(legend.values()), list(legend), loc="center left", bbox_to_anchor=(1, 0.5))
    across, up = panel.axis_labels(record.problem, wishes.form)
    axes.set(xlabel=axes.get_xlabel() or across, ylabel=_fitted(up, figure))
    axes.set_title(_title_of_one(record))
    return figure


def _one_in_cells(record: Record, wishes: Wishes) -> Figure:
    across, down = cells.shape_of(record.inequality)
    side = min(0.7, 6 / across, 6 / down)  # of a cell, in inches
    size = wishes.size or (max(side * across + 2, 4.5), max(side * down + 1.3, 3))
    figure = Figure(figsize=size, layout="compressed")
    axes = figure.subplots()
    room = max(size[0] - 2, 0.2), max(size[1] - 1.3, 0.2)
    frame = cells.draw_cells(axes, record.inequality, wishes.form, room)
    xlabel, ylabel = cells.axis_labels(record.inequality)
    axes.set(xlabel=xlabel, ylabel=ylabel)
    figure.suptitle(_title_of_one(record), size="medium")
    cells.add_colour_bar(figure)
    _legend_below(figure, {_FRAME: frame}, 1)
    return figure


def _title_of_one(record: Record) -> str:
    return fill(f"{name_of(record.problem)}: {_label(record) or 'a facet'}", 70)


def grid(records: Sequence[Record], wishes: Wishes) -> Figure:
    shown = _chosen(records, wishes.most)
    problems = {record.problem for record in records}
    sizes = [_panel_size(record.inequality) for record in shown.values()]
    width, height = (min(max(side), _WIDEST / 3) for side in zip(*sizes, strict=True))
    columns = min(6, int(_WIDEST / width), ceil(sqrt(1.5 * len(shown))), len(shown))
    facets = [(record.inequality, record.derivation) for record in shown.values()]
    figure, inches = _panels(facets, columns, (width, height), wishes)
    letters = max(12, int(17 * inches))
    for axes, (number, record) in zip(figure.axes, shown.items(), strict=True):
        lines = _numbered(number, record, len(problems) > 1).replace(", also", "\nalso").split("\n")
        axes.set_title("\n".join(fill(line, letters) for line in lines), fontsize=8)
        axes.tick_params(labelsize=7)
    figure.suptitle(_title(records, len(shown)))
    cells.add_colour_bar(figure)
    return figure


def _panel_size(facet: Inequality) -> tuple[float, float]:
    """The inches that it would like."""
    if not facet.problem.graphs.grid:
        return max(1.75, 0.085 * facet.problem.width), 1.4
    across, down = cells.shape_of(facet)
    return max(1.75, 0.3 * across + 0.7), max(1.4, 0.3 * down + 0.7)


def overlay(records: Sequence[Record], wishes: Wishes) -> Figure:
    """Several facets on one set of axes; or one of K(n) as ξ and as π, as in Chopra, Shim and
    Steffy, Figure 6."""
    first = records[0]
    if len(records) == 1 and wishes.form == "superadditive":
        first.inequality.form(wishes.form)  # which refuses any other family
        group = Cyclic(first.problem.order + 1, first.problem.order)
        curves = [
            _Curve(f"subadditive π, the facet of {group}", tilted(group, first.row), "unit"),
            _Curve("superadditive ξ", first.inequality, wishes.form),
        ]
        return _curves(curves, f"{first.problem}: {first.label}", wishes)
    shown = _chosen(records, min(wishes.most, len(style.CURVES)))
    is_mixed = len({record.problem for record in records}) > 1
    curves = [
        _Curve(_numbered(k, r, is_mixed), r.inequality, wishes.form) for k, r in shown.items()
    ]
    return _curves(curves, _title(records, len(shown)), wishes)


def steps(derivation: Derivation, wishes: Wishes) -> Figure:
    """From the seeds to the facet."""
    ordered = list(derivation.steps())[::-1]
    number = {id(step): k for k, step in enumerate(ordered, 1)}
    title = f"{name_of(derivation.problem)}: {derivation.label}"

    def words(step: Derivation) -> str:
        inputs = " and ".join(str(number[id(given)]) for given in step.inputs)
        return (
            f"{number[id(step)]}. {step.op}{inputs and ' of ' + inputs} on {name_of(step.problem)}"
        )

    if wishes.overlay:
        if len(ordered) > len(style.CURVES):
            raise InputError(
                f"an overlay holds {len(style.CURVES)} steps, and this has {len(ordered)}"
            )
        return _curves([_Curve(words(s), s.inequality, "unit") for s in ordered], title, wishes)
    facets = [(step.inequality, step) for step in ordered]
    figure, inches = _panels(facets, min(4, len(ordered)), (2.7, 2.1), wishes)
    for axes, step in zip(figure.axes, ordered, strict=True):
        parameters = shorten(written(step.params), 36, placeholder=" …")
        axes.set_title(f"{fill(words(step), max(12, int(16 * inches)))}\n{parameters}".strip())
    figure.suptitle(title)
    cells.add_colour_bar(figure)
    return figure


def tilting(facet: Inequality, search: Search, wishes: Wishes) -> Figure:
    tilt, problem = Tilt(), cast(Larger, facet.problem)
    found = list(tilt.preimages(problem, facet.row, 0)) if tilt.applies_to(problem) else []
    if not found:
        raise InputError("this facet is no tilt of a knapsack facet; `facetcli tilt` makes some")
    params, (head,) = found[0]
    rows = {
        f"(ρ + αμ)/(1 + α), α = {params['alpha']}": facet.row,
        f"ρ: {search.explain(head).label} on {head.problem}": extended(problem, head.row),
        "mixed integer cut μ": cut_of(problem),
    }
    curves = [_Curve(name, Inequality(problem, row), "unit") for name, row in rows.items()]
    return _curves(curves, f"Tilting from {head.problem} to {problem}", wishes)


def _curves(curves: Sequence[_Curve], title: str, wishes: Wishes) -> Figure:
    for problem in (curve.facet.problem for curve in curves):
        if problem.graphs.grid:
            raise InputError(
                f"a facet of {problem} is drawn as a grid, which no overlay can hold; "
                "leave out --overlay"
            )
    figure = Figure(figsize=wishes.size or (6.4, 3.3 + 0.2 * ceil(len(curves) / 2)))
    axes = figure.subplots()
    legend: Legend = {}
    ring: Legend = {}
    for place, (name, facet, form) in enumerate(curves):
        look, points = style.CURVES[place], panel.points_of(facet, form)
        xs, ys = panel.as_floats(points)
        if panel.has_bars(facet.problem):
            thickness = 0.8 / len(curves)
            lefts = [item - 0.4 + place * thickness for item in xs]
            bars = axes.bar(lefts, ys, thickness, align="edge", color=look["color"])
            legend[f"{name}, {'≤' if facet.sense == '<=' else '≥'} {facet.rhs}"] = bars
            continue
        if len(points) > panel.DOTS_UP_TO:
            look = look | {"marker": ""}
        (legend[name],) = axes.plot(xs, ys, lw=1.4, ms=3.5, ds=panel.drawstyle(form), **look)
        ring = panel.mark_rhs(axes, facet.problem, points)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    across, up = panel.axis_labels(curves[0].facet.problem, curves[0].form)
    axes.set(xlabel=across, ylabel=_fitted(up, figure))
    axes.set_title(title)
    _legend_below(figure, legend | ring, 2 if figure.get_figwidth() > 4.5 else 1)
    return figure


def _chosen(records: Sequence[Record], most: int) -> dict[int, Record]:
    """By their numbers. Of too many: the simplest of each label, then the next, and so on."""
    numbered = dict(enumerate(records, 1))
    if len(records) <= most:
        return numbered
    seen: Counter[str | None] = Counter()
    turns: list[tuple[int, int, int, int]] = []
    simplicity = {k: r.problem.graphs.simplicity(r.row) for k, r in numbered.items()}
    for number in sorted(numbered, key=simplicity.__getitem__):
        label = numbered[number].label
        turns.append((seen[label], len(label or ""), len(turns), number))
        seen[label] += 1
    return {number: numbered[number] for *_, number in sorted(turns)[:most]}


def _label(record: Record) -> str:
    other = record.other_label
    label = f"{record.label}, also {other}" if other else record.label or ""
    return f"{label}, unit {unit}" if (unit := record.extra.get(UNIT.key)) else label


def _numbered(number: int, record: Record, names_problem: bool) -> str:
    """A row from a file keeps its own id."""
    own = printable(record.id)[:20] if record.id else str(number)
    where = f"{name_of(record.problem)}: " if names_problem else ""
    return f"{'#' * own.isdecimal()}{own}  {where}{_label(record)}"


def _title(records: Sequence[Record], shown: int) -> str:
    title = counted(len(records), "facet")
    if shown < len(records):
        title = f"{shown} of {title}, the simplest of each label first"
    problems = {record.problem for record in records}
    return f"{name_of(records[0].problem)}: {title}" if len(problems) == 1 else title


def _panels(
    facets: Sequence[tuple[Inequality, Derivation | None]],
    columns: int,
    size: tuple[float, float],
    wishes: Wishes,
) -> tuple[Figure, float]:
    """A panel for each, with labels and a legend that they share; and a panel's width in inches."""
    rows, form = ceil(len(facets) / columns), wishes.form
    figure = Figure(wishes.size or (max(size[0] * columns + 0.3, 4.5), size[1] * rows + 1.1))
    inches = figure.get_figwidth() / columns - 0.4
    legend: Legend = {}
    for place, (facet, derivation) in enumerate(facets, 1):
        axes = figure.add_subplot(rows, columns, place)
        if facet.problem.graphs.grid:
            room = (
                max(inches - 0.6 / columns, 0.2),
                max((figure.get_figheight() - 0.7) / rows - 0.7, 0.2),
            )
            legend[_FRAME] = cells.draw_cells(axes, facet, form, room)
            continue
        _extend(legend, panel.draw_facet(axes, facet, form, inches, alone=False))
        if derivation and derivation.op == ROUND:
            legend[_PARENT] = panel.draw_parent(axes, derivation.inputs[0].inequality, form)
        if place > len(facets) - columns:
            axes.set_xlabel(panel.axis_labels(facet.problem, form)[0], fontsize=8)
    lines = (facet.problem for facet, _ in facets if not facet.problem.graphs.grid)
    if ups := {panel.axis_labels(problem, form)[1] for problem in lines}:
        figure.supylabel(_fitted(ups.pop(), figure) if len(ups) == 1 else "coefficient", fontsize=9)
    last = {name: legend.pop(name) for name in (panel.RING, _PARENT) if name in legend}
    _legend_below(figure, legend | last, max(1, int(figure.get_figwidth() / 1.45)))
    return figure, inches


def _extend(legend: Legend, more: Legend) -> None:
    """An entry that stands for several lines shows the most that any panel has."""
    for name, drawn in more.items():
        if name not in legend or (isinstance(drawn, tuple) and len(drawn) > len(legend[name])):
            legend[name] = drawn


def _fitted(label: str, figure: Figure) -> str:
    """That of the upright axis, of which a low figure has room for only the start."""
    return label if figure.get_figheight() >= 2.4 else label.partition(",")[0]


def _legend_below(figure: Figure, legend: Legend, columns: int) -> None:
    figure.legend(
        list(legend.values()),
        [fill(name, 48) for name in legend],
        loc="outside lower center",
        ncols=columns,
        fontsize=8,
        handlelength=2.6,
        columnspacing=1.2,
        handler_map={tuple: HandlerTuple(ndivide=None, pad=0.2)},
    )

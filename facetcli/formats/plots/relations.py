"""The diagram of the relations π(i) + π(j) = π(i + j) that are tight at a facet."""

from math import ceil

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from facetcli import limits
from facetcli.errors import InputError
from facetcli.formats.plots import style
from facetcli.formats.plots.kinds import Wishes
from facetcli.results.record import Record

_NAMED = 16  # elements of a product, at most, along an axis
_SIDE = 58  # of the square, in points for each inch of the figure


def relations(record: Record, wishes: Wishes) -> Figure:
    problem = record.problem
    limits.require_within(problem.width, limits.DIAGRAM_VARIABLES, "the number of variables")
    graphs = problem.graphs
    tight = graphs.tight_relations(record.row)
    if tight is None:
        raise InputError(f"{problem} has no additive relations to draw")
    pairs = sorted({*tight, *((j, i) for i, j in tight)})
    value = dict(graphs.points(record.row))
    low, high = min(value), max(value)
    complementary = {(i, j) for i, j in pairs if graphs.is_complement(i, j)}
    figure = Figure(figsize=wishes.size or (5, 5.3))
    axes = figure.subplots()
    size = min(9.0, 0.8 * _SIDE * min(figure.get_size_inches()) / (high - low + 1))
    others = [pair for pair in pairs if pair not in complementary]
    for chosen, name, colour, marker in (
        (others, "other tight relations", style.BLUE, "s"),
        (sorted(complementary), "complementarity", style.VERMILION, "o"),
    ):
        xs, ys = [i for i, _ in chosen], [j for _, j in chosen]
        axes.plot(
            xs, ys, marker, ms=size, mew=0, color=colour, label=name, rasterized=len(xs) > 20_000
        )
    ends = (low - 0.5, high + 0.5)
    axes.set(xlim=ends, ylim=ends, xlabel="index i", ylabel="index j", aspect="equal")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_locator(MaxNLocator(integer=True))
    if group := graphs.grid:
        ticks = range(0, group.order, ceil(group.order / _NAMED))
        axes.set_xticks(ticks, map(group.name_of, ticks), rotation=90)
        axes.set_yticks(ticks, map(group.name_of, ticks))
        axes.set(xlabel="element i", ylabel="element j")
    axes.grid(color=style.PALE, lw=0.5)
    axes.set_axisbelow(True)
    axes.set_title(f"{problem}, {record.label or 'a facet'}: where π(i) + π(j) = π(i + j)")
    columns = 2 if figure.get_figwidth() > 4 else 1
    figure.legend(loc="outside lower center", ncols=columns, markerscale=7 / size)
    return figure

"""Shares over several problems: of the facets in a census, or of the shots."""

from collections import Counter
from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, PercentFormatter

from facetcli.formats.plots import bars, style
from facetcli.formats.plots.kinds import Wishes
from facetcli.formats.plots.panel import Legend, name_of
from facetcli.problems.base import Problem
from facetcli.results.record import Record
from facetcli.results.shares import Share
from facetcli.results.shooting import Shooting
from facetcli.results.words import counted
from facetcli.theorems.knapsack.one_over_k import CHARACTERISED


def census(lists: dict[Problem, list[Record]], wishes: Wishes) -> Figure:
    """Each problem by tier, and all together by seed."""
    records = [record for own in lists.values() for record in own]
    by_origin = bars.by_origin(records, [1] * len(records))
    figure = Figure(figsize=wishes.size or (9, 1.6 + 0.26 * max(len(lists), len(by_origin))))
    _by_tier(figure, 2, lists, "facet")
    axes = figure.add_subplot(1, 2, 2)
    bars.draw_bars(axes, by_origin, intervals=False, legend=False)
    axes.set(title="by the seed behind each", xlabel="share of all the facets")
    figure.suptitle(f"{_names(list(lists))}: {counted(len(records), 'facet')}")
    return figure


def shares(shootings: Sequence[Shooting], wishes: Wishes) -> Figure:
    problems = [shooting.facets.problem for shooting in shootings]
    if all(shooting.by_k for shooting in shootings):
        figure = _by_k(sorted(shootings, key=lambda one: one.facets.problem.order), wishes)
    else:
        figure = Figure(figsize=wishes.size or (6, 1.6 + 0.26 * len(shootings)))
        _by_tier(figure, 1, {one.facets.problem: list(one.facets) for one in shootings}, "shot")
    shots = {shooting.shots for shooting in shootings}
    each = f"{counted(min(shots), 'shot')} at each" if len(shots) == 1 else "shares of the shots"
    figure.suptitle(f"{_names(problems)}: {each}")
    return figure


def _by_k(shootings: Sequence[Shooting], wishes: Wishes) -> Figure:
    """The experiment of Chopra, Shim and Steffy, Figure 4."""
    figure = Figure(figsize=wishes.size or (6.8, 3.8))
    axes = figure.subplots()
    orders = [one.facets.problem.order for one in shootings]
    curves = {"k in 1, 3, 4, 6, 8": [one.characterised for one in shootings]}
    curves |= {f"k = {k}": [one.by_k.get(k) for one in shootings] for k in CHARACTERISED}
    for (name, found), look in zip(curves.items(), style.CURVES, strict=False):
        own = [share or Share(0, one.shots) for share, one in zip(found, shootings, strict=True)]
        values = [share.value for share in own]
        axes.plot(orders, values, ms=3.5, label=name, clip_on=False, **look)
        low, high = zip(*(share.interval for share in own), strict=True)
        axes.fill_between(orders, low, high, color=look["color"], alpha=0.15, lw=0)
    axes.set(xlabel="n, of K(n)", ylabel="share of the shots, with 95% interval", ylim=(0, 1))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    axes.grid(axis="y", color=style.PALE, lw=0.5)
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    return figure


def _by_tier(figure: Figure, columns: int, lists: dict[Problem, list[Record]], noun: str) -> None:
    """A bar for each problem, on the first axes of so many."""
    axes = figure.add_subplot(1, columns, 1)
    drawn: Legend = {}
    for place, records in enumerate(lists.values()):
        counts: Counter[str | None] = Counter()
        for record in records:
            counts[record.tier or record.status] += (record.hits or 0) if noun == "shot" else 1
        left, total = 0.0, counts.total()
        for kind in bars.KINDS:
            if counts[kind]:
                width = counts[kind] / total
                drawn[kind] = bars.draw_bar(axes, place, kind, width, left)
                left += width
        bars.write_after(axes, place, 1, f"{total:,}")
    axes.set_yticks(range(len(lists)), list(map(name_of, lists)))
    axes.set(xlim=(0, 1), ylim=(len(lists) - 0.5, -0.5), title="by tier")
    axes.set_xlabel(f"share of the {noun}s, and their number")
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))
    kinds = [kind for kind in bars.KINDS if kind in drawn]
    figure.legend([drawn[kind] for kind in kinds], kinds, loc="outside lower center", ncols=5)


def _names(problems: Sequence[Problem]) -> str:
    if len(problems) <= 4:
        return "; ".join(map(name_of, problems))
    return f"{counted(len(problems), 'problem')}, {name_of(problems[0])} to {name_of(problems[-1])}"

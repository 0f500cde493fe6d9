"""Bar charts of one problem: a census, and the shares of a shooting experiment."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from facetcli.formats.plots import style
from facetcli.formats.plots.kinds import Wishes
from facetcli.formats.plots.panel import name_of
from facetcli.results.record import Record
from facetcli.results.shares import Share
from facetcli.results.shooting import Shooting
from facetcli.results.words import counted
from facetcli.theorems.catalogue import TIERS

# The colour and the hatching of each kind of bar, in the order in which the kinds are drawn.
KINDS = {
    "papers": (style.BLUE, ""),
    "literature": (style.GREEN, ".."),
    "rounding": (style.ORANGE, "\\\\"),
    "reduced": (style.SKY, "//"),
    "unexplained": ("#CCCCCC", "xx"),
}


class _Bar(NamedTuple):
    name: str
    kind: str


def by_origin(records: Sequence[Record], weights: Sequence[int]) -> dict[_Bar, Share]:
    """A bar for each seed within each tier, and for each number of roundings."""
    counts: Counter[_Bar] = Counter()
    for record, weight in zip(records, weights, strict=True):
        if found := record.derivation:
            name = (
                counted(found.roundings, "rounding") if found.tier == "rounding" else found.origin
            )
            counts[_Bar(name, found.tier or found.status)] += weight

    def place(bar: _Bar) -> tuple[int, int, str]:
        return list(KINDS).index(bar.kind), 0 if bar.kind == "rounding" else -counts[bar], bar.name

    return {bar: Share(counts[bar], sum(weights)) for bar in sorted(counts, key=place)}


def draw_bar(axes: Axes, place: int, kind: str, width: float, left: float = 0) -> Any:
    colour, hatch = KINDS[kind]
    return axes.barh(place, width, 0.75, left, color=colour, hatch=hatch, edgecolor="white")


def write_after(axes: Axes, place: int, end: float, text: str) -> None:
    axes.annotate(text, (end, place), xytext=(4, 0), textcoords="offset points", va="center")


def draw_bars(axes: Axes, shares: dict[_Bar, Share], intervals: bool, legend: bool = True) -> None:
    tiers = {}
    for place, (bar, share) in enumerate(shares.items()):
        drawn = draw_bar(axes, place, bar.kind, share.value)
        if bar.kind in TIERS.values():
            tiers[bar.kind] = drawn
        end, text = share.value, f"{share.count:,}"
        if intervals:
            low, end = share.interval
            axes.plot([low, end], [place, place], "|-", color=style.INK, lw=0.9, ms=4)
            text = f"{share.value:.1%}"
        write_after(axes, place, end, text)
    axes.set_yticks(range(len(shares)), [bar.name for bar in shares])
    if legend and len(tiers) > 1:
        axes.legend(list(tiers.values()), list(tiers), title="tier", loc="best", frameon=False)
    axes.invert_yaxis()
    axes.margins(x=0.16)
    axes.xaxis.set_major_formatter(PercentFormatter(1, decimals=0))


def census(records: Sequence[Record], wishes: Wishes) -> Figure:
    counts = by_origin(records, [1] * len(records))
    figure = Figure(figsize=wishes.size or (5.5, 1.1 + 0.28 * len(counts)))
    axes = figure.subplots()
    draw_bars(axes, counts, intervals=False)
    where = name_of(records[0].problem)
    axes.set_title(f"{where}: {counted(len(records), 'facet')}, by the seed behind each")
    axes.set_xlabel("share of the facets")
    return figure


def shares(shooting: Shooting, wishes: Wishes) -> Figure:
    by_seed = by_origin(shooting.facets, [record.hits or 0 for record in shooting.facets])
    by_k = {_Bar(name, "papers"): share for name, share in shooting.by_smallest_k().items()}
    parts = {"by the seed behind each": by_seed, "by k": by_k}
    parts = {title: found for title, found in parts.items() if found}
    figure = Figure(
        figsize=wishes.size
        or (4 * len(parts) + 0.5, 1.4 + 0.26 * max(map(len, parts.values()), default=1))
    )
    for k, (title, found) in enumerate(parts.items(), 1):
        axes = figure.add_subplot(1, len(parts), k)
        draw_bars(axes, found, intervals=True)
        axes.set(title=title, xlabel="share of the shots, with 95% interval")
    figure.suptitle(f"{shooting.facets.problem}: {counted(shooting.shots, 'shot')}")
    return figure

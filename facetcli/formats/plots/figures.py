"""Choosing a picture for a result, and saving it."""

import os
import warnings

from matplotlib.figure import Figure

from facetcli.errors import InputError
from facetcli.explain.search import Search
from facetcli.formats.plots import bars, functions, piecewise, plane, ranges, relations, style
from facetcli.formats.plots.kinds import OF_ONE_FACET, Wishes, picture_format
from facetcli.formats.write.atomic import replacing
from facetcli.problems.base import Problem
from facetcli.problems.families.own import OwnProblem
from facetcli.results.facet_list import FacetList
from facetcli.results.function_verdict import FunctionVerdict
from facetcli.results.record import Record
from facetcli.results.shooting import Shooting

_UNDATED = {"svg": {"Date": None, "Creator": None}, "pdf": {"CreationDate": None}, "png": {}}


def draw(records: list[Record], wishes: Wishes, search: Search) -> Figure:
    """The wishes name a kind. `search` labels any other facet that a picture shows."""
    with style.applied():
        return _titled(_of_kind(records, wishes, search), wishes)


def draw_plane(
    problem: OwnProblem, facets: list[Record], named: list[Record], wishes: Wishes
) -> Figure:
    with style.applied():
        return _titled(plane.plane(problem, facets, named, wishes), wishes)


def draw_function(verdict: FunctionVerdict, wishes: Wishes) -> Figure:
    if wishes.kind or wishes.overlay or wishes.form != "unit":
        raise InputError("a function has one picture, which takes no kind, form or overlay")
    with style.applied():
        return _titled(piecewise.piecewise(verdict, wishes), wishes)


def _titled(figure: Figure, wishes: Wishes) -> Figure:
    if not wishes.title and figure.get_suptitle():
        figure.suptitle("").set_in_layout(False)
    elif not wishes.title:
        figure.axes[0].set_title("")
    return figure


def _of_kind(records: list[Record], wishes: Wishes, search: Search) -> Figure:
    lists: dict[Problem, list[Record]] = {}
    for record in records:
        lists.setdefault(record.problem, []).append(record)
    if wishes.kind == "census":
        return bars.census(records, wishes) if len(lists) == 1 else ranges.census(lists, wishes)
    if wishes.kind == "shares":
        shot = [Shooting(FacetList.of(problem, own)) for problem, own in lists.items()]
        return bars.shares(shot[0], wishes) if len(shot) == 1 else ranges.shares(shot, wishes)
    if wishes.kind in OF_ONE_FACET:
        return _of_one(records[0], wishes, search)
    if wishes.overlay and (len(records) > 1 or wishes.form == "superadditive"):
        return functions.overlay(records, wishes)
    return (
        functions.grid(records, wishes) if records[1:] else functions.one_facet(records[0], wishes)
    )


def _of_one(record: Record, wishes: Wishes, search: Search) -> Figure:
    assert record.derivation
    if wishes.kind == "relations":
        return relations.relations(record, wishes)
    if wishes.kind == "derivation":
        return functions.steps(record.derivation, wishes)
    return functions.tilting(record.inequality, search, wishes)


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    format = picture_format(path)
    with style.applied(), replacing(path) as file, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # of an id from a user's file
        warnings.filterwarnings("error", "constrained_layout not applied")
        try:
            figure.savefig(file, format=format, metadata=_UNDATED[format])
        except UserWarning:
            raise InputError(
                "the picture does not fit; take a larger size, or fewer facets"
            ) from None

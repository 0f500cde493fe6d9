"""Facets of C(n,r), each shown as its simplest image under the automorphisms."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

from facetcli.conjectures.shapes import image, require_units, simplest_units
from facetcli.explain.labelling import Labelling
from facetcli.explain.mixed import Explanations
from facetcli.problems.base import Inequality, Problem
from facetcli.results.columns import SLOPES, SOURCE, UNIT
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record


class Simplest(NamedTuple):
    source: Inequality
    unit: int  # the least of those that tie

    @property
    def image(self) -> Inequality:
        return image(self.source, self.unit)

    def told_in(self, record: Record) -> Record:
        """The image's record, with where it comes from."""
        told = {SLOPES: record.slopes, UNIT: self.unit, SOURCE: self.source.problem.name}
        return replace(record, extra={c.key: value for c, value in told.items()} | record.extra)


def simplest_of(rows: Iterable[Inequality]) -> list[Simplest]:
    found: list[Simplest] = []
    for problem, run in groupby(rows, attrgetter("problem")):
        require_units(problem)
        own = list(run)
        ties = simplest_units(problem, [inequality.row for inequality in own])
        found += map(Simplest, own, map(min, ties))
    return found


def images_of(facets: Iterable[Record], labelling: Labelling | None) -> list[Record]:
    """In the same order, each with a derivation of its own."""
    records = list(facets)
    chosen = simplest_of(record.inequality for record in records)
    images = [one.image for one in chosen]
    explain = Explanations(images, labelling).of if labelling else lambda facet: None
    return [
        one.told_in(
            Record(facet, explain(facet), None, source.orbit_size, source.hits, id=source.id)
        )
        for one, facet, source in zip(chosen, images, records, strict=True)
    ]


def in_lists(source: Problem, images: list[Record]) -> list[FacetList]:
    """A partial list for each number of slopes and each problem."""

    def place(record: Record) -> tuple[int | None, int]:
        return record.slopes, -record.problem.target

    runs = (list(run) for _, run in groupby(sorted(images, key=place), place))
    lists = [FacetList.of(run[0].problem, run) for run in runs] or [FacetList(source, [])]
    for facets in lists:
        facets.complete, facets.is_terse = False, True
    return lists

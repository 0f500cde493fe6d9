"""The lists, or the counts, of several problems. Each is computed when it is read."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

from facetcli.problems.base import Problem
from facetcli.results.columns import Column
from facetcli.results.facet_list import FacetList
from facetcli.results.filtering import Filter
from facetcli.results.report import Line, Report, Result, Sheet


class FacetLists(Result):
    """Yields a `FacetList` for each problem. It keeps none, so reading it again computes again."""

    def __init__(
        self,
        problems: list[Problem],
        notes: list[str],
        columns: Sequence[Column],
        compute: Callable[[], Iterator[FacetList]],
        where: Filter | None = None,
    ) -> None:
        self.problems = problems
        self.notes = notes  # what a user should know about the problems
        self.partial: list[Problem] = []  # of those read so far, the ones that a limit cut short
        self.when_partial: Callable[[Problem], None] | None = None  # called before it is yielded
        self.only_bounds: list[Problem] = []  # and the own ones whose facets are all left out
        self.equations: list[str] = []  # and the comments that give their equations
        self._columns, self._compute, self._where = columns, compute, where

    def __iter__(self) -> Iterator[FacetList]:
        self.partial, self.only_bounds, self.equations = [], [], []
        for facets in self._compute():
            if not facets.complete:
                self.partial.append(facets.problem)
                if self.when_partial:
                    self.when_partial(facets.problem)
            if facets.equations:
                self.equations += (f"{facets.problem}: {line}" for line in facets.comments())
            if facets.lacks_its_only_facets:
                self.only_bounds.append(facets.problem)
            yield self._where.part_of(facets) if self._where else facets

    def report(self, for_people: bool) -> Report:
        return Report(iter(self), self.problems, self._columns)


class Counts(Sheet):
    """Yields each problem with the length of its list."""

    subject = "a count"
    json_key = "counts"
    csv_header = ("problem", "facets")

    def __init__(
        self, problems: list[Problem], notes: list[str], compute: Callable[[], Iterator[int]]
    ) -> None:
        self.problems, self.notes, self._compute = problems, notes, compute

    def __iter__(self) -> Iterator[tuple[Problem, int]]:
        return zip(self.problems, self._compute(), strict=True)

    def objects(self) -> Iterator[dict[str, Any]]:
        return ({"problem": problem.name, "facets": count} for problem, count in self)

    def lines(self) -> Iterator[Line]:
        for problem, count in self:
            yield Line(f"{problem} {count}" if len(self.problems) > 1 else str(count))

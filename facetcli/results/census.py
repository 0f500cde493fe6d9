"""A census: how the facets of a problem fall into classes, and which are left open."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from facetcli.explain.compatibility import with_empty_ones_last
from facetcli.explain.derivation import EXPLAINED, ROUND, STATUSES
from facetcli.functions.facets import extreme_among
from facetcli.problems.families.product import Product
from facetcli.results.columns import SLOPES
from facetcli.results.facet_list import FacetList
from facetcli.results.open_orbits import open_orbits
from facetcli.results.record import Record
from facetcli.results.report import Report, Result
from facetcli.results.rounding_words import searched, tier_counts, tiers_in_words
from facetcli.results.shares import ranked
from facetcli.results.words import counted, paragraphs

_ORBITS_SHOWN = 10


@dataclass(frozen=True)
class Census(Result):
    """The counts by class, by label and by family each come with the most frequent first."""

    facets: FacetList
    statuses: dict[str, int]  # explained, reduced and unexplained
    classes: dict[str, int]  # by the seed that a derivation starts from
    labels: dict[str, int]  # by whole label
    families: dict[str, int]  # of the facets that belong to each, whatever their labels
    tiers: dict[str, int]  # of the explained; empty with only the papers' classes
    roundings: dict[int, int]  # of the tier `rounding`, by their number in the longest chain
    searched: str = ""  # among which classes, and how far, in words

    @classmethod
    def of(cls, facets: FacetList) -> "Census":
        """That of a list whose labels come with families."""
        assert facets.labels
        statuses = dict.fromkeys(STATUSES, 0)
        classes: Counter[str] = Counter()
        labels: Counter[str] = Counter()
        families: Counter[str] = Counter()
        tally = facets.labels.tally()
        for (route, own_families), count in tally:
            statuses[route.status_on(facets.problem)] += count
            classes[route.origin_on(facets.problem)] += count
            labels[route.label] += count
            families.update(dict.fromkeys(own_families, count))
        tiers, roundings = tier_counts((r.tier, r.roundings, count) for (r, _), count in tally)
        counts = ranked(classes), ranked(labels), ranked(families)
        tiers = tiers if facets.labels.has_tiers else {}
        where = "" if facets.problem.is_own else searched(facets.labels.labelling)
        return cls(facets, statuses, *counts, tiers, roundings, where)

    @cached_property
    def multi_row(self) -> int | None:
        """On a product of groups, the number of facets that come from no cyclic quotient."""
        problem = self.facets.problem
        return (
            sum(map(problem.is_multi_row, self.facets.rows))
            if isinstance(problem, Product)
            else None
        )

    @cached_property
    def extreme(self) -> int | None:
        """On C(n,r) with r ≠ 0, the number of facets whose interpolation is extreme."""
        problem, rows = self.facets.problem, self.facets.rows
        return sum(1 for _ in extreme_among(problem, rows)) if problem.has_interpolations else None

    @cached_property
    def open_orbits(self) -> FacetList:
        """The least facet of each unexplained orbit, simplest first."""
        return open_orbits(self.facets)

    @cached_property
    def unexplained(self) -> list[Record]:
        """`open_orbits` as a list, which takes many times the memory."""
        return list(self.open_orbits)

    def as_dict(self) -> dict[str, Any]:
        summary = self.summary()
        return summary | {"unexplained_orbits": list(summary["unexplained_orbits"])}

    def summary(self) -> dict[str, Any]:
        """`as_dict`, with an iterator in place of its one long list."""
        problem = self.facets.problem
        roundings = {str(number): count for number, count in self.roundings.items()}
        return {
            "problem": problem.name,
            "facets": len(self.facets),
            **({"out_of": self.facets.out_of} if self.facets.out_of else {}),
            **self.statuses,
            **({} if self.multi_row is None else {"multi_row": self.multi_row}),
            **({} if self.extreme is None else {"extreme": self.extreme}),
            "classes": self.classes,
            "labels": self.labels,
            "families": self.families,
            **({"tiers": self.tiers, "roundings": roundings} if self.tiers else {}),
            "unexplained_orbits": (
                {"row": list(row), "orbit_size": problem.symmetry.orbit_size(row)}
                for row in self.open_orbits.rows
            ),
        }

    def lines(self) -> Iterator[str]:
        yield f"Census of {self.facets.problem}, {self.facets.counted('facet')}"
        yield from self.facets.comments()
        yield from self._shares(self.statuses.items())
        if self.extreme is not None:
            yield f"Extreme when interpolated: {counted(self.extreme, 'facet')}"
        if self.multi_row is not None:
            yield "By the number of rows that a facet needs"
            single = len(self.facets) - self.multi_row
            yield from self._shares(
                [("from a cyclic quotient", single), ("from no cyclic quotient", self.multi_row)]
            )
        if self.tiers and (self.roundings or not self.facets.problem.is_own):
            yield "Explained, by tier"
            yield from self._shares(tiers_in_words(self.tiers, self.roundings).items())
        if self.searched and (self.roundings or self.statuses[EXPLAINED] < len(self.facets)):
            yield self.searched
        if seeds := [item for item in self.classes.items() if item[0] not in self.statuses]:
            yield "Explained, by the seed that the derivation starts from"
            yield from self._shares(seeds)
            yield "By label, but for those with a rounding" if self.roundings else "By label"
            yield from self._shares(item for item in self.labels.items() if ROUND not in item[0])
        if self.families:
            yield "By the families that a facet belongs to, which overlap"
            yield from self._shares(self.families.items())
        if orbits := self.open_orbits:
            has_orbits = not self.facets.problem.is_own
            noun = "orbit" if has_orbits else "facet"
            yield f"Unexplained, simplest first: {counted(len(orbits), noun)}"
            for record in orbits[:_ORBITS_SHOWN]:
                size = f"  (orbit size {record.orbit_size})" if has_orbits else ""
                yield f"  {record.inequality}{size}"
            if len(orbits) > _ORBITS_SHOWN:
                yield "  --unexplained lists them all"

    def report(self, for_people: bool) -> Report:
        return Censuses([self], []).report(for_people)

    def _shares(self, counts: Iterable[tuple[str, int]]) -> Iterator[str]:
        total = len(self.facets)
        width = len(f"{total:,}")
        for name, count in counts:
            yield f"  {count:>{width},}  {count / max(total, 1):6.1%}  {name}"


class Censuses(Result):
    """Yields a `Census` for each problem."""

    def __init__(self, censuses: Iterable[Census], notes: list[str]) -> None:
        self.notes = notes  # what a user should know about the problems
        self._pending = censuses

    @cached_property
    def _censuses(self) -> list[Census]:
        return list(self._pending)

    def __iter__(self) -> Iterator[Census]:
        return iter(self._censuses)

    def report(self, for_people: bool) -> Report:
        """People get the counts and the first open orbits; programs get every record."""
        if not for_people:
            return self._with_summary([census.facets for census in self])
        comments = paragraphs(census.lines() for census in self)
        return Report([], [census.facets.problem for census in self], [], comments=comments)

    def open_orbits(self) -> Result:
        """The same answer, written as one facet of each unexplained orbit."""
        lists = [census.open_orbits for census in self]
        if not all(census.facets.labels and census.facets.labels.has_tiers for census in self):
            lists = with_empty_ones_last(lists)
        report = self._with_summary(lists)
        # Programs find the coefficients in a CSV file by their places.
        return replace(report, columns=[c for c in report.columns if c is not SLOPES])

    def _with_summary(self, lists: list[FacetList]) -> Report:
        return Report.of_lists(lists, summary=lambda: {"census": map(Census.summary, self)})

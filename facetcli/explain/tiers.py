"""Derivations from published classes: those of the papers if they explain a facet, or else all."""

from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from facetcli.explain.derivation import EXPLAINED, UNEXPLAINED, Derivation
from facetcli.explain.route import Facets, Finished, Outcome, Route
from facetcli.explain.search import Search
from facetcli.problems.arrays import Numbers, RowArray
from facetcli.problems.base import Inequality, Problem
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.effort import Effort

if TYPE_CHECKING:
    from facetcli.explain.graph import SharedSearch

_MOST_ENTRIES_KEPT = 3_000_000


class TieredSearch:
    def __init__(
        self, catalogue: Catalogue, effort: Effort = Effort(), with_families: bool = False
    ) -> None:
        self._with_families = with_families
        self._papers = self.widest = Search(catalogue.within("papers"), effort)
        if catalogue.within("literature").goes_past("papers"):
            self.widest = Search(catalogue.within("literature"), effort)

    def with_work(self, work: int) -> "TieredSearch":
        """A new search, which gives up after so much work."""
        effort = self.widest.effort._replace(work=work)
        return TieredSearch(self.widest.catalogue, effort, self._with_families)

    def explain(self, facet: Inequality) -> Derivation:
        found = self._papers.explain(facet)
        if found.status == EXPLAINED or self.widest is self._papers:
            return found
        return self.widest.explain(facet)

    @property
    def work_done(self) -> int:
        return sum(search.work_done for search in {self._papers, self.widest})

    def outcome(self, facet: Inequality) -> Outcome:
        families = self.widest.families(facet) if self._with_families else frozenset()
        return Outcome(Finished(self.explain(facet)), families)

    def prepare(self, batches: Iterable[Facets]) -> None:
        """Do the work for several calls of `outcomes` at once."""
        self._graph.prepare(batch for batch in batches if batch[1].size)

    def outcomes(self, problem: Problem, rows: RowArray) -> tuple[Numbers, list[Outcome]]:
        """As `SharedSearch.outcomes`. Later calls gain from the work of earlier ones.

        Few facets need the later classes. So the search with all classes comes first, and only what
        it has done with those is put to the papers again.
        """
        import numpy

        places, outcomes = self._graph.outcomes(problem, rows)
        if self.widest is self._papers:
            return places, outcomes
        is_doubtful = numpy.array([self._may_hide_the_papers(problem, o.route) for o in outcomes])
        again = is_doubtful[places].nonzero()[0]
        if len(again):
            own_places, own = self._graph.outcomes(problem, rows[:, again], self._papers)
            for number, place in zip(again, own_places, strict=True):
                if own[place].route.open_size is None:
                    outcomes.append(outcomes[places[number]]._replace(route=own[place].route))
                    places[number] = len(outcomes) - 1
        return places, outcomes

    def forget_if_large(self) -> None:
        """Give up the work of earlier calls, if it takes much memory."""
        if self._graph.entries > _MOST_ENTRIES_KEPT:
            del self._graph

    @cached_property
    def _graph(self) -> "SharedSearch":
        from facetcli.explain.graph import SharedSearch

        return SharedSearch(self.widest, self._with_families)

    def _may_hide_the_papers(self, problem: Problem, route: Route) -> bool:
        """Whether the papers might explain a facet, and not as the search with all classes has."""
        if route.open_size is None:
            return route.tier != "papers"
        # A later mapping, which at least halves the order, may have led to a facet by a detour,
        # and so have barred a way on from it that the papers' search takes.
        has_few_detours = problem.order > 2 * self.widest.effort.free_detours_order
        return has_few_detours and route.status_on(problem) != UNEXPLAINED

"""The labels of a list of facets: found once, and kept compactly."""

from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple

from facetcli.engines.kernel_rows import PickedRows
from facetcli.engines.listing import list_facets
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.explain import compatibility
from facetcli.explain.deferred import Deferred
from facetcli.explain.derivation import Derivation
from facetcli.explain.meter import advance, metered
from facetcli.explain.published import Task, label_by_classes
from facetcli.explain.route import Finished, Outcome, Outcomes, Route
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.product import Product
from facetcli.problems.rows import Row
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.choosing import chosen
from facetcli.theorems.effort import MUCH_OF_A_LIST, Care, Effort

_ALONE = 100  # so many facets may be looked up before the whole list is labelled
_SMALL_PART = 200  # one facet in so many: alone, a facet may cost that much more than in its list


class Labelling(NamedTuple):
    """How facets are to be labelled."""

    catalogue: Catalogue
    deep: bool | int = False
    run: Run = Run()
    families: bool = False  # also find the families that each belongs to
    care: Care = "usual"

    def effort_on(self, problem: Problem) -> Effort:
        return Effort.on(problem, self.deep, self.care)

    @property
    def has_all_published(self) -> bool:
        """Whether no published class of the catalogue is left out."""
        return set(chosen("literature")) <= set(self.catalogue)

    def gains_by_being_quick(self, problem: Problem, count: int) -> bool:
        """For so many facets. If they are much of the list, the exhaustive search is as cheap."""
        is_the_same = Effort.on(problem, self.deep, "quick") == self.effort_on(problem)
        if is_the_same or not self.catalogue.goes_past("literature"):
            return False
        with Session(Run(max_memory=self.run.max_memory)) as session:
            most = MUCH_OF_A_LIST * count
            return not (problem.is_in_reach and list_facets(problem, session, limit=most).complete)

    def outcomes(self, problem: Problem, rows: Sequence[Row], is_whole: bool = False) -> Outcomes:
        if problem.is_own:
            from facetcli.explain.own import own_outcomes

            return own_outcomes(problem, rows, self, is_whole)
        if (
            isinstance(problem, Product)
            and problem.group.is_cyclic
            and "auto" in self.catalogue.names
        ):
            from facetcli.explain.renaming import Renaming

            renaming = Renaming(problem)
            return renaming.outcomes(self.outcomes(renaming.cyclic, renaming.rows(rows), is_whole))
        effort = self.effort_on(problem)
        task = Task(problem, self.catalogue, effort, self.families)
        has_room = effort.roundings and effort.largest_leaf(problem)
        may_round = has_room and self.catalogue.goes_past("literature")

        def prepare_to_round() -> None:
            if may_round:
                from facetcli.explain.rounding import get_ready

                get_ready(task)

        with metered(problem, self.run):
            advance(stage="seeking published classes")
            published = label_by_classes(task, rows, self.run, prepare_to_round)
            if not (may_round and any(outcome.route.open_size for outcome in published.distinct)):
                return published
            from facetcli.explain.rounding import with_roundings

            return with_roundings(task, rows, published, self.run, is_whole)

    def explain(self, facet: Inequality) -> Derivation:
        alone = self._replace(run=replace(self.run, scheduler=None), families=False)
        distinct, (place,) = alone.outcomes(facet.problem, [facet.row])
        return self.with_tier(distinct[place].route.derivation(facet))

    def with_tier(self, derivation: Derivation) -> Derivation:
        """The derivation as a record gets it."""
        return compatibility.as_recorded(derivation, self.catalogue)


class Labels:
    """The derivations of some facets. Nothing is searched for until they are asked about."""

    def __init__(
        self, problem: Problem, rows: Sequence[Row], labelling: Labelling, is_whole: bool = False
    ) -> None:
        """With `is_whole`, the rows hold every nontrivial facet of the problem."""
        self._is_whole = is_whole
        self._problem, self._rows, self.labelling = problem, rows, labelling
        self._alone: dict[int, Derivation] = {}

    @cached_property
    def outcomes(self) -> Outcomes:
        return self.labelling.outcomes(self._problem, self._rows, self._is_whole)

    def __getstate__(self) -> dict[str, Any]:
        """With every derivation, since routes lean on graphs in the kernel."""
        distinct, places = self.outcomes
        found = zip(self.derivations(range(len(places))), places, strict=True)
        whole = [Outcome(Finished(derivation), distinct[k].families) for derivation, k in found]
        labelling = self.labelling._replace(run=Run())
        return vars(self) | {"outcomes": Outcomes(whole, range(len(whole))), "labelling": labelling}

    @property
    def has_tiers(self) -> bool:
        return compatibility.has_tiers(self.labelling.catalogue)

    def tally(self, weights: Iterable[int] | None = None) -> list[tuple[Outcome, int]]:
        """Each outcome with its number of facets, or with the sum of their weights."""
        distinct, places = self.outcomes
        totals = Counter(places if weights is None else ())
        for place, weight in zip(places, weights or (), strict=False):
            totals[place] += weight
        return [(distinct[place], total) for place, total in totals.items()]

    def picked(self, numbers: Sequence[int]) -> "Labels":
        """Those of the facets with these numbers, in this order."""
        distinct, places = self.outcomes
        labels = Labels(self._problem, PickedRows(self._rows, numbers), self.labelling)
        labels.outcomes = Outcomes(distinct, array("I", map(places.__getitem__, numbers)))
        return labels

    def part(self, numbers: Sequence[int]) -> "Labels":
        """As `picked`, but a small part is labelled on its own, if the whole has not been."""
        if "outcomes" in vars(self) or len(numbers) * _SMALL_PART > len(self._rows):
            return self.picked(numbers)
        return Labels(self._problem, PickedRows(self._rows, numbers), self.labelling)

    def routes(self) -> Iterator[Route]:
        """That of each facet, which gives its label and status without making its derivation."""
        distinct, places = self.outcomes
        return map([outcome.route for outcome in distinct].__getitem__, places)

    def derivations(self, numbers: Sequence[int]) -> Iterator[Derivation]:
        """Those of the facets with these numbers."""
        problem, rows = self._problem, self._rows
        is_a_glance = len(numbers) < len(rows) and len(self._alone) + len(numbers) <= _ALONE
        if is_a_glance and "outcomes" not in vars(self):
            for number in numbers:
                if number not in self._alone:
                    self._alone[number] = self.labelling.explain(Inequality(problem, rows[number]))
                yield self._alone[number]
            return
        distinct, places = self.outcomes
        for number in numbers:
            route = distinct[places[number]].route
            yield self.labelling.with_tier(Deferred.along(route, Inequality(problem, rows[number])))

"""The derivations of the facets of a user's own problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from facetcli.errors import LimitError
from facetcli.explain.derivation import EXPLAINED, UNEXPLAINED, Derivation
from facetcli.explain.labeller import Labeller
from facetcli.explain.meter import advance, metered
from facetcli.explain.own_faces import Faces, Fixings, faces_for
from facetcli.explain.route import Finished, Outcome, Outcomes
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.rows import Row
from facetcli.theorems.catalogue import own_theorem
from facetcli.theorems.effort import FIXINGS_TRIED, MIR_BELOW_LIFTINGS
from facetcli.theorems.own.base import OwnSeed, is_stated_bound, problem_of
from facetcli.theorems.own.lifting import Lifting, fixed, substituted


class _Found(Finished):
    def __init__(self, derivation: Derivation) -> None:
        super().__init__(derivation)
        self.roundings, self.seed = derivation.roundings, derivation.origin

    @property
    def tier(self) -> str | None:
        return self._derivation.tier


class _Trail(NamedTuple):
    """One search for a chain of liftings."""

    start: Row
    met: set[Fixings]


class _Input(NamedTuple):
    lifting: Lifting
    place: int
    facet: Inequality
    fixings: Fixings

    def step(self, lifted: Inequality, found: Derivation) -> Derivation:
        params = self.lifting.params_for(lifted, self.place, self.facet)
        return Derivation(self.lifting.name, lifted, params, (found,))


def own_outcomes(
    problem: Problem, rows: Sequence[Row], labelling: Labeller, is_whole: bool
) -> Outcomes:
    search = OwnSearch(problem, labelling, len(rows), is_whole)
    outcomes = []
    with metered(problem, labelling.run):
        for row in rows:
            advance(1, "seeking derivations")
            outcomes.append(Outcome(_Found(search.explain(Inequality(problem, row)))))
    return Outcomes(outcomes, range(len(rows)))


class OwnSearch:
    """For `count` facets of one problem, or all. That bears on its speed alone."""

    def __init__(
        self, problem: Problem, labelling: Labeller, count: int = 1, is_whole: bool = False
    ) -> None:
        assert isinstance(problem, OwnProblem)
        self._labelling = labelling
        self._is_a_group = all(constraint.modulus for constraint in problem.model.constraints)
        self._shortest: dict[Inequality, Derivation | None] = {}
        theorems = list(map(own_theorem, labelling.catalogue.own))
        liftings = [theorem for theorem in theorems if isinstance(theorem, Lifting)]
        is_small = problem.width <= labelling.effort_on(problem).lifted_items
        self._ways = [
            (lifting, place, value)
            for lifting in (liftings if is_small else ())
            for place in reversed(range(problem.width))
            if (value := lifting.bound(problem, place)) is not None
        ]
        self._faces = faces_for(problem, count, is_whole) if self._ways else Faces(problem)
        self._seeds = [theorem for theorem in theorems if isinstance(theorem, OwnSeed)]
        has_few = len(self._ways) * len(problem.model.constraints) <= MIR_BELOW_LIFTINGS
        self._seeds_of_inputs = [seed for seed in self._seeds if has_few or seed.name != "mir"]

    def explain(self, facet: Inequality) -> Derivation:
        return next(self.derivations(facet), None) or Derivation(UNEXPLAINED, facet)

    def derivations(self, facet: Inequality) -> Iterator[Derivation]:
        """At most one of each kind, in the order of preference."""
        if bound := Derivation.of_bound(facet):
            yield bound
            return
        yield from _direct(facet, self._seeds)
        # On congruences, an explained master facet says more than a chain of liftings does.
        early = self._restricted(facet) if self._is_a_group else None
        is_first = early is not None and early.status == EXPLAINED
        if early and is_first:
            yield early
        yield from filter(None, [self._lifted(facet, frozenset(), _Trail(facet.row, set()))])
        if not is_first:
            yield from filter(None, [early or self._restricted(facet)])

    def _restricted(self, facet: Inequality) -> Derivation | None:
        from facetcli.explain.restriction import restriction

        is_chosen = "restrict" in self._labelling.catalogue.own
        return restriction(facet, self._labelling) if is_chosen else None

    def _lifted(self, facet: Inequality, fixings: Fixings, trail: _Trail) -> Derivation | None:
        """A chain of liftings, depth first. But an input that needs no lifting goes before all."""
        inputs = []
        for way in self._inputs(facet, fixings, trail):
            inputs.append(way)
            if way.facet not in self._shortest:
                self._shortest[way.facet] = next(_direct(way.facet, self._seeds_of_inputs), None)
            if found := self._shortest[way.facet]:
                return way.step(facet, found)
        for way in inputs:
            if found := self._lifted(way.facet, way.fixings, trail):
                return way.step(facet, found)
        return None

    def _inputs(self, facet: Inequality, fixings: Fixings, trail: _Trail) -> Iterator[_Input]:
        """The facets that it is lifted from, with fixings that this search has not yet met."""
        gone = [place for place, _ in fixings]
        for lifting, place, value in self._ways:
            more = fixings | {(place, value)}
            if place in gone or more in trail.met or len(trail.met) >= FIXINGS_TRIED:
                continue
            trail.met.add(more)
            if facet.problem.width > 1 and self._faces.may_stay(trail.start, more):
                here = place - sum(other < place for other in gone)
                smaller = fixed(problem_of(facet), here, value)
                with suppress(LimitError):  # its oracle may need more than the first problem's
                    if not smaller.is_empty:
                        given = smaller.inequality(substituted(facet.row, here, value))
                        if self._faces.stays(given, more):
                            yield _Input(lifting, here, given, more)


def _direct(facet: Inequality, seeds: Sequence[OwnSeed]) -> Iterator[Derivation]:
    """A bound that is only implied needs a reason like any other facet."""
    if (bound := Derivation.of_bound(facet)) and is_stated_bound(facet):
        yield bound
    for seed in seeds:
        if (params := seed.recognise(facet)) is not None:
            yield Derivation(seed.name, facet, params)

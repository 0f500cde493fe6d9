"""The derivations of the facets of a user's own problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from facetcli.explain.derivation import UNEXPLAINED, Derivation
from facetcli.explain.route import Finished, Outcome, Outcomes
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row
from facetcli.theorems.catalogue import own_theorem
from facetcli.theorems.own.base import OwnSeed

if TYPE_CHECKING:
    from facetcli.explain.labelling import Labelling


class _Found(Finished):
    def __init__(self, derivation: Derivation) -> None:
        super().__init__(derivation)
        self.roundings, self.seed = derivation.roundings, derivation.origin

    @property
    def tier(self) -> str | None:
        return self._derivation.tier


def own_outcomes(
    problem: Problem, rows: Sequence[Row], labelling: Labelling, is_whole: bool
) -> Outcomes:
    search = OwnSearch(labelling)
    found = (search.explain(Inequality(problem, row)) for row in rows)
    return Outcomes([Outcome(_Found(derivation)) for derivation in found], range(len(rows)))


class OwnSearch:
    def __init__(self, labelling: Labelling) -> None:
        self._labelling = labelling
        theorems = map(own_theorem, labelling.catalogue.own)
        self._seeds = [theorem for theorem in theorems if isinstance(theorem, OwnSeed)]

    def explain(self, facet: Inequality) -> Derivation:
        return next(self.derivations(facet), None) or Derivation(UNEXPLAINED, facet)

    def derivations(self, facet: Inequality) -> Iterator[Derivation]:
        """At most one for each theorem, in the order of preference."""
        yield from self._direct(facet)
        if "restrict" in self._labelling.catalogue.own and not facet.problem.bound_name(facet.row):
            from facetcli.explain.restriction import restriction

            yield from filter(None, [restriction(facet, self._labelling)])

    def _direct(self, facet: Inequality) -> Iterator[Derivation]:
        if bound := Derivation.of_bound(facet):
            yield bound
            return
        for seed in self._seeds:
            if (params := seed.recognise(facet)) is not None:
                yield Derivation(seed.name, facet, params)

"""Rounding. No paper has it: it takes `tilt`, and lets it start from any facet."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from facetcli import limits
from facetcli.errors import InputError
from facetcli.problems.arrays import fits_an_array
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.rows import Row
from facetcli.problems.subadditive import Subadditive
from facetcli.theorems.declaration import Params
from facetcli.theorems.mapping import Image, Mapping, Preimage
from facetcli.theorems.rounding.graph import RoundingGraph, is_rounded
from facetcli.theorems.rounding.recipe import rounded


class Round(Mapping[Subadditive]):
    """A recipe, and no published class. Combine the defining row w and a facet a, the parent, to
    h = lambda w + mu a. Apply the mixed integer cut to h, or an outer facet of C(d,s) or K(m),
    which is then the second source. Add the least multiple of a that makes it subadditive."""

    name = "round"
    definition = (
        "h = lambda w + mu a, and f is the fractional part of its right-hand side.",
        "δ(j) = min(t/f, (1 - t)/(1 - f)), where t is the fractional part of h(j).",
        "The result is δ + c a, with the least c that makes it subadditive.",
        "On a product, lambda has a part for each factor, so that lambda w is any character.",
    )
    direction = "C(n,r), K(n), G(n), K(n,r) → the same problem"
    takes = onto = (Subadditive,)
    parameters = ("lambda", "mu")
    is_family = False
    source = "a recipe of facetcli's own"
    requires = "that the result is a facet next to the parent; on C(n,r), n lambda whole"
    example = 'map round C12,11 lambda=11/12 mu=1/4 --facet "1 2 3 4 2 3 1 2 3 4 5 5"'
    standing = "the row is always valid; every use checks exactly that it is a facet"

    def accepts(self, target: Any, sources: Sequence[Problem]) -> bool:
        return self.applies_to(target) and 1 <= len(sources) <= 2 and self.fits(target, *sources)

    def fits(self, target: Subadditive, source: Problem, outer: Problem | None = None) -> bool:
        is_group = isinstance(outer, Cyclic) and outer.r != 0
        return source == target and (outer is None or is_group or isinstance(outer, Knapsack))

    def images(
        self, target: Subadditive, parent: Inequality, *outer: Inequality
    ) -> Iterable[Image]:
        """Those with the λ and μ that a search tries."""
        what, advice = f"to try all lambda and mu, the order of {target}", "give lambda= and mu="
        limits.require_within(target.order, target.family.rounded, what, advice)
        if not is_rounded(target) or not fits_an_array(parent.row):
            return []
        graph = RoundingGraph(target, outer, denominator=0) if outer else RoundingGraph(target)
        steps = map(graph.step, graph.kernel.roundings_of(graph.kernel.add_row(parent.row)))
        return [(step.params, step.child) for step in steps]

    def target_for(self, source: Problem, given: Params) -> Problem:
        return source

    def images_with(self, target: Subadditive, given: Params, *facets: Inequality) -> list[Image]:
        lam, mu = given["lambda"], given["mu"]
        if isinstance(mu, tuple):
            raise InputError("mu must be one number")
        lam = tuple(map(Fraction, lam)) if isinstance(lam, tuple) else Fraction(lam)
        params: Params = {"lambda": lam, "mu": Fraction(mu)}
        parent, *outer = facets
        return [(params, rounded(parent, params["lambda"], params["mu"], *outer).facet)]

    def gives(self, facet: Inequality, params: Params, inputs: Sequence[Inequality]) -> bool:
        target: Any = facet.problem
        try:
            is_fit = self.accepts(target, [given.problem for given in inputs])
            return is_fit and self.images_with(target, params, *inputs)[0][1] == facet
        except InputError:
            return False

    def preimages(self, target: Subadditive, row: Row, reach: int) -> Iterable[Preimage]:
        """Those with the mixed integer cut. explain/rounding.py has the search for derivations."""
        if not is_rounded(target) or not fits_an_array(row):
            return []
        graph = RoundingGraph(target)
        steps = map(graph.step, graph.kernel.steps_to(graph.kernel.add_row(row), lambda: None))
        return [(step.params, (step.parent,)) for step in steps]

"""The kernel's view of a problem, in which it finds the recipes that lead along edges."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple, cast

from facetcli import kernel
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.cone import Sparse
from facetcli.problems.families.product import Product
from facetcli.problems.group import GroupProblem
from facetcli.problems.subadditive import Subadditive
from facetcli.theorems.declaration import Params
from facetcli.theorems.effort import Effort


class Step(NamedTuple):
    params: Params
    parent: Inequality
    outer: Inequality | None
    child: Inequality


class RoundingGraph:
    """Facets of one problem, known by their numbers in `kernel`. Outer facets come by problem."""

    def __init__(
        self,
        problem: Problem,
        outer_facets: Sequence[Inequality] = (),
        denominator: int = Effort().denominator,
    ) -> None:
        """With the denominator 0, it does not try the mixed integer cut."""
        self.problem, self._outer_facets = problem, outer_facets
        self.kernel = kernel.RoundingGraph(_system(problem), denominator, kernel.Settings())
        for source, facets in groupby(outer_facets, attrgetter("problem")):
            self.kernel.add_outer(source.order, source.rhs_index, [f.coefficients for f in facets])

    def step(self, found: "kernel.RoundingStep") -> Step:
        child, parent, outer_number, lam, mu = found
        outer = self._outer_facets[outer_number] if outer_number >= 0 else None
        params: Params = {"lambda": Fraction(*lam), "mu": Fraction(*mu)}
        if isinstance(problem := self.problem, Product):
            character = problem.group.elements[int(params["lambda"] * problem.order)]
            params["lambda"] = tuple(map(Fraction, character, problem.factors))
        elif outer is None or cast(Subadditive, outer.problem).modulus:  # only h modulo 1 matters
            params["lambda"] %= 1
        return Step(params, self.facet(parent), outer, self.facet(child))

    def facet(self, number: int) -> Inequality:
        return Inequality(self.problem, self.kernel.row(number))


def is_rounded(problem: Problem) -> bool:
    return problem.width > 1 and problem.order <= problem.family.rounded


@lru_cache(maxsize=64)
def _system(problem: Subadditive) -> kernel.RoundingSystem:
    cone, w, width = problem.cone(symmetric=False), problem.defining_row, problem.width

    def on_entries(relation: Sparse) -> kernel.RoundingRelation:
        """Entry `width` is the right-hand side, and the one after it stands for no term."""
        left = [(index - 1) % (width + 1) for index, factor in relation if factor > 0]
        right = [(index - 1) % (width + 1) for index, factor in relation if factor < 0]
        excess = sum(w[j] for j in left) - sum(w[j] for j in right)
        is_additive = bool(right) and (bool(problem.modulus) or excess == 0)
        absent = [width + 1] * 3
        return kernel.RoundingRelation((left + absent)[:3], (right + absent)[0], is_additive)

    return kernel.RoundingSystem(
        kernel.Cone(cone.rows, cone.inner, []),
        list(map(on_entries, cone.relations)),
        cone.lift,
        w,
        problem.modulus,
        problem.levelled,
        cone.drop_zero_rhs,
        _characters(problem) if isinstance(problem, GroupProblem) else [],
    )


def _characters(problem: GroupProblem) -> list[list[int]]:
    each = map(problem.group.character, range(problem.order))
    return [[*values[1:], values[problem.target]] for values in each]

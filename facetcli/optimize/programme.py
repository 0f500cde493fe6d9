"""The linear programme whose vertices are a problem's facets."""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from math import sin
from typing import Any, NamedTuple

from facetcli import kernel, limits
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families import with_cone
from facetcli.problems.rows import Rational
from facetcli.problems.subadditive import Subadditive

# A float optimum is taken as such when its multipliers exceed this, and its errors by far.
_SURE_MARGIN, _SURE_FACTOR = 1e-10, 1e3
_NUDGES = (1e-7, 1e-10)  # tried in turn: the first stalls least, the second hides less of the costs
_PATIENCE = 1000  # steps of the exact simplex method


class Best(NamedTuple):
    facet: Inequality
    resolved: bool  # the float solution was doubtful, and exact arithmetic settled it


class Programme:
    """Minimises point · row over the rows of a cone's section. On K(n,r), the point is >= 0."""

    def __init__(self, problem: Subadditive) -> None:
        self.problem, self.section = problem, problem.section()
        cone = problem.cone(symmetric=False)
        if self.section.ranked:
            ranks = [(len(relation), relation[0][0]) for relation in cone.relations]
            cone = cone.reordered(sorted(range(len(ranks)), key=ranks.__getitem__))
        self.cone = cone
        ((self.height, self._factor),) = cone.lift[-1]
        self._level = self.section.rhs if self._factor > 0 else -self.section.rhs
        reach = 2.0 * abs(self._factor) * self.section.reach + 1
        self._simplex = kernel.Simplex(
            cone.rows, cone.dimension, self.height, self._level, reach, self.section.ranked
        )

    def best_for_floats(self, point: Sequence[float]) -> Best:
        """For a point in general position. The facet is exact, and so is any close call."""
        proposal = self._simplex.minimise(self._costs(point, 0.0))
        if proposal.ray and proposal.margin > max(_SURE_MARGIN, _SURE_FACTOR * proposal.error):
            return Best(self._facet(proposal.ray), False)
        return Best(self.best_for([Fraction(value) for value in point]), True)

    def best_for(self, point: Sequence[Rational], patience: int = _PATIENCE) -> Inequality:
        """The optimal facet, proved optimal in exact arithmetic. After `patience` exact steps it
        turns to refinement, which may find another of the facets that tie."""
        from facetcli.optimize.exact_simplex import ExactSimplex

        exact = ExactSimplex(self.cone, self.height, self._level, self._costs(point, 0))
        top = max(max(point), -min(point)) or 1
        start = None
        for nudge in _NUDGES:
            proposal = self._nudged([float(value / top) for value in point], nudge)
            if proposal.ray:
                start = proposal.basis
                if exact.is_optimal(start):
                    return self._facet(proposal.ray)
        steps = exact.steps(start)
        quick = next(filter(None, islice(steps, patience)), None)
        return self._facet(quick or exact.refined(self._proposal_for) or next(filter(None, steps)))

    def proposed(self, point: Sequence[float]) -> Inequality | None:
        """A facet that is optimal as far as floats tell, for entries of size 1 at most."""
        ray = self._nudged(point, _NUDGES[0]).ray
        return self._facet(ray) if ray else None

    def _nudged(self, point: Sequence[float], nudge: float) -> kernel.Proposal:
        """Many costs are 0 or equal. A small nudge breaks the ties that would stall the method."""
        nudged = [value + nudge * (2 + sin(i * i)) for i, value in enumerate(point)]
        return self._simplex.minimise(self._costs(nudged, 0.0))

    def _proposal_for(self, costs: list[float]) -> kernel.Proposal:
        """For costs in the cone's coordinates."""
        nudges = self._costs(
            [_NUDGES[0] * (2 + sin(i * i)) for i in range(self.problem.width)], 0.0
        )
        return self._simplex.minimise([a + b for a, b in zip(costs, nudges, strict=True)])

    def _costs(self, point: Sequence[Any], zero: Any) -> list[Any]:
        costs = [zero] * self.cone.dimension
        for value, entry in zip(point, self.cone.lift, strict=False):
            for column, factor in entry:
                costs[column] += factor * value
        return costs

    def _facet(self, ray: Sequence[int]) -> Inequality:
        return Inequality(self.problem, self.problem.normal_form(self.cone.lifted(ray)))


def optimisable(problem: Problem, doing: str) -> Subadditive:
    chosen = with_cone(problem, doing)
    what = f"for {doing}, the order of {problem}"
    limits.require_within(problem.order, problem.family.optimised, what)
    return chosen


@lru_cache(maxsize=2)
def programme_of(problem: Subadditive) -> Programme:
    return Programme(problem)

"""The routes of derivations that need rounding."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from sys import intern

from facetcli.explain.derivation import ROUND, UNEXPLAINED, Derivation
from facetcli.explain.outer_facets import OuterFacet
from facetcli.explain.route import Route
from facetcli.problems.base import Inequality
from facetcli.theorems.rounding.graph import RoundingGraph

_INPUTS_REMEMBERED = 1 << 14
_ROUNDING = frozenset([ROUND])


class Steps:
    """The roundings that a search has chosen on one problem."""

    def __init__(self, graph: RoundingGraph) -> None:
        self._graph = graph
        self._of_input = lru_cache(_INPUTS_REMEMBERED)(lambda route, facet: route.derivation(facet))

    def derivation(self, facet: Inequality, parent: Route, outer: OuterFacet | None) -> Derivation:
        kernel = self._graph.kernel
        step = self._graph.step(kernel.step_to(kernel.add_row(facet.row)))
        inputs = [self._of_input(parent, step.parent)]
        if outer:
            inputs.append(self._of_input(outer.route, outer.facet))
        return Derivation(ROUND, facet, step.params, tuple(inputs))


class ByRounding(Route):
    op = seed = ROUND

    def __init__(self, steps: Steps, parent: Route, outer: OuterFacet | None) -> None:
        self._steps, self._parent, self._outer = steps, parent, outer
        self.roundings = parent.roundings + 1
        if outer:
            self.label = intern(f"{ROUND}({parent.label}, {outer.route.label})")
            self.ops = _joined(_ROUNDING, parent.ops, outer.route.ops)
        else:
            self.label, self.ops = intern(f"{ROUND} {parent.label}"), _joined(_ROUNDING, parent.ops)

    def derivation(self, facet: Inequality) -> Derivation:
        return self._steps.derivation(facet, self._parent, self._outer)


@lru_cache(maxsize=1 << 12)  # routes are many, and their sets of steps are few
def _joined(*ops: frozenset[str]) -> frozenset[str]:
    return frozenset[str]().union(*ops) - {UNEXPLAINED}


class Completed(Route):
    """The route of a reduced facet, carried on from each leaf that it left unexplained."""

    def __init__(self, reduced: Route, leaves: Sequence[Route]) -> None:
        self._reduced, self._leaves = reduced, leaves
        self.op, self.roundings = reduced.op, max(leaf.roundings for leaf in leaves)
        last = leaves[-1] if reduced.seed == UNEXPLAINED else reduced
        self.seed = ROUND if self.roundings else last.seed
        self.ops = _joined(reduced.ops, *(leaf.ops for leaf in leaves))
        template = reduced.label.replace(UNEXPLAINED, "{}")
        self.label = intern(template.format(*(leaf.label for leaf in leaves)))

    def derivation(self, facet: Inequality) -> Derivation:
        return _carried_on(self._reduced.derivation(facet), iter(self._leaves))


def _carried_on(step: Derivation, leaves: Iterator[Route]) -> Derivation:
    if step.op == UNEXPLAINED:
        return next(leaves).derivation(step.inequality)
    return replace(step, inputs=tuple(_carried_on(given, leaves) for given in step.inputs))

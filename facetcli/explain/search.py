"""The backward search for a derivation: breadth first over (problem, row), from the row alone.

Fewer steps win, then the lower ranks, read from the last step to the first. The result depends on
nothing but the facet and the reach.

Only a mapping from a larger problem lets the search go round in circles, and at large orders those
circles take in exponentially many facets. So there a path may make only a few such detours.
"""

from collections.abc import Iterator
from functools import lru_cache
from operator import attrgetter
from typing import Any, NamedTuple

from facetcli import limits
from facetcli.explain.derivation import UNEXPLAINED, Derivation, declarations
from facetcli.mappings.declaration import Mapping, mappings_onto
from facetcli.problems.base import Inequality, Problem
from facetcli.seeds.declaration import Params, seeds_on


class _Node(NamedTuple):
    """A facet from which `mapping` leads to the parent, and so on to the facet asked about."""

    facet: Inequality
    ranks: tuple[int, ...] = ()
    mapping: Mapping[Any] | None = None
    params: Params | None = None
    parent: "_Node | None" = None
    detours: int = 0

    def completed(self, derivation: Derivation) -> Derivation:
        """The whole derivation, given one of this node's facet."""
        node = self
        while node.parent and node.mapping:
            step = (node.mapping.name, node.parent.facet, node.params or {}, (derivation,))
            node, derivation = node.parent, Derivation(*step)
        return derivation


def reach_for(problem: Problem, deep: bool | int) -> int:
    """The largest group that a deep search visits: the default for True, or the number given."""
    usual = max(limits.DEEP_ORDER, problem.order + limits.DEEP_MARGIN)
    if deep is True:
        return usual
    limits.require_within(deep, usual + limits.DEEP_EXTRA, f"for {problem}, the order of --deep")
    return int(deep)


def explain(facet: Inequality, reach: int = 0) -> Derivation:
    """The best derivation of a facet, through groups of order up to `reach` or its own plus one."""
    if bound := facet.problem.bound_name(facet.row):
        return Derivation("bound", facet, {"trivial": bound})
    return _search(_Node(facet), {facet}, reach)


def alternatives(facet: Inequality, reach: int = 0) -> list[Derivation]:
    """For each possible last step, the best derivation that ends with it; the best comes first.

    Those that are only reduced are left out if any is explained.
    """
    best = explain(facet, reach)
    if "trivial" in best.params:
        return [best]
    root, found = _Node(facet), list(_seeds(facet))
    for step in _steps_back(root, reach):
        if isinstance(step, Derivation):
            found.append(step)
        elif step.facet != facet:
            found.append(_search(step, {facet, step.facet}, reach))
    others = [d for d in found if d != best and d.status == best.status != UNEXPLAINED]
    return [best, *sorted(others, key=_preference)]


def last_steps(facet: Inequality) -> set[str]:
    """The names of the seeds and mappings that give this facet directly."""
    problem, row = facet.problem, facet.row
    return {derivation.op for derivation in _seeds(facet)} | {
        mapping.name
        for mapping in mappings_onto(type(problem))
        if any(given != (facet,) for _, given in mapping.preimages(problem, row, 0))
    }


def _search(start: _Node, seen: set[Inequality], reach: int) -> Derivation:
    level, found, smallest = [start], [], start
    while level:
        for node in level:
            if seed := next(_seeds(node.facet), None):
                found.append(node.completed(seed))
            if node.facet.problem.size < smallest.facet.problem.size:
                smallest = node
        best = min(found, key=_preference, default=None)
        if best and best.status == "explained" and _length(best) <= len(level[0].ranks) + 1:
            return best
        limits.require_within(
            start.facet.problem.order, limits.SEARCH_ORDER, "the order of a row that is no seed"
        )
        steps = [step for node in level for step in _steps_back(node, reach)]
        found += [step for step in steps if isinstance(step, Derivation)]
        level = []
        for node in sorted((s for s in steps if isinstance(s, _Node)), key=attrgetter("ranks")):
            known = len(seen)
            seen.add(node.facet)
            if len(seen) > known:
                level.append(node)
    # A facet is only called unexplained after a search of its own, with all its detours.
    again = smallest.detours and smallest is not start
    rest = explain(smallest.facet, reach) if again else Derivation(UNEXPLAINED, smallest.facet)
    found.append(smallest.completed(rest))
    return min(found, key=_preference)


def _seeds(facet: Inequality) -> Iterator[Derivation]:
    problem, row = facet.problem, facet.row
    for seed in seeds_on(type(problem)):
        if (params := seed.recognise(problem, row)) is not None:
            yield Derivation(seed.name, facet, params)


def _steps_back(node: _Node, reach: int) -> Iterator[_Node | Derivation]:
    """A node for each step with one input, and a whole derivation for each with several."""
    problem, row = node.facet.problem, node.facet.row
    large = problem.order > limits.FREE_DETOURS_ORDER
    for mapping in mappings_onto(type(problem)):
        if mapping.closed and mapping is node.mapping:
            continue
        detours = node.detours + (large and mapping.is_detour(problem, node.detours > 0))
        if detours > (2 if reach else 1):
            continue
        for params, inputs in mapping.preimages(problem, row, reach):
            if len(inputs) == 1:
                yield _Node(inputs[0], (*node.ranks, mapping.rank), mapping, params, node, detours)
            else:
                parts = tuple(map(_explain_part, inputs))
                yield node.completed(Derivation(mapping.name, node.facet, params, parts))


@lru_cache(maxsize=4096)
def _explain_part(facet: Inequality) -> Derivation:
    """An input of at most half the order. It gets no extra reach, so that the search ends."""
    return explain(facet)


def _length(derivation: Derivation) -> int:
    return sum(1 for _ in derivation.steps())


def _preference(derivation: Derivation) -> tuple[Any, ...]:
    """Explained first, then reduced to the smallest facet; then by length and ranks."""
    steps = list(derivation.steps())
    left = max((step.problem.size for step in steps if step.op == UNEXPLAINED), default=(0, 0))
    ranks = [declarations()[step.op].rank for step in steps if step.op != UNEXPLAINED]
    return left, len(steps), ranks

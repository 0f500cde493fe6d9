"""The backward search from one facet: breadth first over (problem, row), from the row alone.

Fewer steps win, then the earlier theorems of the catalogue, read from the last step to the first.
The result depends on nothing but the facet, the catalogue and the effort.

Only a mapping from a larger problem lets the search go round in circles, and at large orders those
circles take in exponentially many facets. So there a path may make only a few such detours.
"""

from collections.abc import Iterator
from functools import lru_cache
from operator import attrgetter
from time import perf_counter
from typing import Any, NamedTuple

from facetcli import limits
from facetcli.explain.derivation import EXPLAINED, UNEXPLAINED, Derivation
from facetcli.explain.route import Finished, Outcome
from facetcli.problems.base import Inequality, Problem
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.declaration import Params
from facetcli.theorems.effort import Effort
from facetcli.theorems.mapping import Mapping, Preimage

_PARTS_REMEMBERED = 1 << 18


class Preference(NamedTuple):
    """The least is preferred: explained first, then reduced to the smallest facet, and so on."""

    open_size: tuple[int, int]  # of the largest problem with an unexplained leaf, or (0, 0)
    length: int
    ranks: list[int]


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


class Search:
    """Derivations from the published classes of a catalogue."""

    def __init__(self, catalogue: Catalogue, effort: Effort = Effort()) -> None:
        self.catalogue, self.effort = catalogue, effort
        self.work_done = 0
        # An input of a step with several has at most half the order. It gets no extra reach, so
        # that the search ends.
        self.for_parts: Search = Search(catalogue, effort.without_depth()) if effort.reach else self
        self._remembered = lru_cache(_PARTS_REMEMBERED)(self.explain)

    def mappings_onto(self, problem: Problem) -> list[Mapping[Any]]:
        mappings = self.catalogue.mappings_onto(problem)
        return [mapping for mapping in mappings if mapping.is_tried(problem, self.effort)]

    def is_detour(self, mapping: Mapping[Any], target: Problem, after_one: bool) -> bool:
        is_counted = target.order > self.effort.free_detours_order
        return is_counted and mapping.is_detour(target, after_one)

    def explain_input(self, mapping: Mapping[Any], facet: Inequality) -> Derivation:
        """That of an input which is explained on its own."""
        return (self if mapping.is_shrinking else self.for_parts)._remembered(facet)

    def explain(self, facet: Inequality) -> Derivation:
        """The best derivation of a facet."""
        return Derivation.of_bound(facet) or self._search(_Node(facet), {facet})

    def alternatives(self, facet: Inequality) -> list[Derivation]:
        """For each possible last step, the best derivation that ends with it; the best comes first.

        Those that are only reduced are left out if any is explained.
        """
        best = self.explain(facet)
        if best.is_trivial:
            return [best]
        found = list(self._seeds(facet))
        for step in self._steps_back(_Node(facet)):
            if isinstance(step, Derivation):
                found.append(step)
            elif step.facet != facet:
                found.append(self._search(step, {facet, step.facet}))
        others = [d for d in found if d != best and d.status == best.status != UNEXPLAINED]
        return [best, *sorted(others, key=self.preference)]

    def last_steps(self, facet: Inequality) -> Iterator[tuple[Inequality, ...]]:
        """The inputs of each step that gives this facet directly. A seed has none."""
        yield from (() for _ in self._seeds(facet))
        for mapping in self.mappings_onto(facet.problem):
            yield from (inputs for _, inputs in self._preimages(mapping, facet))

    def gives(self, facet: Inequality) -> bool:
        """Whether one step makes this facet, of anything but itself."""
        return any(inputs != (facet,) for inputs in self.last_steps(facet))

    def families(self, facet: Inequality) -> frozenset[str]:
        """The classes that give this facet, but for mappings that keep the family."""
        names: set[str] = set()
        waiting, seen = [] if Derivation.of_bound(facet) else [_Node(facet)], {facet}
        while waiting:
            node = waiting.pop()
            problem = node.facet.problem
            given_by = {derivation.op for derivation in self._seeds(node.facet)}
            names |= {s.name for s in self.catalogue.seeds_on(problem) if s.is_family} & given_by
            for mapping in self.mappings_onto(problem):
                is_repeated = mapping.closed and mapping is node.mapping
                if is_repeated or not (mapping.is_family or mapping.keeps_family):
                    continue
                for _, inputs in self._preimages(mapping, node.facet):
                    if mapping.is_family:
                        names.add(mapping.name)
                    if mapping.keeps_family and inputs[0] not in seen:
                        seen.add(inputs[0])
                        waiting.append(_Node(inputs[0], mapping=mapping))
        return frozenset(names)

    def outcome(self, facet: Inequality, with_families: bool) -> Outcome:
        families = self.families(facet) if with_families else frozenset()
        return Outcome(Finished(self.explain(facet)), families)

    def preference(self, derivation: Derivation) -> Preference:
        steps = list(derivation.steps())
        ranks = [self.catalogue.rank(step.op) for step in steps if step.op != UNEXPLAINED]
        return Preference(derivation.open_size or (0, 0), len(steps), ranks)

    def _search(self, start: _Node, seen: set[Inequality]) -> Derivation:
        level, found, smallest = [start], [], start
        while level:
            for node in level:
                if seed := next(self._seeds(node.facet), None):
                    found.append(node.completed(seed))
                if node.facet.problem.size < smallest.facet.problem.size:
                    smallest = node
            best = min(found, key=self.preference, default=None)
            shortest_to_come = len(level[0].ranks) + 2
            if best and best.status == EXPLAINED and len([*best.steps()]) < shortest_to_come:
                return best
            limits.require_within(
                start.facet.problem.order, limits.SEARCH_ORDER, "the order of a row that is no seed"
            )
            steps = [step for node in level for step in self._steps_back(node)]
            found += [step for step in steps if isinstance(step, Derivation)]
            level = []
            for node in sorted((s for s in steps if isinstance(s, _Node)), key=attrgetter("ranks")):
                if node.facet not in seen:
                    seen.add(node.facet)
                    level.append(node)
        # A facet is only called unexplained after a search of its own, with all its detours.
        if smallest.detours and smallest is not start:
            found.append(smallest.completed(self.explain(smallest.facet)))
        else:
            found.append(smallest.completed(Derivation(UNEXPLAINED, smallest.facet)))
        return min(found, key=self.preference)

    def _steps_back(self, node: _Node) -> Iterator[_Node | Derivation]:
        """A node for each step with one input, and a whole derivation for each with parts."""
        problem = node.facet.problem
        for mapping in self.mappings_onto(problem):
            detours = node.detours + self.is_detour(mapping, problem, node.detours > 0)
            if (mapping.closed and mapping is node.mapping) or detours > self.effort.detours:
                continue
            ranks = (*node.ranks, self.catalogue.rank(mapping.name))
            for params, inputs in self._preimages(mapping, node.facet):
                if len(inputs) == 1 and not mapping.is_shrinking:
                    yield _Node(inputs[0], ranks, mapping, params, node, detours)
                else:
                    parts = tuple(self.explain_input(mapping, given) for given in inputs)
                    yield node.completed(Derivation(mapping.name, node.facet, params, parts))

    def _seeds(self, facet: Inequality) -> Iterator[Derivation]:
        for seed in self.catalogue.seeds_on(facet.problem):
            started = perf_counter()
            params = seed.recognise(facet.problem, facet.row)
            self.catalogue.counters[seed.name].count(started, calls=1, hits=params is not None)
            if params is not None:
                yield Derivation(seed.name, facet, params)

    def _preimages(self, mapping: Mapping[Any], facet: Inequality) -> list[Preimage]:
        if self.effort.reach and mapping.is_detour(facet.problem, after_one=False):
            self._spend(2 * len(facet.row) ** 2)  # it goes through the relations of larger groups
        started = perf_counter()
        found = []
        for preimage in mapping.preimages(facet.problem, facet.row, self.effort.reach):
            self._spend(len(facet.row))  # at once, since there may be millions to come
            found.append(preimage)
        self.catalogue.counters[mapping.name].count(started, calls=1, hits=bool(found))
        self._spend(len(facet.row))
        return found

    def _spend(self, work: int) -> None:
        if self.effort.work is not None:
            self.work_done += work
            limits.require_within(self.work_done, self.effort.work, "the work of the search")

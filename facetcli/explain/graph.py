"""The search from many facets at once, which finds the same derivations as that from each alone.

The searches of a list overlap a great deal. So they run in the kernel, on one graph of the facets
met, and each facet's steps back are found only once. When the searches can go no further, the
theorems give the steps that they wait for, on whole arrays, and the searches start again. A theorem
is only asked about the facets that pass its screen.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from time import perf_counter
from typing import Any, NamedTuple

import numpy

from facetcli import kernel
from facetcli.explain.derivation import Derivation
from facetcli.explain.meter import advance
from facetcli.explain.route import ByMapping, BySeed, Facets, Finished, Outcome, Route, Unexplained
from facetcli.explain.search import Preference, Search
from facetcli.problems.arrays import Numbers, RowArray, array_of, each_row, fits_an_array
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Theorem
from facetcli.theorems.mapping import ManyPreimages, Mapping, OnePreimage, Preimage
from facetcli.theorems.screens import Screen
from facetcli.theorems.seed import Seed

_ENTRIES_AT_ONCE = 250_000  # so that the arrays of one piece of work stay in the processor's cache
_FEW_PARTS = 20  # are searched from one by one


class _Known(NamedTuple):
    """A problem that the searches have come to."""

    number: int
    problem: Problem
    seeds: list[Seed[Any]]
    mappings: list[Mapping[Any]]

    def families(self, bits: int) -> frozenset[str]:
        theorems = [*self.seeds, *self.mappings]
        return frozenset(theorem.name for k, theorem in enumerate(theorems) if bits >> k & 1)


class _Arcs(NamedTuple):
    """Steps back: from some of the facets asked about, to facets of the graph."""

    tails: Numbers
    heads: Numbers
    labels: Numbers


class SharedSearch:
    def __init__(self, search: Search, with_families: bool) -> None:
        self._search, self._catalogue, self._with_families = search, search.catalogue, with_families
        self._graph = kernel.FacetGraph(
            search.effort.detours, self._catalogue.ranks_past("papers"), with_families
        )
        self._problems: dict[Problem, _Known] = {}
        self._numbered: list[_Known] = []
        self._renumberings: dict[tuple[int, int], list[tuple[int, Sequence[int], int]]] = {}
        self._steps: list[tuple[Mapping[Any], int | Preimage]] = []
        self._step_numbers: dict[tuple[str, int], int] = {}
        self._routes: dict[int, Route] = {}
        self._seed_endings: dict[str, int] = {}

    @property
    def entries(self) -> int:
        """Their number in the rows of the graph."""
        return self._graph.entries

    def prepare(self, batches: Iterable[Facets]) -> None:
        """Search from facets of several problems together, which is quicker than in turn."""
        numbers = [self._add(problem, rows) for problem, rows in batches]
        if numbers:
            self._settle(numpy.concatenate(numbers), self._with_families, is_narrow=False)

    def outcomes(
        self, problem: Problem, rows: RowArray, papers: Search | None = None
    ) -> tuple[Numbers, list[Outcome]]:
        """For each of these nontrivial facets its place among the outcomes, and the outcomes.

        Given the search with just the papers' classes, it finds the explanations that that would.
        """
        search, with_families = papers or self._search, self._with_families and not papers
        facets = self._add(problem, rows)
        routes, families = self._settle(facets, with_families, is_narrow=papers is not None)
        family_sets, family_places = numpy.unique(families, return_inverse=True)
        keys = routes.astype(numpy.int64) * len(family_sets) + family_places
        declined = (routes == self._graph.DECLINED).nonzero()[0]
        keys[declined] = -1 - declined
        distinct, places = numpy.unique(keys, return_inverse=True)
        names = [self._known(problem).families(bits) for bits in family_sets.tolist()]

        def outcome(key: int) -> Outcome:
            if key < 0:
                row = tuple(rows[:, -1 - key].tolist())
                return search.outcome(Inequality(problem, row), with_families)
            route, family_set = divmod(key, len(family_sets))
            return Outcome(self._route(route), names[family_set])

        return places, list(map(outcome, distinct.tolist()))

    def _settle(
        self, facets: Numbers, with_families: bool, is_narrow: bool
    ) -> tuple[Numbers, Numbers]:
        """Search, and find the steps that are waited for, until no search waits."""
        routes, families = self._graph.search_from(facets, with_families, is_narrow)
        while len(waiting := (routes == self._graph.WAITING).nonzero()[0]):
            for number, move, wanted in self._graph.take_requests():
                for piece in _pieces(self._numbered[number].problem, len(wanted)):
                    self._find_steps(self._numbered[number], move, wanted[piece])
            answers = self._graph.search_from(facets[waiting], with_families, is_narrow)
            routes[waiting], families[waiting] = answers
        self._count_the_screened()
        return routes, families

    # Facets

    def _known(self, problem: Problem) -> _Known:
        if problem in self._problems:
            return self._problems[problem]
        seeds, mappings = self._catalogue.seeds_on, self._search.mappings_onto
        known = _Known(len(self._numbered), problem, seeds(problem), mappings(problem))
        moves = [
            kernel.Move(
                self._catalogue.rank(mapping.name),
                mapping.closed,
                [self._search.is_detour(mapping, problem, after) for after in (False, True)],
                mapping.keeps_family,
                mapping.is_family << bit,
            )
            for bit, mapping in enumerate(known.mappings, len(known.seeds))
        ]
        endings = [(self._seed_ending(s), s.is_family << bit) for bit, s in enumerate(known.seeds)]
        left_open = self._ending(Unexplained(problem), Preference(problem.size, 1, []))
        sieve = _sieve(problem, (*known.seeds, *known.mappings))
        self._graph.add_problem(_as_number(problem.size), left_open, moves, endings, sieve)
        self._problems[problem] = known
        self._numbered.append(known)
        return known

    def _add(self, problem: Problem, rows: RowArray) -> Numbers:
        """The numbers of these facets in the graph."""
        advance(rows.shape[1])
        return self._graph.add_facets(self._known(problem).number, rows, self._recognises)

    def _recognises(self, problem: int, seed: int, row: Row) -> bool:
        """The graph asks this of each new facet that has passed a seed's screen."""
        known, started = self._numbered[problem], perf_counter()
        is_member = known.seeds[seed].recognises(known.problem, row)
        self._catalogue.counters[known.seeds[seed].name].count(started, calls=1, hits=is_member)
        return is_member

    def _count_the_screened(self) -> None:
        counters = self._catalogue.counters
        for number, count in self._graph.take_screened():
            for theorem in (*self._numbered[number].seeds, *self._numbered[number].mappings):
                counters[theorem.name].screened += count

    # Steps

    def _find_steps(self, known: _Known, move: int, facets: Numbers) -> None:
        problem, mapping, started = known.problem, known.mappings[move], perf_counter()
        key = (known.number, move)
        if key not in self._renumberings:
            self._renumberings[key] = [
                (self._known(source).number, positions, self._shared_step(mapping, place))
                for place, (source, positions) in enumerate(mapping.renumberings(problem) or ())
            ]
        if renumberings := self._renumberings[key]:
            self._graph.set_renumberings(move, facets, renumberings, self._recognises)
            self._catalogue.counters[mapping.name].count(
                started, calls=len(facets), hits=len(facets)
            )
            return advance(len(facets) * len(renumberings))
        arcs = self._arcs(mapping, problem, self._graph.rows(known.number, facets), facets)
        parts = (numpy.concatenate(part, dtype=numpy.int32) for part in zip(*arcs, strict=True))
        self._graph.set_steps(move, facets, *parts)

    def _preimages(
        self, mapping: Mapping[Any], problem: Problem, rows: RowArray
    ) -> Iterator[ManyPreimages | OnePreimage]:
        is_hit = numpy.zeros(rows.shape[1], dtype=bool)
        counters, started = self._catalogue.counters[mapping.name], perf_counter()
        for found in mapping.preimages_of_all(problem, rows, self._search.effort.reach):
            counters.count(started)
            is_hit[found.of] = True
            yield found
            started = perf_counter()
        counters.count(started, calls=len(is_hit), hits=int(is_hit.sum()))

    def _arcs(
        self, mapping: Mapping[Any], problem: Problem, rows: RowArray, facets: Numbers
    ) -> Iterator[_Arcs]:
        singles: list[OnePreimage] = []
        yield _Arcs(*numpy.zeros((3, 0), dtype=numpy.int32))
        for found in self._preimages(mapping, problem, rows):
            if isinstance(found, OnePreimage):
                singles.append(found)
                continue
            tails, heads = numpy.arange(len(facets))[found.of], self._add(found.source, found.rows)
            if found.undone_by:
                self._set_way_back(found, heads, facets[tails])
            yield _Arcs(
                tails, heads, numpy.full(len(tails), self._shared_step(mapping, found.place))
            )
        if singles:
            yield self._arcs_of_singles(mapping, problem, rows, singles)

    def _set_way_back(self, found: ManyPreimages, inputs: Numbers, facets: Numbers) -> None:
        for move, mapping in enumerate(self._known(found.source).mappings):
            if type(mapping) is found.undone_by:
                fit = (inputs >= 0).nonzero()[0]
                tails = numpy.arange(len(fit), dtype=numpy.int32)
                labels = numpy.full_like(tails, self._shared_step(mapping, 0))
                self._graph.set_steps(move, inputs[fit], tails, facets[fit], labels)

    def _arcs_of_singles(
        self, mapping: Mapping[Any], problem: Problem, rows: RowArray, found: list[OnePreimage]
    ) -> _Arcs:
        heads = numpy.full(len(found), self._graph.FINISHED)
        labels = numpy.zeros(len(found), dtype=numpy.int32)
        by_source: dict[Problem, list[int]] = {}
        explained = self._explain_parts(
            {part for _, (_, inputs) in found if len(inputs) > 1 for part in inputs}
        )
        for k, (of, (params, inputs)) in enumerate(found):
            if len(inputs) == 1 and not mapping.is_shrinking:
                labels[k] = self._step(mapping, (params, inputs))
                by_source.setdefault(inputs[0].problem, []).append(k)
                continue
            (row,) = each_row(rows[:, [of]])
            parts = tuple(
                explained.get(part) or self._search.explain_input(mapping, part) for part in inputs
            )
            derivation = Derivation(mapping.name, Inequality(problem, row), params, parts)
            labels[k] = self._ending(Finished(derivation), self._search.preference(derivation))
        for source, places in by_source.items():
            sources = {k: found[k].preimage[1][0].row for k in places}
            fitting = [k for k, row in sources.items() if fits_an_array(row)]
            heads[places] = self._graph.TOO_LARGE
            heads[fitting] = self._add(
                source, array_of([sources[k] for k in fitting], source.width + 1)
            )
        return _Arcs(numpy.array([one.of for one in found], dtype=numpy.int32), heads, labels)

    def _explain_parts(self, parts: set[Inequality]) -> dict[Inequality, Derivation]:
        """The derivations of the inputs of steps that have several, where those are many."""
        search, explained = self._search.for_parts, {}
        for problem in {part.problem for part in parts}:
            own = [part for part in parts if part.problem == problem and fits_an_array(part.row)]
            if len(own) > _FEW_PARTS:
                rows = array_of([part.row for part in own], problem.width + 1)
                places, outcomes = SharedSearch(search, False).outcomes(problem, rows)
                for part, place in zip(own, places, strict=True):
                    explained[part] = outcomes[place].route.derivation(part)
        return explained

    # Routes

    def _step(self, mapping: Mapping[Any], way: int | Preimage) -> int:
        self._steps.append((mapping, way))
        return len(self._steps) - 1

    def _shared_step(self, mapping: Mapping[Any], place: int) -> int:
        key = (mapping.name, place)
        if key not in self._step_numbers:
            self._step_numbers[key] = self._step(mapping, place)
        return self._step_numbers[key]

    def _ending(self, route: Route, preference: Preference) -> int:
        open_size, length, ranks = preference
        number = self._graph.add_ending(_as_number(open_size), length, ranks)
        self._routes[number] = route
        return number

    def _seed_ending(self, seed: Seed[Any]) -> int:
        if seed.name not in self._seed_endings:
            preference = Preference((0, 0), 1, [self._catalogue.rank(seed.name)])
            self._seed_endings[seed.name] = self._ending(BySeed(seed), preference)
        return self._seed_endings[seed.name]

    def _route(self, number: int) -> Route:
        if number not in self._routes:
            step, rest = self._graph.route(number)
            self._routes[number] = ByMapping(*self._steps[step], self._route(rest))
        return self._routes[number]


def _pieces(problem: Problem, count: int) -> Iterator[slice]:
    size = max(1, _ENTRIES_AT_ONCE // problem.width)
    return (slice(start, start + size) for start in range(0, count, size))


@lru_cache(maxsize=1024)
def _sieve(problem: Problem, theorems: tuple[Theorem, ...]) -> kernel.Sieve:
    screens: dict[Screen, int] = defaultdict(int)  # some theorems have the same
    for bit, theorem in enumerate(theorems):
        screens[theorem.screen(problem)] |= 1 << bit
    return kernel.Sieve(problem.width + 1, list(screens.items()))


def _as_number(size: tuple[int, int]) -> int:
    """A problem's size as one number, in the same order."""
    order, among_equals = size
    return order << 16 | among_equals

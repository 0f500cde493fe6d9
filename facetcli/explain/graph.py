"""The search from many facets at once, which finds the same derivations as that from each alone.

The searches of a list overlap a great deal. So they run in the kernel, on one graph of the facets
met, and each facet's steps back are found only once. When the searches can go no further, the
theorems give the steps that they wait for, on whole arrays, and the searches start again.
"""

from collections.abc import Iterable, Iterator, Sequence
from time import perf_counter
from typing import Any, NamedTuple, cast

import numpy

from facetcli import kernel
from facetcli.explain.derivation import Derivation
from facetcli.explain.meter import advance
from facetcli.explain.route import ByMapping, BySeed, Facets, Finished, Outcome, Route, Unexplained
from facetcli.explain.search import Preference, Search
from facetcli.problems.arrays import Mask, Numbers, RowArray, array_of, each_row, fits_an_array
from facetcli.problems.base import Inequality, Problem
from facetcli.theorems.declaration import Theorem
from facetcli.theorems.mapping import ManyPreimages, Mapping, OnePreimage, Preimage, Symmetry
from facetcli.theorems.seed import Seed

_ENTRIES_AT_ONCE = 250_000  # so that the arrays of one piece of work stay in the processor's cache
_LISTED = 0  # the number of the problem whose facets are asked about
_FEW_PARTS = 20  # are searched from one by one
_LEFT_OUT = -3  # in place of a facet's number


class _Known(NamedTuple):
    """A problem that the searches have come to."""

    number: int
    seeds: list[Seed[Any]]
    mappings: list[Mapping[Any]]

    def family_bit(self, theorem: Theorem) -> int:
        return theorem.is_family << [*self.seeds, *self.mappings].index(theorem)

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
        self._graph = kernel.FacetGraph(search.effort.detours, self._catalogue.ranks_past("papers"))
        self._problems: dict[Problem, _Known] = {}
        self._steps: list[tuple[Mapping[Any], int | Preimage]] = []
        self._step_numbers: dict[tuple[str, int], int] = {}
        self._routes: dict[int, Route] = {}
        self._seed_endings: dict[str, int] = {}
        self.entries = 0  # in the rows of the graph

    def prepare(self, batches: Iterable[Facets]) -> None:
        """Search from facets of several problems together, which is quicker than in turn."""
        numbers = [self._numbers_of(problem, rows) for problem, rows in batches]
        if numbers:
            self._settle(numpy.concatenate(numbers), self._with_families, is_narrow=False)

    def outcomes(
        self, problem: Problem, rows: RowArray, papers: Search | None = None
    ) -> tuple[Numbers, list[Outcome]]:
        """For each of these nontrivial facets its place among the outcomes, and the outcomes.

        Given the search with just the papers' classes, it finds the explanations that that would.
        """
        search, with_families = papers or self._search, self._with_families and not papers
        facets = self._numbers_of(problem, rows)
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
            problems = list(self._problems)
            for number, move, wanted in self._graph.take_requests():
                for piece in _pieces(problems[number], len(wanted)):
                    self._find_steps(problems[number], move, wanted[piece])
            answers = self._graph.search_from(facets[waiting], with_families, is_narrow)
            routes[waiting], families[waiting] = answers
        return routes, families

    # Facets

    def _numbers_of(self, problem: Problem, rows: RowArray) -> Numbers:
        pieces = _pieces(problem, rows.shape[1])
        return numpy.concatenate([self._add(problem, rows[:, piece]) for piece in pieces])

    def _known(self, problem: Problem) -> _Known:
        if problem not in self._problems:
            seeds, mappings = self._catalogue.seeds_on, self._search.mappings_onto
            known = _Known(len(self._problems), seeds(problem), mappings(problem))
            moves = [
                kernel.Move(
                    self._catalogue.rank(mapping.name),
                    mapping.closed,
                    [self._search.is_detour(mapping, problem, after) for after in (False, True)],
                    mapping.keeps_family,
                    known.family_bit(mapping),
                )
                for mapping in known.mappings
            ]
            left_open = self._ending(Unexplained(problem), Preference(problem.size, 1, []))
            self._graph.add_problem(problem.width + 1, _as_number(problem.size), left_open, moves)
            self._problems[problem] = known
        return self._problems[problem]

    def _add(self, problem: Problem, rows: RowArray, after: Mapping[Any] | None = None) -> Numbers:
        """The numbers of these facets, which the mapping `after` has led back to.

        Most images under a closed mapping are dead ends: no other theorem's screen lets them pass.
        Those are left out, which keeps the graph about as small as the list.
        """
        advance(rows.shape[1])
        known = self._known(problem)
        passed = numpy.zeros((len(known.seeds) + len(known.mappings), rows.shape[1]), dtype=bool)
        is_live = numpy.full(rows.shape[1], after is None or not after.closed)
        answers: dict[object, Mask] = {}
        for line, theorem in zip(passed, [*known.seeds, *known.mappings], strict=True):
            screen = type(theorem).screen if theorem.shares_screen else theorem
            if screen not in answers:
                answers[screen] = self._screened(theorem, problem, rows)
            line[:] = answers[screen]
            if theorem is not after:
                is_live |= line
        facets = numpy.full(rows.shape[1], _LEFT_OUT, dtype=numpy.int32)
        live = is_live.nonzero()[0]
        if len(live):
            if len(live) < len(facets):
                rows, passed = rows.take(live, axis=1), passed.take(live, axis=1)
            for_seeds, for_moves = passed[: len(known.seeds)], passed[len(known.seeds) :]
            moves = (1 << numpy.arange(len(for_moves), dtype=numpy.uint32)) @ for_moves
            added, is_new = self._graph.add_facets(known.number, rows, moves)
            self.entries += len(rows) * int(numpy.count_nonzero(is_new))
            self._recognise(problem, rows, added, is_new, for_seeds)
            facets[live] = added
        return facets

    def _recognise(
        self, problem: Problem, rows: RowArray, facets: Numbers, wanted: Mask, screens: Mask
    ) -> None:
        """Try each seed on the facets wanted that have passed its screen."""
        known = self._known(problem)
        for number in numpy.flatnonzero((screens & wanted).any(axis=1)):
            seed, tried = known.seeds[number], (screens[number] & wanted).nonzero()[0]
            if not len(tried):
                continue
            started = perf_counter()
            members = tried[seed.recognises(problem, rows[:, tried])]
            self._catalogue.counters[seed.name].count(started, calls=len(tried), hits=len(members))
            self._graph.add_seed(facets[members], self._seed_ending(seed), known.family_bit(seed))
            if not self._with_families:  # only the first seed matters
                wanted[members] = False

    def _screened(self, theorem: Theorem, problem: Problem, rows: RowArray) -> Mask:
        started = perf_counter()
        passed = theorem.screen(problem, rows)
        self._catalogue.counters[theorem.name].count(started, screened=rows.shape[1])
        return passed

    # Steps

    def _find_steps(self, problem: Problem, move: int, facets: Numbers) -> None:
        known = self._known(problem)
        mapping, rows = known.mappings[move], self._graph.rows(known.number, facets)
        # Only the list itself holds whole orbits.
        symmetries = mapping.symmetries(problem) if known.number == _LISTED else ()
        if len(symmetries) > 1:
            arcs = [self._arcs_by_orbit(mapping, problem, rows, symmetries)]
        else:
            arcs = list(self._arcs(mapping, problem, rows, facets))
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

        def bulks() -> Iterator[ManyPreimages]:
            for found in self._preimages(mapping, problem, rows):
                if isinstance(found, OnePreimage):
                    singles.append(found)
                else:
                    yield found

        for found, heads in self._add_all(bulks(), mapping):
            kept = (heads != _LEFT_OUT).nonzero()[0]
            labels = numpy.full(len(kept), self._shared_step(mapping, found.place))
            tails = numpy.arange(len(facets))[found.of][kept]
            self._set_way_back(found, heads[kept], facets[tails])
            yield _Arcs(tails, heads[kept], labels)
        yield self._arcs_of_singles(mapping, problem, rows, singles)

    def _add_all(
        self, bulks: Iterable[ManyPreimages], mapping: Mapping[Any]
    ) -> Iterator[tuple[ManyPreimages, Numbers]]:
        """Each with the numbers of its rows. Few rows on one problem are screened together."""
        for batch in _batches(bulks):
            numbers: dict[int, Numbers] = {}
            for source in dict.fromkeys(found.source for found in batch):
                own = {k: found.rows for k, found in enumerate(batch) if found.source == source}
                added = self._add(source, numpy.concatenate(list(own.values()), axis=1), mapping)
                for k, rows in own.items():
                    numbers[k], added = added[: rows.shape[1]], added[rows.shape[1] :]
            yield from ((found, numbers[k]) for k, found in enumerate(batch))

    def _set_way_back(self, found: ManyPreimages, inputs: Numbers, facets: Numbers) -> None:
        for move, mapping in enumerate(self._known(found.source).mappings):
            if type(mapping) is found.undone_by:
                fit = (inputs >= 0).nonzero()[0]
                tails = numpy.arange(len(fit), dtype=numpy.int32)
                labels = numpy.full_like(tails, self._shared_step(mapping, 0))
                self._graph.set_steps(move, inputs[fit], tails, facets[fit], labels)

    def _arcs_by_orbit(
        self,
        mapping: Mapping[Any],
        problem: Problem,
        rows: RowArray,
        symmetries: Sequence[Symmetry],
    ) -> _Arcs:
        """The preimages of a row are those of the least row of its orbit, in another order."""
        positions, places = map(numpy.array, zip(*symmetries, strict=True))
        chosen = kernel.least_permutations(rows, positions.tolist())
        least = numpy.take_along_axis(rows, positions[chosen].T, axis=0)
        orbits = kernel.RowSet(len(rows)).add(least)
        least = least[:, numpy.unique(orbits, return_index=True)[1]]
        bulks = cast(Iterator[ManyPreimages], self._preimages(mapping, problem, least))
        of_least = [numbers for _, numbers in self._add_all(bulks, mapping)]
        heads = numpy.array([*of_least, self._add(problem, least, mapping)])
        heads = heads[places[chosen], orbits[:, None]]
        tails, ways = (heads != _LEFT_OUT).nonzero()
        labels = numpy.array([self._shared_step(mapping, way) for way in range(len(of_least))])
        return _Arcs(tails, heads[tails, ways], labels[ways])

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


def _batches(bulks: Iterable[ManyPreimages]) -> Iterator[list[ManyPreimages]]:
    batch, entries = [], 0
    for found in bulks:
        batch.append(found)
        entries += found.rows.size
        if 2 * entries >= _ENTRIES_AT_ONCE:
            yield batch
            batch, entries = [], 0
    yield batch


def _as_number(size: tuple[int, int]) -> int:
    """A problem's size as one number, in the same order."""
    order, among_equals = size
    return order << 16 | among_equals

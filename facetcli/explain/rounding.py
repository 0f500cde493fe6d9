"""The search for derivations by rounding, for the facets that published classes leave open.

A facet's level is the number of roundings in its longest chain. Level 0 holds what published
classes explain. A facet that is on no lower level is on level k if it is a rounding of a parent on
level k - 1, or else if it is reduced to smaller facets that are all on levels up to k.

So the search goes level by level. On a problem whose whole list is at hand, it spreads forwards
from all the parents. Otherwise it goes backwards, through the neighbours of the facets asked about.
Both choose among the same steps in the same order, and so find the same derivations.
"""

from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from time import perf_counter

import numpy

from facetcli import kernel
from facetcli.engines.background import meanwhile
from facetcli.engines.kernel_rows import KernelRows, rows_as_array
from facetcli.engines.listing import list_facets
from facetcli.engines.memory import return_freed_memory
from facetcli.engines.options import Run
from facetcli.engines.session import Session
from facetcli.explain.derivation import REDUCED, ROUND
from facetcli.explain.meter import advance
from facetcli.explain.outer_facets import outer_facets
from facetcli.explain.published import Task, label_by_classes
from facetcli.explain.rounding_routes import ByRounding, Completed, Steps
from facetcli.explain.route import Outcome, Outcomes, Route
from facetcli.explain.tiers import TieredSearch
from facetcli.problems.arrays import Mask, Numbers, RowArray, distinct, each_row, fits_an_array
from facetcli.problems.base import Problem
from facetcli.problems.group import GroupProblem
from facetcli.problems.rows import Row
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.effort import Effort
from facetcli.theorems.rounding.graph import RoundingGraph, is_rounded

# Going back from one facet for one level costs as much as going forwards from so many.
_BACKWARD_COST = 12
_WORTH_LISTING = 100  # facets
_WORTH_TRIMMING = 500_000  # facets
_ROWS_AT_ONCE = 1 << 15
_WORTH_SHARING, _WORTH_PROCESSES = 11_000, 50_000  # rows of a problem: below one, from the other
_UNKNOWN = -1


class _Facets:
    """Those of one problem that the search has met, by their numbers in the graph."""

    def __init__(self, problem: Problem, catalogue: Catalogue, effort: Effort) -> None:
        self.problem, self.outers = problem, outer_facets(problem, catalogue, effort)
        graph = RoundingGraph(problem, [outer.facet for outer in self.outers], effort.denominator)
        self.kernel, self.steps = graph.kernel, Steps(graph)
        self.is_whole = False
        self.known_to_exceed = 0  # the length of the list
        self.routes = numpy.zeros(0, dtype=numpy.int32)  # numbers of the search's routes
        self.settled = numpy.zeros(0, dtype=numpy.int8)  # whether on a level up to this is known

    def add(self, rows: RowArray) -> Numbers:
        numbers = self.kernel.add_rows(rows)
        self.make_room()
        return numbers

    def note_that_it_is_whole(self) -> None:
        self.is_whole, problem = True, self.problem
        # Only on a group are the recipes closed under the symmetries.
        if isinstance(problem, GroupProblem) and problem.symmetry:
            self.kernel.use_symmetries(problem.cone().symmetries)

    def make_room(self) -> None:
        if len(self.kernel) > len(self.routes):
            more = (0, len(self.kernel) * 9 // 8 - len(self.routes))
            self.routes = numpy.pad(self.routes, more, constant_values=_UNKNOWN)
            self.settled = numpy.pad(self.settled, more, constant_values=_UNKNOWN)

    def poll(self) -> None:
        advance(self.kernel.take_examined())

    def everything(self) -> Numbers:
        return numpy.arange(len(self.kernel), dtype=numpy.int32)

    def open_among(self, numbers: Numbers) -> Numbers:
        still_open: Numbers = numbers[self.kernel.levels(numbers) == self.kernel.OPEN]
        return still_open


def with_roundings(
    task: Task, rows: Sequence[Row], published: Outcomes, run: Run, is_whole: bool
) -> Outcomes:
    """The outcomes, with a derivation by rounding for the open facets that have one.

    With `is_whole`, the rows hold every nontrivial facet of the problem. That only saves time.
    """
    effort = task.effort
    if effort.has_deep_parents or effort.budget is None:
        return _RoundingSearch(task, run).improved(rows, published, is_whole)
    # No row may serve as the parent of another, since it has had a deeper search than parents get.
    outcomes = [published.distinct[place] for place in published.places]
    for k, row in enumerate(rows):
        if outcomes[k].route.open_size:
            alone = _RoundingSearch(task, run).improved([row], Outcomes([outcomes[k]], [0]), False)
            (outcomes[k],) = alone.distinct
    return Outcomes(outcomes, range(len(outcomes)))


def get_ready(task: Task) -> None:
    """Do what `with_roundings` will need, whichever facets turn out to be open."""
    if is_rounded(task.problem):
        outer_facets(task.problem, task.catalogue, task.effort)


class _RoundingSearch:
    def __init__(self, task: Task, run: Run) -> None:
        self._problem, self._catalogue, effort = task.problem, task.catalogue, task.effort
        self._effort = effort if effort.has_deep_parents else effort.without_depth()
        self._counters = self._catalogue.counters[ROUND]
        self._run = Run(
            jobs=run.jobs,
            force=run.force,
            max_memory=run.max_memory,
            progress=lambda line: advance(),
        )
        self._search = TieredSearch(self._catalogue, self._effort)
        self._problems: dict[Problem, _Facets] = {}
        self._routes: list[Route] = []

    def improved(self, rows: Sequence[Row], published: Outcomes, is_whole: bool) -> Outcomes:
        problem, levels = self._problem, range(1, self._effort.roundings + 1)
        places = numpy.array(published.places, dtype=numpy.int32)
        routes = places + self._numbered([outcome.route for outcome in published.distinct])
        usable = _usable(problem, rows)
        pieces = [usable[k : k + _ROWS_AT_ONCE] for k in range(0, len(usable), _ROWS_AT_ONCE)]
        arrays = (rows_as_array(problem, rows, piece) for piece in pieces)
        if not is_rounded(problem):
            for piece, own in zip(pieces, arrays, strict=True):
                for level in levels:
                    advance(stage=f"seeking rounding {level} of at most {len(levels)}")
                    routes[piece] = self._completed(problem, own, routes[piece], level)
        elif pieces:
            facets = self._facets_of(problem)
            numbers = numpy.concatenate(list(map(facets.add, arrays)))
            if is_whole and self._effort.budget is None:
                facets.note_that_it_is_whole()
            self._set_published(facets, numbers, routes[usable])
            for level in levels:
                advance(stage=f"seeking rounding {level} of at most {len(levels)}")
                self._settle(facets, numbers, level)
            routes[usable] = facets.routes[numbers]
        return self._outcomes(published, places, routes)

    def _outcomes(self, published: Outcomes, places: Numbers, routes: Numbers) -> Outcomes:
        families: dict[frozenset[str], int] = {}
        numbers = [families.setdefault(o.families, len(families)) for o in published.distinct]
        keys = routes
        if len(families) > 1:
            keys = routes.astype(numpy.int64) * len(families) + numpy.array(numbers)[places]
        used, new_places = distinct(keys)
        names = list(families)
        pairs = (divmod(key, len(names)) for key in used.tolist())
        outcomes = [Outcome(self._routes[route], names[number]) for route, number in pairs]
        return Outcomes(outcomes, array("I", new_places.astype(numpy.uint32).tobytes()))

    # Levels

    def _settle(self, facets: _Facets, numbers: Numbers, level: int) -> None:
        """Find out which of these facets are on a level up to this one."""
        self._label(facets, numbers)
        for step in range(1, level + 1):
            asked = facets.open_among(numbers[facets.settled[numbers] < step])
            if not len(asked):
                continue
            asked, _ = distinct(asked)
            if not self._effort.budget:
                self._list_if_cheaper(facets, len(asked) * _BACKWARD_COST**step)
            if facets.is_whole:
                self._settle_all(facets, step)
            else:
                self._settle_backwards(facets, asked, step)

    def _settle_all(self, facets: _Facets, level: int) -> None:
        for step in range(1, level + 1):
            asked = facets.open_among(facets.everything())
            if (facets.settled[asked] < step).any():
                started = perf_counter()
                reached = facets.kernel.spread(step - 1, self._run.threads, facets.poll)
                self._counters.count(started, calls=len(asked), hits=len(reached))
                if len(facets.kernel) > _WORTH_TRIMMING:
                    return_freed_memory()
                with self._looking_ahead(facets, step):
                    self._finish_level(facets, asked, reached, step)

    def _looking_ahead(self, facets: _Facets, level: int) -> AbstractContextManager[None]:
        """Finishing a level keeps one core busy, so the others start on the next."""
        is_last = level == self._effort.roundings
        if facets.problem != self._problem or is_last or self._run.threads == 1:
            return nullcontext()
        return meanwhile(partial(facets.kernel.look_ahead, self._run.threads))

    def _settle_backwards(self, facets: _Facets, asked: Numbers, level: int) -> None:
        started = perf_counter()
        budget = kernel.RoundingBudget(*self._effort.budget) if self._effort.budget else None
        parents = facets.kernel.parents_of(asked, budget, self._run.threads, facets.poll)
        self._counters.count(started, calls=len(asked))
        facets.make_room()
        self._settle(facets, parents, level - 1)
        if facets.is_whole:  # it has just been listed
            return self._settle_all(facets, level)
        reached = facets.kernel.adopt(asked, level - 1)
        self._counters.hits += len(reached)
        self._finish_level(facets, asked, reached, level)

    def _finish_level(self, facets: _Facets, asked: Numbers, rounded: Numbers, level: int) -> None:
        facets.poll()
        parents, outers = facets.kernel.inputs_of(rounded)
        facets.routes[rounded] = self._combined(
            [facets.routes[parents], outers],
            lambda parent, outer: ByRounding(
                facets.steps, self._routes[parent], facets.outers[outer] if outer >= 0 else None
            ),
        )
        facets.settled[asked] = numpy.maximum(facets.settled[asked], level)
        left = facets.open_among(asked)
        left = left[self._are_reduced(facets.problem, facets.routes[left])]
        routes = self._completed(
            facets.problem, facets.kernel.rows(left), facets.routes[left], level
        )
        facets.kernel.set_level(left[routes != facets.routes[left]], level)
        facets.routes[left] = routes

    def _completed(self, problem: Problem, rows: RowArray, routes: Numbers, level: int) -> Numbers:
        """The routes, with a new one for each that is reduced to facets on levels up to this."""
        groups = list(self._leaves_by_route(problem, rows, routes))
        asked: dict[_Facets, list[Numbers]] = {}
        for _, leaves in groups:
            for facets, numbers in leaves:
                asked.setdefault(facets, []).append(numbers)
        together = {facets: numpy.concatenate(parts) for facets, parts in asked.items()}
        self._label_together(together)
        for facets, numbers in together.items():
            self._settle(facets, numbers, level)
        routes = routes.copy()
        for members, leaves in groups:
            reduced = self._routes[routes[members[0]]]
            are_done = numpy.all([f.kernel.levels(own) <= level for f, own in leaves], axis=0)
            routes[members[are_done]] = self._combined(
                [facets.routes[numbers[are_done]] for facets, numbers in leaves],
                lambda *own, start=reduced: Completed(start, [self._routes[k] for k in own]),
            )
        return routes

    def _leaves_by_route(
        self, problem: Problem, rows: RowArray, routes: Numbers
    ) -> Iterator[tuple[Numbers, list[tuple[_Facets, Numbers]]]]:
        """The places of the rows with each reduced route, and the leaves that it takes them to."""
        reduced = numpy.flatnonzero(self._are_reduced(problem, routes))
        reduced = reduced[routes[reduced].argsort(kind="stable")]
        for members in numpy.split(reduced, numpy.flatnonzero(numpy.diff(routes[reduced])) + 1):
            if not len(members):
                continue
            try:
                leaves = self._routes[routes[members[0]]].open_leaves(problem, rows[:, members])
            except OverflowError:
                continue
            largest = self._effort.largest_leaf(problem)
            if all(is_rounded(source) and source.order <= largest for source, _ in leaves):
                found = [(self._facets_of(source), own) for source, own in leaves]
                yield members, [(facets, facets.add(own)) for facets, own in found]

    # Level 0

    def _label_together(self, asked: dict[_Facets, Numbers]) -> None:
        fresh = {f: numbers[f.routes[numbers] == _UNKNOWN] for f, numbers in asked.items()}
        few = {f: numbers for f, numbers in fresh.items() if len(numbers) < _WORTH_SHARING}
        self._search.prepare((f.problem, f.kernel.rows(numbers)) for f, numbers in few.items())
        for facets, numbers in few.items():
            self._label(facets, numbers)

    def _label(self, facets: _Facets, numbers: Numbers) -> None:
        fresh, _ = distinct(numbers[facets.routes[numbers] == _UNKNOWN])
        if not len(fresh):
            return
        problem, rows = facets.problem, facets.kernel.rows(fresh)
        if len(fresh) < _WORTH_PROCESSES:
            places, outcomes = self._search.outcomes(problem, rows)
            self._search.forget_if_large()
        else:
            task = Task(problem, self._catalogue, self._effort, families=False)
            outcomes, found = label_by_classes(task, list(each_row(rows)), self._run)
            places = numpy.array(found)
        self._set_published(facets, fresh, places + self._numbered([o.route for o in outcomes]))

    def _set_published(self, facets: _Facets, numbers: Numbers, routes: Numbers) -> None:
        facets.routes[numbers], facets.settled[numbers] = routes, 0
        is_explained = self._for_each(routes, lambda route: route.open_size is None)
        facets.kernel.set_level(numbers[is_explained], 0)

    def _list_if_cheaper(self, facets: _Facets, most: int) -> None:
        """Take in the problem's whole list, if it has at most so many facets."""
        if facets.is_whole or most < max(_WORTH_LISTING, 2 * facets.known_to_exceed):
            return
        with Session(self._run) as session:
            found = list_facets(facets.problem, session, limit=most)
        facets.known_to_exceed = most
        if found.complete:
            rows = rows_as_array(facets.problem, found.rows, range(len(found.rows)))
            self._label(facets, facets.add(rows))
            facets.note_that_it_is_whole()

    # Bookkeeping

    def _facets_of(self, problem: Problem) -> _Facets:
        if problem not in self._problems:
            self._problems[problem] = _Facets(problem, self._catalogue, self._effort)
        return self._problems[problem]

    def _numbered(self, routes: list[Route]) -> int:
        """Adds routes, and returns the number of the first."""
        self._routes += routes
        return len(self._routes) - len(routes)

    def _combined(self, parts: list[Numbers], make: Callable[..., Route]) -> Numbers:
        """Makes one route for each distinct tuple of parts, and returns each tuple's number."""
        keys = numpy.zeros(len(parts[0]), dtype=numpy.int64)
        for part in parts:
            _, firsts, keys = numpy.unique(
                (keys << 32) + part, return_index=True, return_inverse=True
            )
        tuples = zip(*(part[firsts].tolist() for part in parts), strict=True)
        return keys + self._numbered([make(*own) for own in tuples])

    def _are_reduced(self, problem: Problem, routes: Numbers) -> Mask:
        return self._for_each(routes, lambda route: route.status_on(problem) == REDUCED)

    def _for_each(self, routes: Numbers, test: Callable[[Route], bool]) -> Mask:
        used, places = distinct(routes)
        return numpy.array([test(self._routes[k]) for k in used.tolist()], dtype=bool)[places]


def _usable(problem: Problem, rows: Sequence[Row]) -> Numbers:
    """The places of the rows that are nontrivial, and fit an array."""
    if isinstance(rows, KernelRows):
        return numpy.arange(len(rows), dtype=numpy.int32)
    places = [k for k, row in enumerate(rows) if fits_an_array(row) and not problem.bound_name(row)]
    return numpy.array(places, dtype=int)

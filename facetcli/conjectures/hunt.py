"""The families that the open facets of some lists fall into, and that no published class gives."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from heapq import heappop, heappush
from itertools import chain, groupby, islice
from math import ceil
from typing import NamedTuple

from facetcli.conjectures.family import Family
from facetcli.conjectures.fitting import Sample, families_among
from facetcli.conjectures.shapes import Segments, Shape, image, tied_images, units_of
from facetcli.engines.processes import Processes
from facetcli.engines.session import Session
from facetcli.errors import InputError
from facetcli.explain.labelling import Labelling
from facetcli.explain.tiers import TieredSearch
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.knapsack import Knapsack
from facetcli.theorems.catalogue import Catalogue
from facetcli.theorems.effort import Effort

_TASKS = 32


class Find(NamedTuple):
    family: Family
    listed: frozenset[Inequality]  # the open facets that are members, or images of members


def require_a_range(problems: list[Problem]) -> None:
    for problem in problems:
        if not (isinstance(problem, Knapsack) or problem.has_interpolations):
            raise InputError(f"families are sought on C(n,r) with r ≠ 0 and on K(n), not {problem}")
    if len({problem.order for problem in problems}) < 2:
        raise InputError("a family is fitted through several orders; name a range: C10..20,n-1")


def hunt(open_facets: list[Inequality], labelling: Labelling, most: int) -> list[Find]:
    """Each gives the most of these facets that none before it does.

    Checking a family takes far longer than fitting it, so only those that are chosen are checked.
    """
    run, listed, largest = labelling.run, set(open_facets), max(_orders(open_facets), default=0)
    groups = [group for group in _by_shape(open_facets).values() if len(_orders(group)) > 1]
    finds: dict[Family, Find] = {}
    checked: set[Family] = set()

    def take_in(families: list[Family]) -> None:
        finds.update((f, Find(f, frozenset(_images(f, largest)) & listed)) for f in families)

    with Session(run) as session:
        shares = ((groups[first::_TASKS],) for first in range(_TASKS))
        for families in session.map(_fitted, shares, Processes):
            take_in(families)
            run.report(f"{len(finds):,} families fitted")
    while True:
        chosen = list(islice(_each_with_news(finds.values()), most))
        unchecked = [find.family for find in chosen if find.family not in checked]
        if not unchecked:
            return chosen
        for family in unchecked:
            del finds[family]
        size = ceil(len(unchecked) / _TASKS)
        parts = (unchecked[start : start + size] for start in range(0, len(unchecked), size))
        with Session(run) as session:
            tasks = ((part, largest, labelling.catalogue) for part in parts)
            for families in session.map(_passing_checks, tasks, Processes):
                take_in(families)
                checked.update(families)
                run.report(f"{len(checked):,} families checked")


def _by_shape(open_facets: list[Inequality]) -> dict[tuple[type, Shape], list[Inequality]]:
    """Each facet as it is listed, and as its simplest images. Of two mirror images, one will do."""
    groups: dict[tuple[type, Shape], dict[Inequality, None]] = defaultdict(dict)
    in_order = sorted(open_facets, key=lambda facet: facet.problem.order)
    for problem, run in groupby(in_order, lambda facet: facet.problem):
        rows = [facet.row for facet in run]
        for row, images in zip(rows, tied_images(problem, rows), strict=True):
            for facet in (Inequality(problem, row), *images):
                if 2 * facet.problem.target < problem.order:
                    facet = image(facet, problem.order - 1)
                groups[type(problem), Segments.of(facet).shape][facet] = None
    return {key: list(group) for key, group in groups.items()}


def _orders(facets: list[Inequality]) -> set[int]:
    return {facet.problem.order for facet in facets}


def _fitted(groups: list[list[Inequality]]) -> list[Family]:
    return list(chain.from_iterable(families_among(list(map(Sample, g))) for g in groups))


def _images(family: Family, largest: int) -> Iterator[Inequality]:
    for n in family.orders(largest):
        if member := family.member(n):
            yield from (image(member, unit) for unit in units_of(family.problem(n)))


def _each_with_news(finds: Iterable[Find]) -> Iterator[Find]:
    """A greedy cover of the listed facets. Ties go to the simpler family."""
    ranked = sorted(finds, key=lambda find: (len(find.family.slopes), len(find.family.shape)))
    waiting = sorted((-len(find.listed), rank) for rank, find in enumerate(ranked))
    given: set[Inequality] = set()
    while waiting:
        claimed, rank = heappop(waiting)
        news = len(ranked[rank].listed - given)
        if 0 < news == -claimed:
            given |= ranked[rank].listed
            yield ranked[rank]
        elif news:
            heappush(waiting, (-news, rank))


def _passing_checks(families: list[Family], largest: int, catalogue: Catalogue) -> list[Family]:
    """Each family, or else its members at every second order, if they are facets and are news."""

    @cache
    def is_known(facet: Inequality) -> bool:
        """A listed member gets the deep search. An example must not be reduced to a listed order
        either, as are all the tilts of one knapsack facet."""
        is_listed = facet.problem.order <= largest
        search = TieredSearch(catalogue, Effort.on(facet.problem, deep=is_listed))
        left_open = search.explain(facet).open_size
        return left_open is None or (left_open[0] <= largest and not is_listed)

    def passes(family: Family) -> bool:
        listed, members = family.orders(largest), {n: family.member(n) for n in family.checked}
        if len(listed) < 2 or None in members.values():
            return False
        return not any(is_known(members[n]) for n in (*family.examples, listed[-1]))

    passing: list[Family] = []
    for family in families:
        starts = family.first, family.first + family.step
        halves = (family._replace(first=first, step=2 * family.step) for first in starts)
        passing += [family] if passes(family) else filter(passes, halves)
    return passing

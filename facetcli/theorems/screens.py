"""Screens: linear conditions that every facet of a theorem meets, and that few others do.

They are data, so that the kernel tries those of all theorems at once, in exact arithmetic. A form
is a sum of terms (i, factor), where i is the number of a variable, or RHS, or ONE.
"""

from collections.abc import Iterable
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from facetcli.problems.cone import RHS as RHS, Sparse

ONE = -1

# A search at order n meets thousands of problems, so a count must not grow with n.
MOST_CLAUSES = 40  # of a count that is sure to be tried whole
_FIRST_CLAUSES = 10  # are tried of a longer one, beside as many as may fail

Clause = tuple[Sparse, ...]  # it holds if any of these forms is 0


class Count(NamedTuple):
    """A row passes if the number of clauses that fail lies between these two."""

    clauses: tuple[Clause, ...]
    most: int = 0
    least: int = 0


Screen = tuple[tuple[Count, ...], ...]  # a row must pass all the counts of any one of these
EVERY_ROW: Screen = ((),)
NO_ROW: Screen = ()


def all_of(*counts: Count) -> Screen:
    """Put first what most rows fail."""
    return (counts,)


def any_of(counts: Iterable[Count]) -> Screen:
    return tuple((count,) for count in counts)


def hold(clauses: Iterable[Clause], most: int = 0, least: int = 0) -> Count:
    """The count of these clauses, or a weaker one if they are many."""
    first = tuple(islice(clauses, most + MOST_CLAUSES + 1))
    if len(first) > most + MOST_CLAUSES:
        return Count(first[: most + _FIRST_CLAUSES], most)
    return Count(first, most, least)


def zero(forms: Iterable[Sparse], but: int = 0) -> Count:
    """All the forms are 0, but for so many at most."""
    return hold(((form,) for form in forms), but)


def equal(i: int, j: int) -> Sparse:
    return (i, 1), (j, -1)


def zero_or_one(width: int, but: int = 0) -> Count:
    """So is every coefficient, but for so many at most."""
    return hold(((((i, 1),), equal(i, ONE)) for i in range(1, width + 1)), but)


def bends(last: int, places: Iterable[int], most: int = 0, least: int = 0) -> Count:
    """The number of these places at which a graph changes its slope. It is 0 at 0, and past
    the last variable."""
    return hold(map(_bends(last).__getitem__, places), most, least)


@lru_cache(maxsize=256)
def _bends(last: int) -> list[Clause]:
    terms = ([(i - 1, 1), (i, -2), (i + 1, 1)] for i in range(last + 1))
    return [(tuple(term for term in own if 0 < term[0] <= last),) for own in terms]

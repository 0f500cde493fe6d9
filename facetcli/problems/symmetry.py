"""The symmetries of a polyhedron, and the orbits of its rows."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from math import factorial, inf, prod
from operator import itemgetter

from facetcli import limits
from facetcli.problems.arrays import RowArray, array_of, each_row, lesser_rows
from facetcli.problems.rows import Row

Permutation = tuple[int, ...]  # the images of 0, 1, 2, ...


class Symmetry:
    """The identity alone. It is true if there is more."""

    def __bool__(self) -> bool:
        return False

    def orbit(self, row: Row) -> Iterator[Row]:
        """The distinct images of a row, in ascending order."""
        yield row

    def orbit_size(self, row: Row) -> int:
        return sum(1 for _ in self.orbit(row))

    def least(self, row: Row) -> Row:
        return next(self.orbit(row))

    def least_images(self, rows: RowArray) -> RowArray:
        """`least` for each row."""
        return rows


class Permutations(Symmetry):
    """A group that permutes the indices of relations, and is small enough to be held whole."""

    def __init__(
        self,
        generators: Iterable[Sequence[int]],
        normal_form: Callable[[Sequence[int]], Row] = tuple,
        normal_forms: Callable[[RowArray], RowArray] = lambda rows: rows,
    ) -> None:
        """The normal forms are needed only if an image may have to be tilted."""
        self._positions = [[*(i - 1 for i in p[1:]), -1] for p in generated_group(generators)]
        self._normal_form, self._normal_forms = normal_form, normal_forms

    def __bool__(self) -> bool:
        return bool(self._positions)

    def orbit(self, row: Row) -> Iterator[Row]:
        images = {self._normal_form([row[p] for p in positions]) for positions in self._positions}
        return iter(sorted(images | {row}))

    def least_images(self, rows: RowArray) -> RowArray:
        least = rows
        for positions in self._positions:
            least = lesser_rows(least, self._normal_forms(rows[positions]))
        return least


class Generated(Symmetry):
    """A group that permutes the indices of relations, and may have millions of members."""

    def __init__(
        self, generators: Iterable[Sequence[int]], orbit_size: Callable[[Row], int]
    ) -> None:
        self._images = [itemgetter(*(i - 1 for i in p[1:]), -1) for p in generators]
        self._orbit_size = orbit_size
        self._least: dict[Row, Row] = {}  # a list holds whole orbits, so each is gone through once

    def __bool__(self) -> bool:
        return True

    def orbit(self, row: Row) -> Iterator[Row]:
        found, newest = {row}, {row}
        while newest := {image(known) for known in newest for image in self._images} - found:
            found |= newest
            limits.require_within(len(found), limits.ORBIT, "the size of an orbit")
        return iter(sorted(found))

    def orbit_size(self, row: Row) -> int:
        return self._orbit_size(row)

    def least(self, row: Row) -> Row:
        if row not in self._least:
            orbit = list(self.orbit(row))
            self._least |= dict.fromkeys(orbit, orbit[0])
        return self._least[row]

    def least_images(self, rows: RowArray) -> RowArray:
        return array_of(list(map(self.least, each_row(rows))), len(rows))


class Interchanges(Symmetry):
    """All the permutations that keep each variable within its class."""

    def __init__(self, classes: Iterable[list[int]]) -> None:
        self._classes = [items for items in classes if len(items) > 1]

    def __bool__(self) -> bool:
        return bool(self._classes)

    def least_images(self, rows: RowArray) -> RowArray:
        least = rows.copy()
        for items in self._classes:
            entries = rows[items]
            entries.sort(axis=0)
            least[items] = entries
        return least

    def orbit(self, row: Row) -> Iterator[Row]:
        """Steps through the arrangements in order."""
        group = {p: items for items in self._classes for p in items}
        entries = list(row)

        def sort_after(start: int) -> None:
            for items in self._classes:
                later = [p for p in items if p > start]
                for position, value in zip(later, sorted(entries[p] for p in later), strict=True):
                    entries[position] = value

        def advance() -> bool:
            for p in sorted(group, reverse=True):
                larger = [q for q in group[p] if q > p and entries[q] > entries[p]]
                if larger:
                    q = min(larger, key=entries.__getitem__)
                    entries[p], entries[q] = entries[q], entries[p]
                    sort_after(p)
                    return True
            return False

        sort_after(-1)
        yield tuple(entries)
        while advance():
            yield tuple(entries)

    def orbit_size(self, row: Row) -> int:
        return prod(
            factorial(len(items)) // prod(map(factorial, Counter(row[p] for p in items).values()))
            for items in self._classes
        )


def generated_group(generators: Iterable[Sequence[int]], most: float = inf) -> list[Permutation]:
    """All products of the generators but the identity, ascending; or [] past `most` of them.

    >>> generated_group([[1, 2, 0]])
    [(1, 2, 0), (2, 0, 1)]
    """
    group: set[Permutation] = set()
    needed: list[Permutation] = []
    for generator in map(tuple, generators):
        if generator in group:
            continue
        needed.append(generator)
        group.add(tuple(range(len(generator))))
        waiting = list(group)
        while waiting:
            known = waiting.pop()
            for factor in needed:
                product = tuple([known[i] for i in factor])
                if product not in group:
                    group.add(product)
                    waiting.append(product)
            if len(group) > most:
                return []
    return sorted(group)[1:]  # the identity is the least

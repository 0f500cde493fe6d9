"""Seeds of C(n,r) that are samples of a function on [0, 1], which has rational parameters.

Here f stands for r/n, and each length or position is a fraction of 1.
"""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple

from facetcli.functions.function import Function
from facetcli.problems.families.cyclic import Cyclic
from facetcli.theorems.declaration import Params
from facetcli.theorems.seed import Seed

Corner = tuple[Fraction, Fraction]
Conditions = Iterator[tuple[str, bool]]  # each in words, and whether it is met


class Corners(NamedTuple):
    """The left ones lie in (0, f/2), and the right ones in (f, (1 + f)/2)."""

    left: tuple[Corner, ...] = ()
    right: tuple[Corner, ...] = ()

    def are_in_order(self, f: Fraction) -> bool:
        left, right = ([x for x, _ in side] for side in self)
        places = [Fraction(0), *left, f / 2, f, *right, (1 + f) / 2]
        return all(a < b for a, b in pairwise(places))

    def points(self, f: Fraction) -> list[Corner]:
        """All the corners from 0 to 1. Each (x, y) brings (f - x, 1 - y), modulo 1."""
        own = [*self.left, *self.right, (f, Fraction(1))]
        return sorted([*own, *(((f - x) % 1, 1 - y) for x, y in own), (Fraction(1), Fraction(0))])


class FunctionSeed(Seed[Cyclic]):
    on = Cyclic

    @abstractmethod
    def function(self, f: Fraction, *args: Any, **lengths: Any) -> Function:
        """For parameters that meet the conditions."""

    def conditions(self, f: Fraction, *args: Any, **lengths: Any) -> Conditions:
        """The theorem's, for 0 < f < 1 and positive lengths. Each may assume those before it."""
        return iter(())

    def unmet(self, f: Fraction, lengths: Params) -> str | None:
        """The first condition that fails."""
        if not 0 < f < 1:
            return "0 < f < 1"
        for key, length in lengths.items():
            if not isinstance(length, tuple) and length <= 0:
                return f"{key} > 0"
        return next((words for words, is_met in self.conditions(f, **lengths) if not is_met), None)

    def read_off(self, function: Function, f: Fraction) -> Iterable[Params]:
        """Parameters among which are those of this minimal function, if it is a member."""
        return [{}]


def corner_places(function: Function, f: Fraction) -> tuple[list[Fraction], list[Fraction]]:
    """Where its left and its right corners are."""
    places = [point.x for point in function.breakpoints]
    return [x for x in places if 0 < x < f / 2], [x for x in places if f < x < (1 + f) / 2]


def fractions_of(n: int, params: Params) -> Params:
    """Parameters in steps of 1/n, as fractions of 1."""
    return {
        key: tuple(Fraction(v, n) for v in steps)
        if isinstance(steps, tuple)
        else Fraction(steps, n)
        for key, steps in params.items()
    }

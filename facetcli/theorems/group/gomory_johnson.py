"""The facets of C(n,r) with two slopes (Gomory and Johnson 1972, part II, Theorem 3.3)."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, pairwise, product

from facetcli.functions.function import Function
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.function_seed import Conditions, FunctionSeed
from facetcli.theorems.screens import MOST_CLAUSES, NO_ROW, Count, Screen, all_of, hold


class GomoryJohnson(FunctionSeed):
    """Any subadditive, complementary function with just two slopes, from π(0) = 0 to π(n) = 0.
    It starts upwards, and changes slope at each of the turns."""

    name = "gj2slope"
    definition = (
        "From i = 0 the function rises to the first turn, falls to the next, and so on.",
        "If U of the n steps rise and D fall, each rises by D or falls by U.",
        "The right-hand side is its value at r.",
    )
    parameters = {"turns": tuple}
    source = "Gomory and Johnson 1972, Theorem 3.3, as cited for Aráoz et al. 2003, Theorem 3.5"
    requires = "r >= 1, and ascending turns in 1..n-1 that give a subadditive, complementary row"
    example = "seed gj2slope C9,8 turns=2,3,5,6,8"

    def conditions(self, f: Fraction, turns: tuple[Fraction, ...]) -> Conditions:
        places = (Fraction(0), *turns, Fraction(1))
        yield "that the turns ascend within (0, 1)", all(a < b for a, b in pairwise(places))
        yield "that the number of turns is odd", len(turns) % 2 == 1
        yield "that f is a turn", f in turns
        yield "π(f) > 0", _zigzag(turns)(f) > 0

    def function(self, f: Fraction, turns: tuple[Fraction, ...]) -> Function:
        """It is a member only if it is minimal too."""
        zigzag = _zigzag(turns)
        return zigzag.scaled(1 / zigzag(f))

    def read_off(self, function: Function, f: Fraction) -> Iterable[Params]:
        if function.is_continuous and len(set(function.slopes)) == 2:
            yield {"turns": tuple(point.x for point in function.breakpoints[1:])}

    def holds(self, problem: Cyclic, turns: tuple[int, ...]) -> bool:
        return (
            problem.r > 0
            and len(turns) % 2 == 1
            and all(a < b for a, b in pairwise((0, *turns, problem.n)))
            and problem.is_minimal(self.formula(problem, turns))
        )

    def formula(self, problem: Cyclic, turns: tuple[int, ...]) -> Row:
        lengths = [b - a for a, b in pairwise((0, *turns, problem.n))]
        slopes = (sum(lengths[1::2]), -sum(lengths[::2]))  # so that it ends at 0
        steps: list[int] = []
        for line, length in enumerate(lengths):
            steps += [slopes[line % 2]] * length
        pi = list(accumulate(steps))
        return (*pi[:-1], pi[problem.r - 1])

    def candidates(self, problem: Cyclic) -> Iterable[Params]:
        # By complementarity the steps up to r read the same backwards, and so do those after r.
        if problem.r:
            for head in _palindromes(problem.r, True):
                for tail in _palindromes(problem.n - problem.r, False):
                    yield {"turns": _turns(head + tail)}

    def count_candidates(self, problem: Cyclic, enough: int) -> int:
        free_steps = (problem.r - 1) // 2 + (problem.n - problem.r - 1) // 2
        return min(1 << free_steps, enough) if problem.r else 0

    def guesses(self, problem: Cyclic, row: Row) -> Iterable[Params]:
        slopes, before, steps = (row[0], -row[-2]), 0, []
        for value in row[:-1]:
            if value - before not in slopes:
                return []
            steps.append(value > before)
            before = value
        return [{"turns": _turns([*steps, False])}]

    def screen(self, problem: Cyclic) -> Screen:
        return NO_ROW if problem.r == 0 else all_of(_first_or_last_slope(problem.n))

    def recognises(self, problem: Cyclic, row: Row) -> bool:
        """The whole screen decides, since every facet is subadditive and complementary."""
        return problem.n <= MOST_CLAUSES or super().recognises(problem, row)


@lru_cache(maxsize=256)
def _first_or_last_slope(n: int) -> Count:
    steps = (((i, 1), (i - 1, -1)) for i in range(2, n))
    return hold(((*step, (1, -1)), (*step, (n - 1, 1))) for step in steps)


def _zigzag(turns: tuple[Fraction, ...]) -> Function:
    places = [Fraction(0), *turns, Fraction(1)]
    lengths = [b - a for a, b in pairwise(places)]
    slopes = (sum(lengths[1::2]), -sum(lengths[::2]))
    rises = (slopes[line % 2] * length for line, length in enumerate(lengths))
    return Function.through(zip(places, accumulate(rises, initial=Fraction(0)), strict=True))


def _palindromes(length: int, first: bool) -> Iterator[tuple[bool, ...]]:
    for rest in product((True, False), repeat=(length - 1) // 2):
        half = (first, *rest)
        yield half + half[: length // 2][::-1]


def _turns(rising: Sequence[bool]) -> tuple[int, ...]:
    return tuple(i for i in range(1, len(rising)) if rising[i] != rising[i - 1])

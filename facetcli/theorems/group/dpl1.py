"""The discontinuous function DPL1 (Richard, Li and Miller 2009, Theorem 28)."""

from collections.abc import Iterable
from fractions import Fraction
from functools import lru_cache

from facetcli.functions.function import Function
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Row, primitive
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.function_seed import Conditions, FunctionSeed
from facetcli.theorems.group.piecewise_linear import COMPENDIUM
from facetcli.theorems.screens import NO_ROW, Screen, multiple_of


class Discontinuous(FunctionSeed):
    """Up to r in one line, and then two gentler lines, each after a drop."""

    name = "dpl1"
    definition = (
        "π(i) = i/r  for i <= r",
        "π(i) = 2i/(n + 2r)  for r < i < (n + r)/2",
        "π(i) = 1/2  for i = (n + r)/2",
        "π(i) = (2i - n)/(n + 2r)  otherwise",
    )
    source = f"Richard, Li and Miller 2009, Theorem 28, as cited in {COMPENDIUM}"
    requires = "0 < r < n/3, and that the sample is a facet, as only some are"
    example = "seed dpl1 C14,2"
    standing = "every use checks exactly that the row is a facet"

    def conditions(self, f: Fraction) -> Conditions:
        yield "f < 1/3", 3 * f < 1

    def function(self, f: Fraction) -> Function:
        drop = 1 / (1 + 2 * f)
        middle = ((1 + f) / 2, (1 + f) * drop, Fraction(1, 2), f * drop)
        return Function.through([(0, 0), (f, 1, 1, 2 * f * drop), middle, (1, drop, 0, 0)])

    def holds(self, problem: Cyclic) -> bool:
        return 0 < 3 * problem.r < problem.n and problem.has_facet(_sample(problem))

    def formula(self, problem: Cyclic) -> Row:
        return _sample(problem)

    def guesses(self, problem: Cyclic, row: Row) -> Iterable[Params]:
        return [{}] if row[0] * problem.r == row[-1] and row == _sample(problem) else []

    def screen(self, problem: Cyclic) -> Screen:
        return multiple_of(_sample(problem)) if 0 < 3 * problem.r < problem.n else NO_ROW


@lru_cache(maxsize=1024)
def _sample(problem: Cyclic) -> Row:
    n, r = problem.n, problem.r

    def pi(i: int) -> int:
        """x/f, 2x/(1 + 2f), 1/2 and (2x - 1)/(1 + 2f), each times 2r (n + 2r)."""
        if i <= r:
            return 2 * i * (n + 2 * r)
        if 2 * i == n + r:
            return r * (n + 2 * r)
        return 2 * r * (2 * i if 2 * i < n + r else 2 * i - n)

    return primitive([*map(pi, range(1, n)), pi(r)])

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
from facetcli.theorems.screens import NO_ROW, RHS, Screen, all_of, zero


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
        n, r, rhs = problem.n, problem.r, _value(problem, problem.r)
        forms = (((i, rhs), (RHS, -_value(problem, i))) for i in range(n - 1, 0, -1))
        return all_of(zero(forms)) if 0 < 3 * r < n else NO_ROW


def _value(problem: Cyclic, i: int) -> int:
    """x/f, 2x/(1 + 2f), 1/2 and (2x - 1)/(1 + 2f), each times 2r (n + 2r)."""
    n, r = problem.n, problem.r
    if i <= r:
        return 2 * i * (n + 2 * r)
    if 2 * i == n + r:
        return r * (n + 2 * r)
    return 2 * r * (2 * i if 2 * i < n + r else 2 * i - n)


@lru_cache(maxsize=1024)
def _sample(problem: Cyclic) -> Row:
    return primitive([_value(problem, i) for i in (*range(1, problem.n), problem.r)])

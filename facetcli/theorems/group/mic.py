"""The mixed integer cut of C(n,r) (Aráoz et al. 2003, section 3.3)."""

from collections.abc import Iterable
from fractions import Fraction

from facetcli.functions.function import Function
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Row
from facetcli.theorems.declaration import Params
from facetcli.theorems.group.function_seed import Corners, FunctionSeed
from facetcli.theorems.screens import Screen, all_of, bends


class MixedIntegerCut(FunctionSeed):
    """Gomory's mixed integer cut: up in one line to r, down in another."""

    name = "mic"
    aliases = ("gmi", "gmic", "gomory")
    definition = (
        "π(i) = i/n  for r = 0",
        "π(i) = i/r  for i <= r",
        "π(i) = (n - i)/(n - r)  otherwise",
    )
    source = "Aráoz et al. 2003, section 3.3"
    requires = "nothing"
    example = "seed mic C7,3"

    def formula(self, problem: Cyclic) -> Row:
        n, r = problem.n, problem.r
        if r == 0:
            return tuple(range(1, n + 1))
        # i/r and (n - i)/(n - r), times r (n - r)
        return (*(i * (n - r) if i <= r else (n - i) * r for i in range(1, n)), r * (n - r))

    def function(self, f: Fraction) -> Function:
        return Function.through(Corners().points(f))

    def guesses(self, problem: Cyclic, row: Row) -> Iterable[Params]:
        return [{}] if row[0] * (problem.r or problem.n) == row[-1] else []

    def screen(self, problem: Cyclic) -> Screen:
        n, r = problem.n, problem.r
        return all_of(bends(n - 1, (i for i in range(1, n if r else n - 1) if i != r)))

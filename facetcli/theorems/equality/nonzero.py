"""The facet of K(n,0) that says that some x is positive."""

from facetcli.problems.families.equality import Equality
from facetcli.problems.rows import Row
from facetcli.theorems.seed import Seed


class Nonzero(Seed[Equality]):
    """x1 + ... + xn >= 1: a nonzero solution has a positive x."""

    name = "nonzero"
    definition = ("x1 + ... + xn >= 1",)
    on = Equality
    source = "follows from Dash, Fukasawa and Günlük 2007, Theorem 3.4"
    requires = "r = 0"
    example = "seed nonzero K3,0"
    standing = "not in the papers: ρ = 0 is tight on all of SA2', which leaves it no freedom"

    def holds(self, problem: Equality) -> bool:
        return problem.r == 0

    def formula(self, problem: Equality) -> Row:
        return (1,) * problem.n + (0,) * problem.n + (1,)

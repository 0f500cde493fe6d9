"""The bound yn >= 0 of K(n,r) (Dash, Fukasawa and Günlük 2007, Definition 2.5)."""

from facetcli.problems.families.equality import MasterEquation
from facetcli.problems.rows import Row
from facetcli.theorems.seed import Seed


class LastBound(Seed[MasterEquation]):
    """The bound yn >= 0, which counts as nontrivial because the normal form has no yn."""

    name = "bound"
    definition = ("yn >= 0",)
    on = MasterEquation
    source = "Dash, Fukasawa and Günlük 2007, Lemma 2.2 and Definition 2.5"
    requires = "r >= 1"
    example = "seed bound K6,4"

    def holds(self, problem: MasterEquation) -> bool:
        return problem.r > 0

    def formula(self, problem: MasterEquation) -> Row:
        return problem.last_bound()

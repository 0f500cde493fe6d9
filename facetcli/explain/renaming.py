"""A product that is cyclic, such as C3x4, takes its derivations from C(n,r), by one step `auto`."""

from collections.abc import Sequence

from facetcli.explain.derivation import UNEXPLAINED, Derivation
from facetcli.explain.route import Outcomes, Route
from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.product import Product
from facetcli.problems.morphisms import as_residues
from facetcli.problems.rows import Row
from facetcli.theorems.group.pullback import composed, written_map

AUTO = "auto"


class Renaming:
    def __init__(self, problem: Product) -> None:
        self._group, (_, self._integers) = problem.group, as_residues(problem.group)
        self._elements = sorted(range(problem.order), key=self._integers.__getitem__)
        self.cyclic = Cyclic(problem.order, self._integers[problem.target])

    def rows(self, rows: Sequence[Row]) -> list[Row]:
        return [composed(row, self._elements) for row in rows]

    def outcomes(self, found: Outcomes) -> Outcomes:
        """Those of the product's rows, from those of the cyclic problem's."""
        distinct = [one._replace(route=_Renamed(self, one.route)) for one in found.distinct]
        return Outcomes(distinct, found.places)

    def derivation(self, facet: Inequality, route: Route) -> Derivation:
        found = route.derivation(Inequality(self.cyclic, composed(facet.row, self._elements)))
        if found.op == UNEXPLAINED or found.is_trivial:
            return Derivation.of_bound(facet) or Derivation(UNEXPLAINED, facet)
        u, inputs = (found.params["u"], found.inputs) if found.op == AUTO else (1, (found,))
        images = [u * k % self.cyclic.n for k in self._integers]
        params = {"images": written_map(self._group, self.cyclic.group, images)}
        return Derivation(AUTO, facet, params, inputs)


class _Renamed(Route):
    def __init__(self, renaming: Renaming, rest: Route) -> None:
        self._renaming, self._rest = renaming, rest
        self.op, self.label, self.ops = rest.op, rest.label, rest.ops
        self.seed, self.open_size, self.roundings = rest.seed, rest.open_size, rest.roundings
        if rest.op not in (AUTO, UNEXPLAINED, "bound"):
            self.op, self.label, self.ops = AUTO, f"{AUTO} {rest.label}", rest.ops | {AUTO}

    def derivation(self, facet: Inequality) -> Derivation:
        return self._renaming.derivation(facet, self._rest)

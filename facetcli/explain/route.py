"""Routes: derivations without their rows, so that a long list needs only a few thousand.

A route says which theorems to take back from a facet. Following it asks those theorems for the rows
and the parameters, which takes no search.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple, cast

from facetcli.errors import InternalError
from facetcli.explain.derivation import ROUND, UNEXPLAINED, Derivation, status_of
from facetcli.problems.arrays import RowArray, array_of, fits_an_array
from facetcli.problems.base import Inequality, Problem
from facetcli.theorems.catalogue import tier_of
from facetcli.theorems.mapping import ManyPreimages, Mapping, Preimage
from facetcli.theorems.seed import Seed

_INPUTS_REMEMBERED = 1 << 15

Facets = tuple[Problem, RowArray]


class Route(ABC):
    op: str  # of the last step
    label: str
    seed: str  # the last leaf, in the order of `Derivation.steps`
    ops: frozenset[str]  # of all its steps
    open_size: tuple[int, int] | None = None
    roundings = 0  # in its longest chain

    @abstractmethod
    def derivation(self, facet: Inequality) -> Derivation:
        """The derivation of a facet that has this route."""

    def open_leaves(self, problem: Problem, rows: RowArray) -> list[Facets]:
        """For facets with this route, the rows that it leaves unexplained, leaf by leaf."""
        return []

    @property
    def tier(self) -> str | None:
        return tier_of(self.ops) if self.open_size is None else None

    def status_on(self, problem: Problem) -> str:
        return status_of(problem, self.open_size)

    def origin_on(self, problem: Problem) -> str:
        """As `Derivation.origin`."""
        return self.seed if self.open_size is None else self.status_on(problem)


class Outcome(NamedTuple):
    """All that labelling finds out about a facet."""

    route: Route
    families: frozenset[str] = frozenset()  # only if they were asked for


class Outcomes(NamedTuple):
    distinct: list[Outcome]
    places: Sequence[int]  # for each facet, that of its outcome


class BySeed(Route):
    def __init__(self, seed: Seed[Any]) -> None:
        self.op = self.label = self.seed = seed.name
        self.ops = frozenset([seed.name])
        self._seed = seed

    def derivation(self, facet: Inequality) -> Derivation:
        params = self._seed.recognise(facet.problem, facet.row)
        if params is None:
            raise InternalError(f"{self.op} does not give {facet} on {facet.problem} after all")
        return Derivation(self.op, facet, params)


class Unexplained(Route):
    op = label = seed = UNEXPLAINED
    ops = frozenset()

    def __init__(self, problem: Problem) -> None:
        self.open_size = problem.size

    def derivation(self, facet: Inequality) -> Derivation:
        return Derivation(UNEXPLAINED, facet)

    def open_leaves(self, problem: Problem, rows: RowArray) -> list[Facets]:
        return [(problem, rows)]


class Finished(Route):
    """The route of one facet alone, whose derivation is at hand."""

    def __init__(self, derivation: Derivation) -> None:
        self.op, self.label, self.open_size = derivation.op, derivation.label, derivation.open_size
        *_, leaf = derivation.steps()
        self.roundings, self.ops = derivation.roundings, frozenset(s.op for s in derivation.steps())
        self.seed = ROUND if self.roundings else leaf.op
        self._derivation = derivation

    def derivation(self, facet: Inequality) -> Derivation:
        return self._derivation

    def open_leaves(self, problem: Problem, rows: RowArray) -> list[Facets]:
        leaves = (step for step in self._derivation.steps() if step.op == UNEXPLAINED)
        return [_repeated(leaf.inequality, rows.shape[1]) for leaf in leaves]


class ByMapping(Route):
    """`way` is a place among the mapping's preimages of the facet, or else the preimage itself."""

    def __init__(self, mapping: Mapping[Any], way: int | Preimage, rest: Route) -> None:
        self.op, self.label = mapping.name, f"{mapping.name} {rest.label}"
        self.seed, self.open_size = rest.seed, rest.open_size
        self.ops = rest.ops | {mapping.name}
        self._mapping, self._way, self._rest = mapping, way, rest

    def derivation(self, facet: Inequality) -> Derivation:
        way = self._way
        if isinstance(way, int):
            preimages = self._mapping.preimages(facet.problem, facet.row, 0)
            found = next(islice(preimages, way, None), None)
            if found is None:
                raise InternalError(f"{self.op} does not give {facet} on {facet.problem} after all")
            way = found
        params, (source,) = way
        return Derivation(self.op, facet, params, (_of_input(self._rest, source),))

    def open_leaves(self, problem: Problem, rows: RowArray) -> list[Facets]:
        if not isinstance(self._way, int):
            _, (facet,) = self._way
            return self._rest.open_leaves(*_repeated(facet, rows.shape[1]))
        if renumberings := self._mapping.renumberings(problem):
            source, positions = renumberings[self._way]
            return self._rest.open_leaves(source, rows[list(positions)])
        bulks = cast(Iterable[ManyPreimages], self._mapping.preimages_of_all(problem, rows, 0))
        found = next(bulk for bulk in bulks if bulk.place == self._way)
        return self._rest.open_leaves(found.source, found.rows)


def _repeated(facet: Inequality, count: int) -> Facets:
    """Raises OverflowError if the row does not fit an array."""
    if not fits_an_array(facet.row):
        raise OverflowError
    return facet.problem, array_of([facet.row], len(facet.row)).repeat(count, axis=1)


@lru_cache(_INPUTS_REMEMBERED)
def _of_input(route: Route, facet: Inequality) -> Derivation:
    """The facets of an orbit have most of their derivations in common."""
    return route.derivation(facet)

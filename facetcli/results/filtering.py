"""Choosing facets by their labels and their shapes."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from operator import index
from typing import Any

from facetcli.errors import InputError, quoted
from facetcli.explain.derivation import EXPLAINED, STATUSES, UNEXPLAINED
from facetcli.explain.first_paper import WIDER, first_papers_derivation
from facetcli.functions.facets import extreme_among
from facetcli.problems.base import Problem, require_master
from facetcli.problems.rows import Row
from facetcli.results.columns import K
from facetcli.results.facet_list import FacetList
from facetcli.results.record import Record
from facetcli.theorems.catalogue import OWN


class Filter:
    """A value for `where=`. A facet passes if it has one of the values of each keyword given.

    `label` names a class at any step of the facet's label, or of its other name. `k` is for
    K(n) only. `multi_row` keeps the facets of a group that come from no cyclic quotient.
    `extreme` keeps those of C(n,r), r ≠ 0, whose interpolation is an extreme function.

    >>> from facetcli import enumerate_facets
    >>> enumerate_facets("C7,6", where=Filter(label="auto", slopes=[2, 3]))
    <C7,6: 2 of 4 facets>
    """

    def __init__(
        self,
        *,
        label: str | Iterable[str] = (),
        status: str | Iterable[str] = (),
        slopes: int | Iterable[int] = (),
        k: int | Iterable[int] = (),
        multi_row: bool = False,
        extreme: bool = False,
    ) -> None:
        self._multi_row, self._extreme = multi_row, extreme
        self._steps, self._statuses = set(map(_step_named, _each(label))), set(_each(status))
        self._slopes, self._ks = set(map(index, _each(slopes))), set(map(index, _each(k)))
        for unknown in sorted(self._statuses - set(STATUSES)):
            raise InputError.unknown("status", unknown, STATUSES)
        if min(self._slopes | self._ks, default=1) < 1:
            raise InputError("a number of slopes, and a k, are at least 1")

    @property
    def needs_labels(self) -> bool:
        return bool(self._steps or self._statuses)

    def require_fit(self, problems: Iterable[Problem], has_labels: bool = True) -> None:
        if self.needs_labels and not has_labels:
            raise InputError("a filter by label or status needs labels; leave out --no-labels")
        for problem in problems if self._ks or self._slopes or self._extreme else ():
            if self._extreme and not problem.has_interpolations:
                raise InputError(
                    "only facets of C(n,r) with r other than 0 interpolate to functions that "
                    f"can be extreme, and those of {problem} do not; leave out --extreme"
                )
            if self._slopes:
                require_master(problem, "--slopes")
            if self._slopes and problem.graphs.grid:
                raise InputError(
                    f"the facets of {problem} have no slopes, since the elements of a product "
                    "do not lie on a line; leave out --slopes"
                )
            if self._ks and K.key not in problem.family.features:
                raise InputError(f"only facets of K(n) have a k, and those of {problem} do not")

    def passes(self, record: Record) -> bool:
        """For a facet, which has its derivation if the filter needs labels."""
        names = (record.derivation, first_papers_derivation(record.derivation))
        steps = {step.op for found in names if found for step in found.steps()}
        fits = self._fits_label(steps, record.status)
        if fits and self._extreme:
            fits = bool(list(extreme_among(record.problem, [record.row])))
        return fits and self._fits_shape(record.problem, record.row)

    def part_of(self, facets: FacetList) -> FacetList:
        problem = facets.problem
        if self._extreme:
            facets = facets.part(array("I", extreme_among(problem, facets.rows)))
        numbers: Sequence[int] = range(len(facets))
        if self._slopes or self._ks or self._multi_row:
            rows = enumerate(facets.rows)
            numbers = array("I", (n for n, row in rows if self._fits_shape(problem, row)))
        part = facets.part(numbers)
        if self.needs_labels and part.labels:
            distinct, places = part.labels.outcomes
            routes = [outcome.route for outcome in distinct]
            fits = [self._fits_label(set(r.ops), r.status_on(problem)) for r in routes]
            numbers = [
                n
                for n, place in enumerate(places)
                if fits[place] or (routes[place].op == WIDER and self.passes(part[n]))
            ]
            part = part.part(array("I", numbers))
        return part

    def _fits_label(self, steps: set[str], status: str | None) -> bool:
        steps |= {UNEXPLAINED} if status != EXPLAINED else set()
        has_step = not self._steps or bool(self._steps & steps)
        return has_step and (not self._statuses or status in self._statuses)

    def _fits_shape(self, problem: Problem, row: Row) -> bool:
        if self._multi_row and not problem.is_multi_row(row):
            return False
        if self._ks and (problem.bound_name(row) or problem.features(row)[K.key] not in self._ks):
            return False
        return not self._slopes or problem.graphs.slopes(row) in self._slopes


class _ByFunction(Filter):
    def __init__(self, test: Callable[[Record], object]) -> None:
        super().__init__()
        self._test = test

    @property
    def needs_labels(self) -> bool:
        return True

    def require_fit(self, problems: Iterable[Problem], has_labels: bool = True) -> None:
        """It may well look at the row alone."""

    def passes(self, record: Record) -> bool:
        return bool(self._test(record))

    def part_of(self, facets: FacetList) -> FacetList:
        return facets.part(array("I", (n for n, r in enumerate(facets) if self._test(r))))


Where = Filter | Callable[[Record], object] | None


def as_filter(where: Where) -> Filter | None:
    if where is None or isinstance(where, Filter):
        return where
    if not callable(where):
        raise InputError(f"where= takes a Filter or a function of a record, not {quoted(where)}")
    return _ByFunction(where)


def _each(values: Any) -> Iterable[Any]:
    return values if isinstance(values, Iterable) and not isinstance(values, str) else [values]


def _step_named(name: str) -> str:
    from facetcli.theorems.choosing import theorem_named

    if len(name.split()) > 1:
        raise InputError(f"a filter names one step of a label, such as {name.split()[-1]}")
    if name.lower() in OWN:
        return name.lower()
    return name if name == UNEXPLAINED else theorem_named(name).name

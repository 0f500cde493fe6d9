"""Which master problem, which facet and which multiple of a user's row make its cut."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import islice
from math import ceil, floor, lcm
from typing import NamedTuple

from facetcli.errors import InputError
from facetcli.optimize.interpolation import Interpolation, Terms
from facetcli.optimize.mixed_row import Cut, MixedRow, Values, mixed_integer_terms
from facetcli.optimize.tolerance import NOISE, without_noise
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.equality import Equality
from facetcli.problems.rows import Rational
from facetcli.theorems.group.mic import MixedIntegerCut

_LARGEST_GROUP, _LARGEST_EQUALITY = 200, 50  # that are chosen unasked
_DIVISORS, _SEARCHED_DIVISORS = 50, 3  # for the mixed integer cut, and for all facets
_VERTICES_TRIED = 10  # with --on, if the row implies the first cut


class Derived(NamedTuple):
    """A cut, and where it comes from."""

    cut: Cut
    facet: Inequality  # if the cut has no facet of its own, the nearest
    is_coarse: bool = False  # the grid of the master problem misses some numbers of the row
    divisor: Rational = 1  # of the row

    def at(self, point: Values | None) -> "Derived":
        return self._replace(cut=self.cut.at(point))


def derived_cut(
    row: MixedRow, point: Values | None, on: Problem | None, facet: Inequality | None
) -> Derived:
    """From the facet if there is one, or else from the problem if there is one."""
    if facet:
        return _Master(row, facet.problem).derived(facet, point)
    return _cut_on(row, on, point) if on else _best_cut(row, point)


def _cut_on(row: MixedRow, problem: Problem, point: Values | None) -> Derived:
    """The best cut from the facets of one problem."""
    master = _Master(row, problem)
    best = master.best(point)
    if row.implies(best.cut):
        vertices = (vertex for vertex in row.vertices() if not row.is_whole(vertex))
        for other in map(master.best, islice(vertices, _VERTICES_TRIED)):
            if not row.implies(other.cut):
                return other.at(point)
    return best


def _best_cut(row: MixedRow, point: Values | None) -> Derived:
    """A cut that the row does not imply, if there is any, and one that cuts the point off, if the
    search finds one. The mixed integer cut neither dominates it nor cuts deeper."""
    if row.rhs == 0:
        raise InputError("the origin satisfies this row, so no master facet gives a cut for it")
    if point is not None and row.is_whole(point):  # it is feasible, so no search can help
        return _best_cut(row, None).at(point)
    targets = list(row.vertices()) if point is None else [point]
    own, equation = _undivided(row, point), row.equation()
    is_rough = own.is_coarse and equation.rhs.denominator == 1
    if not is_rough and _deepest_of([own], targets):
        return own
    divisors = _divisors(row, targets)
    roundings = [_gomory(row, divisor, point) for divisor in divisors[:_DIVISORS]]
    if found := _deepest_of([*roundings, own], targets):
        return found
    if point is None:
        return own
    if found := _deepest_of(_searched(row, divisors, point), targets):
        return found
    return _best_cut(row, None).at(point) if row.implies(own.cut) else own


class _Master:
    """A master problem for a row that may be divided first."""

    def __init__(self, row: MixedRow, problem: Problem, divisor: Rational = 1) -> None:
        self._row, self._divisor = row, divisor
        self.function = Interpolation(problem, row.equation(divisor))

    def best(self, point: Values | None) -> Derived:
        """The deepest cut at a point. Without one, the mixed integer cut or the least sum."""
        problem, mic = self.function.problem, MixedIntegerCut()
        if point is not None:
            return self.derived(self.function.deepest(self._row.with_its_slack(point)), point)
        if isinstance(problem, mic.on):
            return self.derived(mic.build(problem, {}), None)
        return self.derived(self.function.least_sum(), None)

    def derived(self, facet: Inequality, point: Values | None) -> Derived:
        cut = _cut(self._row, self._divisor, self.function.terms(facet), facet).at(point)
        return Derived(cut, facet, self.function.is_coarse, self._divisor)


def _cut(row: MixedRow, divisor: Rational, terms: Terms, facet: Inequality | None) -> Cut:
    cut = row.cut_from(terms, facet)
    # In this scaling the rounding of an inequality reads as it is usually written.
    return cut if divisor == 1 or row.sense == "=" else cut.times(Fraction(row.rhs) / divisor % 1)


def _undivided(row: MixedRow, point: Values | None) -> Derived:
    equation = row.equation()
    if (terms := mixed_integer_terms(equation)) is None:
        if problem := _equality_for(equation):
            return _Master(row, problem).best(point)
        nothing = Cut(dict.fromkeys(row.coefficients, Fraction(0)), Fraction(0)).at(point)
        return Derived(nothing, Inequality(Equality(1, 1), Equality(1, 1).last_bound()), True)
    gomory = _gomory(row, 1, point)
    if point is None:
        return gomory
    master, depth = _Master(row, gomory.facet.problem), gomory.cut.excess_at(point)
    if depth < 1 - NOISE:
        deepest = master.best(point)
        if deepest.cut.excess_at(point) > depth + NOISE:
            return deepest
    # At a vertex all facets tie. One that is merely different could give a weaker bound.
    facet = master.function.dominating(terms)
    return master.derived(facet, point) if facet else gomory


def _gomory(row: MixedRow, divisor: Rational, point: Values | None) -> Derived:
    """The mixed integer cut of the divided row, which needs no grid."""
    equation = row.equation(divisor)
    group, terms = _group_for(equation), mixed_integer_terms(equation)
    assert terms is not None
    facet = MixedIntegerCut().build(group, {})
    is_its_own = equation.rhs % 1 * group.n == group.r
    cut = _cut(row, divisor, terms, facet if is_its_own else None).at(point)
    numbers = (*equation.integers.values(), equation.rhs)
    return Derived(cut, facet, any(group.n % value.denominator for value in numbers), divisor)


def _searched(row: MixedRow, divisors: list[Rational], point: Values) -> Iterator[Derived]:
    """The deepest cuts of further master problems."""
    for divisor in divisors[:_SEARCHED_DIVISORS]:
        yield _Master(row, _group_for(row.equation(divisor)), divisor).best(point)
    if row.rhs.denominator > 1 and (problem := _equality_for(row.equation())):
        yield _Master(row, problem).best(point)


def _divisors(row: MixedRow, targets: list[Values]) -> list[Rational]:
    """The sizes of the coefficients that leave a fraction on the right, the likeliest first."""
    fractional = {name for one in targets for name, x in one.items() if x.denominator > 1}
    used = {name for one in targets for name, x in one.items() if x}
    names = sorted(row.integers, key=lambda name: (name not in fractional, name not in used))
    sizes = dict.fromkeys(max(row.coefficients[name], -row.coefficients[name]) for name in names)
    return [size for size in sizes if size not in (0, 1) and row.rhs % size]


def _deepest_of(found: Iterable[Derived], targets: Iterable[Values]) -> Derived | None:
    """The cut that is furthest beyond one of the points, if any cuts one off."""
    best, record = None, Fraction(0)
    for derived in found:
        excess = max(map(derived.cut.excess_at, targets), default=Fraction(0))
        length = sum(value * value for value in derived.cut.coefficients.values())
        if excess > 0 and not length:  # there is no feasible point
            return derived
        if excess > 0 and excess * excess / length > record:
            best, record = derived, excess * excess / length
    return best


def _group_for(equation: MixedRow) -> Cyclic:
    """The smallest whose grid holds the row's numbers but for noise, or else a large one."""
    rhs = without_noise(equation.rhs)
    if rhs.denominator == 1:
        rhs = equation.rhs
    n = lcm(rhs.denominator, *(without_noise(a).denominator for a in equation.integers.values()))
    if n > _LARGEST_GROUP:
        n = _LARGEST_GROUP // rhs.denominator * rhs.denominator or _LARGEST_GROUP
    return Cyclic(n, min(max(round(Fraction(rhs) % 1 * n), 1), n - 1))


def _equality_for(equation: MixedRow) -> Equality | None:
    """The smallest whose grid holds the row's numbers, or a large one, if any has the range."""
    integers, size = equation.integers.values(), abs(Fraction(equation.rhs))
    ratio = max([Fraction(1), *(abs(value / size) for value in integers)])
    exact = size * lcm(size.denominator, *(value.denominator for value in integers))
    r = min(int(exact), floor(_LARGEST_EQUALITY / ratio))
    return Equality(ceil(ratio * r), r) if r else None

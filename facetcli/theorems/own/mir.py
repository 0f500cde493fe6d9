"""Mixed integer rounding (Nemhauser and Wolsey 1990), sought as by Marchand and Wolsey 2001."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain, combinations, islice
from math import ceil, floor
from typing import NamedTuple

from facetcli.problems.base import Inequality, exact
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.rows import Rational, Row, cleared
from facetcli.theorems.declaration import Params
from facetcli.theorems.own.base import OwnSeed, Step, problem_of
from facetcli.theorems.own.cg import relaxed_optimum
from facetcli.theorems.own.combining import dual_solution, terms, total, turned, worked_sum
from facetcli.theorems.own.wording import distance, relation, respelled

# How far the search goes for one facet
_SUMS = 24
_DIVISORS = 48
_PARTS = 4  # a divisor is a coefficient over one of 1, …, _PARTS
_ALL_SUBSETS = 5  # of so many variables with two bounds, every subset is complemented
_SUBSETS = 16  # otherwise

Weights = tuple[Rational, ...]  # one for each row


class _Shift(NamedTuple):
    """A variable x gives way to sign · (x - bound), which is at least 0 unless x is free."""

    sign: int
    bound: Rational
    is_integer: bool
    is_free: bool


class MixedIntegerRounding(OwnSeed):
    """The rounding of a sum of rows, with some variables measured down from their upper bounds."""

    name = "mir"
    source = "Nemhauser and Wolsey 1990"

    def recognise(self, facet: Inequality) -> Params | None:
        problem = problem_of(facet)
        for weights, complemented in _trials(facet):
            if divisor := _cuts(problem, weights, complemented).get(facet.row):
                params: Params = {"rows": tuple(exact(weight / divisor) for weight in weights)}
                if complemented:
                    params["complemented"] = tuple(problem.variables[p] for p in complemented)
                return params
        return None

    def made(self, problem: OwnProblem, params: Params) -> Sequence[Rational] | None:
        parts, shifts = terms(problem, params), _named_shifts(problem, params)
        if parts is None or shifts is None:
            return None
        *row, one = cleared([*_shifted(_at_most(problem, total(problem, parts)), shifts), 1])
        cut = _rounded(row, one, shifts)
        return cut and _at_most(problem, _restored(cut, shifts))

    def proof(self, step: Step) -> Iterator[str]:
        problem = problem_of(step.inequality)
        parts, shifts = terms(problem, step.params), _named_shifts(problem, step.params)
        assert parts is not None and shifts is not None
        yield from worked_sum(problem, parts)
        names, changes = problem.variables, []
        for place, (sign, bound, *_) in enumerate(shifts):
            if sign < 0 or bound:
                value = distance(names[place], sign, bound)
                while names[place] in [*problem.variables, *names[:place]]:
                    names[place] += "'"
                changes.append(f"{names[place]} = {value} >= 0")
        row = _shifted(_at_most(problem, total(problem, parts)), shifts)
        if changes or problem.sense != "<=":
            how = f"With {', '.join(changes)}" if changes else "Times -1"
            yield f"{how}, it reads:  {relation(names, row, '<=')}"
        *whole, one = cleared([*row, 1])
        scaled = _rounded(whole, one, shifts)
        assert scaled is not None
        cut = [Fraction(entry, one - whole[-1] % one) for entry in scaled]
        yield f"The right-hand side has the fractional part φ = {row[-1] % 1}. Round it down."
        yield "An integer variable's coefficient α becomes ⌊α⌋ + max(0, α - ⌊α⌋ - φ) / (1 - φ)."
        if not all(shift.is_integer for shift in shifts):
            yield "A continuous variable's becomes min(0, α) / (1 - φ)."
        yield f"That gives:  {relation(names, cut, '<=')}"
        restored = _at_most(problem, _restored(cut, shifts))
        if restored != cut:
            said = relation(problem.variables, restored, problem.sense)
            yield f"In the problem's own terms:  {said}"
        yield from respelled(restored, step.inequality)


def _at_most(problem: OwnProblem, row: Sequence[Rational]) -> list[Rational]:
    """From the problem's sense to <=, or back."""
    return list(row) if problem.sense == "<=" else [-entry for entry in row]


def _named_shifts(problem: OwnProblem, params: Params) -> list[_Shift] | None:
    named = params.get("complemented", ())
    places = [
        place
        for place, unknown in enumerate(problem.model.unknowns)
        if unknown.name in named and unknown.upper is not None
    ]
    return _shifts(problem, places) if len(places) == len(named) else None


def _shifts(problem: OwnProblem, complemented: Sequence[int]) -> list[_Shift]:
    found = []
    for place, (_, is_integer, lower, upper) in enumerate(problem.model.unknowns):
        sign, bound = (-1, upper) if place in complemented else (1, lower)
        if bound is not None and is_integer:
            bound = sign * ceil(sign * bound)
        found.append(_Shift(sign, bound or 0, is_integer, bound is None))
    return found


def _shifted(row: Sequence[Rational], shifts: Sequence[_Shift]) -> list[Rational]:
    pairs = list(zip(row, shifts, strict=False))
    return [*(a * s.sign for a, s in pairs), row[-1] - sum(a * s.bound for a, s in pairs)]


def _restored(row: Sequence[Rational], shifts: Sequence[_Shift]) -> list[Rational]:
    left = [a * shift.sign for a, shift in zip(row, shifts, strict=False)]
    return [*left, row[-1] + sum(a * s.bound for a, s in zip(left, shifts, strict=True))]


def _rounded(row: Sequence[int], one: int, shifts: Sequence[_Shift]) -> list[int] | None:
    """The rounding of the <= row row / one, times one · (1 - f). None if there is none."""
    whole, f = divmod(row[-1], one)
    if not f:
        return None
    cut = []
    for a, shift in zip(row, shifts, strict=False):
        if shift.is_free and (a % one if shift.is_integer else a):
            return None
        cut.append(a // one * (one - f) + max(0, a % one - f) if shift.is_integer else min(0, a))
    return [*cut, whole * (one - f)]


@lru_cache(maxsize=4096)
def _cuts(
    problem: OwnProblem, weights: Weights, complemented: tuple[int, ...]
) -> dict[Row, Fraction]:
    """The roundings of one sum of rows, in normal form, each with what the sum is divided by."""
    parts, shifts = terms(problem, {"rows": weights}), _shifts(problem, complemented)
    assert parts is not None
    *row, one = cleared([*_shifted(_at_most(problem, total(problem, parts)), shifts), 1])
    sizes = sorted({abs(a) for a, s in zip(row, shifts, strict=False) if a and s.is_integer})
    divisors = ((size, k) for k in range(1, _PARTS + 1) for size in [*reversed(sizes), one])
    found: dict[Row, Fraction] = {}
    for size, k in islice(divisors, _DIVISORS):
        if cut := _rounded([k * a for a in row], size, shifts):
            normal = problem.normal_form(cleared(_at_most(problem, _restored(cut, shifts))))
            found.setdefault(normal, Fraction(size, k * one))
    return found


def _trials(facet: Inequality) -> Iterator[tuple[Weights, tuple[int, ...]]]:
    """Sums of rows, each with variables to complement.

    Where there are too many of either, the relaxation's optimum in the facet's direction picks.
    """
    problem = problem_of(facet)
    model, row = problem.model, problem.flipped(facet.row)
    usable = [number for number, c in enumerate(model.constraints) if not c.modulus]
    forced = [p for p, u in enumerate(model.unknowns) if u.lower is None and u.upper is not None]
    boxed = [p for p, u in enumerate(model.unknowns) if None not in (u.lower, u.upper)]
    is_guided = len(usable) > 1 or len(boxed) > _ALL_SUBSETS
    best = relaxed_optimum(problem, row) if is_guided and usable else ()
    subsets: list[Sequence[int]]
    if best and len(boxed) > _ALL_SUBSETS:
        subsets = list(islice(_near_the_top(problem, boxed, best), _SUBSETS))
    else:
        few = boxed[:_ALL_SUBSETS]
        subsets = [subset for k in range(len(few) + 1) for subset in combinations(few, k)]
    dual = dual_solution(problem, row[:-1], best).get("rows", ()) if len(usable) > 1 else ()
    for weights in islice(_sums(problem, usable, dual), _SUMS):
        for subset in subsets:
            yield weights, tuple(sorted([*forced, *subset]))


def _near_the_top(
    problem: OwnProblem, boxed: list[int], best: Sequence[Rational]
) -> Iterator[list[int]]:
    """None, those at their upper bounds, all, and then the second with one variable changed."""
    unknowns = problem.model.unknowns
    top = [place for place in boxed if best[place] >= floor(unknowns[place].upper or 0)]
    yield from ([], top, boxed)
    for place in sorted(boxed, key=lambda p: best[p] in (unknowns[p].lower, unknowns[p].upper)):
        yield list(set(top) ^ {place})


def _sums(problem: OwnProblem, usable: list[int], dual: Weights) -> Iterator[Weights]:
    """Single rows, the dual solution, and pairs of its rows that are added or lose a variable."""
    constraints = problem.model.constraints

    def weighted(shares: dict[int, Rational]) -> Weights:
        return tuple(shares.get(number, 0) for number in range(len(constraints)))

    def alone(numbers: Sequence[int]) -> Iterator[Weights]:
        for number in numbers:
            for sign in (1, -1) if constraints[number].sense == "=" else (1,):
                yield weighted({number: sign})

    def pairs() -> Iterator[Weights]:
        for i, j in combinations(active, 2):
            u, v = (1 if dual[number] > 0 else -1 for number in (i, j))
            yield weighted({i: u, j: v})
            first, second = (turned(constraints[number], problem.sense) for number in (i, j))
            for a, b in zip(first[:-1], second, strict=False):
                if u * a * v * b < 0:
                    yield weighted({i: u * max(b, -b), j: v * max(a, -a)})

    active = [number for number, share in enumerate(dual) if share]
    others = [number for number in usable if number not in active]
    return chain(alone(active), [dual] if len(active) > 1 else [], pairs(), alone(others))

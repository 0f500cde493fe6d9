"""Sequential lifting of an integer variable from one of its bounds (Wolsey 1976)."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from math import ceil
from typing import ClassVar

from facetcli.problems.base import Inequality, exact
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.model import Model
from facetcli.problems.rows import Point, Rational, Row, cleared, evaluate
from facetcli.theorems.declaration import Params
from facetcli.theorems.own.base import OwnTheorem, Step, is_spelling, problem_of
from facetcli.theorems.own.wording import assignment, distance, relation, respelled, side, stated


class Lifting(OwnTheorem):
    """The input holds with `variable` fixed `at` a bound. Its distance from there is added to the
    left-hand side, with the strongest `coefficient` that keeps the inequality valid."""

    source = "Padberg 1975, Wolsey 1976"
    sign: ClassVar[int]  # the way in which the variable leaves its bound

    def bound(self, problem: OwnProblem, place: int) -> int | None:
        """Where it fixes this variable, if it can."""
        _, is_integer, lower, upper = problem.model.unknowns[place]
        bound = lower if self.sign > 0 else upper
        if bound is None or not is_integer or problem.width == 1:
            return None
        return self.sign * ceil(self.sign * bound)

    def params_for(self, facet: Inequality, place: int, given: Inequality) -> Params:
        """For a facet that is known to be lifted from this input."""
        problem = problem_of(facet)
        at = self.bound(problem, place)
        assert at is not None
        if problem.equations:
            point = self._tightest(problem, place, at, facet.row)
            assert point is not None
            slack = given.rhs - evaluate(given.row, _without(point, place))
            coefficient = Fraction(slack, self.sign * (point[place] - at))
        else:
            pairs = zip(given.row, _without(facet.row, place), strict=True)
            scale = next(Fraction(old, new) for old, new in pairs if new)
            coefficient = self.sign * scale * facet.row[place]
        name = problem.model.unknowns[place].name
        return {"variable": name, "at": at, "coefficient": exact(coefficient)}

    def gives(self, facet: Inequality, params: Params, inputs: Sequence[Inequality]) -> bool:
        problem = problem_of(facet)
        if len(inputs) != 1 or params["variable"] not in problem.variables:
            return False
        place, at = problem.variables.index(params["variable"]), params["at"]
        if at != self.bound(problem, place) or inputs[0].problem != fixed(problem, place, at):
            return False
        row = tuple(cleared(self._lifted(inputs[0], place, params)))
        if not is_spelling(row, facet):
            return False
        point = self._tightest(problem, place, at, row)
        return point is not None and evaluate(row, point) == row[-1]

    def proof(self, step: Step) -> Iterator[str]:
        problem, given = problem_of(step.inequality), step.inputs[0].inequality
        name, at, coefficient = (step.params[key] for key in ("variable", "at", "coefficient"))
        names, sense = problem.variables, problem.sense
        place = names.index(name)
        away = distance(name, self.sign, at)
        away = away if away == name else f"({away})"
        left = side(given.problem.variables, given.coefficients)
        row = self._lifted(given, place, step.params)
        point = self._tightest(problem, place, at, tuple(cleared(row)))
        assert point is not None
        value, steps = evaluate(given.row, _without(point, place)), abs(point[place] - at)
        yield f"Where {name} = {at}, this holds:  {stated(given)}"
        yield f"Add γ {away} to its left-hand side."
        yield (
            f"That is valid if γ {sense} ({given.rhs} - ({left})) / {away} at each feasible "
            f"point with {name} {'>' if self.sign > 0 else '<'} {at}."
        )
        yield (
            f"The {'least' if sense == '<=' else 'greatest'} such quotient is "
            f"γ = ({given.rhs} {'+' if value < 0 else '-'} {abs(value)}) / {steps} "
            f"= {coefficient}, at {assignment(names, point)}."
        )
        yield f"That gives:  {relation(names, row, sense)}"
        yield from respelled(row, step.inequality)

    def _lifted(self, given: Inequality, place: int, params: Params) -> list[Rational]:
        new, old = self.sign * params["coefficient"], given.coefficients
        return [*old[:place], new, *old[place:], given.rhs + new * params["at"]]

    def _tightest(self, problem: OwnProblem, place: int, at: int, row: Row) -> Point | None:
        """Among the points with the variable off its bound, one where the row has least slack."""
        unknowns = list(problem.model.unknowns)
        _, _, lower, upper = unknowns[place]
        lower, upper = (at + 1, upper) if self.sign > 0 else (lower, at - 1)
        if lower is not None and upper is not None and lower > upper:
            return None
        unknowns[place] = unknowns[place]._replace(lower=lower, upper=upper)
        oracle = OwnProblem(Model(tuple(unknowns), problem.model.constraints)).oracle
        costs = problem.flipped(row[:-1])
        return None if oracle.descent(costs) else oracle.least(costs)


@lru_cache(maxsize=4096)
def fixed(problem: OwnProblem, place: int, value: int) -> OwnProblem:
    """The problem in the other variables, with the same rows in the same order."""
    model = problem.model
    rows = (c._replace(row=substituted(c.row, place, value)) for c in model.constraints)
    return _the_one(Model((*model.unknowns[:place], *model.unknowns[place + 1 :]), tuple(rows)))


# Variables are fixed in many orders. What a problem has worked out about itself serves them all.
_the_one = lru_cache(maxsize=4096)(OwnProblem)


def substituted(row: Sequence[Rational], place: int, value: int) -> tuple[Rational, ...]:
    return (*row[:place], *row[place + 1 : -1], row[-1] - row[place] * value)


def _without(entries: Sequence[int], place: int) -> Row:
    return (*entries[:place], *entries[place + 1 :])

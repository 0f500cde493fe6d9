"""The master problems of which a row of a user's own problem is a face, or has a relaxation."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from math import gcd, prod
from typing import NamedTuple

from facetcli import kernel, limits
from facetcli.problems.addition import integer_addition, shared_group
from facetcli.problems.base import Problem
from facetcli.problems.families.cover import Cover
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.equality import Equality, FarEquality, MasterEquation
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.families.product import group_problem
from facetcli.problems.morphisms import inclusion, joined
from facetcli.problems.own.model import Constraint, Model
from facetcli.problems.rows import Rational, Row, cleared, primitive, tilted
from facetcli.problems.subadditive import OneFunction


class Embedding(NamedTuple):
    """It takes each feasible point to one of a master problem. All its rows read >=.

    A column is the number of a master's variable, from 1. It is 0 for a variable that adds nothing.
    """

    master: Problem
    columns: Row  # of the variables
    slack_column: int = 0
    equation: Row = ()  # that the row becomes: the variables, the slack's 1, -1 or 0, and the rest

    def restricted(self, row: Sequence[int]) -> list[int]:
        """A row of the master problem on the variables, with the slack written out."""
        own = [row[column - 1] if column else 0 for column in self.columns] + [row[-1]]
        if not self.slack_column:
            return own
        *weights, sign, rhs = self.equation
        price = sign * row[self.slack_column - 1]
        return [value - price * a for value, a in zip(own, [*weights, rhs], strict=True)]

    def multipliers(self) -> list[int]:
        """Those of a cyclic group's row that leave a mixed integer cut, but not k as well as -k."""
        n, r = self.master.order, self.master.target
        return (
            [k for k in range(1, n // 2 + 1) if k * r % n]
            if isinstance(self.master, Cyclic)
            else []
        )

    def cut(self, k: int, columns: Iterable[int]) -> list[int]:
        """That of k times the row, on these columns alone."""
        n = self.master.order
        f = k * self.master.target % n
        row = [0] * (n - 1) + [f * (n - f)]
        for column in columns:
            t = k * column % n
            row[column - 1] = min(t * (n - f), (n - t) * f)
        return row

    def lifted(self, row: Row) -> Row | None:
        """A valid row of the master problem with this facet's coefficients, each other one least.

        It is a facet if no equation holds on the points but the row's own.
        """
        values, master = (*row[:-1], 0, row[-1]), self.master
        if isinstance(master, Cyclic) and self.equation:  # the modulus is a variable's weight
            weights = self.equation[:-2]
            basic = next(p for p, weight in enumerate(weights) if abs(weight) == master.n)
            values = tilted(values, self.equation, basic)
        known: dict[int, int] = {}
        for column, value in zip((*self.columns, self.slack_column), values, strict=False):
            if column:
                known[column] = min(value, known.get(column, value))
        if isinstance(master, MasterEquation):
            whole = _lifted_both_ways(master, known, values[-1])
        elif not master.equations and (values[-1] <= 0 or min(known.values(), default=0) < 0):
            return None
        else:
            assert isinstance(master, OneFunction)
            whole = master.addition.lifted(master.target, list(known.items()), values[-1])
        return master.normal_form(whole) if whole else None


@lru_cache(maxsize=16)
def embeddings(model: Model) -> list[Embedding]:
    """Those within the limit, the smallest first. Bounds other than x >= 0 are left out."""
    is_plain = [u.is_integer and u.lower is not None and u.lower >= 0 for u in model.unknowns]
    usable = [
        constraint.whole()
        for constraint in model.constraints
        if all(plain or not a for plain, a in zip(is_plain, constraint.row, strict=False))
    ]
    found = [*_of_congruences([constraint for constraint in usable if constraint.modulus])]
    for constraint in usable:
        if not constraint.modulus and any(constraint.row[:-1]):
            found += _of_row(constraint)
    return sorted(found, key=lambda embedding: embedding.master.size)


def _of_congruences(congruences: list[Constraint]) -> Iterator[Embedding]:
    """The group is the one that the columns generate."""
    congruences = [congruence for congruence in congruences if congruence.modulus > 1]
    moduli = tuple(int(congruence.modulus) for congruence in congruences)
    if not moduli or prod(moduli) > limits.RESTRICTED_ORDER:
        return
    whole = shared_group(moduli)
    rows = (map(int, congruence.row) for congruence in congruences)
    *elements, target = map(whole.number_of, zip(*rows, strict=True))
    generated = reduce(lambda known, g: joined(whole, known, g), elements, frozenset([0]))
    if not target or target not in generated:
        return
    is_all = len(generated) == whole.order
    group, into = (whole, list(range(whole.order))) if is_all else inclusion(whole, generated)
    yield Embedding(group_problem(group, into.index(target)), tuple(map(into.index, elements)))


def _of_row(constraint: Constraint) -> Iterator[Embedding]:
    """Its corners, which are groups, and then the master knapsack of which it is a face."""
    *weights, rhs = map(int, constraint.row)
    sign, divisor = {"<=": 1, "=": 0, ">=": -1}[constraint.sense], gcd(*weights)
    if rhs % divisor and not sign:
        return
    weights, rhs = [a // divisor for a in weights], (sign or 1) * ((sign or 1) * rhs // divisor)
    if rhs < 0:
        weights, sign, rhs = [-a for a in weights], -sign, -rhs
    equation, most = (*weights, sign, rhs), limits.RESTRICTED_ORDER
    for d in sorted({abs(a) for a in weights if 1 < abs(a) <= most and rhs % a}):
        yield Embedding(Cyclic(d, rhs % d), tuple(a % d for a in weights), sign % d, equation)
    if not 0 < rhs <= most:
        return
    if min(weights) >= 0 and sign < 0:
        yield Embedding(Cover(rhs), tuple(min(a, rhs) for a in weights))
    elif min(weights) >= 0:
        yield Embedding(Knapsack(rhs), tuple(a * (a <= rhs) for a in weights), sign, equation)
    elif max(*weights, sign) > 0 and (n := max(map(abs, weights))) <= limits.RESTRICTED_WEIGHT:
        *columns, slack = (a if a >= 0 else n - a for a in (*weights, sign))
        master = Equality(n, rhs) if rhs <= n else FarEquality(n, rhs)
        yield Embedding(master, tuple(columns), slack, equation)


def _lifted_both_ways(master: MasterEquation, known: dict[int, int], rhs: int) -> list[int]:
    """On K(n,r). A coefficient starts at the least that the rays allow, and rises until no point
    violates the row."""
    n, r = master.n, master.r
    low, high = min(0, r - n), r + n - 1
    values: dict[int, Rational] = {master.steps[column - 1]: a for column, a in known.items()}

    def shortfall() -> tuple[Rational, int]:
        """That of the worst point, and how often it takes the newest step."""
        slope = min(Fraction(value, step) for step, value in values.items() if step > 0)
        *costs, scale = cleared([*(value - slope * step for step, value in values.items()), 1])
        if min(costs) < 0:
            return 1, 0
        graph = kernel.SumGraph(integer_addition(high - low), list(values), -low, r - low)
        best = graph.minimise(costs, None, 0, False)
        return rhs - slope * r - Fraction(best.value, scale), best.point[-1]

    if shortfall()[0]:
        return []
    for step in (step for step in master.steps if step not in values):
        values[step] = max(Fraction(a * step, own) for own, a in values.items() if own * step < 0)
        while (found := shortfall())[0] > 0:
            values[step] += Fraction(*found)
    return list(primitive(cleared([*(values[step] for step in master.steps), rhs])))

"""A user's own row, the cuts for it, and Gomory's mixed integer cut."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction

from facetcli.errors import InputError, quoted
from facetcli.problems.base import Inequality
from facetcli.problems.rows import Rational

SLACK = " slack"  # no name of a user's has a space

Values = dict[str, Rational]  # by the variables' names


@dataclass(frozen=True)
class Cut:
    """Σ coefficient × variable >= rhs. With a point, `violation` is the right less the left."""

    coefficients: dict[str, Fraction]
    rhs: Fraction
    violation: Fraction | None = None
    facet: Inequality | None = None  # none for the mixed integer cut

    def excess_at(self, point: Values) -> Fraction:
        terms = (self.coefficients.get(name, 0) * value for name, value in point.items())
        return self.rhs - sum(terms)

    def at(self, point: Values | None) -> "Cut":
        return replace(self, violation=None if point is None else self.excess_at(point))

    def times(self, factor: Fraction) -> "Cut":
        scaled = {name: factor * value for name, value in self.coefficients.items()}
        violation = None if self.violation is None else factor * self.violation
        return Cut(scaled, factor * self.rhs, violation, self.facet)


@dataclass(frozen=True)
class MixedRow:
    """Σ coefficient × variable (sense) rhs, in variables >= 0 that are integer unless listed."""

    coefficients: dict[str, Rational]
    sense: str
    rhs: Rational
    continuous: frozenset[str] = frozenset()

    def equation(self, divisor: Rational = 1) -> "MixedRow":
        """The row with its slack, which is an integer if all else is, and then divided."""
        terms, continuous = self.coefficients, self.continuous
        if self.sense != "=":
            if continuous or any(value.denominator > 1 for value in (*terms.values(), self.rhs)):
                continuous |= {SLACK}
            terms = terms | {SLACK: 1 if self.sense == "<=" else -1}
        divided = {name: Fraction(value) / divisor for name, value in terms.items()}
        return MixedRow(dict(divided), "=", Fraction(self.rhs) / divisor, continuous)

    @property
    def integers(self) -> dict[str, Rational]:
        """The coefficients of the integer variables."""
        return {name: a for name, a in self.coefficients.items() if name not in self.continuous}

    def gap(self, point: Values) -> Rational:
        """The right-hand side less the left."""
        return self.rhs - sum(self.coefficients[name] * x for name, x in point.items() if x)

    def shortfall(self, point: Values) -> Rational:
        """The gap, or 0 if the point satisfies the row."""
        gap = self.gap(point)
        return 0 if self.sense == ("<=" if gap > 0 else ">=") else gap

    def with_its_slack(self, point: Values) -> Values:
        gap = self.gap(point)
        return point if self.sense == "=" else point | {SLACK: max(gap, -gap)}

    def vertices(self) -> Iterator[Values]:
        """Those of the row and the bounds. Each has one variable that is not 0, at most."""
        for name, value in self.equation().coefficients.items():
            if value * self.rhs > 0:
                yield {} if name == SLACK else {name: Fraction(self.rhs) / value}

    def is_whole(self, point: Values) -> bool:
        return all(x.denominator == 1 or name in self.continuous for name, x in point.items())

    def implies(self, cut: Cut) -> bool:
        return all(cut.excess_at(vertex) <= 0 for vertex in self.vertices())

    def cut_from(self, terms: Mapping[str, Fraction], facet: Inequality | None = None) -> Cut:
        """The cut terms >= 1, with the slack replaced by its definition."""
        slack = terms.get(SLACK, Fraction(0)) * (1 if self.sense == "<=" else -1)
        coefficients = {name: terms[name] - slack * a for name, a in self.coefficients.items()}
        return Cut(coefficients, 1 - slack * self.rhs, None, facet)


def mixed_integer_terms(equation: MixedRow) -> dict[str, Fraction] | None:
    """Those of Gomory's mixed integer cut; none if the right-hand side is an integer."""
    f0 = Fraction(equation.rhs) % 1
    if f0 == 0:
        return None
    return {
        name: max(value / f0, -value / (1 - f0))
        if name in equation.continuous
        else min(value % 1 / f0, (1 - value % 1) / (1 - f0))
        for name, value in equation.coefficients.items()
    }


def continuous_among(names: Iterable[str], continuous: Iterable[str]) -> frozenset[str]:
    chosen = frozenset(continuous)
    if unknown := chosen.difference(names):
        raise InputError(
            f"{quoted(min(unknown))} is to be continuous, but the row does not have it"
        )
    return chosen

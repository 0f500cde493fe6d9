"""One rounding, in exact arithmetic. This is the definition; the kernel only proposes recipes.

On the face of a facet a·x >= b, the parent, both that row and the defining row w·x = r hold with
equality. So h = λ w + μ a does, and an outer facet applied to h gives a row δ that is valid there.
Adding the least multiple c of the parent that makes δ subadditive makes it valid everywhere.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple, cast

from facetcli import kernel
from facetcli.errors import InputError
from facetcli.problems.base import Inequality
from facetcli.problems.cone import Sparse
from facetcli.problems.families.product import Product
from facetcli.problems.rows import Rational, Row, cleared, evaluate
from facetcli.problems.subadditive import Subadditive

Multiplier = Rational | tuple[Rational, ...]


class Rounded(NamedTuple):
    """The rows h and δ end in their right-hand sides, which for δ is 1."""

    h: list[Fraction]
    delta: list[Fraction]
    c: Fraction
    facet: Inequality  # δ + c a in normal form


def rounded(
    parent: Inequality, lam: Multiplier, mu: Rational, outer: Inequality | None = None
) -> Rounded:
    """Without an outer facet, it is the mixed integer cut. InputError says why it fails."""
    problem, a = cast(Subadditive, parent.problem), parent.row
    h = [Fraction(w + mu * entry) for w, entry in zip(_multiple(problem, lam), a, strict=True)]
    delta = _mixed_integer_cut(h) if outer is None else _outer_facet(outer, h)

    whole_delta = tuple(cleared(delta))
    kept, least = [], None
    for relation in problem.cone_inequalities():
        slack, change = _slack(relation, a), _slack(relation, whole_delta)
        if slack == 0 and change < 0:
            raise InputError("δ breaks a relation that is tight on the parent; try lambda=0")
        if slack == 0 and change == 0:
            kept.append(relation)
        if slack > 0 and (least is None or -change * least.denominator > least.numerator * slack):
            least = Fraction(-change, slack)
    c = Fraction(least or 0, whole_delta[-1])

    result = problem.inequality(d + c * entry for d, entry in zip(delta, a, strict=True))
    if not any(result.row):
        raise InputError("δ is a multiple of the parent, so nothing new comes of it")
    if not (_leave_an_edge(problem, kept) and problem.has_facet(result.row)):
        raise InputError(f"it gives {result}, which is valid but no facet next to the parent")
    return Rounded(h, delta, c, result)


def _multiple(problem: Subadditive, lam: Multiplier) -> list[Rational]:
    """λ w. A product has a defining row for each factor, and λ a part for each."""
    parts = lam if isinstance(lam, tuple) else (lam,)
    moduli: Sequence[int] = [problem.modulus]
    weights: Sequence[tuple[int, ...]] = [(w,) for w in problem.defining_row]
    if isinstance(problem, Product):
        moduli, weights = problem.factors, [*problem.group.elements[1:], problem.r]
    if len(parts) != len(moduli):
        wanted = f"{len(moduli)} numbers, with commas between them" if moduli[1:] else "one number"
        raise InputError(f"on {problem}, lambda must be {wanted}")
    if any(part * n % 1 for part, n in zip(parts, moduli, strict=True)):
        steps = ",".join(f"1/{n}" for n in moduli)
        raise InputError(f"on {problem}, lambda must be a multiple of {steps}")
    return [evaluate(parts, weight) for weight in weights]


def _mixed_integer_cut(h: list[Fraction]) -> list[Fraction]:
    f = h[-1] % 1
    if f == 0:
        raise InputError(f"the right-hand side of h is {h[-1]}, and the cut needs a fraction")
    return [min(t / f, (1 - t) / (1 - f)) for t in (entry % 1 for entry in h)]


def _outer_facet(outer: Inequality, h: list[Fraction]) -> list[Fraction]:
    problem, values = cast(Subadditive, outer.problem), (Fraction(0), *outer.fractions())
    if d := problem.modulus:
        places = [d * entry % d for entry in h]
        condition = f"{d} h integral, with a right-hand side of {problem.rhs_index} modulo {d}"
    else:
        places = h
        condition = f"h integral, from 0 to its right-hand side {problem.order}"
    is_read = all(place.denominator == 1 and 0 <= place <= problem.width for place in places)
    if not is_read or places[-1] != problem.rhs_index:
        raise InputError(f"an outer facet of {problem} needs {condition}")
    return [values[int(place)] for place in places]


def _slack(relation: Sparse, row: Row) -> int:
    """Index 0 of a relation is the right-hand side, which is the row's last entry."""
    return sum(factor * row[index - 1] for index, factor in relation)


def _leave_an_edge(problem: Subadditive, relations: list[Sparse]) -> bool:
    solutions = kernel.null_space(problem.width + 1, [*problem.cone_equations(), *relations])
    return len({parameter for entry in solutions for parameter, _ in entry}) == 2

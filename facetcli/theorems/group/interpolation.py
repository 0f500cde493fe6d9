"""A facet on a finer grid (Basu, Hildebrand and Köppe, Equivariant perturbation I)."""

from collections.abc import Iterable
from fractions import Fraction

from facetcli.functions.function import Function
from facetcli.problems.base import Inequality
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.rows import Row
from facetcli.theorems.group.piecewise_linear import COMPENDIUM
from facetcli.theorems.mapping import Image, Mapping, Preimage, facet_or_none
from facetcli.theorems.screens import Screen, any_of, bends


class Interpolation(Mapping[Cyclic]):
    """Join the values of a facet by straight lines, and sample them on a finer grid."""

    name = "interpolate"
    definition = (
        "π'(i) = p(i m/n), where p joins the points (j, π(j)) by straight lines, and",
        "p(0) = p(m) = 0.",
    )
    direction = "C(m,s) → C(n,r)"
    takes = (Cyclic,)
    onto = (Cyclic,)
    closed = True
    source = (
        "Basu, Hildebrand and Köppe, Equivariant perturbation I, Theorem 1.5, "
        f"as cited in {COMPENDIUM}"
    )
    requires = (
        "m < n, s/m = r/n ≠ 0, corners that lie on both grids, and that the sample on C(3m,3s) is "
        "a facet"
    )
    example = "map interpolate C9,7 --to C18,14"

    def fits(self, target: Cyclic, source: Cyclic) -> bool:
        return source.n < target.n and source.r * target.n == target.r * source.n != 0

    def images(self, target: Cyclic, facet: Inequality) -> Iterable[Image]:
        if not _corner_off(facet, target.n) and _is_extreme(facet):
            yield {"m": facet.problem.order}, target.inequality(_sample(facet, target.n))

    def why_unfit(self, target: Cyclic, source: Cyclic) -> str:
        if source.n >= target.n:
            return f"the order must grow, and {target.n} is not more than {source.n}"
        if source.r == 0:
            return "the ratio s/m must not be 0"
        ratios = Fraction(source.r, source.n), Fraction(target.r, target.n)
        return f"the ratio s/m = {ratios[0]} must equal r/n = {ratios[1]}"

    def why_no_image(self, target: Cyclic, facet: Inequality) -> str:
        if corner := _corner_off(facet, target.n):
            return f"its corner at {corner} is off the grid of multiples of 1/{target.n}"
        return (
            "the function through it is not extreme. For a perturbation, run: facetcli verify "
            f'--function "{Function.interpolating(facet.row)}" --f {Fraction(target.r, target.n)}'
        )

    def preimages(self, target: Cyclic, row: Row, reach: int) -> Iterable[Preimage]:
        n, r, pi = target.n, target.r, (0, *row[:-1], 0)
        for k in reversed(target.shared_divisors if r else []):
            if all(pi[i - 1] + pi[i + 1] == 2 * pi[i] for i in range(1, n) if i % k):
                coarse = facet_or_none(Cyclic(n // k, r // k), (*pi[k:n:k], row[-1]))
                if coarse and _is_extreme(coarse):
                    yield {"m": n // k}, (coarse,)

    def screen(self, target: Cyclic) -> Screen:
        n, divisors = target.n, target.shared_divisors if target.r else []
        return any_of(bends(n - 1, (i for i in range(1, n) if i % k)) for k in divisors)


def _corner_off(facet: Inequality, n: int) -> Fraction | None:
    """The first that is no multiple of 1/n."""
    m, pi = facet.problem.order, (0, *facet.coefficients, 0)
    corners = (i for i in range(1, m) if pi[i - 1] + pi[i + 1] != 2 * pi[i])
    return next((Fraction(i, m) for i in corners if i * n % m), None)


def _sample(facet: Inequality, n: int) -> list[Fraction]:
    m, pi = facet.problem.order, (0, *facet.coefficients, 0)
    places = (divmod(i * m, n) for i in range(1, n))
    values = [pi[below] + Fraction(part, n) * (pi[below + 1] - pi[below]) for below, part in places]
    return [*values, Fraction(facet.rhs)]


def _is_extreme(facet: Inequality) -> bool:
    """The theorem's test. A grid that is only twice as fine would not do."""
    finer = Cyclic(3 * facet.problem.order, 3 * (facet.problem.rhs_index or 0))
    return facet_or_none(finer, _sample(facet, finer.n)) is not None

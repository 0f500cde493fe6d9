"""What the tests of shooting and separation share."""

from fractions import Fraction

from oracle import dot

NAMES = "C2,1 C13,12 C12,0 C14,4 K3 K16 K17 G13 K7,3 K6,0 K6,6".split()  # noqa: SIM905


def excess(problem, row, point):
    """The violation at right-hand side 1; on K(n), of the form with ξ(1) = 0."""
    if problem.family.title == "K(n)":
        xi = [row[0] * i - row[i - 1] for i in range(1, problem.n + 1)]
        return Fraction(dot(xi, point)) / xi[-1] - 1
    return 1 - Fraction(dot(row, point)) / row[-1]

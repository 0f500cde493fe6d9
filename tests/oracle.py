"""The polyhedra from their definitions: integer points and their hull, without any cone."""

from fractions import Fraction
from itertools import combinations_with_replacement, product

import cdd
from flint import fmpz_mat

from facetcli.problems.rows import cleared


def dot(row, point):
    return sum(a * x for a, x in zip(row, point, strict=False))


def steps_of(problem):
    if problem.family.title == "K(n,r)":
        return [*range(1, problem.n + 1), *range(-1, -problem.n - 1, -1)]
    return list(problem.weights) if problem.family.title == "B…" else range(1, problem.width + 1)


def is_feasible(problem, point):
    if len(point) != problem.width or any(type(x) is not int or x < 0 for x in point):
        return False
    total = dot(steps_of(problem), point)
    return {
        "C(n,r)": lambda: any(point) and total % problem.n == problem.r,
        "K(n)": lambda: total == problem.n,
        "G(n)": lambda: total >= problem.n,
        "K(n,r)": lambda: any(point) and total == problem.r,
        "B…": lambda: max(point) <= 1 and total <= problem.capacity,
    }[problem.family.title]()


def generators(problem):
    """Feasible points that include all the vertices, and the extreme rays."""
    width, steps = problem.width, steps_of(problem)
    if problem.family.title == "B…":
        return [x for x in product((0, 1), repeat=width) if is_feasible(problem, x)], []
    n, units = problem.n, [tuple(int(i == k) for i in range(width)) for k in range(width)]
    modulus = n if problem.family.title == "C(n,r)" else None
    longest = max(n, problem.r) + n if problem.family.title == "K(n,r)" else n

    def has_idle_part(chosen):
        """A proper part that sums to 0 makes the point a vertex plus a ray."""
        sums = set()
        for k in chosen[1:] if getattr(problem, "r", 1) == 0 else chosen:
            sums |= {steps[k], *(s + steps[k] for s in sums)}
        return any(s % modulus == 0 if modulus else s == 0 for s in sums)

    points = []
    for size in range(1, longest + 1):
        for chosen in combinations_with_replacement(range(width), size):
            if problem.family.title == "G(n)" and sum(steps[k] for k in chosen[1:]) >= n:
                continue
            point = tuple(map(chosen.count, range(width)))
            if is_feasible(problem, point) and not has_idle_part(chosen):
                points.append(point)
    if problem.family.title == "K(n,r)":
        pairs = product(range(n), repeat=2)
        return points, [
            tuple((j + 1) * a + (i + 1) * b for a, b in zip(units[i], units[n + j], strict=True))
            for i, j in pairs
        ]
    return points, [] if problem.family.title == "K(n)" else units


def hull(problem):
    """All the facets in normal form, the trivial ones too."""
    return hull_of(problem, *generators(problem))


def hull_of(problem, points, rays):
    matrix = cdd.Matrix([[1, *p] for p in points] + [[0, *r] for r in rays], number_type="fraction")
    matrix.rep_type = cdd.RepType.GENERATOR
    found = cdd.Polyhedron(matrix).get_inequalities()
    rows = (cleared(map(Fraction, row)) for k, row in enumerate(found) if k not in found.lin_set)
    normal = {problem.inequality([*row[1:], -row[0]], ">=").row for row in rows}
    # cdd also lists 1 >= 0, in some form, and rows that touch only at infinity.
    return sorted(row for row in normal if any(dot(row, p) == row[-1] for p in points))


def affine_rank(points, rays=()):
    rows = [[1, *point] for point in points] + [[0, *ray] for ray in rays]
    return fmpz_mat(rows).rank() if points else 0


def violates(problem, row, point):
    return dot(row, point) > row[-1] if problem.sense == "<=" else dot(row, point) < row[-1]

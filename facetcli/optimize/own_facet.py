"""A facet of a user's own problem that a point violates, found through its oracle alone.

The variables that the point has at a bound are held there. A linear programme finds a facet of
what is left, and those variables are then lifted back one by one, which keeps the violation.
Where that falls short of a facet, the row is tilted until it is one (Chvátal, Cook and Espinoza
2013). All rows read >=.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from flint import fmpz_mat

from facetcli import limits
from facetcli.optimize import row_generation
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.own.linear import echelon
from facetcli.problems.own.model import Constraint, Model
from facetcli.problems.own.oracle import Oracle
from facetcli.problems.rows import Rational, Row, cleared, evaluate, primitive, unit_vector

# A point followed by -1, or a ray followed by 0. A valid row has no negative product with one.
Generator = tuple[Rational, ...]
Report = Callable[[str], None]

_DEEPEST_UP_TO = 30  # nonzeros of a point for which the most violated facet is sought
_SCALE, _BIAS = 2**32, 4  # floats become integers, a little inward so that noise finds no ray
_KERNEL_BOUND = 2**53


class Separator(NamedTuple):
    row: Row
    is_deepest: bool = False  # no facet is more violated, at right-hand side 1
    is_equation: bool = False  # it is one of the problem's equations, and so no facet


def violated_facet(
    problem: OwnProblem, point: Sequence[Rational], report: Report
) -> Separator | None:
    """None if the point is in the hull, which must not be empty."""
    model, oracle, target = problem.model, problem.oracle, (*point, -1)
    if side := _most_broken(_both_sides(problem.equations), target):
        return Separator(side if side in problem.equations else _opposite(side), is_equation=True)
    if model.holds(point):
        return None
    rhs = _common_rhs(model, point)
    held = _held_bounds(oracle, point, only_at_zero=rhs is not None)
    free = [place for place in range(model.width) if place not in held]
    if len(free) > limits.SEPARATED_SUPPORT and (row := _most_broken(model.relaxation, target)):
        touching = tuple(cleared([*row[:-1], evaluate(row[:-1], _lowest(oracle, row))]))
        return Separator(_tilted_to_a_facet(problem, touching, target, report))
    what = "for separation, the number of the point's variables that are off their bounds"
    limits.require_within(len(free), limits.SEPARATED_SUPPORT, what)
    face = OwnProblem(_restricted(model, free, point)) if held else problem
    part = [point[place] for place in free]
    if not free or (own := _on_the_face(face, part, rhs, report)) is None:
        return None
    placed = dict(zip(free, own, strict=False))
    row = (*(placed.get(place, 0) for place in range(model.width)), own[-1])
    row, gained = _lifted(oracle, row, held, report)
    tight = face.dimension + (own in _both_sides(face.equations)) + gained  # independent points
    if tight < problem.dimension:
        row = _tilted_to_a_facet(problem, row, target, report)
    return Separator(row, is_deepest=rhs is not None)


def _both_sides(equations: Sequence[Row]) -> list[Row]:
    return [*equations, *map(_opposite, equations)]


def _opposite(row: Row) -> Row:
    return tuple(-a for a in row)


def _most_broken(rows: Sequence[Row], target: Generator) -> Row | None:
    broken = (row for row in rows if evaluate(row, target) < 0)
    return min(broken, key=lambda row: evaluate(row, target) / _size(row), default=None)


def _size(row: Row) -> Fraction:
    return Fraction(max(map(abs, row)))


def _common_rhs(model: Model, point: Sequence[Rational]) -> int | None:
    """That to which every facet but x >= 0 can be scaled: -1 in packing, and 1 in covering.

    None for other problems, and for a point that is negative or dense.
    """
    is_plain = all(unknown.is_integer and unknown.lower == 0 for unknown in model.unknowns)
    if not is_plain or min(point) < 0 or sum(map(bool, point)) > _DEEPEST_UP_TO:
        return None
    rows = [row for row in model.relaxation if row[-1] or min(row) < 0]
    if all(max(row) <= 0 for row in rows) and not any(c.modulus for c in model.constraints):
        return -1
    is_covering = all(min(row[:-1]) >= 0 for row in rows) and not model.holds([0] * model.width)
    return 1 if is_covering else None


def _held_bounds(oracle: Oracle, point: Sequence[Rational], only_at_zero: bool) -> dict[int, Row]:
    """Bounds that the point meets, by their variables. Some feasible point meets them all."""
    held = {}
    for row in oracle.model.bound_rows:
        place = next(place for place, a in enumerate(row) if a)
        if row[place] * point[place] == row[-1] and not (only_at_zero and point[place]):
            held[place] = row
    if not held:
        return held
    nearest = _lowest(oracle, _total(list(held.values())))
    return {place: row for place, row in held.items() if nearest[place] == point[place]}


def _total(rows: Sequence[Row]) -> Row:
    return tuple(map(sum, zip(*rows, strict=True)))


def _restricted(model: Model, free: list[int], point: Sequence[Rational]) -> Model:
    """With the point's values for the other variables."""
    kept = set(free)
    fixed = [0 if place in kept else value for place, value in enumerate(point)]
    constraints = [
        Constraint((*(row[p] for p in free), row[-1] - evaluate(row[:-1], fixed)), sense, modulus)
        for row, sense, modulus in model.constraints
        if any(row[place] for place in free)
    ]
    return Model(tuple(model.unknowns[place] for place in free), tuple(constraints))


def _on_the_face(
    face: OwnProblem, point: Sequence[Rational], rhs: int | None, report: Report
) -> Row | None:
    """A violated facet, or one side of a violated equation."""
    rows, pivots = _both_sides(face.equations), echelon(face.equations)
    if places := [place for place in range(face.width) if place not in pivots]:
        polar = _Polar(face.oracle, places, rhs)
        costs = [point[place] - c for place, c in zip(places, polar.centre, strict=True)]
        *z, one = row_generation.optimum(costs, polar, report).vertex
        rows.append(polar.inequality(z, one))
    return _most_broken(rows, (*point, -1))


class _Polar(row_generation.Oracle):
    """The z for which z·(x - centre) >= rhs is valid, in variables that no equation binds.

    Its vertices but 0 are the facets. Where these have no common right-hand side, the centre lies
    inside the hull, and the best z is the facet through which the way to the point leaves it.
    """

    work = 10**6

    def __init__(self, oracle: Oracle, places: list[int], rhs: int | None) -> None:
        self._oracle, self._places, self._rhs = oracle, places, rhs or -1
        self.centre: list[Rational] = [0] * len(places)
        self.reach = 2
        self._start: list[Row] = []
        if rhs is None:
            spanning = oracle.face((0,) * (oracle.model.width + 1), certificate=True).points
            self.centre = [Fraction(sum(x[p] for x in spanning), len(spanning)) for p in places]
            self._start = [self._row((*x, -1)) for x in spanning]
            self.reach = _reach_in(self._start)

    def violated(self, z: Sequence[int], one: int) -> Row | None:
        row = self._row(_lowest(self._oracle, (*self._spread(z), 0)))
        return row if evaluate(row[:-1], z) < row[-1] * one else None

    def suggested(self, z: list[float]) -> list[Row]:
        rows, self._start = self._start, []
        if not rows:
            unknowns = (self._oracle.model.unknowns[place] for place in self._places)
            inward = (_BIAS * ((u.upper is None) - (u.lower is None)) for u in unknowns)
            whole = [round(value * _SCALE) + bias for value, bias in zip(z, inward, strict=True)]
            rows = list(filter(None, [self.violated(whole, _SCALE)]))
        return [row for row in rows if max(map(abs, row)) < _KERNEL_BOUND]

    def inequality(self, z: Sequence[int], one: int) -> Row:
        return primitive(cleared([*self._spread(z), self._rhs * one + evaluate(z, self.centre)]))

    def _spread(self, z: Sequence[int]) -> list[int]:
        placed = dict(zip(self._places, z, strict=True))
        return [placed.get(place, 0) for place in range(self._oracle.model.width)]

    def _row(self, generator: Generator) -> Row:
        last, pairs = generator[-1], zip(self._places, self.centre, strict=True)
        return primitive(cleared([*(generator[p] + last * c for p, c in pairs), -last * self._rhs]))


def _reach_in(simplex: list[Row]) -> int:
    """More than any coordinate of a point that keeps these rows, which bound a simplex."""
    inverse = fmpz_mat([list(row) for row in simplex]).inv()
    *coordinates, last = inverse.tolist()
    ratios = (a / b for line in coordinates for a, b in zip(line, last, strict=True))
    return 1 + max(ceil(abs(Fraction(int(ratio.p), int(ratio.q)))) for ratio in ratios)


def _lowest(oracle: Oracle, row: Row, distance: Row | None = None) -> Generator:
    """A ray along which the row falls, or else a point at which it is least.

    With a valid row `distance`, only those on it count. There must be a point on it.
    """
    weight = 1 + sum(map(abs, row[:-1]))
    while True:
        costs = row[:-1]
        if distance:
            costs = tuple(a + weight * d for a, d in zip(costs, distance, strict=False))
        ray = oracle.descent(costs)
        found = (*ray, 0) if ray else (*(oracle.least(costs) or ()), -1)
        if not distance or not evaluate(distance, found):
            return found
        weight *= 64


def _turned(
    oracle: Oracle, row: Row, turn: Row, distance: Row | None = None
) -> tuple[Row, Generator] | None:
    """The valid row + λ·turn with the greatest λ, and what stops it. None if `turn` is valid."""
    stop = _lowest(oracle, turn, distance)
    while (fall := evaluate(turn, stop)) < 0:
        own, other = cleared([-fall, evaluate(row, stop)])
        turned = primitive([own * a + other * t for a, t in zip(row, turn, strict=True)])
        worst = _lowest(oracle, turned, distance)
        if evaluate(turned, worst) >= 0:
            return turned, stop
        stop = worst
    return None


def _lifted(oracle: Oracle, row: Row, held: dict[int, Row], report: Report) -> tuple[Row, int]:
    """A row that is valid without the held bounds, and the dimensions that its face has gained."""
    # Upper bounds go first, which makes room. A variable that cannot move gets a second turn.
    queue = sorted(held, key=lambda place: held[place][place] > 0)
    distance, gained = _total(list(held.values())), 0
    for number, place in enumerate(queue):
        report(f"lifting: variable {number + 1:,} of {len(queue):,}")
        others = tuple(d - a for d, a in zip(distance, held[place], strict=True))
        if found := _turned(oracle, row, _opposite(held[place]), others):
            row, gained = found[0], gained + 1
        elif number < len(held):
            queue.append(place)
            continue
        distance = others
    return row, gained


def _tilted_to_a_facet(problem: OwnProblem, row: Row, target: Generator, report: Report) -> Row:
    """From a valid row that touches the hull. The target violates it, and each row on the way."""
    oracle, size = problem.oracle, problem.width + 1
    tight: list[Generator] = [(*x, -1) for x in oracle.face(row, certificate=True).points]
    pivots = [unit_vector(size, place) for place in echelon(problem.equations)]
    while len(tight) < problem.dimension:
        report(f"tilting: dimension {len(tight):,} of {problem.dimension:,}")
        off = _lowest(oracle, _opposite(row))
        normals, _ = fmpz_mat([cleared(g) for g in (*tight, off, *pivots)]).nullspace()
        turn = primitive([int(normals[k, 0]) for k in range(size)])
        turn = _opposite(turn) if evaluate(turn, target) > 0 else turn
        found = _turned(oracle, row, turn)
        if found is None and evaluate(turn, target) == 0:
            found = _turned(oracle, row, _opposite(turn))
        row, stop = found or (turn, off)
        tight.append(stop)
    return row

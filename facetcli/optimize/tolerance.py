"""From a solver's point to an exact one nearby that satisfies the bounds and the defining row."""

from collections.abc import Mapping, Sequence
from decimal import Context
from fractions import Fraction
from typing import NamedTuple

from facetcli.errors import InputError
from facetcli.optimize.mixed_row import MixedRow, Values
from facetcli.problems.numbers import Approximate
from facetcli.problems.own.linear import echelon
from facetcli.problems.own.model import Model, Unknown
from facetcli.problems.rows import Rational, Row, cleared, evaluate

TOLERANCE = Fraction(1, 10**6)  # for a bound; for a row, times the size of its terms
NOISE = Fraction(1, 10**9)  # a float so near a simple fraction stands for it
_SIMPLE_UP_TO = 1000  # the denominator of such a fraction
_TYPED_PLACES = 8  # a decimal with more is taken for a float
_CHANGES_SHOWN = 4


class Fitted(NamedTuple):
    values: Values
    notes: list[str]  # what was rounded
    is_approximate: bool  # it came as floats, or was moved


def is_a_float(value: Rational) -> bool:
    """Whether it came as a decimal with more places than people type."""
    return isinstance(value, Approximate) and (value * 10**_TYPED_PLACES).denominator > 1


def without_noise(value: Rational) -> Rational:
    """The simple fraction that it all but equals, if there is one."""
    if value.denominator <= _SIMPLE_UP_TO:
        return value
    simple = Fraction(value).limit_denominator(_SIMPLE_UP_TO)
    return simple if -NOISE <= simple - value <= NOISE else value


def fitted(point: Values, upper: Mapping[str, int], row: MixedRow | None, complaint: str) -> Fitted:
    """The variables are >= 0, and some have an upper bound. The complaint is for a point that is
    too far from the row. A value that came as a fraction never changes."""
    values = {name: _within_bounds(name, x, upper.get(name)) for name, x in point.items()}
    simple = {name: without_noise(x) if is_a_float(x) else x for name, x in values.items()}
    if row is None or not row.shortfall(simple):
        values = simple
    elif row.shortfall(values):
        values = _moved_onto(row, simple, point, complaint)
    return _with_notes(point, values)


def fitted_to_model(point: Sequence[Rational], model: Model, equations: Sequence[Row]) -> Fitted:
    """Only rounding errors are mended. What the point breaks by more is left to be separated."""
    values = list(map(_mended, point, model.unknowns))
    is_held = [x in (u.lower, u.upper) for x, u in zip(values, model.unknowns, strict=True)]
    if any(isinstance(x, Approximate) for x in point):
        movable = [place for place, x in enumerate(point) if not _is_a_fraction(x)]
        movable.sort(key=lambda place: (not is_held[place], abs(values[place])))
        values = _moved_onto_all(equations, values, movable)
    names = [unknown.name for unknown in model.unknowns]
    return _with_notes(dict(zip(names, point, strict=True)), dict(zip(names, values, strict=True)))


def _mended(value: Rational, unknown: Unknown) -> Rational:
    for way, bound in ((1, unknown.lower), (-1, unknown.upper)):
        passed = 0 if bound is None else way * (bound - value)
        if isinstance(value, Approximate) and 0 < passed <= TOLERANCE:
            return value + way * passed
    return without_noise(value) if is_a_float(value) else value


def _moved_onto_all(
    equations: Sequence[Row], point: list[Rational], movable: list[int]
) -> list[Rational]:
    """The last of the movable variables take up the gaps, if these are within the tolerance."""
    steps = []
    for row in equations:
        gap = row[-1] - evaluate(row[:-1], point)
        size = sum(abs(Fraction(a * x)) for a, x in zip(row, point, strict=False))
        if max(gap, -gap) > TOLERANCE * max(1, size):
            return point
        steps.append(tuple(cleared([*(row[place] for place in movable), gap])))
    moved = list(point)
    for k, row in echelon(steps).items():
        moved[movable[k]] += Fraction(row[-1], row[k])
    return moved


def _with_notes(point: Values, values: Values) -> Fitted:
    changed = [name for name in point if values[name] != point[name]]
    said = [
        f"{name}={_short(point[name])} as {_short(values[name])}"
        for name in changed[:_CHANGES_SHOWN]
    ]
    more = f", and rounded {len(changed) - len(said):,} more" if len(changed) > len(said) else ""
    notes = [f"in the point, took {', '.join(said)}{more}"] if changed else []
    return Fitted(values, notes, bool(changed) or any(map(is_a_float, point.values())))


def _within_bounds(name: str, value: Rational, upper: int | None) -> Rational:
    nearest = max(0, value if upper is None else min(value, upper))
    allowed = TOLERANCE if isinstance(value, Approximate) else 0
    if max(value - nearest, nearest - value) <= allowed:
        return nearest
    if value > 0 and upper == 0:
        raise InputError(f"the point breaks {name} = 0, which its weight forces")
    broken = ">= 0" if value < 0 else f"<= {upper}"
    raise InputError(f"the point breaks the bound {name} {broken}: it has {name} = {_short(value)}")


def _moved_onto(row: MixedRow, point: Values, as_given: Values, complaint: str) -> Values:
    """If a decimal may be the cause of the gap, the variable with the largest term takes it up."""
    gap = Fraction(row.shortfall(point))
    sizes = {name: abs(Fraction(row.coefficients[name] * x)) for name, x in point.items()}
    numbers = (*as_given.values(), *row.coefficients.values(), row.rhs)
    has_decimals = any(isinstance(number, Approximate) for number in numbers)
    movable = [name for name, x in as_given.items() if has_decimals and not _is_a_fraction(x)]
    name = max(movable, key=sizes.__getitem__, default=None)
    if name and abs(gap) <= min(TOLERANCE * max(1, sum(sizes.values())), sizes[name]):
        return point | {name: point[name] + gap / row.coefficients[name]}
    is_close = has_decimals and abs(gap) < sum(sizes.values()) / 100
    sense = "" if row.sense == "=" else f"{row.sense} "
    raise InputError(
        f"{complaint}: its left-hand side is {_short(row.rhs - row.shortfall(as_given))}, "
        f"not {sense}{_short(row.rhs)}"
        + ("; if its decimals are rounded, see --rationalize" if is_close else "")
    )


def _is_a_fraction(value: Rational) -> bool:
    """A whole number is none, since solvers print 3.0 as 3."""
    return value.denominator > 1 and not isinstance(value, Approximate)


def _short(value: Rational) -> str:
    """A fraction, or the decimal that is shorter, but never 0.25 for what is not 1/4."""
    if value.denominator <= _SIMPLE_UP_TO or not -(10**300) < value < 10**300:
        return str(value)
    nearest = repr(float(value))
    if isinstance(value, Approximate) and Fraction(nearest) != value:  # all of its digits
        return f"{Context(value.numerator.bit_length() + 1).divide(*value.as_integer_ratio()):g}"
    return nearest if Fraction(nearest).denominator > _SIMPLE_UP_TO else str(value)

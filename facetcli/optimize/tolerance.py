"""From a solver's point to an exact one nearby that satisfies the bounds and the defining row."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from facetcli.errors import InputError
from facetcli.optimize.mixed_row import MixedRow, Values
from facetcli.problems.rows import Rational

TOLERANCE = Fraction(1, 10**6)  # for a bound; for a row, times the size of its terms
NOISE = Fraction(1, 10**9)  # a float so near a simple fraction stands for it
_SIMPLE_UP_TO = 1000  # the denominator of such a fraction
_FLOATS_FROM = 10**9  # the denominator of a decimal that is taken for a float
_CHANGES_SHOWN = 4


class Fitted(NamedTuple):
    values: Values
    notes: list[str]  # what was rounded
    is_approximate: bool  # it came as floats, or was moved


def is_a_float(value: Rational) -> bool:
    """Whether it is a decimal with more places than people type."""
    denominator = value.denominator
    return denominator >= _FLOATS_FROM and pow(10, denominator.bit_length(), denominator) == 0


def without_noise(value: Rational) -> Rational:
    """The simple fraction that a float stands for, if there is one."""
    simple = Fraction(value).limit_denominator(_SIMPLE_UP_TO) if is_a_float(value) else value
    return simple if -NOISE <= simple - value <= NOISE else value


def fitted(point: Values, upper: Mapping[str, int], row: MixedRow | None, complaint: str) -> Fitted:
    """The variables are >= 0, and some have an upper bound. The complaint is for a point that is
    too far from the row."""
    values = {name: _within_bounds(name, x, upper.get(name)) for name, x in point.items()}
    simple = {name: without_noise(x) for name, x in values.items()}
    if row is None or not row.shortfall(simple):
        values = simple
    elif row.shortfall(values):
        values = _moved_onto(row, simple, values, complaint)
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
    if max(value - nearest, nearest - value) <= TOLERANCE:
        return nearest
    if value > 0 and upper == 0:
        raise InputError(f"the point breaks {name} = 0, which its weight forces")
    broken = ">= 0" if value < 0 else f"<= {upper}"
    raise InputError(f"the point breaks the bound {name} {broken}: it has {name} = {_short(value)}")


def _moved_onto(row: MixedRow, point: Values, as_given: Values, complaint: str) -> Values:
    """The variable with the largest term takes up the gap."""
    gap = Fraction(row.shortfall(point))
    sizes = {name: abs(Fraction(row.coefficients[name] * x)) for name, x in point.items()}
    name = max(sizes, key=sizes.__getitem__)
    if abs(gap) <= min(TOLERANCE * max(1, sum(sizes.values())), sizes[name]):
        return point | {name: point[name] + gap / row.coefficients[name]}
    is_close = abs(gap) < sum(sizes.values()) / 100
    sense = "" if row.sense == "=" else f"{row.sense} "
    raise InputError(
        f"{complaint}: its left-hand side is {_short(row.rhs - row.shortfall(as_given))}, "
        f"not {sense}{_short(row.rhs)}"
        + ("; if its decimals are rounded, see --rationalize" if is_close else "")
    )


def _short(value: Rational) -> str:
    """A fraction, or the decimal that is shorter."""
    is_long = value.denominator > _SIMPLE_UP_TO and -(10**300) < value < 10**300
    return repr(float(value)) if is_long else str(value)

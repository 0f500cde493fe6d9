"""Exact numbers from text: integers, fractions and decimals."""

from fractions import Fraction

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.rows import Rational

UNSIGNED = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?(?:/[0-9]+)?"
_NUMBER = regex(rf"[+-]?{UNSIGNED}")
_EXPONENT = regex(r"[eE][+-]?([0-9]+)")


class Approximate(Fraction):
    """A number that came as a decimal or a float, and so may have been rounded. One that came as
    a fraction is exact, whatever its denominator. Arithmetic gives plain fractions."""

    __slots__ = ()


def is_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def number(text: str) -> Rational:
    """The exact value of `3`, `-1/6`, `0.25` or `1e-3`."""
    if len(text) < 20 and text.isascii() and text.isdigit():
        return int(text)
    if not is_number(text):
        raise InputError(f"{quoted(text)} is not a number; write 3, -1/6 or 0.25")
    top, _, bottom = text.partition("/")
    limits.require_within(max(len(top), len(bottom)), limits.DIGITS, "a number's count of digits")
    if exponent := _EXPONENT.search(top):
        limits.require_within(int(exponent[1]), limits.EXPONENT, "a number's exponent")
    if bottom and not int(bottom):
        raise InputError(f"{quoted(text)} divides by zero")
    value = Fraction(top) / int(bottom or 1)
    return value.numerator if value.denominator == 1 else value

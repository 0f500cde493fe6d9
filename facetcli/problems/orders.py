"""The numbers in the name of a problem, such as `7,6`, or in a range, such as `3..8,n-1`."""

import re
from collections.abc import Iterator
from operator import index

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.numbers import number

IN_N = r"[-+*/() 0-9]*+n[-+*/() 0-9n]*+"
_ORDERS = regex(rf"([0-9]+)(?:\.\.([0-9]+))?(?:,(?:([0-9]+)|({IN_N})))?", re.IGNORECASE)


def orders_in(text: str) -> Iterator[tuple[int, int | None]]:
    """Each n, with the r if one is given. Nothing, for any other text."""
    if found := _ORDERS.fullmatch(text):
        first, last = int(number(found[1])), int(number(found[2] or found[1]))
        if last < first:
            raise InputError(f"the range {quoted(text)} is empty: the smaller order comes first")
        if found[4]:
            yield from _with_r_in_n(range(first, last + 1), found[4].lower())
        else:
            r = int(number(found[3])) if found[3] else None
            yield from ((n, r) for n in range(first, last + 1))


def _with_r_in_n(orders: range, text: str) -> list[tuple[int, int]]:
    """The orders at which r is a whole number."""
    from facetcli.problems.arithmetic import Arithmetic

    limits.require_within(orders[-1], limits.ORDER, "the order n")
    r = Arithmetic(text, ["n"])
    pairs = [(n, int(value)) for n in orders if (value := r.value(n=n)).denominator == 1]
    if not pairs:
        raise InputError(f"r = {quoted(text)} is a whole number at no order of the range")
    return pairs


def checked_order(value: int, least: int, what: str) -> int:
    try:
        number = index(value)
    except TypeError:
        raise InputError(f"{what} must be an integer, not {quoted(value)}") from None
    if number < least:
        raise InputError(f"{what} must be at least {least}, not {number}")
    limits.require_within(number, limits.ORDER, what)
    return number

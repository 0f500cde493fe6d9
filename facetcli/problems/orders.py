"""The numbers in the name of a problem, such as `7,6`, or in a range, such as `3..8,0`."""

import re
from collections.abc import Iterator
from operator import index

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.problems.numbers import number

_ORDERS = re.compile(r"([0-9]+)(?:\.\.([0-9]+))?(?:,([0-9]+))?")


def orders_in(text: str) -> Iterator[tuple[int, int | None]]:
    """Each n, with the r if one is given. Nothing, for any other text."""
    if found := _ORDERS.fullmatch(text):
        first, last = int(number(found[1])), int(number(found[2] or found[1]))
        if last < first:
            raise InputError(f"the range {quoted(text)} is empty: the smaller order comes first")
        r = int(number(found[3])) if found[3] else None
        yield from ((n, r) for n in range(first, last + 1))


def checked_order(value: int, least: int, what: str) -> int:
    try:
        number = index(value)
    except TypeError:
        raise InputError(f"{what} must be an integer, not {quoted(value)}") from None
    if number < least:
        raise InputError(f"{what} must be at least {least}, not {number}")
    limits.require_within(number, limits.ORDER, what)
    return number

"""Problems from their names: C7,6, C(7,6), k9, G3..8, K6,4, B1,1,4,5:6."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from functools import lru_cache

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.problems.base import Problem
from facetcli.problems.binary import BinaryKnapsack
from facetcli.problems.cover import Cover
from facetcli.problems.cyclic import Cyclic
from facetcli.problems.equality import Equality
from facetcli.problems.far_equality import FarEquality
from facetcli.problems.knapsack import Knapsack
from facetcli.problems.numbers import number

_WRAPPED = re.compile(r"([A-Z])_?(?:\((.*)\)|\{(.*)\}|(.*))", re.DOTALL)
_ORDERS = re.compile(r"([0-9]+)(?:\.\.([0-9]+))?(?:,([0-9]+))?")
_LOOKS_LIKE = re.compile(
    r"\$?(?:[CKG] ?_?[({]? ?[0-9][0-9.]*(?: ?, ?[0-9]+)?"
    r"|B ?_?[({]? ?[0-9][0-9 ,./]*: ?[0-9./]+) ?[)}]?\$?",
    re.IGNORECASE,
)
_EXAMPLES = "write C7,6, K9, G8, K6,4 or B1,1,4,5:6, or a range such as C2..9 or K3..9"


def _cyclic(n: int, r: int | None) -> list[Problem]:
    if r is not None:
        return [Cyclic(n, r)]
    last = Cyclic(n, max(n - 1, 0))
    return [*(Cyclic(n, d) for d in range(2, n) if n % d == 0), last]


def _knapsack(n: int, r: int | None) -> list[Problem]:
    return [Knapsack(n) if r is None else Equality(n, r) if r <= n else FarEquality(n, r)]


def _cover(n: int, r: int | None) -> list[Problem]:
    if r is not None:
        raise InputError(f"G(n) takes one number; did you mean G{n}?")
    return [Cover(n)]


_FAMILIES: dict[str, Callable[[int, int | None], list[Problem]]] = {
    "C": _cyclic,
    "K": _knapsack,
    "G": _cover,
}


def looks_like_problem(text: str) -> bool:
    return _LOOKS_LIKE.fullmatch(text.strip()) is not None


def each_problem(text: str) -> Iterator[Problem]:
    """The problems that a name or a range stands for, one at a time."""
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").strip().strip("$").upper()
    if re.search(r"[0-9]\s+[0-9]", plain):
        raise InputError(f"{quoted(text)} is not a problem: put a comma between its numbers")
    wrapped = _WRAPPED.fullmatch("".join(plain.split()))
    letter, body = (wrapped[1], wrapped[wrapped.lastindex or 0]) if wrapped else ("", "")
    if letter == "B" and body.count(":") == 1:
        limits.require_within(body.count(",") + 1, limits.ITEMS, "the number of items")
        weights, capacity = body.split(":")
        yield BinaryKnapsack(tuple(map(number, weights.split(","))), number(capacity))  # type: ignore[arg-type]
        return
    orders = _ORDERS.fullmatch(body)
    if letter not in _FAMILIES or not orders:
        raise InputError(f"{quoted(text)} is not a problem; {_EXAMPLES}")
    first, last, r = (None if part is None else int(number(part)) for part in orders.groups())
    assert first is not None
    if last is not None and last < first:
        raise InputError(f"the range {quoted(text)} is empty: the smaller order comes first")
    count = 0
    for n in range(first, (last or first) + 1):
        for found in _FAMILIES[letter](n, r):
            count += 1
            limits.require_within(count, limits.PROBLEMS, "the number of problems in a range")
            yield found


@lru_cache(maxsize=256)
def _named(text: str) -> Problem:
    found = each_problem(text)
    first = next(found)
    if (second := next(found, None)) is not None:
        raise InputError(
            f"{quoted(text)} stands for several problems ({first}, {second}, ...); name one"
        )
    return first


def one_problem(name: Problem | str) -> Problem:
    """The problem with this name, such as "C7,6". A `Problem` is returned as it is."""
    return name if isinstance(name, Problem) else _named(name)

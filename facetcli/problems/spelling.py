"""Problems from their names: C7,6, C(7,6), k9, G3..8, K6,4, C2x4,1x2, B1,1,4,5:6."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.base import Problem
from facetcli.problems.families import FAMILIES, examples
from facetcli.problems.families.product import Product

_RELATION = regex(r"[<>=≤≥≡⩽⩾]|\\(?:[lg]eq?|equiv)\b")  # no master problem's name has one
_WRAPPED = regex(r"([A-Z])_?(?:\((.*)\)|\{(.*)\}|(.*))", re.DOTALL)


def states_a_relation(text: str) -> bool:
    return _RELATION.search(text) is not None


def looks_like_problem(text: str) -> bool:
    """Whether a text is meant to name problems, rather than a file or anything else.

    >>> looks_like_problem("C(7, 6)"), looks_like_problem("c7.csv")
    (True, False)
    """
    return _likeness(tuple(FAMILIES)).fullmatch(text.strip()) is not None


@lru_cache(maxsize=1)
def _likeness(families: tuple[type[Problem], ...]) -> re.Pattern[str]:
    names = [f"{kind.family.example[0]} ?_?[({{]? ?{kind.family.looks_like}" for kind in families]
    names.append(f"Z ?_?{Product.family.looks_like}")
    return re.compile(rf"\$?(?:{'|'.join(dict.fromkeys(names))}) ?[)}}]?\$?", re.IGNORECASE)


def each_problem(text: str) -> Iterator[Problem]:
    """The problems that a name or a range stands for, one at a time."""
    if states_a_relation(text):
        from facetcli.problems.families.own import OwnProblem
        from facetcli.problems.own.text import model_of

        yield OwnProblem(model_of(text))
        return
    plain = unicodedata.normalize("NFKC", text).replace("−", "-").strip().strip("$").upper()
    if re.search(r"[0-9]\s+[0-9]", plain):
        raise InputError(f"{quoted(text)} is not a problem: put a comma between its numbers")
    wrapped = _WRAPPED.fullmatch("".join(plain.split()))
    letter, rest = (wrapped[1], wrapped[wrapped.lastindex or 0]) if wrapped else ("", "")
    if letter == "Z" and re.search("[X×]", rest):  # Z2xZ4
        letter = "C"
    named = (kind.named(rest) for kind in FAMILIES if kind.family.example[0] == letter)
    count = 0
    for count, problem in enumerate(chain.from_iterable(named), 1):
        limits.require_within(count, limits.PROBLEMS, "the number of problems in a range")
        yield problem
    if not count:
        raise InputError(
            f"{quoted(text)} is not a problem; write {examples()}, "
            'a range such as C2..9 or K3..9, a row such as "4x+5y<=34", or an LP or MPS file'
        )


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

"""Rows written with names, such as `x1 + 2x2 >= 3`, and points, such as `x3=1/2 x7=2`."""

import re
from collections.abc import Iterable
from functools import lru_cache

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import cell_value
from facetcli.formats.read.decoding import cleaned
from facetcli.problems.base import Problem
from facetcli.problems.numbers import UNSIGNED
from facetcli.problems.rows import Rational

RELATION = re.compile(r">=|=>|<=|=<|==|[=<>]")
_SENSES = {">=": ">=", "=>": ">=", "<=": "<=", "=<": "<=", "=": "=", "==": "="}
_NAME = r"[^\W\d]\w*(?:\{\w+\}|\[[\w,]+\])?"
_TERM = re.compile(
    rf"\s*+([+-]?)\s*+([+-]?)\s*+({UNSIGNED}|\({UNSIGNED}\))?\s*+(\*?)\s*+({_NAME})?\s*+"
)
_ASSIGNMENT = re.compile(rf"[\s,;]*+({_NAME})\s*+=\s*+([^\s,;]+)[\s,;]*+")

Term = tuple[str | None, int, str]  # the name or none for a constant, the sign, the number


def sense_of(text: str) -> str:
    if text not in _SENSES:
        raise InputError(f"the sense is >= or <=, not {quoted(text)}")
    return _SENSES[text]


def terms_of(text: str) -> tuple[list[Term], str | None]:
    """The terms, with the variables moved to the left and the constants to the right."""
    sides, relations = RELATION.split(text, maxsplit=2), RELATION.search(text)
    if len(sides) > 2:
        raise InputError(f"{quoted(text)} has more than one relation")
    terms: list[Term] = []
    for side, direction in zip(sides, (1, -1), strict=False):
        position = 0
        while position < len(side) or not position:
            found = _TERM.match(side, position)
            assert found
            first, second, digits, times, name = found.groups()
            if not (name or (digits and not times)) or (position and not first):
                raise InputError(
                    f"cannot read {quoted(side[position:].strip() or text)}; "
                    "write a row as in x1 + 2x2 - 1/2 x3 >= 3"
                )
            sign = -1 if (first == "-") != (second == "-") else 1
            terms.append(
                (name, sign * direction * (1 if name else -1), (digits or "1").strip("()"))
            )
            limits.require_within(len(terms), limits.CELLS, "the number of terms")
            position = found.end()
    return terms, relations and sense_of(relations[0])


def position_of(name: str, problem: Problem) -> int:
    try:
        return _positions(problem)[re.sub(r"[_{}\[\]]", "", name.lower())]
    except KeyError:
        first, last = problem.variables[0], problem.variables[-1]
        raise InputError(
            f"{problem} has the variables {first} to {last}, not {quoted(name)}"
        ) from None


@lru_cache(maxsize=8)
def _positions(problem: Problem) -> dict[str, int]:
    return {name: position for position, name in enumerate(problem.variables)}


def named_values(text: str) -> dict[str, Rational]:
    """The values in `x=1/2 y=2`."""
    values: dict[str, Rational] = {}
    position, text = 0, cleaned(text)
    while position < len(text):
        found = _ASSIGNMENT.match(text, position)
        if not found:
            raise InputError(f"cannot read {quoted(text[position:])}; write a point as x3=1/2 x7=2")
        if found[1] in values:
            raise InputError(f"the point gives {found[1]} twice")
        values[found[1]], position = cell_value(found[2]), found.end()
    return values


def dense_point(problem: Problem, named: Iterable[tuple[str, Rational]]) -> list[Rational]:
    point: dict[int, Rational] = {}
    for name, value in named:
        if (position := position_of(name, problem)) in point:
            raise InputError(f"the point gives {problem.variables[position]} twice")
        point[position] = value
    return [point.get(position, 0) for position in range(problem.width)]

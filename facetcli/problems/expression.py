"""The grammar of an inequality written with names. Every format uses it, and so does `cut`.

    statement = sum [relation sum [relation sum]]
    sum       = product {sign product}
    product   = {sign} factor {"*" factor | "/" factor | name | "(" sum ")"}
    factor    = number | name | "(" sum ")"

A product must be linear. With two relations, the outer sums must be numbers.
"""

import re
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.numbers import UNSIGNED, number
from facetcli.problems.rows import Rational
from facetcli.problems.tex import plain_text

RELATION = regex(r">=?|<=?|=[<>=]?")
_RAISED = "²³¹¼-¾⁰-⁹⅐-⅟↉"  # Python takes these for letters
NAME = rf"[^\W\d{_RAISED}][^\W{_RAISED}]*+" + r"(?:\{[\w,]++\}|\[[\w,]++\]|\([0-9,]++\))?"

_SENSES = {">=": ">=", "=>": ">=", "<=": "<=", "=<": "<=", "=": "=", "==": "="}
_SENSES |= dict.fromkeys(("ge", "geq", "g", ".ge."), ">=") | dict.fromkeys(("eq", "e"), "=")
_SENSES |= dict.fromkeys(("le", "leq", "l", ".le."), "<=")
_DEEPEST = 20  # parentheses
_FACTOR_BITS = 4 * limits.DENOMINATOR_DIGITS


class Term(NamedTuple):
    """It stands for factor × digits × name. The digits stay text, which says how exact they are."""

    name: str | None  # none for a constant
    factor: Rational
    digits: str = "1"

    def times(self, factor: Rational) -> "Term":
        product = self.factor * factor
        if max(product.numerator.bit_length(), product.denominator.bit_length()) > _FACTOR_BITS:
            raise limits.passed(limits.DENOMINATOR_DIGITS, "the count of digits in a product")
        return Term(self.name, product, self.digits)


class Statement(NamedTuple):
    """Its variables have been moved to the left, and its constants to the right."""

    terms: list[Term]
    sense: str | None


def is_a_sense(text: str) -> bool:
    """A single letter is more likely something else."""
    return bool(RELATION.fullmatch(text)) or (len(text) > 1 and text.lower() in _SENSES)


def sense_of(text: str) -> str:
    if (sense := _SENSES.get(plain_text(text).strip().lower())) is None:
        raise InputError(f"the sense is >= or <=, not {quoted(text)}")
    return sense


@lru_cache(maxsize=8)
def tokens_of(name_pattern: str) -> re.Pattern[str]:
    return re.compile(
        rf"\s*+(?:(?P<name>{name_pattern})|(?P<number>{UNSIGNED})"
        rf"|(?P<relation>{RELATION.pattern})|(?P<mark>\S))"
    )


def statements_of(text: str, name_pattern: str = NAME) -> list[Statement]:
    """One, or the two of `0 <= x1 <= 1`.

    >>> [(t.name, str(t.factor), t.digits) for t in statements_of("x[1]/3 - 2*y >= 1//4")[0].terms]
    [('x[1]', '1/3', '1'), ('y', '-1', '2'), (None, '1', '1/4')]
    """
    plain = without_closing_mark(plain_text(text)).replace("//", "/")
    sides, senses = _Parser(plain, name_pattern).statement()
    has_outer_names = any(term.name for term in sides[0] + sides[-1])
    if len(senses) > 2 or (len(senses) == 2 and has_outer_names):
        raise InputError(f"{quoted(text)} has more than one relation; write one row a line")
    if not senses:
        return [Statement(_moved(sides[0], []), None)]
    pairs = zip(pairwise(sides), senses, strict=True)
    return [Statement(_moved(left, right), sense) for (left, right), sense in pairs]


def without_closing_mark(text: str) -> str:
    """A row without the comma, semicolon or full stop of its sentence."""
    text = text.strip()
    return text[:-1].rstrip() if text[-1:] in ",;." and not text.endswith("..") else text


def _moved(left: list[Term], right: list[Term]) -> list[Term]:
    return [
        term if bool(term.name) == is_left else Term(term.name, -term.factor, term.digits)
        for side, is_left in ((left, True), (right, False))
        for term in side
    ]


class _Parser:
    def __init__(self, text: str, name_pattern: str) -> None:
        self._text, self._tokens = text, tokens_of(name_pattern).finditer(text)
        self._count, self._token = 0, ""
        self._advance()

    def statement(self) -> tuple[list[list[Term]], list[str]]:
        sides, senses = [self._sum(0)], []
        while self._kind == "relation":
            senses.append(sense_of(self._advance()))
            sides.append(self._sum(0))
        if self._kind != "end":
            raise self._unreadable()
        return sides, senses

    def _sum(self, depth: int) -> list[Term]:
        terms = self._product(depth)
        while self._token in ("+", "-"):
            terms += self._product(depth)
        return terms

    def _product(self, depth: int) -> list[Term]:
        is_negative = False
        for _ in range(2):  # as in x1 + -2 x2
            if self._token in ("+", "-"):
                is_negative ^= self._advance() == "-"
        terms = self._factor(depth)
        while True:
            if self._token == "/":
                self._advance()
                terms = self._quotient(terms, self._factor(depth))
            elif self._token == "*":
                self._advance()
                terms = self._multiplied(terms, self._factor(depth))
            elif (self._kind == "name" or self._token == "(") and _is_constant(terms):
                factor = self._factor(depth)
                if _is_constant(factor):  # 2 (3) is hardly meant as 6
                    raise self._unreadable()
                terms = self._multiplied(terms, factor)
            else:
                return [term.times(-1) for term in terms] if is_negative else terms

    def _factor(self, depth: int) -> list[Term]:
        if self._kind in ("number", "name"):
            self._count += 1
            limits.require_within(self._count // 2, limits.CELLS, "the number of terms")
            is_name, token = self._kind == "name", self._advance()
            return [Term(token, 1) if is_name else Term(None, 1, token)]
        if self._token != "(" or depth == _DEEPEST:
            raise self._unreadable()
        self._advance()
        terms = self._sum(depth + 1)
        if self._token != ")":
            raise self._unreadable()
        self._advance()
        return terms

    def _multiplied(self, left: list[Term], right: list[Term]) -> list[Term]:
        constant, terms = (left, right) if _is_constant(left) else (right, left)
        if not _is_constant(constant):
            raise InputError(f"{quoted(self._text)} multiplies variables, so it is not linear")
        if len(constant) == 1 and all(term.digits == "1" for term in terms):
            _, factor, digits = constant[0]
            scaled = terms if factor == 1 else [term.times(factor) for term in terms]
            return [Term(term.name, term.factor, digits) for term in scaled]
        value = _value(constant)
        return [term.times(value) for term in terms]

    def _quotient(self, terms: list[Term], divisor: list[Term]) -> list[Term]:
        if not _is_constant(divisor) or not (value := _value(divisor)):
            raise InputError(f"{quoted(self._text)} divides by a variable or by zero")
        return [term.times(1 / Fraction(value)) for term in terms]

    def _advance(self) -> str:
        """Moves on, and returns the token that is left behind."""
        passed, found = self._token, next(self._tokens, None)
        self._kind = (found and found.lastgroup) or "end"
        self._token = found[self._kind] if found else ""
        self._place = found.start(self._kind) if found else 0
        return passed

    def _unreadable(self) -> InputError:
        return InputError(
            f"cannot read {quoted(self._text[self._place :])}; "
            "write a row as in x1 + 2x2 - 1/2 x3 >= 3"
        )


def _is_constant(terms: list[Term]) -> bool:
    return not any(term.name for term in terms)


def _value(terms: list[Term]) -> Rational:
    total = Term(None, 0)
    for term in terms:  # `times` keeps the total within the limits
        total = Term(None, total.factor + term.factor * number(term.digits)).times(1)
    return total.factor

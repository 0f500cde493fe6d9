"""A user's own problem from statements such as `4x + 5y <= 34; y <= 3; real x`."""

import re
from fractions import Fraction
from typing import cast

from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.expression import NAME, RELATION, Statement, statements_of
from facetcli.problems.numbers import number
from facetcli.problems.own.model import Constraint, Model, Sense, Unknown
from facetcli.problems.rows import Rational
from facetcli.problems.tex import plain_text

_KINDS = {
    "binary": "binary",
    "bin": "binary",
    "real": "real",
    "continuous": "real",
    "free": "free",
    "integer": "integer",
    "int": "integer",
}
_DECLARATION = regex(rf"(?i)({'|'.join(_KINDS)})(?:[\s:]+(.*))?")
_MODULUS = regex(r"(?i)(.*?)(?:\(\s*mod\s*([^()=<>]+)\)|(?<![^\W\d])mod\s*([-0-9][^()=<>]*))")
_QUOTED_OR_COMMENT = regex(r"'((?:[^'\n]|'')++)'|#.*")
_OPPOSITE = {"<=": ">=", ">=": "<=", "=": "="}


def model_of(text: str) -> Model:
    """Statements end at a semicolon or with their line. A name in single quotes may be anything.

    >>> model_of("2x + 3y <= 12.5; -2 <= y <= 3; real x").text
    '2x+3y<=25/2; -2<=y<=3; real x'
    """
    stem = "q"
    while stem in text:
        stem += "q"
    stand_ins: dict[str, str] = {}  # for the names that need their quotes

    def plain(found: re.Match[str]) -> str:
        if found[1] is None:
            return ""
        name = found[1].replace("''", "'")
        if not re.fullmatch(NAME, name):
            name = stand_ins.setdefault(name, f"{stem}{len(stand_ins)}_")
        return f" {name} "

    reading = _Reading()
    try:
        for statement in re.split(r"[;\n]", _QUOTED_OR_COMMENT.sub(plain, text)):
            if statement.strip():
                reading.add(statement.strip())
        model = reading.model()
    except InputError as error:
        for name, stand_in in stand_ins.items():
            error.args = (str(error).replace(stand_in, quoted(name)[1:-1]),)
        raise
    names = {stand_in: name for name, stand_in in stand_ins.items()}
    unknowns = (u._replace(name=names.get(u.name, u.name)) for u in model.unknowns)
    return Model(tuple(unknowns), model.constraints)


class _Reading:
    def __init__(self) -> None:
        self._names: dict[str, None] = {}
        self._rows: list[tuple[dict[str | None, Rational], Sense, Rational]] = []
        self._bounds: dict[tuple[str, str], Rational] = {}  # by name and sense
        self._declared: list[tuple[str, list[str]]] = []
        self._exponents: set[str] = set()
        self._signed: set[tuple[str, str, str]] = set()  # 6e+7, as in 5d+6e+7f, in its parts

    def add(self, text: str) -> None:
        if (found := _DECLARATION.fullmatch(text)) and not RELATION.search(plain_text(text)):
            return self._declare(_KINDS[found[1].lower()], found[2] or "")
        text = re.sub(r"\\[pb]mod\s*\{?([^{}]*)\}?", r" mod \1", re.sub(r"≡|\\equiv", "=", text))
        modulus: Rational = 0
        if found := _MODULUS.fullmatch(plain_text(text).strip()):
            text, modulus = found[1], number((found[2] or found[3]).strip())
            if modulus <= 0:
                raise InputError(f"a modulus must be positive, not {modulus}")
        statements = statements_of(text)
        if statements[0].sense is None:
            raise InputError(
                f"{quoted(text)} is neither a row, which needs <=, >= or =, nor a declaration "
                "such as `binary`, `real s` or `free x`"
            )
        if modulus and [statement.sense for statement in statements] != ["="]:
            raise InputError(f"a congruence needs =, as in x + 3y = 1 mod 4, not {quoted(text)}")
        for statement in statements:
            self._add_row(statement, modulus)

    def model(self) -> Model:
        if not self._names:
            raise InputError("the problem has no variable; write it as in 4x + 5y <= 34")
        for name in sorted(self._exponents & set(self._names)):
            raise InputError(f"a number that ends in {name} may hold that variable; write 2*{name}")
        for size, letter, power in sorted(self._signed):
            if {chr(ord(letter) + step) for step in (-1, 0, 1)} & set(self._names):
                raise InputError(
                    f"{size}{letter}{power} may be a number, or hold the variable {letter}; "
                    f"write {size}*{letter}{power} for the variable, or the number in full"
                )
        used = {name for row, _, _ in self._rows for name in row}
        used |= {name for name, _ in self._bounds}
        kinds: dict[str, set[str]] = {name: set() for name in self._names}
        for kind, names in self._declared:
            for name in names or self._names:
                if name not in used and self._rows:
                    raise InputError(f"{quoted(name)} is declared {kind}, but stands in no row")
                kinds[name].add(kind)
        constraints = (
            Constraint(tuple(row.get(key, 0) for key in (*self._names, None)), sense, modulus)
            for row, sense, modulus in self._rows
        )
        unknowns = tuple(self._unknown(name, own) for name, own in kinds.items())
        return Model(unknowns, tuple(constraints))

    def _declare(self, kind: str, text: str) -> None:
        names = [name for name in re.split(r"(?:\s|,(?![^\[({]*[\])}]))+", text) if name]
        for name in names:
            if not re.fullmatch(NAME, name):
                raise InputError(f"{quoted(name)} is no name of a variable")
            self._names[name] = None
        self._declared.append((kind, names))

    def _add_row(self, statement: Statement, modulus: Rational) -> None:
        row: dict[str | None, Rational] = {}
        for name, factor, digits in statement.terms:
            row[name] = _simplest(row.get(name, 0) + factor * number(digits))
            self._signed.update(re.findall(r"([0-9.]+)([eE])([-+][0-9]+)", digits))
            self._exponents.add(digits.lstrip("0123456789."))
        names = [term.name for term in statement.terms if term.name]
        self._names |= dict.fromkeys(names)
        sense = cast(Sense, statement.sense)
        if len(names) != 1 or modulus or not row[names[0]]:
            return self._rows.append((row, sense, modulus))
        (name,) = names
        bound = _simplest(Fraction(row.get(None, 0)) / row[name])
        own = sense if row[name] > 0 else _OPPOSITE[sense]
        for side, tighter in ((">=", max), ("<=", min)):
            if own in (side, "="):
                self._bounds[name, side] = tighter(bound, self._bounds.get((name, side), bound))

    def _unknown(self, name: str, kinds: set[str]) -> Unknown:
        for clash in ({"binary", "real"}, {"binary", "free"}, {"integer", "real"}):
            if clash <= kinds:
                raise InputError(f"{quoted(name)} cannot be both {' and '.join(sorted(clash))}")
        lower = self._bounds.get((name, ">="), None if "free" in kinds else 0)
        upper = self._bounds.get((name, "<="))
        if "binary" in kinds:
            lower, upper = max(lower or 0, 0), 1 if upper is None else min(upper, 1)
        return Unknown(name, "real" not in kinds, lower, upper)


def _simplest(value: Rational) -> Rational:
    return value.numerator if value.denominator == 1 else value

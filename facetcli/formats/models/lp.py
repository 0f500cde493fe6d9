"""CPLEX's LP format, as solvers and modelling tools write it."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from facetcli.errors import InputError, at, quoted
from facetcli.formats.models.draft import INFINITY, Draft, DraftRow, Interval
from facetcli.patterns import regex
from facetcli.problems.expression import Statement, statements_of
from facetcli.problems.numbers import UNSIGNED
from facetcli.problems.rows import Rational

KEYWORDS = {
    "objective": r"m(?:in|ax)(?:imi[sz]e|imum)?",
    "rows": r"subject\s+to|such\s+that|s\.t\.?|st\.?",
    "cuts": r"lazy\s+constraints|user\s+cuts",
    "nonlinear": r"general\s+constraints?|gen(?:eral)?\s?cons|pwl(?:obj)?|scenario",
    "bounds": r"bounds?",
    "integers": r"generals?|gen|integers?|int",
    "binaries": r"binary|binaries|bin",
    "semicontinuous": r"semi-continuous|semi-integer|semis?",
    "sos": r"sos[12]?",
    "end": r"end",
}
_REFUSED = {
    "nonlinear": "general constraints, piecewise linear terms and scenarios",
    "semicontinuous": "semicontinuous variables",
    "sos": "special ordered sets (SOS)",
}
_HEADING = regex(
    "(?i)(?:" + "|".join(f"(?P<{kind}>{words})" for kind, words in KEYWORDS.items()) + r")(?!\S)"
)
_OPENING = regex(rf"(?i)^(\s*+(?:{KEYWORDS['objective']}|subject to|such that)) ?:")
_GOES_ON = regex(r"(?i)[-+*<>=:]|free$")  # so the word before it is a name
_FIRST = r"""[^\s0-9.,;/:+\-*^<>=()\[\]]"""
_INNER = r"[^\s:+\-*^<>=()\[\]]"
_NAME = rf"{_FIRST}(?:{_INNER}|\[[^\s\[\]]*+\]|\((?:{_INNER}|\({_INNER}*+\))*+\))*+"
_LABEL = regex(r"(?<!\S)((?:[^\s:\[]|\[[^\s\[\]]*+\])++)\s*+:")
_INF = r"inf(?:inity)?"
_ENDS_A_ROW = regex(rf"(?i)[<>=]\s*+[-+]?\s*+(?:{UNSIGNED}|{_INF})$")
_INFINITE_SIDE = regex(rf"(?i)([<>=]\s*+[-+]?\s*+)({_INF})$|^([-+]?\s*+)({_INF})(?=\s*+[<>=])")
_CONSTANT = regex(rf"\* constant term = ([-+]?{UNSIGNED}) \*\\")  # GLPK's comment
# The grammar takes some characters of names for LaTeX or punctuation, so it gets stand-ins.
_HIDDEN = str.maketrans("$;", "\ue000\ue001")
_SHOWN = str.maketrans("\ue000\ue001", "$;")


class _Line(NamedTuple):
    number: int
    text: str
    is_indented: bool


def read(text: str) -> Draft:
    return _Reader().read(text)


class _Reader:
    def __init__(self) -> None:
        self._draft = Draft()
        self._section = ""
        self._parts: list[str] = []  # of the objective or the row at hand
        self._label, self._start = "", 0
        self._binaries: list[str] = []
        self._exponents: set[str] = set()

    def read(self, text: str) -> Draft:
        lines = list(self._lines(text))
        if not any(line.text.lower().split()[-1] == "end" for line in lines):
            raise InputError("the file ends before `End`, so it may have been cut short")
        for line, following in zip(lines, [*lines[1:], None], strict=True):
            rest = line.text
            if heading := self._heading(line, following):
                self._close()
                self._open(heading)
                rest = rest[heading.end() :].strip()
            if rest and self._section in ("objective", "rows", "cuts"):
                self._gather(rest, line.number)
            elif rest:
                with at(f"line {line.number}"):
                    self._read_line(rest)
        if self._section != "end":
            raise InputError("the file ends before `End`, so it may have been cut short")
        self._settle_columns()
        return self._draft

    def _lines(self, text: str) -> Iterator[_Line]:
        for number, whole in enumerate(text.split("\n"), 1):
            line, _, comment = whole.partition("\\")
            if constant := _CONSTANT.match(comment):
                self._draft.constant = self._draft.number(constant[1])
                self._draft.note("the objective's constant is taken from a comment", constant[1])
            if line.strip():
                yield _Line(number, line.strip(), line[0].isspace())

    def _heading(self, line: _Line, following: _Line | None) -> re.Match[str] | None:
        """The keyword that starts the line, unless it is a variable's name."""
        may_open = self._section in ("", "objective")
        text = _OPENING.sub(r"\1 ", line.text) if may_open else line.text
        if not (found := _HEADING.match(text)):
            return None
        if found.lastgroup == "objective":
            return None if self._section else found
        if found.lastgroup == "rows":
            return found if may_open else None
        if _GOES_ON.match(text[found.end() :].lstrip()):
            return None
        if self._section not in ("integers", "binaries") or found[0] not in self._draft.columns:
            return found
        if following is None or (following.is_indented and not line.is_indented):
            self._draft.note("a variable's name is read as a keyword", f"line {line.number}")
            return found
        self._draft.note("a keyword is read as a variable's name, as solvers may not", found[0])
        return None

    def _open(self, heading: re.Match[str]) -> None:
        if self._section == "end":
            raise InputError(f"{quoted(heading[0])} follows `End`")
        self._section = heading.lastgroup or ""
        if self._section == "objective":
            self._draft.is_maximised = heading[0].lower().startswith("max")
        elif self._section == "cuts":
            self._draft.note("a section is read as ordinary rows", heading[0])

    def _gather(self, text: str, number: int) -> None:
        """A row ends before a label, or with a line that ends in a relation and a number."""
        for place, piece in enumerate(_LABEL.split(text) if ":" in text else [text]):
            if place % 2:
                if self._section == "objective" and (self._parts or self._label):
                    raise InputError(f"line {number}: a second objective, or no `Subject To`")
                self._close()
                self._label, self._start = piece, number
            elif piece.strip():
                self._start = self._start if self._parts or self._label else number
                self._parts.append(piece.strip())
        if _ENDS_A_ROW.search(" ".join(self._parts[-3:])):
            self._close()

    def _close(self) -> None:
        text, label = " ".join(self._parts), self._label
        self._parts, self._label = [], ""
        with at(f"line {self._start}"):
            if self._section == "objective" and text:
                self._set_objective(text)
            elif self._section != "objective" and (text or label):
                self._add_row(text, label or f"R{len(self._draft.rows) + 1}")

    def _set_objective(self, text: str) -> None:
        statement = self._statements(text)[0]
        if statement.sense:
            raise InputError("the objective holds a relation; is `Subject To` missing?")
        self._draft.costs, moved = self._sides(statement)
        self._draft.constant -= moved

    def _add_row(self, text: str, name: str) -> None:
        if "->" in text:
            raise InputError("indicator constraints are not read")
        # Gurobi writes nothing on the left of a row without variables.
        statements = self._statements(f"0 {text}" if text[:1] in "<>=" else text)
        if not statements[0].sense:
            raise InputError(f"the row {quoted(text or name)} has no relation")
        terms, sides = self._interval(statements)
        self._draft.rows.append(DraftRow(name, terms, sides))

    def _interval(self, statements: list[Statement]) -> tuple[dict[str, Rational], Interval]:
        """The sum, and what a relation or two allow it to be."""
        sides = Interval()
        for place, statement in enumerate(statements):
            terms, value = self._sides(statement)
            sense = statement.sense
            own = Interval(None if sense == "<=" else value, None if sense == ">=" else value)
            sides.narrow(own.scaled(-1) if place < len(statements) - 1 else own)
        return terms, sides

    def _statements(self, text: str) -> list[Statement]:
        def finite(found: re.Match[str]) -> str:
            is_a_name = (found[2] or found[4]) in self._draft.columns
            is_a_name |= bool(found[4]) and not found[3] and self._section != "bounds"
            return found[0] if is_a_name else f"{found[1] or found[3] or ''}{INFINITY}"

        if re.search(r"\^|(?:^|[-+\s])\[", text):
            raise InputError("quadratic terms are not read")
        text = _INFINITE_SIDE.sub(finite, text).translate(_HIDDEN)
        text = re.sub(r"(?<!=)([<>])(?!=)", r"\1=", text)  # these are not strict here
        return statements_of(text, _NAME)

    def _sides(self, statement: Statement) -> tuple[dict[str, Rational], Rational]:
        terms: dict[str, Rational] = {}
        constant: Rational = 0
        for hidden, factor, digits in statement.terms:
            value = factor * self._draft.number(digits)
            if hidden is None:
                constant += value
                self._exponents.add(digits.lstrip("0123456789."))
                continue
            self._draft.column(name := hidden.translate(_SHOWN))
            terms[name] = terms.get(name, 0) + value
        return terms, constant

    def _read_line(self, text: str) -> None:
        if self._section in _REFUSED:
            raise InputError(f"{_REFUSED[self._section]} are not read")
        if self._section == "bounds":
            return self._add_bounds(text)
        if self._section not in ("integers", "binaries"):
            raise InputError(f"{quoted(text)} stands outside the model's sections")
        for name in text.split():
            if name not in self._draft.columns:
                if not re.fullmatch(_NAME, name) or re.search(r"[,;](?![^(\[]*[)\]])", name):
                    raise InputError(f"{quoted(name)} is no variable; separate names by spaces")
                self._draft.note("a variable is declared, but stands in no row", name)
            self._draft.column(name).is_integer = True
            self._binaries += [name] * (self._section == "binaries")

    def _add_bounds(self, text: str) -> None:
        known = len(self._draft.columns)
        if free := re.fullmatch(rf"(?i)({_NAME})\s+free", text):
            text = f"-{INFINITY} <= {free[1]} <= {INFINITY}"
        statements = self._statements(text)
        terms, sides = self._interval(statements)
        if not statements[0].sense or len(terms) != 1 or not all(terms.values()):
            raise InputError(f"{quoted(text)} is no bound on one variable; write one a line")
        ((name, factor),) = terms.items()
        if len(self._draft.columns) > known:
            self._draft.note("a variable is declared, but stands in no row", name)
        for side, value in vars(sides.scaled(1 / Fraction(factor))).items():
            if value is not None:
                self._draft.bound(name, side, value)

    def _settle_columns(self) -> None:
        draft = self._draft
        for name in self._binaries:
            column = draft.columns[name]
            stated = Interval(**vars(column.bounds))
            column.bounds.narrow(Interval(0, 1))
            if any(getattr(stated, s) != getattr(column.bounds, s) for s in column.stated):
                draft.note("a binary variable's wider bounds are cut to 0 and 1", name)
        for name, column in draft.columns.items():
            if "lower" not in column.stated and (column.bounds.upper or 0) < 0:
                draft.note("the upper bound is negative, and the lower bound stays 0", name)
            if name in self._exponents:
                draft.note("a number that ends in a variable's name is read as a number", name)
            if re.search(r"/[0-9.]+$", name):
                draft.note("what looks like a quotient is read as one name", name)

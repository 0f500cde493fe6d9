"""What the readers of all formats hand their rows to, and all else that they have met."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import accumulate
from math import lcm
from typing import Literal, NamedTuple

from facetcli import limits
from facetcli.errors import FacetError, InputError, LimitError
from facetcli.formats.read.cells import (
    NO_VALUE,
    cell_value,
    is_count,
    note_on_rounding,
    rationalized,
)
from facetcli.formats.read.ledger import Ledger
from facetcli.formats.read.subject import Subject
from facetcli.formats.read.variables import FROM_ZERO, letter_and_index, variables_of
from facetcli.patterns import regex
from facetcli.problems.base import Problem
from facetcli.problems.expression import Statement, statements_of
from facetcli.problems.rows import Rational, primitive
from facetcli.problems.tex import plain_text
from facetcli.verdicts.table import Entry, Table, Typed

_DENOMINATOR_BITS = int(limits.DENOMINATOR_DIGITS * 3.3219281)
_PROBLEM_IN_WORDS = regex(
    r"\b(?:of|for|[Kk]napsack|[Pp]roblem|[Pp]olytope|[Cc]onsider):?\s++"
    r"((?:[-+\s]*+[0-9]*+[\s*]*+[a-z]_?\{?[0-9]++\}?)++\s*+[<>]?=\s*+[0-9]++)(?![\w/]|\.[0-9])"
)
# What facetcli writes in summaries, below a summary's heading, and below a row.
_OUR_COMMENT = regex(
    r" (?:Label differs on|Repeated on|Rows are compared|The facet of|Census of|[0-9,]+ shots?) "
    r"| +[0-9][0-9,.]*%? +\S*[%(]"
    r"| +Note: (?:no published|published classes|the deep search)"
    r"| \w+, [0-9]+ (?:slope|different value)s?, | \S+ images=\S+ "
    r"| +(?:Rounding on|point |h = |δ |[│└├]|[0-9-]+ │|0 +[0-9]+$)"
    r"|   (?:(?:no )?combination: |-?[0-9/]+ times -?[0-9])"
    r"|  .*(?:[BCKG][0-9x,:]+: |\[.* [0-9]{4}|=[0-9]|explained)"
)
_ON_OWN = regex(r" equation: |  | \S+ stands for ")

# What one row can show about all the rows of its file.
Finding = Literal["constant first", "from zero", "pi0 is the rhs"]


class Options(NamedTuple):
    rationalize: bool = False
    is_rhs_first: bool = False
    is_typed: bool = False  # one row, rather than a file


class About(NamedTuple):
    """What a file says of a row."""

    id: str | None = None
    label: str | None = None
    hits: int | None = None


class ReadAgain(Exception):
    """The rows so far were read without something that is now known."""


class Collector(Ledger):
    def __init__(
        self, source: str, given: Sequence[Problem], options: Options, findings: set[Finding]
    ) -> None:
        super().__init__(source)
        self.subject = Subject(given, self)
        self.entries: list[Entry] = []
        self.findings = findings
        self.names: dict[str, int] = {}  # positions, where a file declares its own names
        self.counts_on = False  # as hull codes do, for which the y of K(n,r) are further x
        self.stem = ""  # the letter or word that stands for x
        self._options = options
        self._equations = 0  # that the file states and that hold

    def table(self) -> Table:
        """Closes the account."""
        if not self.entries and not (self._equations and self.subject.is_own):
            self.span = (0, 0)
            raise InputError("there is no inequality in it, and an empty table is never a pass")
        if self._equations:
            self.note(f"equations of the polyhedron, which hold: {self._equations}")
        return Table(self.entries, list(self.subject.named), self.notes)

    def find(self, finding: Finding) -> None:
        if finding not in self.findings:
            self.findings.add(finding)
            raise ReadAgain

    # What is no row

    def is_row_like(self, text: str) -> bool:
        """A title may state the problem itself, which is no row of the table."""
        if self.subject.current and len(text) < 2000 and _PROBLEM_IN_WORDS.search(plain_text(text)):
            text = _PROBLEM_IN_WORDS.sub(self._unless_defining, plain_text(text))
        return super().is_row_like(text)

    def pass_over(self, text: str, words: str = "not read") -> None:
        super().pass_over(text, words)
        self.subject.hear(text)

    def read_comment(self, words: str) -> None:
        """What follows the mark of a comment that has its line to itself."""
        self.settle()
        is_ours = _OUR_COMMENT.match(words) or (self.subject.is_own and _ON_OWN.match(words))
        if not self.subject.take_name(words.strip()) and not is_ours:
            self.note_comment(words)
            self.subject.hear(words.lstrip("#%* "))

    def _unless_defining(self, found: re.Match[str]) -> str:
        problem = self.subject.current
        with suppress(FacetError):
            ((terms, _),) = statements_of(found[1])
            row = primitive([int(term.factor * cell_value(term.digits)) for term in terms])
            if problem and row == primitive(problem.defining_row):
                return " "
        return found[0]

    # Rows

    def add(
        self,
        cells: Sequence[str],
        sense: str | None = None,
        about: About = About(),
        is_full: bool = False,
    ) -> None:
        """A row of numbers as text: the coefficients, then perhaps the right-hand side."""
        self._store(self.problem_for(len(cells), is_full), cells, list, sense, about)

    def add_bare(self, cells: Sequence[str], about: About = About(), is_full: bool = False) -> None:
        """Numbers without a header or a relation to say where the right-hand side is."""
        if self._options.is_rhs_first:
            self._add_rhs_first(cells, about)
            return
        problem = self.problem_for(len(cells), is_full)
        if len(cells) == problem.width + 2:
            raise InputError(
                f"a row of {problem} has {problem.width + 1} entries, not {len(cells)}; if the "
                "first is π(0) or the row's number, remove it or name the columns in a header"
            )
        self._store(problem, cells, list, None, about, is_bare=True)

    def add_affine(
        self, linear: Sequence[str], constant: str, sense: str, about: About = About()
    ) -> None:
        """The row linear · x + constant, against 0."""
        rhs = constant[1:] if constant.startswith("-") else "-" + constant.removeprefix("+")
        value = cell_value(rhs)
        # Hull codes list the row 1 >= 0 for an unbounded polyhedron. It is no row of a table.
        has_room = (sense == ">=" and value < 0) or (sense == "<=" and value > 0)
        if has_room and not any(map(cell_value, linear)):
            self.settle()
        else:
            self.add([*linear, rhs], sense, about, is_full=True)

    def add_statement(self, statement: Statement, about: About = About()) -> None:
        terms, sense = statement
        names, cells = [term.name for term in terms], [term.digits for term in terms]
        if sense is None and None in names:
            raise InputError("a constant needs a relation: write >= or <= before it")
        if self.counts_on and sense and not any(names):
            constant = -sum(term.factor * cell_value(term.digits) for term in terms)
            self.add_affine(["0"] * self.subject.of_row().width, str(constant), sense, about)
            return
        problem = self.subject.of_row(lambda problem: _may_have(problem, names))
        places = [self._position(name) if name else -1 for name in names]
        if not self.variables.are_numbered:
            self.variables.require_none_in(cells)

        def row_of(numbers: Sequence[Rational]) -> list[Rational]:
            row: list[Rational] = [0] * (problem.width + (sense is not None))
            for place, term, value in zip(places, terms, numbers, strict=True):
                row[place] += term.factor * value
            return _checked(row)

        self._store(problem, cells, row_of, sense, about)

    def problem_for(self, count: int, is_full: bool = False) -> Problem:
        """That of a row of so many numbers. A full one is known to have its right-hand side."""
        widths = (count - 1,) if is_full else (count - 1, count)
        problem = self.subject.of_row(lambda problem: problem.width in widths)
        if is_full and problem.width not in widths:
            raise InputError(
                f"a row of {problem} has {problem.width} coefficients beside its "
                f"right-hand side, not {count - 1}"
            )
        return problem

    def _add_rhs_first(self, cells: Sequence[str], about: About) -> None:
        """The first number is either the right-hand side, or the b of b + a·x >= 0 as in cdd."""
        problem = self.problem_for(len(cells), is_full=True)
        (first, *others), _ = _values(cells)
        is_unlike_ours = first < 0 or (first > 0 and min(others) < 0 and max(others) <= 0)
        if is_unlike_ours and not problem.is_own:  # whose rows may have any signs
            self.find("constant first")
        if "constant first" in self.findings:
            self.note_once("the signs show that the rows are b a1 ... an for b + a·x >= 0")
            self.add_affine(cells[1:], cells[0], ">=")
        else:
            self.add([*cells[1:], cells[0]], about=about)

    def _position(self, name: str) -> int:
        if name in self.names:
            return self.names[name]
        self.stem = self.stem or self.variables.stem_of(name)
        if not self._options.is_typed and self.variables.has_index([name], 0):
            self.find("from zero")
        if is_from_zero := "from zero" in self.findings:
            self.note_once(FROM_ZERO.format(self.stem or "x"))
        return self.variables.position(name, self.stem or "x", 1 - is_from_zero, self.counts_on)

    def _store(
        self,
        problem: Problem,
        cells: Sequence[str],
        row_of: Callable[[list[Rational]], list[Rational]],
        sense: str | None,
        about: About,
        is_bare: bool = False,
    ) -> None:
        """`row_of` makes the row from the values of the cells. An equation is two rows."""
        self.settle()
        if NO_VALUE in about:
            about = about._replace(**{k: None for k, v in about._asdict().items() if v == NO_VALUE})
        values, rounded = _values(cells)
        row = row_of(values)
        if rounded and self._options.rationalize:
            is_as_meant = sense != "=" and problem.has_facet(problem.inequality(row, sense).row)
            if not is_as_meant and not _is_an_equation(problem, row):
                self.note(note_on_rounding(cells, values, rounded))
                row, rounded = row_of(rounded), None
        if sense == "=" and _is_an_equation(problem, row):
            if not (problem.is_own and self._options.is_typed):
                self._equations += 1
                return
            sense = None  # it is all that was asked about, so it gets a verdict
        for side in (">=", "<=") if sense == "=" else (sense,):
            other = problem.inequality(row_of(rounded), side) if rounded else None
            inequality = problem.inequality(row, side)
            typed = Typed.unless_normal(row, side, inequality)
            self.entries.append(Entry(inequality, self.place, other, *about, typed, is_bare))


def _is_an_equation(problem: Problem, row: list[Rational]) -> bool:
    return not any(problem.inequality(row).row)


def _may_have(problem: Problem, names: list[str | None]) -> bool:
    if not (variables := variables_of(problem)).are_numbered:
        return all(variables.find(name) is not None for name in names if name)
    found = (letter_and_index(name) for name in names if name)
    return all(one and one[1] <= problem.width for one in found)


def _values(cells: Sequence[str]) -> tuple[list[Rational], list[Rational] | None]:
    """The values as written, and what --rationalize would make of them if that differs."""
    if all(cells) and is_count("".join(cells), limits.DIGITS):  # a short cut for long lists
        return list(map(int, cells)), None
    values = _checked(list(map(cell_value, cells)))
    rounded = rationalized(cells, values)
    with suppress(LimitError):
        return values, _checked(rounded) if rounded != values else None
    return values, None


def _checked(values: list[Rational]) -> list[Rational]:
    for common in accumulate({value.denominator for value in values}, lcm):
        if common.bit_length() > _DENOMINATOR_BITS:
            what = "the count of digits in the row's common denominator"
            raise limits.passed(limits.DENOMINATOR_DIGITS, what)
    return values

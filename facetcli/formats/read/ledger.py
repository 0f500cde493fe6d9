"""The account of a text's lines.

A reader has three ways to be done with some text: it makes a row of it, it knows it as part of its
format, or it passes it over with a note. Only the first takes what looks like a row; the other two
refuse it. Every line that a reader has done none of these with is passed over at the end. So no
reader can lose a row by leaving out a case.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from facetcli import limits
from facetcli.errors import FacetError, InputError, quoted
from facetcli.formats.read.cells import NO_VALUE, is_numeric
from facetcli.formats.read.variables import INDEX, UNKNOWN, Variables
from facetcli.patterns import regex
from facetcli.problems.expression import RELATION
from facetcli.problems.tex import plain_text

Span = tuple[int, int]  # the first and the last line of something
Line = tuple[Span, str]
_Item = TypeVar("_Item")

INDEXED_VARIABLE = regex(rf"(?<![^\W\d])(?<![\\_^])[a-zXY]{INDEX}")
WORD = regex(r"(?<![\\\w])[^\W\d_]{2}")
ELLIPSIS = regex(r"\\sum|Σ|∑|\.\.|…|\\[lc]?dots")
_NUMBER_BESIDE = regex(r"[<>=]\s*+-?0?[.,]?[1-9]|(?<![\w.{])[1-9][0-9./]{0,30}\s*+[<>]")
_NUMBERS_BEFORE = regex(r"[0-9][\s,&]{1,9}-?[0-9][0-9./]{0,30}[\s,&)\]]{0,9}[<>=]")
_TERM = regex(r"[-+][\s0-9./*]{0,60}[xy]_?[{\[(]?[0-9]|:[\s0-9./*]{0,60}[xy]\S{1,9}\s*$")
# The limits of a sum, a reference and a year.
_NO_PART_OF_A_ROW = regex(
    r"[_^]\{[^{}]{0,40}=[^{}]{0,40}\}"
    r"|(?i:\b(?:tables?|figures?|sections?)) [0-9.]+(?: (?:&|and) [0-9.]+)?|, (?:19|20)[0-9]{2}\b"
)
_WORDS = regex(r'[\s,;|&"()\[\]]+')
_SHORTEST_RUN = 3
_USUAL_WIDTH = 4  # of a problem that is not yet known


def looks_like_row(text: str, width: int) -> bool:
    r"""Whether it may be meant as a row of a problem with so many variables, slips and all.

    >>> [looks_like_row(t, 4) for t in (r"cut x_1 \le 1", "l 0 1 1", r"$\sum a_i x_i \ge b$")]
    [True, True, False]
    """
    if re.search(r"(?:HalfSpace|HyperPlane)\S*\(.*[0-9]", text):
        return True
    text = plain_text(_NO_PART_OF_A_ROW.sub("", text))
    if RELATION.search(text):
        is_a_sum = bool(ELLIPSIS.search(text))
        if _NUMBERS_BEFORE.search(text) or (INDEXED_VARIABLE.search(text) and not is_a_sum):
            return True
        if _NUMBER_BESIDE.search(text) and (is_a_sum or "+" in text) and re.search("[<>]", text):
            return True
    elif _TERM.search(text) and not ELLIPSIS.search(text):
        return True
    are_numbers = [is_numeric(word) or word == NO_VALUE for word in _WORDS.split(text) if word]
    run = "".join("n" if is_number else " " for is_number in are_numbers)
    if "n" * max(_SHORTEST_RUN, width) in run:
        return True
    return sum(are_numbers) > 1 and 3 * sum(are_numbers) >= 2 * len(are_numbers)


class Ledger:
    def __init__(self, source: str, text: str = "", variables: Variables = UNKNOWN) -> None:
        self.source, self.variables = source, variables
        self.notes: list[str] = []
        self.span: Span = (0, 0)  # what is being read
        self.part = ""  # such as "record 3", where lines say little
        self._noted: set[str] = set()
        self.open(text)

    @property
    def width(self) -> int:
        return len(self.variables.names) or _USUAL_WIDTH

    @property
    def place(self) -> str:
        within = self.part or (f"line {self.span[0]}" if self.span[0] else "")
        return f"{self.source}, {within}" if self.source and within else self.source or within

    @contextmanager
    def placing_errors(self) -> Iterator[None]:
        """Starts the message of an error with the place that was being read when it came."""
        try:
            yield
        except FacetError as error:
            error.args = (self._placed(str(error)),)
            raise

    def open(self, text: str) -> None:
        self.text, self._is_settled = text, bytearray(text.count("\n") + 2)

    def lines(self) -> Iterator[str]:
        """Those that are not blank, each of which is in turn what is being read."""
        for number, line in enumerate(self.text.split("\n"), 1):
            if len(line) > limits.LINE_LENGTH:
                raise limits.passed(limits.LINE_LENGTH, f"the length of line {number}")
            if line and not line.isspace():
                self.span = (number, number)
                yield line

    def each(self, items: Iterable[tuple[Span, _Item]]) -> Iterator[_Item]:
        """Things that were kept for later, each of which is in turn what is being read."""
        for self.span, item in items:
            yield item

    def settle(self) -> None:
        """The lines being read are accounted for."""
        first, last = self.span
        self._is_settled[first : last + 1] = b"\1" * (last + 1 - first)

    def is_row_like(self, text: str) -> bool:
        return looks_like_row(self.variables.as_numbered(text), self.width)

    def know(self, text: str) -> None:
        """This is part of the format, and worth no note."""
        if self.is_row_like(text):
            raise stray_row(text)
        self.settle()

    def pass_over(self, text: str, words: str = "not read") -> None:
        self.know(text)
        self.note(f"{words}: {quoted(text.strip())}")

    def pass_over_the_rest(self) -> None:
        for number, line in enumerate(self.text.split("\n"), 1):
            if not self._is_settled[number] and line.strip():
                self.span, self.part = (number, number), ""
                self.pass_over(line.strip())
        self.span = (0, 0)

    def note(self, text: str) -> None:
        self.notes.append(self._placed(text))

    def note_once(self, text: str) -> None:
        if text not in self._noted:
            self._noted.add(text)
            self.note(text)

    def note_comment(self, words: str) -> None:
        if self.is_row_like(words):
            self.note(f"taken as a comment, though it looks like a row: {quoted(words.strip())}")

    def _placed(self, text: str) -> str:
        return f"{self.place}: {text}" if self.place else text


def stray_row(text: str) -> InputError:
    return InputError(
        f"{quoted(text.strip())} looks like a row, but cannot be read as one where it stands; "
        "put it among the rows, or make it a comment"
    )

"""Rows that stand by themselves: how they wrap, and the names that stand beside them."""

import re
from collections.abc import Callable

from facetcli.errors import InputError, quoted
from facetcli.formats.read.expression import RELATION
from facetcli.formats.read.ledger import Ledger, Span
from facetcli.formats.read.variables import UNKNOWN, Variables

_PROBLEM = r"B[0-9,]+:[0-9]+"
_NAME = re.compile(
    rf"""\s*+(?:
        (?P<named>{_PROBLEM}|[^\s:<>=+][^:<>=+]{{0,79}}):(?!=)
      | \(\s*+(?P<tagged>[^\W\d_x-z][\w .-]{{0,30}}|[0-9]+(?:\.[0-9]+)?[a-z'])\)(?=\s)
      | (?P<listed>[0-9]{{1,9}})\)
      | \[\s*+(?P<indexed>[0-9]{{1,9}})(?:,\s*+)?\](?=\s)
      | [*•](?=\s)
      | \(\s*+(?P<bracketed>[0-9]{{1,9}})\s*+\)
      | (?P<dotted>[0-9]{{1,9}})\.(?=\s)
    )\s*+(?=[^\s<>=*/,;])""",
    re.VERBOSE,
)
_TAG = re.compile(r"(?<=[0-9.,;])\s++\(\s*+([0-9.]+[a-z']?|[^\W\d][^()<>=+]{1,40})\)[.,;]?\s*+$")


class Statements:
    """Each is held back until the next line shows that it does not go on there."""

    def __init__(self, ledger: Ledger, take: Callable[[str, str | None], None]) -> None:
        self._ledger, self._take = ledger, take
        self._parts: list[str] = []
        self._is_held = self._has_relation = False
        self._span: Span = (0, 0)
        self._label: str | None = None

    def add(self, text: str, label: str | None = None) -> None:
        """A line, which starts a statement or goes on with one."""
        text = self._cleaned(text)
        if not self.goes_on_in(text):
            self.flush()
            self._parts, self._span, self._label = [], self._ledger.span, None
            self._is_held, self._has_relation = True, False
        elif not self._is_held:
            raise InputError("this goes on with the row above; take out what stands between")
        self._parts.append(text)
        self._span, self._label = (self._span[0], self._ledger.span[1]), self._label or label
        self._has_relation |= bool(RELATION.search(text))

    def flush(self) -> None:
        if self._is_held:
            later, self._ledger.span, self._is_held = self._ledger.span, self._span, False
            self._take(" ".join(self._parts), self._label)
            self._ledger.span = later

    def goes_on_in(self, text: str) -> bool:
        """A row that must have a relation goes on, before or after a sign, until it has it."""
        if not self._parts or self._has_relation:
            return False
        return text.startswith(tuple("+-<>=")) or self._parts[-1].endswith(("+", "-"))

    def _cleaned(self, line: str) -> str:
        return line.strip()


class RowNames:
    """Takes the name or number that stands before or after it off each row of a file, in turn."""

    def __init__(self) -> None:
        self._last_number: int | None = None

    def split(self, text: str, variables: Variables = UNKNOWN) -> tuple[str | None, str]:
        """The name and the row.

        >>> RowNames().split("c1: x1 + x2 <= 1"), RowNames().split("x1 <= 1  (3.2)")
        (('c1', 'x1 + x2 <= 1'), ('3.2', 'x1 <= 1'))
        """
        name = None
        if (found := _NAME.match(text)) and self._is_a_name(found, text[found.end() :], variables):
            name, text = found[found.lastgroup] if found.lastgroup else None, text[found.end() :]
            self._last_number = int(name) if name and name.isascii() and name.isdigit() else None
        if text.rstrip(".,; ").endswith(")") and RELATION.search(text):
            tag = _TAG.search(text[-80:])
            if tag and not re.fullmatch(r"[xy]_?[0-9]+", variables.as_numbered(tag[1])):
                name, text = name or tag[1], text[: -len(tag[0])]
        return name, text

    def _is_a_name(self, found: re.Match[str], rest: str, variables: Variables) -> bool:
        if found.lastgroup == "named":  # rather than a row with a remark, such as "valid: ..."
            return sum(word[0].isdigit() for word in found["named"].split()) < 2
        if found.lastgroup == "tagged":  # rather than a variable in brackets
            return variables.as_numbered(found["tagged"]) == found["tagged"]
        if found.lastgroup not in ("bracketed", "dotted"):
            return True
        rest, width = variables.as_numbered(rest), len(variables.names)
        number, has_names = int(found[found.lastgroup]), bool(re.search(r"[^\W\deE]", rest))
        if self._last_number is not None and number == self._last_number + 1:
            return True
        if has_names:
            if found.lastgroup == "bracketed" and re.search(r"[-+]\s*\([0-9/]+\)\s*[a-z]", rest):
                return False  # its other coefficients are in brackets too
            if not found[0][-1].isspace() and rest[0].isalpha():
                return False
            is_apart = rest[0].isdigit() or (rest[0] in "+-" and found.lastgroup == "bracketed")
            if is_apart or (number == 1 and rest[0].isalpha()):  # both readings of that agree
                return True
        elif found.lastgroup == "bracketed":
            return True
        elif re.search(r"[0-9]\.(?![0-9])(?!\s*$)", rest) or rest.rstrip().endswith("."):
            return False  # as numpy prints whole numbers
        else:
            count = len(re.findall(r"[^\s,;<>=]+", rest))
            if not width or count != width or RELATION.search(rest):
                return not width or count > width
        raise InputError(
            f"{quoted(found[0].strip())} may be the row's number or a coefficient; "
            f"write {number}: for a row's number, or {number} for a coefficient"
        )

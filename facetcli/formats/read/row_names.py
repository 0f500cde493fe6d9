"""The name or number that stands before or after a row, and is no part of it."""

import re

from facetcli.errors import InputError, quoted
from facetcli.formats.read.variables import UNKNOWN, Variables
from facetcli.patterns import regex
from facetcli.problems.expression import RELATION

_PROBLEM = r"B[0-9,]+:[0-9]+"
_NAME = regex(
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
_TAG = regex(r"(?<=[0-9.,;])\s++\(\s*+([0-9.]+[a-z']?|[^\W\d][^()<>=+]{1,40})\)[.,;]?\s*+$")


class RowNames:
    """Takes them off the rows of a file in turn, as numbers in turn are no coefficients."""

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

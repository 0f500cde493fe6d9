"""A problem's variables, by the names that people and programs give them."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import cached_property, lru_cache

from facetcli.errors import InputError, quoted
from facetcli.formats.names import lp_names
from facetcli.patterns import regex
from facetcli.problems.base import Problem
from facetcli.problems.expression import NAME, tokens_of
from facetcli.problems.own.model import typed_name
from facetcli.problems.tex import plain_text

INDEX = r"_?[{\[(]?[0-9]"  # how one starts, after its letter
FROM_ZERO = "the variables are counted from 0, so {}0 is x1"

_INDEXED = regex(r"([^\W\d_]++)_?(?:([0-9]{1,9})_?|[{\[(]([0-9]{1,9})[}\])])")


@lru_cache(maxsize=1 << 12)
def letter_and_index(name: str) -> tuple[str, int] | None:
    """Those of `x3`, `X_3`, `x_{3}`, `x[3]` or `x(3)`. A word may stand for the letter."""
    found = _INDEXED.fullmatch(name.lower())
    return (found[1], int(found[2] or found[3])) if found else None


class Variables:
    """A name is found as it is written, or as another spelling of its letter and index.

    >>> variables = Variables(["apples", "x3", "flow.in"])
    >>> variables.position("X[3]"), variables.as_numbered("2apples - flow.in >= pineapples")
    (1, '2x1 - x3 >= pineapples')
    """

    def __init__(self, names: list[str], owner: str = "", is_own: bool = False) -> None:
        self.names, self._owner = names, owner
        self._places = {name: place for place, name in enumerate(names)}
        count = names.index("y1") if "y1" in names[1:] else len(names)
        numbered = [f"x{k + 1}" if k < count else f"y{k + 1 - count}" for k in range(len(names))]
        # Only then may a file use another letter for x, or count from 0.
        self.are_numbered = names == numbered and not is_own
        if is_own:
            for others in (lp_names(names), map(typed_name, names)):
                self._places = {name: place for place, name in enumerate(others)} | self._places

    @cached_property
    def by_index(self) -> dict[tuple[str, int], int]:
        """Positions by letter and index, but not where two names share those, as x1 and X1 do."""
        keys = list(map(letter_and_index, self.names))
        counts = Counter(keys)
        return {key: place for place, key in enumerate(keys) if key and counts[key] == 1}

    @cached_property
    def name_pattern(self) -> str:
        """It matches the usual names, and those of these variables that are none, as `flow.in`."""
        unusual = [name for name in self._places if not re.fullmatch(NAME, name)]
        unusual = [name for name in unusual if re.search(r"[^\W\d]|'", name)]  # 1 is a number
        unusual.sort(key=len, reverse=True)
        return "|".join([*(rf"{re.escape(name)}(?!\w)" for name in unusual), NAME])

    def find(self, name: str) -> int | None:
        return self._places.get(name, self.by_index.get(letter_and_index(name) or ("", 0)))

    def stem_of(self, name: str) -> str:
        """The letter or word in it that may stand for x, if any."""
        stem, _ = (self.are_numbered and letter_and_index(name)) or ("", 0)
        return "" if stem == "y" and self.find("y1") else stem

    def position(self, name: str, stem: str = "x", first: int = 1, counts_on: bool = False) -> int:
        """In a file that writes this stem for x, and counts from `first`, perhaps on into the y."""
        place = self.find(name)
        if self.are_numbered and (found := letter_and_index(name)):
            own, index = self.stem_of(name), found[1] + 1 - first
            if own and own != stem != "x":
                raise InputError(f"{stem} and {own} cannot both stand for x")
            place = self.by_index.get(("x" if own == stem else found[0], index))
            if own == stem and (counts_on or not first) and 0 < index <= len(self.names):
                place = index - 1
            if place is None and not first:
                raise InputError(f"counted from 0, {quoted(name)} is past the last variable")
        if place is None:
            span = f"{self.names[0]} to {self.names[-1]}"
            span = span if self.are_numbered or len(self.names) > 8 else ", ".join(self.names)
            raise InputError(f"{self._owner} has the variables {span}, not {quoted(name)}")
        return place

    def has_index(self, names: Iterable[str], index: int) -> bool:
        return self.are_numbered and any(
            one[1] == index for one in map(letter_and_index, names) if one
        )

    def require_none_in(self, numbers: list[str]) -> None:
        """Beside a variable e1, the number 2e1 may be meant as a term."""
        for number in numbers:
            if (exponent := number.lstrip("0123456789.")) in self._places:
                raise InputError(
                    f"{quoted(number)} may be a number or hold the variable {exponent}"
                )

    def as_numbered(self, text: str) -> str:
        """The text with x1, x2, ... for the names. The tests of what is a row know only those."""
        if self.are_numbered:
            return text

        def numbered(token: re.Match[str]) -> str:
            name = token["name"]
            place = self.find(name) if name else None
            return token[0] if place is None else token[0].replace(name, f"x{place + 1}")

        return tokens_of(self.name_pattern).sub(numbered, plain_text(text))


UNKNOWN = Variables([])  # those of a problem that is not yet named


@lru_cache(maxsize=64)
def variables_of(problem: Problem | None) -> Variables:
    return Variables(problem.variables, str(problem), problem.is_own) if problem else UNKNOWN

"""Counts, values and sums as text."""

from collections.abc import Iterable
from typing import Any

from facetcli.problems.rows import Rational
from facetcli.theorems.declaration import written


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def paragraphs(each: Iterable[Iterable[str]]) -> list[str]:
    """The lines of them all, with an empty one between two."""
    return [line for lines in each for line in ("", *lines)][1:]


def flat(value: Any) -> str:
    """A value as the text of one cell."""
    if isinstance(value, dict):
        return written(value)
    if isinstance(value, list | tuple):
        nested = any(isinstance(entry, list | tuple) for entry in value)
        return ("; " if nested else " ").join(map(flat, value))
    return str(value).lower() if isinstance(value, bool) else getattr(value, "label", str(value))


def signed_terms(terms: Iterable[tuple[str, Rational]], space: str = " ") -> list[str]:
    """The terms of a sum, without those that are 0.

    >>> " ".join(signed_terms([("a", -1), ("b", 0), ("c", 2)]))
    '-a + 2 c'
    """
    said: list[str] = []
    for name, value in terms:
        if not value:
            continue
        plus, minus = ("+ ", "- ") if said else ("", "-")
        term = name if abs(value) == 1 else f"{abs(value)}{space}{name}"
        said.append((minus if value < 0 else plus) + term)
    return said

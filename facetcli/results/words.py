"""Counts, values and sums as text."""

from collections.abc import Iterable
from typing import Any

from facetcli.problems.rows import signed_terms as signed_terms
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

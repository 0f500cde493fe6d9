"""Counts, values and sums as text."""

from collections.abc import Iterable, Sequence
from typing import Any

from facetcli.problems.base import Problem
from facetcli.problems.rows import Rational, signed_terms as signed_terms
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


def naming(problem: Problem) -> list[str]:
    """The comments that say whose rows follow. The second tells a problem from a mere row."""
    if not problem.is_own:
        return [problem.name]
    return [problem.name, f"in the variables {' '.join(typed_names(problem))}"]


def naming_keys(problem: Problem) -> dict[str, Any]:
    """The same in JSON."""
    return {"problem": problem.name} | ({"variables": problem.variables} if problem.is_own else {})


def typed_names(problem: Problem) -> list[str]:
    """Its variables as they stand in a sum."""
    from facetcli.problems.own.model import typed_name

    return list(map(typed_name, problem.variables))


def as_sum(problem: Problem, row: Sequence[Rational], sense: str) -> str:
    """A row with its variables' names."""
    names = typed_names(problem)
    terms = signed_terms(zip(names, row, strict=False)) or [f"0 {names[0]}"]
    return f"{' '.join(terms)} {sense} {row[-1]}"

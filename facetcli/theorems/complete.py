"""Theorems that describe a whole polyhedron, so that listing it needs no hull computation."""

from collections.abc import Callable
from typing import NamedTuple

from facetcli.engines.session import Session
from facetcli.problems.base import Problem
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row


class Description(NamedTuple):
    source: str  # the special case and its theorem, in words
    least_facets: Callable[[Session], list[Row]]  # one of each orbit, in ascending order


def complete_description(problem: Problem) -> Description | None:
    if not isinstance(problem, BinaryKnapsack):
        return None
    from facetcli.theorems.binary.special_cases import describing_theorem, least_facets

    source = describing_theorem(problem)
    return Description(source, lambda session: least_facets(problem, session)) if source else None

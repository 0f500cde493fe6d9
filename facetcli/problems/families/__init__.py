"""The families of problems. Each is one module here, and one line in this list."""

from facetcli.errors import InputError
from facetcli.problems.base import Problem
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.families.cover import Cover
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.families.equality import Equality
from facetcli.problems.families.knapsack import Knapsack
from facetcli.problems.families.product import Product
from facetcli.problems.subadditive import Subadditive

FAMILIES: list[type[Problem]] = [
    Cyclic,
    Product,
    Knapsack,
    Cover,
    Equality,  # names FarEquality too
    BinaryKnapsack,
]


def examples(kind: type = Problem) -> str:
    """The name of a problem from each family of this kind."""
    *first, last = [family.family.example for family in FAMILIES if issubclass(family, kind)]
    return f"{', '.join(first)} or {last}"


def with_cone(problem: Problem, doing: str) -> Subadditive:
    """The problem, if its family has what this work needs."""
    if not isinstance(problem, Subadditive):
        raise InputError(
            f"{problem} has no subadditive cone, which {doing} needs; "
            f"problems such as {examples(Subadditive)} have one"
        )
    return problem

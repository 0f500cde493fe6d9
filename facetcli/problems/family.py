"""The plain facts that a family of problems states about itself."""

from fractions import Fraction
from typing import Literal, NamedTuple

from facetcli.problems.orders import IN_N


class Variable(NamedTuple):
    """It is never negative."""

    name: str
    weight: int  # what it adds to the defining row: an integer, or an element of a group
    kind: Literal["integer", "binary"] = "integer"


def is_numbered(name: str) -> bool:
    """Whether a variable's name is a letter and an index, as those of the master problems are."""
    return name[0].isalpha() and name[1:].isdecimal()


class Family(NamedTuple):
    title: str  # as the catalogue writes it
    example: str  # the name of a problem. All the family's names start with its first letter.

    # The largest orders. docs/limits.md has the same table.
    listed: int  # without --force
    sampled: int  # the same with --limit
    optimised: int = 0  # for linear programmes on the cone
    rounded: int = 0  # for roundings and neighbours
    vertices: int = 120  # for listing or counting them without --force
    measure: str = "order"  # what a refusal calls it
    instead: str = ""  # what a refusal says would work, before it names --force

    looks_like: str = rf"[0-9][0-9.]*(?: ?, ?(?:[0-9]+|{IN_N}))?"  # what may follow the letter
    theorems: tuple[str, ...] = ()  # their folders. A search loads no others, to start quickly.
    features: tuple[str, ...] = ()  # the keys of `Problem.features`
    violation_form: str = "unit"  # that of a row in which its violation is measured

    # What the search for derivations needs to know; see `Effort`.
    quick_orders: tuple[int, int] = (23, 64)
    leaf_share: Fraction = Fraction(1)

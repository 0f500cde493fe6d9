"""The master polyhedron of a product of cyclic groups (Gomory 1969), such as C2x4,1x2."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import prod

from facetcli import limits
from facetcli.errors import InputError
from facetcli.patterns import regex
from facetcli.problems.addition import AbelianGroup, shared_group
from facetcli.problems.families.cyclic import Cyclic
from facetcli.problems.family import Family
from facetcli.problems.graphs import Graphs
from facetcli.problems.group import GroupProblem
from facetcli.problems.morphisms import automorphisms
from facetcli.problems.numbers import number
from facetcli.problems.orders import checked_order
from facetcli.problems.rows import Row
from facetcli.problems.subadditive import FunctionGraphs
from facetcli.problems.symmetry import Generated, Permutations, Symmetry

_NAME = regex(r"([0-9]+(?:X[0-9]+)+)(?:,(?:([0-9]+(?:X[0-9]+)*)|\(([0-9]+(?:,[0-9]+)*)\)))?")
_HELD_WHOLE = 200  # automorphisms


@dataclass(frozen=True)
class Product(GroupProblem):
    """Its variables belong to the elements other than 0, in lexicographic order."""

    factors: tuple[int, ...]
    r: tuple[int, ...]

    family = Family(
        title="products of cyclic groups",
        example="C2x4,1x2",
        theorems=("group",),
        listed=42,
        sampled=100,
        optimised=1000,
        rounded=256,
        looks_like=(
            r"[0-9]+(?: ?[x×] ?[CZ]?_?[0-9]+)+"
            r"(?: ?, ?(?:[0-9]+(?: ?[x×] ?[0-9]+)*|\([0-9, ]+\)))?"
        ),
    )

    @classmethod
    def named(cls, text: str) -> Iterator["Product"]:
        """Without an r, the least other than 0 from each automorphism class."""
        found = _NAME.fullmatch(re.sub(r"[X×][CZ]?_?", "X", text))
        if not found:
            return
        factors, r = _numbers(found[1]), _numbers(found[2] or found[3] or "0")
        problem = cls(factors, (0,) * len(factors) if r == (0,) else r)
        if found[2] or found[3]:
            yield problem
            return
        group = problem.group
        least = {group.class_of(g): g for g in reversed(range(1, group.order))}
        yield from (cls(factors, group.elements[g]) for g in sorted(least.values()))

    def __post_init__(self) -> None:
        factors = tuple(checked_order(n, 2, "a factor of a product") for n in self.factors)
        r = tuple(checked_order(residue, 0, "a part of r") for residue in self.r)
        limits.require_within(prod(factors), limits.PRODUCT_ORDER, "the order of a product")
        if len(r) != len(factors):
            example = _joined((*[0] * (len(factors) - 1), 1))
            raise InputError(
                f"C{_joined(factors)} has {len(factors)} factors, so its right-hand side has "
                f"{len(factors)} parts, not {len(r)}; write it as in C{_joined(factors)},{example}"
            )
        reduced = tuple(residue % n for residue, n in zip(r, factors, strict=True))
        if reduced != r:
            raise InputError(
                "each part of r must be less than its factor; "
                f"did you mean {Product(factors, reduced)}?"
            )
        object.__setattr__(self, "factors", factors)
        object.__setattr__(self, "r", r)

    @property
    def name(self) -> str:
        return f"C{_joined(self.factors)},{_joined(self.r) if any(self.r) else 0}"

    @property
    def group(self) -> AbelianGroup:
        return shared_group(self.factors)

    @cached_property
    def target(self) -> int:
        return self.group.number_of(self.r)

    @cached_property
    def symmetry(self) -> Symmetry:
        generators, count = self.automorphisms
        if count <= _HELD_WHOLE:
            return Permutations(generators)
        return Generated(generators, lambda row: count // self._keeping(row))

    @property
    def graphs(self) -> Graphs:
        return _OnAGrid(self)

    def _keeping(self, row: Row) -> int:
        """The number of automorphisms that keep this row, and the target."""
        values = [(value, g == self.target) for g, value in enumerate((0, *row[:-1]))]
        return automorphisms(self.group, values).order


class _OnAGrid(FunctionGraphs):
    """A point's weight is the number of its element."""

    grid: AbelianGroup

    def __init__(self, problem: Product) -> None:
        super().__init__(problem)
        self.grid = problem.group

    def values(self, row: Row) -> Row:
        return (0, *row[:-1])

    def is_complement(self, i: int, j: int) -> bool:
        return self.grid.add(i, j) == self.target


def group_problem(group: AbelianGroup, target: int) -> Cyclic | Product:
    if len(group.factors) == 1:
        return Cyclic(group.order, target)
    return Product(group.factors, group.elements[target])


def _numbers(text: str) -> tuple[int, ...]:
    return tuple(int(number(part)) for part in re.split("[X,]", text))


def _joined(numbers: tuple[int, ...]) -> str:
    return "x".join(map(str, numbers))

"""Optimising over congruences and bounds, by a dynamic programme over their group."""

from collections.abc import Sequence
from functools import cached_property
from math import gcd, lcm, prod

from facetcli.problems.own.model import Model
from facetcli.problems.own.programme import Programme, moved
from facetcli.problems.rows import Point, Row, evaluate, unit_vector


class Congruences(Programme):
    @staticmethod
    def takes(model: Model) -> bool:
        """A continuous variable can be scaled for only one of them."""
        rows = [constraint.row for constraint in model.constraints]
        return all(constraint.modulus for constraint in model.constraints) and all(
            unknown.is_integer or sum(row[place] != 0 for row in rows) <= 1
            for place, unknown in enumerate(model.unknowns)
        )

    def descent(self, costs: Sequence[int]) -> Point | None:
        for place, (span, cost) in enumerate(zip(self._spans, costs, strict=False)):
            if span.end(cost) is None:
                return self._step(unit_vector(self.model.width, place, -1 if cost > 0 else 1))
        return None

    @cached_property
    def _independent(self) -> list[Row] | None:
        return _independent(self._rows)

    def _least(self, costs: Sequence[int]) -> list[int] | None:
        if (rows := self._independent) is None:
            return None
        values = [span.end(cost) or 0 for span, cost in zip(self._spans, costs, strict=True)]
        moduli = [row[-1] for row in rows]
        moves = sorted(self._moves(values, prod(moduli)), key=lambda move: abs(costs[move.place]))
        items = [
            (tuple(sign * row[place] for row in rows), abs(costs[place]), times)
            for place, sign, times in moves
        ]
        target = tuple((row[-2] - int(evaluate(row, values))) % row[-1] for row in rows)
        choice = self._cheapest_in_group(moduli, items, target)
        return None if choice is None else moved(values, moves, choice)


def _independent(congruences: Sequence[Row]) -> list[Row] | None:
    """The same conditions, such that the columns generate the whole product of the moduli.

    A row ends with its right-hand side and its modulus. None if they contradict.

    >>> _independent([(2, 4, 2, 12), (1, 2, 1, 3)])
    [(1, 2, 1, 6)]
    """
    common = lcm(*(row[-1] for row in congruences))
    rows = [[a * (common // row[-1]) % common for a in row[:-1]] for row in congruences]
    # The copy is made diagonal. What is done to its rows is done to the congruences too.
    copy, found = [row[:-1] for row in rows], []
    while entries := [(a, i, j) for i, row in enumerate(copy) for j, a in enumerate(row) if a]:
        pivot, i, j = min(entries)
        for k in range(len(rows)):
            if k != i and (times := copy[k][j] // pivot):
                for matrix in (rows, copy):
                    pairs = zip(matrix[k], matrix[i], strict=True)
                    matrix[k] = [(a - times * b) % common for a, b in pairs]
        if sum(row[j] != 0 for row in copy) > 1:
            continue
        copy[i] = [a if place == j else a % pivot for place, a in enumerate(copy[i])]
        if sum(copy[i]) == pivot:
            del copy[i]
            row, divisor = rows.pop(i), gcd(pivot, common)
            if row[-1] % divisor:
                return None
            found.append(tuple(a // divisor for a in (*row, common)))
    return None if any(row[-1] for row in rows) else found

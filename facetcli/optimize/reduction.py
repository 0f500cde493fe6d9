"""Separating the weight-reduction inequalities of a 0/1 knapsack (Weismantel 1997, section 4)."""

from collections.abc import Sequence
from typing import Any

import numpy

from facetcli import limits
from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Rational, cleared
from facetcli.theorems.binary.items import by_weight
from facetcli.theorems.binary.reduction import Reduction
from facetcli.theorems.declaration import Params


def best_reduction(problem: BinaryKnapsack, point: Sequence[Rational]) -> Params | None:
    """The parameters of (3.3) that maximise the left-hand side less the right, if that is positive.

    For an item ik and a rest r, the set S and ψ can be chosen apart, and S solves a knapsack
    problem with the exact weight b - jk - r. For each r one table serves every ik, if the items
    come lightest first: S is then taken from the items before ik and its equals after it.
    """
    b, items = problem.capacity, by_weight(problem)
    limits.require_within(
        len(items) * b * min(b, max(problem.classes, default=0)),
        limits.SEPARATION_WORK,
        "items × capacity × largest weight",
    )
    *scaled, one = cleared([*point, 1])
    kind: Any = numpy.int64 if one * (b + 1) * (len(items) + 2) < 2**60 else object
    table = _Tables(problem, [scaled[i - 1] for i in items], one, kind)
    best, choice = 0, None
    for r in range(1, b - 1):
        for value, k, psi in table.best_for_rest(r):
            if value > best:
                best, choice = value, (r, k, psi)
    if choice is None:
        return None
    r, k, psi = choice
    params: Params = {
        "S": tuple(sorted(items[j] for j in table.starting_set(r, k))),
        "ik": items[k],
        "psi": psi,
    }
    assert Reduction().holds(problem, **params)
    return params


class _Tables:
    """Items are numbered lightest first, and the point y is scaled by `one` to integers."""

    def __init__(self, problem: BinaryKnapsack, y: list[int], one: int, kind: Any) -> None:
        self.b, self.one, self.kind = problem.capacity, one, kind
        self.weights = [problem.weights[i - 1] for i in by_weight(problem)]
        self.w, self.y = numpy.array(self.weights, dtype=kind), numpy.array(y, dtype=kind)
        self.never = -2 * one * (self.b + 1) * (len(y) + 1)  # the value of a weight out of reach
        self.groups: dict[int, list[int]] = {}
        for k, weight in enumerate(self.weights):
            self.groups.setdefault(weight, []).append(k)
        self._kept: dict[int, list[tuple[int, Any]]] = {}

    def best_for_rest(self, r: int) -> list[tuple[int, int, int]]:
        """For each possible ik: the largest violation, its number, and ψ."""
        found = []
        outside = int((numpy.maximum(self.w - r, 0) * self.y).sum()) - (self.b - r) * self.one
        for k, gains in self._gains(r):
            jk = self.weights[k]
            if jk + r <= self.b and (gain := int(gains[self.b - jk - r])) >= 0:
                loss, psi = self._least_loss(k, r)
                found.append((outside + gain + min(r, jk) * int(self.y[k]) - loss, k, psi))
        return found

    def starting_set(self, r: int, k: int) -> list[int]:
        others = [j for j, w in enumerate(self.weights) if w <= self.weights[k] and j != k]
        tables = [self._empty()]
        for j in others:
            tables.append(self._with(tables[-1], j, r))
        chosen, weight = [], self.b - self.weights[k] - r
        for step in reversed(range(len(others))):
            if tables[step + 1][weight] != tables[step][weight]:
                chosen.append(others[step])
                weight -= self.weights[others[step]]
        return chosen

    def _gains(self, r: int) -> list[tuple[int, Any]]:
        """For each ik and each weight, the most that a set S of that weight adds."""
        r = min(r, self.weights[-1]) if self.weights else r  # past this, the gains stay the same
        if r not in self._kept:
            found, lighter = [], self._empty()
            for weight, group in self.groups.items():
                for k in group if weight >= 2 else ():
                    table = lighter
                    for j in group:
                        table = table if j == k else self._with(table, j, r)
                    found.append((k, table))
                for j in group:
                    lighter = self._with(lighter, j, r)
            self._kept = {r: found}
        return self._kept[r]

    def _empty(self) -> Any:
        table = numpy.full(self.b + 1, self.never, dtype=self.kind)
        table[0] = 0
        return table

    def _with(self, table: Any, j: int, r: int) -> Any:
        weight, result = self.weights[j], table.copy()
        gain = min(r, weight) * int(self.y[j])
        result[weight:] = numpy.maximum(table[weight:], table[:-weight] + gain)
        return result

    def _least_loss(self, k: int, r: int) -> tuple[int, int]:
        """The least that ψ takes from the violation, which is linear between the values tried."""
        jk = self.weights[k]
        top, beyond = min(r, jk - 1), self.w - (jk + r)
        psi = numpy.unique(numpy.clip(numpy.append(-beyond, [0, top]), 0, top))[:, None]
        losses = (numpy.minimum(numpy.maximum(beyond + psi, 0), psi) * self.y).sum(axis=1)
        losses = losses + psi[:, 0] * (int(self.y[k]) - self.one)
        at = int(numpy.argmin(losses))
        return int(losses[at]), int(psi[at, 0])

"""Optimising over one row and bounds, by the cheapest change to the relaxation's optimum."""

from collections.abc import Sequence
from contextlib import suppress
from math import gcd

from facetcli import kernel, limits
from facetcli.errors import LimitError
from facetcli.problems.own.model import Model
from facetcli.problems.own.programme import Move, Programme, Span, moved
from facetcli.problems.rows import Point, evaluate, primitive


class OneRow(Programme):
    """The row is turned to read <= or =, and each variable so that its weight is not negative.

    A variable's rate is its cost over its weight. The slack's rate is 0.
    """

    @staticmethod
    def takes(model: Model) -> bool:
        return len(model.constraints) == 1 and not model.constraints[0].modulus

    def __init__(self, model: Model) -> None:
        super().__init__(model)
        sense = model.constraints[0].sense
        *weights, rhs, _ = (-a if sense == ">=" else a for a in self._rows[0])
        for place, (lower, upper) in enumerate(self._spans):
            if lower is not None and lower == upper:
                rhs -= weights[place] * lower
                weights[place] = 0
            elif weights[place] < 0:
                self._scales[place] *= -1
                self._spans[place] = Span(upper and -upper, lower and -lower)
        divisor = gcd(*weights) or abs(rhs) + 1
        self._weights = [abs(weight) // divisor for weight in weights]
        self._rhs, self._is_exact = rhs // divisor, sense == "="
        if self._is_exact and rhs % divisor:
            self._has_values = False
        self._weighted = [place for place, weight in enumerate(weights) if weight]
        self._heaviest = max(self._weights)

    def descent(self, costs: Sequence[int]) -> Point | None:
        costs, spans, weights = self._scaled(costs), self._spans, self._weights
        for place, weight in enumerate(weights):
            is_loose = not weight or (costs[place] > 0 and not self._is_exact)
            if is_loose and spans[place].end(costs[place]) is None:
                return self._direction({place: -1 if costs[place] > 0 else 1})
        rising = [place for place in self._weighted if spans[place].upper is None]
        falling = [place for place in self._weighted if spans[place].lower is None]
        if rising and falling:
            rate = self._rates(costs).__getitem__
            up, down = min(rising, key=rate), max(falling, key=rate)
            if rate(up) < rate(down):
                return self._direction({up: weights[down], down: -weights[up]})
        return None

    def _direction(self, changes: dict[int, int]) -> Point:
        scales = enumerate(self._scales)
        return primitive([changes.get(place, 0) * self._unit // scale for place, scale in scales])

    def _rates(self, costs: Sequence[int]) -> dict[int, int]:
        """Rounded so finely that they compare as the exact ones do."""
        grid = self._heaviest**2
        return {place: costs[place] * grid // self._weights[place] for place in self._weighted}

    def _least(self, costs: Sequence[int]) -> list[int] | None:
        rates = self._rates(costs)
        values, basic = self._relaxed(costs, rates)
        room = self._rhs - int(evaluate(self._weights, values))
        if basic is None:
            return values if room == 0 or (room > 0 and not self._is_exact) else None
        if room == 0:
            return values
        # Some optimum is so near to these values (Eisenbrand and Weismantel 2018).
        near = 2 * self._heaviest + 2
        moves = [move for move in self._moves(values, near) if move.place in rates]
        moves.sort(key=lambda move: abs(rates[move.place] - rates[basic]))
        items = [(s * self._weights[p], s * costs[p], times) for p, s, times in moves]

        def search(states: int) -> list[int] | None:
            choice = kernel.cheapest_in_integers(items, room, self._is_exact, near, states)
            return None if choice is None else moved(values, moves, choice)

        if self._weights[basic] <= limits.GROUP_ORDER:
            with suppress(kernel.TooLarge):  # for about as long as the group would take
                return search(self._weights[basic])
            with suppress(LimitError):
                corner = self._corner(costs, values, basic, moves)
                if corner is None or self._spans[basic].holds(corner[basic]):
                    return corner
        try:
            return search(limits.ROW_STATES)
        except kernel.TooLarge:
            what = "the number of states of the dynamic programme for one row"
            raise limits.passed(limits.ROW_STATES, what, self._advice("coefficients")) from None

    def _relaxed(self, costs: Sequence[int], rates: dict[int, int]) -> tuple[list[int], int | None]:
        """The relaxation's optimum, rounded down, and its basic variable if that is no slack."""
        spans, weights = self._spans, self._weights
        values = [
            span.end(0 if weight else cost) or 0
            for span, weight, cost in zip(spans, weights, costs, strict=True)
        ]
        order = sorted(rates, key=rates.__getitem__)
        basic = next((place for place in reversed(order) if spans[place].lower is None), None)
        for place in order:
            if basic is not None and rates[place] < rates[basic]:
                values[place] = spans[place].upper or 0
        room = self._rhs - int(evaluate(weights, values))
        if room >= 0:
            basic = None
            for place in order:
                if costs[place] >= 0 and not self._is_exact:
                    break
                upper = spans[place].upper
                if upper is None or (upper - values[place]) * weights[place] > room:
                    basic = place
                    break
                room -= (upper - values[place]) * weights[place]
                values[place] = upper
        if basic is not None:
            values[basic] += room // weights[basic]
        return values, basic

    def _corner(
        self, costs: Sequence[int], values: list[int], basic: int, moves: Sequence[Move]
    ) -> list[int] | None:
        """The optimum if the basic variable had no bounds: a problem modulo its weight."""
        weights, modulus, rate = self._weights, self._weights[basic], costs[basic]
        moves = [move for move in moves if move.place != basic]
        items = [
            ((s * weights[p] % modulus,), s * (costs[p] * modulus - rate * weights[p]), times)
            for p, s, times in moves
        ]
        items = [(element, cost, min(times, modulus)) for element, cost, times in items]
        slack = [] if self._is_exact else [((1,), -rate, modulus)]
        room = self._rhs - int(evaluate(weights, values))
        choice = self._cheapest_in_group([modulus], slack + items, (room,))
        if choice is None:
            return None
        corner = moved(values, moves, choice[len(slack) :])
        left = self._rhs - int(evaluate(weights, corner)) - sum(choice[: len(slack)])
        corner[basic] += left // modulus
        return corner

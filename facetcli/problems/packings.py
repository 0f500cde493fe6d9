"""The feasible points of a 0/1 knapsack, which are all vertices."""

from collections.abc import Iterator, Sequence

from facetcli import limits
from facetcli.problems.rows import Point
from facetcli.problems.vertices import PointList, Poll


class Packings(PointList):
    """They are counted by a dynamic programme on the room that is left, and never stored.

    >>> list(Packings((2, 3, 4), 5, lambda: None))
    [(0, 0, 0), (0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 0)]
    """

    def __init__(self, weights: Sequence[int], capacity: int, poll: Poll) -> None:
        self._weights, self._capacity = weights, capacity
        # More room than the items from each position on can fill makes no difference.
        self._useful = [sum(weights[position:]) for position in range(len(weights) + 1)]
        # For each position and room, the ways to pack the items from there on.
        self._ways = [{min(capacity, self._useful[0]): 1}]
        states = 0
        for weight, useful in zip(weights, self._useful[1:], strict=True):
            poll()
            rooms = (left for room in self._ways[-1] for left in (room, room - weight) if left >= 0)
            self._ways.append({min(room, useful): 1 for room in rooms})
            states += len(self._ways[-1])
            limits.require_within(
                states, limits.PACKING_STATES, "the number of states in counting the packings"
            )
        for position, weight in reversed(list(enumerate(weights))):
            poll()
            ways, after = self._ways[position], position + 1
            for room in ways:
                ways[room] = self._count(after, room) + self._count(after, room - weight)
        self.total = self._count(0, capacity)

    def _count(self, position: int, room: int) -> int:
        return self._ways[position][min(room, self._useful[position])] if room >= 0 else 0

    def point(self, index: int) -> Point:
        room, packed = self._capacity, []
        for after, weight in enumerate(self._weights, 1):
            without = self._count(after, room)
            packed.append(int(index >= without))
            if packed[-1]:
                index, room = index - without, room - weight
        return tuple(packed)

    def __iter__(self) -> Iterator[Point]:
        """Each comes from the one before as in counting: take items out until one goes in."""
        room, packed = self._capacity, [0] * len(self._weights)
        backwards = list(enumerate(self._weights))[::-1]
        while True:
            yield tuple(packed)
            for position, weight in backwards:
                if packed[position]:
                    packed[position], room = 0, room + weight
                elif weight <= room:
                    packed[position], room = 1, room - weight
                    break
            else:
                return

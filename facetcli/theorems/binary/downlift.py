"""Lifting a variable down from 1."""

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.sequential import SequentialLifting, greatest, lifted_up


class Downlift(SequentialLifting):
    """Add an item j and its weight to the capacity. Its coefficient, and the rise in the right-hand
    side, are what the other items can gain from that room. Items that only now fit are then lifted
    up, in the order of their numbers."""

    name = "downlift"
    definition = (
        "Let M be the greatest value that the old left-hand side reaches within the new",
        "capacity. The right-hand side becomes M, and xj gets M less the old one.",
    )
    direction = "B… without item j and its weight → B…"
    requires = "one more item, which takes up room, and a capacity that is larger by its weight"
    example = "map downlift B3,5,8:13 --to B3,5,8,13:26"
    value = 1

    def lifted(self, target: BinaryKnapsack, row: Row, j: int) -> Row:
        most = greatest(target, row, j, 0)
        row = (*row[:j], most - row[-1], *row[j + 1 : -1], most)
        room = target.capacity - target.weights[j]
        for position, weight in enumerate(target.weights):
            if position != j and room < weight <= target.capacity:
                row = lifted_up(target, row, position)
        return row

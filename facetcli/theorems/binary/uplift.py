"""Lifting a variable up from 0 (Padberg 1975)."""

from facetcli.problems.families.binary import BinaryKnapsack
from facetcli.problems.rows import Row
from facetcli.theorems.binary.sequential import SequentialLifting, lifted_up


class Uplift(SequentialLifting):
    """Add an item j, with the greatest coefficient that keeps the inequality valid."""

    name = "uplift"
    definition = (
        "The new coefficient is the right-hand side less the greatest value that the",
        "old left-hand side reaches within the capacity b - W(j).",
    )
    direction = "B… without item j → B…"
    requires = "the same capacity, and one more item, which takes up room and fits"
    example = "map uplift B3,5,8:13 --to B3,5,8,13:13"
    value = 0

    def lifted(self, target: BinaryKnapsack, row: Row, j: int) -> Row:
        return lifted_up(target, row, j)

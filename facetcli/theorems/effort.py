"""How hard to look for a derivation. docs/derivations.md explains it to users."""

from math import ceil
from typing import Literal, NamedTuple

from facetcli import limits
from facetcli.problems.base import Problem

# `usual` is exhaustive on the problems that can be listed, and has a budget past them.
Care = Literal["quick", "usual", "exhaustive"]

DEEP_ORDER = 24  # --deep visits groups up to this order, or DEEP_MARGIN above the problem's own
DEEP_MARGIN = 2
DEEP_EXTRA = 8  # how much further --deep-order may go
ALL_OUTER_ORDER = 23  # past it, only seeds serve as outer facets without --deep
COVERS_TRIED = 2000  # in recognising a lifted cover
FIXINGS_TRIED = 100  # in seeking the liftings that give a facet of a user's own problem
MIR_BELOW_LIFTINGS = 12  # rows times bounds, up to which such a chain may start from a `mir`
# The `work` of the deep search that `classify` adds: for a facet, and for all those of a table.
SECOND_LOOK_WORK, SECOND_LOOKS_WORK = 400_000, 8_000_000
# In seeking the master facet for `restrict`:
LISTED_MASTER_WIDTH = 18  # variables, up to which all the master's facets are at hand
MASTER_CANDIDATES = 6  # so many of those that fit are searched from, the simplest first
SEARCHED_MASTER_WIDTH = 40  # past it, only the papers' seeds are tried
MASTER_AUTO_ORDER = 128  # up to it, their images under `auto` and `homo` too
MUCH_OF_A_LIST = 4  # shots that hit one facet in so many are not labelled by the quick search


class Budget(NamedTuple):
    """What a search for roundings may do for each facet that it goes back from.

    Its candidates are all the facet's neighbours if it has at most `most_excess` tight relations
    beyond its rank, and else its own roundings. Those with the most tight relations come first.
    """

    most_excess: int
    most_tried: int
    most_parents: int


THOROUGH, QUICK = Budget(20, 200, 10), Budget(4, 12, 3)


class Effort(NamedTuple):
    """Every number that can change a label. With the facet and the classes, it fixes the label."""

    # Among the published classes
    reach: int = 0  # the largest group that an `untilt` may start from, if not the nearest
    free_detours_order: int = 26  # past it, a path may make only so many detours
    detours: int = 1
    lifted_items: int = 11  # of a 0/1 knapsack whose facets are traced through sequential lifting
    restricted_order: int = 60  # the r up to which a facet of K(n,r), r > n, is traced to K(r,r)
    work: int | None = None  # entries and relations that a search may meet before it gives up

    # By rounding
    roundings: int = 3  # in a chain
    denominator: int = 24  # of μ
    outer_order: int = 17
    has_all_outer_facets: bool = True  # or only the papers' seeds, and their automorphic images
    budget: Budget | None = None  # none for an exhaustive search
    has_deep_parents: bool = True  # or only the facets asked about get the reach

    @classmethod
    def on(cls, problem: Problem, deep: bool | int = False, care: Care = "usual") -> "Effort":
        """That for the facets of a problem, and for all that is met on the way back from them.

        `deep` is the reach, or True for the usual one.
        """
        effort = cls(has_all_outer_facets=bool(deep) or problem.order <= ALL_OUTER_ORDER)
        if deep:
            reach = _reach(problem, deep)
            effort = effort._replace(reach=reach, detours=2, lifted_items=16, roundings=6)
        if not problem.is_in_reach:
            # There, a deep search from each of hundreds of parents would take hours.
            budget = None if care == "exhaustive" else THOROUGH
            effort = effort._replace(budget=budget, has_deep_parents=not deep)
        exhaustive_order, rounded_order = problem.family.quick_orders
        if care == "quick" and problem.order > exhaustive_order:
            roundings = effort.roundings if problem.order <= rounded_order else 0
            effort = effort._replace(budget=QUICK, roundings=roundings)
        return effort

    def without_depth(self) -> "Effort":
        """The same, with the published classes searched as they are without --deep."""
        usual = Effort()
        return self._replace(reach=0, detours=usual.detours, lifted_items=usual.lifted_items)

    def largest_leaf(self, problem: Problem) -> int:
        """The order up to which a smaller facet is rounded, when one of this problem needs it."""
        return ceil(problem.family.leaf_share * problem.size[0])


def _reach(problem: Problem, deep: bool | int) -> int:
    usual = max(DEEP_ORDER, problem.order + DEEP_MARGIN)
    if deep is True:
        return usual
    limits.require_within(deep, usual + DEEP_EXTRA, f"for {problem}, the order of --deep")
    return int(deep)

from collections.abc import Callable, Sequence
from typing import Any

from numpy import bool_, int64
from numpy.typing import NDArray

# As in problems/arrays.py
RowArray = NDArray[int64]
Numbers = NDArray[Any]
Mask = NDArray[bool_]

_Sparse = Sequence[tuple[int, int]]  # (column, coefficient)
_Poll = Callable[[], None]

class TooLarge(Exception): ...

def end_with_parent(parent: int) -> None:
    """From now on, this process ends as soon as that one is no longer its parent."""

def null_space(size: int, equations: Sequence[_Sparse]) -> list[list[tuple[int, int]]]:
    """Each unknown as an integer combination of free parameters, which are numbered from 0."""

def faces_that_keep(weights: Sequence[int], capacity: int, row: Sequence[int]) -> list[list[int]]:
    """For x_j = 0 and for x_j = 1, the j on whose face a facet of a 0/1 knapsack is still tight on
    enough points. There are at most 16 items, which all take up room and fit."""

class Addition:
    """On the elements 0, 1, ..., the sum of a and b is sums[codes[a] + codes[b]], if there is one.

    The relations of a function are f(a) + f(b) >= f(sum), wherever none of the three elements is 0.
    """

    def __init__(self, codes: Sequence[int], sums: Sequence[int]) -> None: ...
    def sums_with(self, element: int) -> list[int]:
        """Its sum with each element, or -1."""
    def is_subadditive(self, f: Sequence[int]) -> bool: ...
    def lifted(self, target: int, known: _Sparse, rhs: int) -> list[int]:
        """A row on all the elements, by lifting in turn those whose coefficients are not known.

        It is empty unless the least cost of reaching the target is the right-hand side.
        """
    def is_rigid(self, f: Sequence[int], nullity: int) -> bool:
        """Whether the tight relations leave at most `nullity` degrees of freedom."""
    def least_multiple(self, f: Sequence[int], base: Sequence[int]) -> tuple[int, int] | None:
        """The least fraction t such that f + t base keeps the relations that base leaves slack."""

def primitive_rows(rows: RowArray) -> RowArray: ...
def tilted_rows(rows: RowArray, equation: Sequence[int], levelled: Sequence[int]) -> RowArray:
    """Each plus the multiple of the equation that makes the least levelled entry 0, primitive."""

def are_rigid(addition: Addition, functions: RowArray, nullity: int) -> Mask: ...
def least_subadditive(addition: Addition, functions: RowArray, base: Sequence[int]) -> RowArray:
    """The numerators, and below them the denominators."""

class Move:
    def __init__(
        self, rank: int, closed: bool, is_detour: Sequence[bool], keeps_family: bool, family: int
    ) -> None: ...

class Sieve:
    def __init__(self, length: int, screens: Sequence[tuple[object, int]]) -> None:
        """Each screen comes with the bits of its theorems."""
    def passed(self, rows: RowArray, portable: bool) -> Numbers: ...

_Recognises = Callable[[int, int, tuple[int, ...]], bool]  # a problem, one of its seeds, and a row

class FacetGraph:
    """kernel/explain/ describes it. Problems, facets and routes are named by their numbers."""

    FINISHED: int  # heads of arcs that are no facets
    TOO_LARGE: int
    WAITING: int  # answers that are no routes
    DECLINED: int

    entries: int  # in all its rows

    def __init__(self, most_detours: int, later_ranks: Sequence[int], every_seed: bool) -> None: ...
    def add_problem(
        self,
        size: int,
        unexplained: int,
        moves: Sequence[Move],
        seeds: Sequence[tuple[int, int]],
        sieve: Sieve,
    ) -> None:
        """A seed is its ending and its family. The sieve has a bit for each, then for each move."""
    def add_ending(self, open_size: int, length: int, ranks: Sequence[int]) -> int: ...
    def add_facets(self, problem: int, rows: RowArray, recognises: _Recognises) -> Numbers:
        """The number of each, or TOO_LARGE."""
    def set_renumberings(
        self,
        move: int,
        facets: Numbers,
        ways: Sequence[tuple[int, Sequence[int], int]],
        recognises: _Recognises,
    ) -> None:
        """A way is a source, the positions of its entries, and the label of the step."""
    def take_screened(self) -> list[tuple[int, int]]:
        """Problems, each with the number of rows that were put to its sieve."""
    def rows(self, problem: int, facets: Numbers) -> RowArray: ...
    def set_steps(
        self, move: int, facets: Numbers, tails: Numbers, heads: Numbers, labels: Numbers
    ) -> None: ...
    def search_from(
        self, facets: Numbers, with_families: bool, is_narrow: bool
    ) -> tuple[Numbers, Numbers]:
        """For each facet its route, WAITING or DECLINED, and the bits of its families."""
    def take_requests(self) -> list[tuple[int, int, Numbers]]:
        """Problems, each with one of its moves and the facets whose steps are waited for."""
    def route(self, route: int) -> tuple[int, int]:
        """Its first step, and the route that follows."""

class Optimum:
    value: int
    point: list[int]
    dimension: int  # of the optimal face if the value is the level asked about, else -1
    used: list[bool]
    points: list[list[int]]

class _Graph:
    def minimise(
        self, costs: Sequence[int], level: int | None, least_nullity: int, certificate: bool
    ) -> Optimum: ...

class SumGraph(_Graph):
    """Each variable adds the element with this code. Among the integers it may be negative."""

    def __init__(
        self, addition: Addition, steps: Sequence[int], start: int, target: int
    ) -> None: ...
    def distances(self, costs: Sequence[int]) -> list[int | None]: ...

class PackingGraph(_Graph):
    def __init__(self, weights: Sequence[int], capacity: int, most_states: int) -> None: ...

def cheapest_in_group(
    moduli: Sequence[int],
    items: Sequence[tuple[Sequence[int], int, int]],
    target: Sequence[int],
    most_steps: int,
) -> list[int] | None:
    """How often each item is taken. This and the next are in kernel/optimize/cheapest.hpp."""

def cheapest_in_integers(
    items: Sequence[tuple[int, int, int]],
    room: int,
    is_exact: bool,
    most_copies: int,
    most_states: int,
) -> list[int] | None: ...

class Proposal:
    basis: list[int]
    ray: list[int] | None
    margin: float
    error: float

class Simplex:
    def __init__(
        self,
        rows: Sequence[_Sparse],
        dimension: int,
        height: int,
        level: int,
        reach: float,
        ranked: bool,
    ) -> None: ...
    def minimise(self, costs: Sequence[float]) -> Proposal: ...

class GrowingSimplex:
    def __init__(self, costs: Sequence[float], reach: float) -> None: ...
    def add(self, rows: Sequence[Sequence[int]]) -> int | None:
        """Move to the best point that also keeps these rows. Gives the pivots, if it succeeds."""
    def point(self) -> list[float]: ...
    def basis(self) -> list[_Sparse]: ...

class Cone:
    def __init__(
        self, rows: Sequence[_Sparse], inner: Sequence[int], symmetries: Sequence[Sequence[int]]
    ) -> None: ...
    def generate(self, generators: Sequence[Sequence[int]]) -> None:
        """Give it a large group, which permutes the rows and then the entries of a facet."""

class Settings:
    budget: int
    symmetric_budget: int
    many_symmetries: int
    enough: int
    counts_orbits: bool
    keep_rays: bool
    narrow_cap: int
    wide_cap: int
    portable: bool

class RowRule:
    def __init__(
        self,
        lift: Sequence[_Sparse],
        defining_row: Sequence[int],
        levelled: Sequence[int],
        drop_zero_rhs: bool,
    ) -> None: ...

class SortedRows:
    def __len__(self) -> int: ...
    def __getitem__(self, index: int) -> tuple[int, ...]: ...
    def rows(self, numbers: Numbers) -> RowArray: ...
    def text(self, first: int, last: int, prefix: str, separator: str, suffix: str) -> str: ...

class Walk:
    """Rays travel as tight sets of 64-bit words, and their numbers as 32-bit words."""

    def __init__(self, cone: Cone, settings: Settings) -> None: ...
    def start(self, budget: int, poll: _Poll) -> None:
        """Find a first ray, or all of them if a double description stays within the budget."""
    def run(self, jobs: int, poll: _Poll) -> None: ...
    def find_neighbours(self, is_tight: Sequence[bool], hasty_budget: int, poll: _Poll) -> None:
        """In place of `start` and `run`: those of one ray. With `enough`, it may raise TooLarge."""
    def take(self, effort: int) -> tuple[bytes, bytes]:
        """The numbers and tight sets of rays to expand elsewhere."""
    def finish(self, numbers: bytes, neighbours: bytes) -> None: ...
    def restore(self, rays: bytes, expanded: bytes) -> None: ...
    def news(self, rays_saved: int, expanded_saved: int, most: int) -> tuple[bytes, bytes]: ...
    def status(self) -> tuple[int, int, bool]:
        """Rays found, rays still to expand, and whether the list is complete."""
    def sorted_rows(self, rule: RowRule, orbits: bool, jobs: int, poll: _Poll) -> SortedRows: ...
    def count(self, rule: RowRule, orbits: bool, jobs: int, poll: _Poll) -> int: ...

class GrowingCone:
    """The whole space at first, then the span of its lines plus its extreme rays."""

    def __init__(self, dimension: int) -> None: ...
    def cut(self, row: Sequence[int], poll: _Poll) -> bool:
        """Keep the part with row · z >= 0. If that is all, forget the row and return False."""
    def __len__(self) -> int: ...
    def ray(self, number: int) -> list[int]:
        """The oldest come first, so a cut renumbers none before the first that it cuts off."""
    def lines(self) -> list[list[int]]: ...
    def stand_alone(self) -> list[bool]:
        """For each row that it has kept, whether no other is tight on all the rays that it is."""

class RemoteWalker:
    def __init__(self, cone: Cone, settings: Settings) -> None: ...
    def __len__(self) -> int: ...
    def expand(self, rays: bytes, confirmed: int) -> bytes:
        """Expand the rays, and return all that it has ever found but the first `confirmed`."""

class RoundingRelation:
    def __init__(self, left: Sequence[int], right: int, is_additive: bool) -> None: ...

class RoundingBudget:
    def __init__(self, most_excess: int, most_tried: int, most_parents: int) -> None: ...

class RoundingSystem:
    def __init__(
        self,
        cone: Cone,
        relations: Sequence[RoundingRelation],
        lift: Sequence[_Sparse],
        steps: Sequence[int],
        modulus: int,
        levelled: Sequence[int],
        drop_zero_rhs: bool,
        characters: Sequence[Sequence[int]],
    ) -> None: ...

# The child, the parent, the outer facet or -1, and λ and μ as numerator and denominator.
RoundingStep = tuple[int, int, int, tuple[int, int], tuple[int, int]]

class RoundingGraph:
    """Facets travel as their numbers, in arrays of 32 bits. See kernel/rounding/graph.hpp."""

    OPEN: int
    def __init__(
        self, system: RoundingSystem, most_denominator: int, settings: Settings
    ) -> None: ...
    def __len__(self) -> int: ...
    def add_outer(self, order: int, rhs_index: int, facets: Sequence[Sequence[int]]) -> None: ...
    def use_symmetries(self, symmetries: Sequence[Sequence[int]]) -> None: ...
    def add_row(self, row: Sequence[int]) -> int: ...
    def add_rows(self, rows: RowArray) -> Numbers: ...
    def row(self, facet: int) -> tuple[int, ...]: ...
    def rows(self, facets: Numbers) -> RowArray: ...
    def levels(self, facets: Numbers) -> Numbers: ...
    def set_level(self, facets: Numbers, level: int) -> None: ...
    def step_to(self, facet: int) -> RoundingStep: ...
    def inputs_of(self, facets: Numbers) -> tuple[Numbers, Numbers]:
        """The parent and the outer facet of each."""
    def spread(self, level: int, jobs: int, poll: _Poll) -> Numbers: ...
    def take_examined(self) -> int: ...
    def look_ahead(self, jobs: int, poll: _Poll) -> None: ...
    def parents_of(
        self, children: Numbers, budget: RoundingBudget | None, jobs: int, poll: _Poll
    ) -> Numbers: ...
    def adopt(self, children: Numbers, level: int) -> Numbers: ...
    def steps_to(self, child: int, poll: _Poll) -> list[RoundingStep]: ...
    def roundings_of(self, parent: int) -> list[RoundingStep]: ...

class OneRow:
    """A problem in integers x >= 0, not all 0, whose vertices the kernel can find."""

    @staticmethod
    def in_group(group: Addition, target: int) -> OneRow:
        """Σ x(g) g = target, over the elements g != 0."""
    @staticmethod
    def in_integers(weights: Sequence[int], target: int, covers: bool) -> OneRow:
        """weights · x = target, or >= if it covers."""

class Vertices:
    def __init__(self, row: OneRow, sorts: bool) -> None: ...
    def __len__(self) -> int:
        """The number found so far."""
    def status(self) -> tuple[int, int, int]:
        """The candidates found, those of them tested, and the bytes that are still needed."""
    def find(self, jobs: int, poll: _Poll) -> None: ...
    def point(self, index: int) -> list[int]:
        """By its place in ascending order, if they were sorted."""

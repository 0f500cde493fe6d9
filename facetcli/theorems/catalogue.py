"""The one ordered list of theorems, its sets, and the part of it that a search is given."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from time import perf_counter
from typing import Any

from facetcli.problems.base import Problem
from facetcli.theorems.declaration import Theorem
from facetcli.theorems.mapping import Mapping
from facetcli.theorems.seed import Seed

# The sets that --classes may name. Each holds those before it, and the last is the default.
SETS = ("aegj", "papers", "literature", "all")
# A facet takes its derivation from the first of these sets that explains it. Each has its tier.
TIERS = {"papers": "papers", "literature": "literature", "all": "rounding"}

# Each theorem's file, and the first set that holds it. Among derivations of equal length, the one
# with the earlier theorems wins: so a new line goes after the others of its kind.
_LISTED = (
    # Seeds
    ("group.mic", "aegj"),
    ("group.two_slope", "aegj"),
    ("group.three_slope", "aegj"),
    ("knapsack.one_zero_minus_one", "aegj"),
    ("knapsack.two_lines", "aegj"),
    ("knapsack.three_lines", "aegj"),
    ("knapsack.modular_slope", "aegj"),
    ("cover.all_g", "aegj"),
    ("cover.all_g_half", "aegj"),
    ("knapsack.one_over_k", "papers"),
    ("group.gomory_johnson", "papers"),
    ("equality.mir", "papers"),
    ("equality.bound", "papers"),
    ("equality.nonzero", "papers"),
    ("binary.weight", "papers"),
    ("binary.reduction", "papers"),
    ("binary.recursion", "papers"),
    ("binary.relative", "papers"),
    ("binary.cardinality", "papers"),
    ("binary.knapsack_row", "papers"),
    ("binary.minimal_cover", "papers"),
    ("binary.extended_cover", "papers"),
    ("binary.configuration", "papers"),
    ("binary.lifted_cover", "papers"),
    ("group.forward_three_slope", "literature"),
    ("group.koeppe_zhou_3a", "literature"),
    ("group.koeppe_zhou_3b", "literature"),
    ("group.koeppe_zhou_4", "literature"),
    ("group.chen", "literature"),
    ("group.cpl3_3", "literature"),
    ("group.cpl3_4", "literature"),
    ("group.cpl3_12", "literature"),
    ("group.cpl3_14", "literature"),
    ("group.cpl3_f", "literature"),
    ("group.cpl3_g", "literature"),
    ("group.dpl1", "literature"),
    # Mappings
    ("group.automorphism", "aegj"),
    ("group.homomorphism", "aegj"),
    ("group.zero_lifting", "aegj"),
    ("knapsack.cyc", "aegj"),
    ("knapsack.cyc0", "aegj"),
    ("group.tilt", "aegj"),
    ("knapsack.untilt", "papers"),
    ("equality.lift", "papers"),
    ("equality.swap", "papers"),
    ("equality.periodic", "papers"),
    ("equality.restrict", "papers"),
    ("group.interpolation", "literature"),
    ("binary.uplift", "literature"),
    ("binary.downlift", "literature"),
    ("rounding.round", "all"),
)
# Those on a user's own problem, each in the file of its name, in the order in which they are tried.
# They belong to the set `literature`, and may share a name with a theorem on a master problem.
OWN = ("given", "cg", "mir", "uplift", "downlift", "restrict")


@dataclass
class Counters:
    """What one class has cost a search, and what it has found."""

    screened: int = 0  # rows put to its screen
    calls: int = 0  # rows on which the theorem itself was tried
    hits: int = 0  # those of them that it gives
    seconds: float = 0.0  # for both

    def count(self, started: float, *, screened: int = 0, calls: int = 0, hits: int = 0) -> None:
        """Add the work that began at this time of `perf_counter`."""
        self.screened += screened
        self.calls += calls
        self.hits += hits
        self.seconds += perf_counter() - started

    def add(self, other: "Counters") -> None:
        self.screened += other.screened
        self.calls += other.calls
        self.hits += other.hits
        self.seconds += other.seconds


class Catalogue:
    """Some theorems, in order of preference. It counts the work of all searches that use it."""

    def __init__(
        self, theorems: Iterable[Theorem] | str = SETS[-1], own: Iterable[str] = ()
    ) -> None:
        """Given the name of a set, it loads each theorem when a search comes to its family."""
        self.classes = theorems if isinstance(theorems, str) else tuple(theorems)
        self.own = own_in(theorems) if isinstance(theorems, str) else tuple(own)
        self._ranks: dict[str, int] = {}
        self._by_family: dict[tuple[type[Problem], str], list[Any]] = {}
        self.counters: dict[str, Counters] = defaultdict(Counters)

    @property
    def names(self) -> list[str]:
        return [theorem.name for theorem in self]

    def __iter__(self) -> Iterator[Theorem]:
        return iter(set_named(self.classes) if isinstance(self.classes, str) else self.classes)

    def __repr__(self) -> str:
        return f"<Catalogue: {' '.join(self.names)}>"

    def rank(self, name: str) -> int:
        if name not in self._ranks:
            self._ranks[name] = self.names.index(name)
        return self._ranks[name]

    def seeds_on(self, problem: Problem) -> list[Seed[Any]]:
        return self._that_apply(problem, Seed.kind)

    def mappings_onto(self, problem: Problem) -> list[Mapping[Any]]:
        return self._that_apply(problem, Mapping.kind)

    def within(self, name: str) -> "Catalogue":
        """Its part of a set, which counts in the same counters."""
        if isinstance(self.classes, str):
            part = Catalogue(min(self.classes, name, key=SETS.index))
        else:
            kept = (t for t in self.classes if _is_within(_first_set_of(t.name), name))
            part = Catalogue(kept, self.own if own_in(name) else ())
        part.counters = self.counters
        return part

    def goes_past(self, name: str) -> bool:
        """Whether it has a theorem that this set lacks."""
        if isinstance(self.classes, str):
            return not _is_within(self.classes, name)
        return not all(_is_within(_first_set_of(theorem.name), name) for theorem in self.classes)

    def ranks_past(self, name: str) -> list[int]:
        """Those of its theorems that this set lacks."""
        if isinstance(self.classes, str):
            sets = [first for _, first in _LISTED if _is_within(first, self.classes)]
        else:
            sets = [_first_set_of(theorem.name) for theorem in self.classes]
        return [rank for rank, first in enumerate(sets) if not _is_within(first, name)]

    def uncounted(self) -> "Catalogue":
        """The same theorems, with counters of their own."""
        return Catalogue(self.classes, self.own)

    def count_in(self, counters: dict[str, Counters]) -> None:
        """Add the counters of a copy that did part of the work."""
        for name, counted in counters.items():
            self.counters[name].add(counted)

    def _that_apply(self, problem: Problem, kind: str) -> list[Any]:
        key = (type(problem), kind)
        if key not in self._by_family:
            self._by_family[key] = []
            for rank, theorem in self._ranked_for(problem):
                self._ranks[theorem.name] = rank
                if theorem.kind == kind and theorem.applies_to(problem):
                    self._by_family[key].append(theorem)
        return self._by_family[key]

    def _ranked_for(self, problem: Problem) -> Iterator[tuple[int, Theorem]]:
        if not isinstance(self.classes, str):
            yield from enumerate(self.classes)
            return
        for rank, file in enumerate(_files_of(self.classes)):
            if file.partition(".")[0] in problem.family.theorems:
                yield rank, _theorem_in(file)


@cache
def all_theorems() -> dict[str, Theorem]:
    """Every theorem by name, in the order of the list."""
    return {theorem.name: theorem for theorem in set_named(SETS[-1])}


def set_named(name: str) -> list[Theorem]:
    return list(map(_theorem_in, _files_of(name)))


def own_in(name: str) -> tuple[str, ...]:
    """The names of a set's theorems on a user's own problem."""
    return OWN if _is_within("literature", name) else ()


def own_theorem(name: str) -> Theorem:
    return _theorem_in(f"own.{name}")


def theorem_on(problem: Problem, name: str) -> Theorem | None:
    """The one that a step of this name means on this problem."""
    if problem.is_own:
        return own_theorem(name) if name in OWN else None
    return all_theorems().get(name)


def tier_of(names: Iterable[str], least: str = "papers") -> str:
    """That of the first set, from `least` on, that holds all these theorems."""
    sets = (_first_set_of(name) for name in names if least == "papers" or name not in OWN)
    return TIERS[max([least, *sets], key=SETS.index)]


@cache
def _first_set_of(name: str) -> str:
    """A caller's own theorem, which is not listed, counts as literature."""
    return next((first for file, first in _LISTED if _theorem_in(file).name == name), "literature")


def _files_of(name: str) -> list[str]:
    return [file for file, first_set in _LISTED if _is_within(first_set, name)]


def _is_within(inner: str, outer: str) -> bool:
    return SETS.index(inner) <= SETS.index(outer)


@cache
def _theorem_in(file: str) -> Theorem:
    """The one class in the file that has a name of its own."""
    module = import_module(f"facetcli.theorems.{file}")
    (declared,) = [
        value
        for value in vars(module).values()
        if isinstance(value, type) and value.__module__ == module.__name__ and "name" in vars(value)
    ]
    theorem: Theorem = declared()
    return theorem

"""A derivation: the tree of steps that leads from seeds to a facet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from facetcli.errors import InputError
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row
from facetcli.theorems.catalogue import theorem_on, tier_of
from facetcli.theorems.declaration import Params, written

STATUSES = EXPLAINED, REDUCED, UNEXPLAINED = ("explained", "reduced", "unexplained")
ROUND = "round"
NOT_FOUND = "the search found no class that gives it"


def status_of(problem: Problem, open_size: tuple[int, int] | None) -> str:
    """The status of a derivation on this problem that leaves a facet of that size unexplained."""
    if open_size is None:
        return EXPLAINED
    return REDUCED if open_size < problem.size else UNEXPLAINED


@dataclass(frozen=True, slots=True)
class Derivation:
    """One step, with the derivations of its inputs. A seed has none."""

    op: str
    inequality: Inequality
    params: Params = field(default_factory=dict, hash=False)
    inputs: tuple[Derivation, ...] = ()

    @classmethod
    def of_bound(cls, facet: Inequality) -> Derivation | None:
        """The derivation of a trivial facet, and None for any other."""
        bound = facet.problem.bound_name(facet.row)
        return cls("bound", facet, {"trivial": bound}) if bound else None

    @property
    def trivial_bound(self) -> str | None:
        """The bound on a variable that it states, such as `x2 >= 0`, if it is a trivial facet."""
        bound: str | None = self.params.get("trivial")
        return bound

    @property
    def is_trivial(self) -> bool:
        return self.trivial_bound is not None

    @property
    def problem(self) -> Problem:
        return self.inequality.problem

    @property
    def row(self) -> Row:
        return self.inequality.row

    def steps(self) -> Iterator[Derivation]:
        """This step, then those behind it, depth first."""
        yield self
        for given in self.inputs:
            yield from given.steps()

    @property
    def label(self) -> str:
        """The steps from last to first, such as `auto tilt 2lin`."""
        if len(self.inputs) > 1:
            return f"{self.op}({', '.join(given.label for given in self.inputs)})"
        return f"{self.op} {self.inputs[0].label}" if self.inputs else self.op

    @property
    def status(self) -> str:
        """`explained`, `reduced` to a smaller facet that is not, or `unexplained`."""
        return status_of(self.problem, self.open_size)

    @property
    def tier(self) -> str | None:
        """`papers`, `literature` or `rounding`, if it is explained."""
        if self.open_size is not None:
            return None
        least = "literature" if self.problem.is_own else "papers"
        return tier_of((step.op for step in self.steps()), least)

    @property
    def roundings(self) -> int:
        """Their number in its longest chain."""
        return (self.op == ROUND) + max((given.roundings for given in self.inputs), default=0)

    @property
    def open_size(self) -> tuple[int, int] | None:
        """The size of the largest problem on which it leaves a facet unexplained."""
        return max((s.problem.size for s in self.steps() if s.op == UNEXPLAINED), default=None)

    @property
    def origin(self) -> str:
        """The seed that it starts from (the last, if there are several), or else its status.

        No seed accounts for a facet that needs rounding, so there it is `round`.
        """
        if self.open_size is not None:
            return self.status
        return ROUND if self.roundings else list(self.steps())[-1].op

    @property
    def source(self) -> str:
        """The theorem behind this step."""
        if self.op == UNEXPLAINED:
            return NOT_FOUND
        if self.is_trivial:
            return "a trivial facet"
        if theorem := theorem_on(self.problem, self.op):
            return theorem.source
        raise KeyError(self.op)

    def replay(self) -> Inequality:
        """Apply each step forwards from its inputs, and raise InputError if one does not hold."""
        inputs = [given.replay() for given in self.inputs]
        problem = self.problem
        if self.is_trivial:
            holds = problem.bound_name(self.row) == self.trivial_bound
            if problem.is_own:  # where any row on one variable has a name
                holds = holds and self.row in map(problem.normal_form, problem.bounds())
        elif theorem := theorem_on(problem, self.op):
            holds = theorem.gives(self.inequality, self.params, inputs)
        else:
            holds = self.op == UNEXPLAINED and problem.has_facet(self.row)
        if not holds:
            raise InputError(f"the step {self.op} does not give {self.inequality} on {problem}")
        return self.inequality

    def as_dict(self) -> dict[str, Any]:
        """The derivation as it stands in a JSON record."""
        return {
            "op": self.op,
            "problem": self.problem.name,
            "params": as_json(self.params),
            "row": list(self.row),
            "inputs": [given.as_dict() for given in self.inputs],
        }

    def __str__(self) -> str:
        return "\n".join(self._lines())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _lines(self) -> Iterator[str]:
        yield f"{f'{self.op} {written(self.params)}'.strip()}  [{self.source}]"
        yield f"{'│' if self.inputs else ' '}  {self.problem}: {self.inequality}"
        for k, given in enumerate(self.inputs, 1):
            first, *rest = given._lines()
            last = k == len(self.inputs)
            yield ("└─ " if last else "├─ ") + first
            yield from (("   " if last else "│  ") + line for line in rest)


def as_json(value: Any) -> Any:
    """A value with fractions as strings and tuples as lists."""
    if isinstance(value, tuple | list):
        return [as_json(entry) for entry in value]
    if isinstance(value, dict):
        return {key: as_json(entry) for key, entry in value.items()}
    if isinstance(value, Derivation):
        return value.as_dict()
    return str(value) if isinstance(value, Fraction) else value

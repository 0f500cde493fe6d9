"""A derivation: the tree of steps that leads from seeds to a facet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any

from facetcli.errors import InputError
from facetcli.mappings.declaration import Mapping, all_mappings
from facetcli.problems.base import Inequality, Problem
from facetcli.problems.rows import Row
from facetcli.seeds.declaration import Declared, Params, Seed, all_seeds, written

UNEXPLAINED = "unexplained"
STATUSES = ("explained", "reduced", UNEXPLAINED)


@cache
def declarations() -> dict[str, Declared]:
    return {declared.name: declared for declared in (*all_seeds(), *all_mappings())}


@dataclass(frozen=True, slots=True)
class Derivation:
    """One step, with the derivations of its inputs. A seed has none."""

    op: str
    inequality: Inequality
    params: Params = field(default_factory=dict, hash=False)
    inputs: tuple[Derivation, ...] = ()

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
        sizes = [step.problem.size for step in self.steps() if step.op == UNEXPLAINED]
        if not sizes:
            return "explained"
        return "reduced" if max(sizes) < self.problem.size else UNEXPLAINED

    @property
    def source(self) -> str:
        """The theorem behind this step."""
        if self.op == UNEXPLAINED:
            return "no known class gives it"
        return "a trivial facet" if "trivial" in self.params else declarations()[self.op].source

    def replay(self) -> Inequality:
        """Apply each step forwards from its inputs, and raise InputError if one does not hold."""
        inputs = [given.replay() for given in self.inputs]
        declared, problem = declarations().get(self.op), self.problem
        if "trivial" in self.params:
            holds = problem.bound_name(self.row) == self.params["trivial"]
        elif isinstance(declared, Seed):
            holds = declared.build(problem, self.params) == self.inequality
        elif isinstance(declared, Mapping):
            holds = declared.accepts(problem, [given.problem for given in inputs]) and (
                (self.params, self.inequality) in declared.images(problem, *inputs)
            )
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

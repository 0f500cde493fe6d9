"""What the theorems on a user's own problem have in common."""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import Protocol

from facetcli.problems.base import Inequality, Problem
from facetcli.problems.families.own import OwnProblem
from facetcli.problems.rows import Rational, cleared
from facetcli.theorems.declaration import Params, Theorem


class Step(Protocol):
    """As `Derivation`."""

    @property
    def inequality(self) -> Inequality: ...
    @property
    def params(self) -> Params: ...
    @property
    def inputs(self) -> Sequence["Step"]: ...


class OwnTheorem(Theorem):
    kind = "mapping"

    def applies_to(self, problem: Problem) -> bool:
        return isinstance(problem, OwnProblem)

    def _scope(self) -> dict[str, str]:
        return {"problems": OwnProblem.family.title}

    @abstractmethod
    def proof(self, step: Step) -> Iterator[str]:
        """Lines by which to redo this one step by hand, in the user's names."""


class OwnSeed(OwnTheorem):
    """One that needs nothing but the rows and the bounds."""

    kind = "seed"

    @abstractmethod
    def recognise(self, facet: Inequality) -> Params | None:
        """Parameters with which it gives the facet, if it finds any."""

    @abstractmethod
    def made(self, problem: OwnProblem, params: Params) -> Sequence[Rational] | None:
        """The valid row that these parameters prove, in the problem's sense, if they prove one."""

    def gives(self, facet: Inequality, params: Params, inputs: Sequence[Inequality]) -> bool:
        row = self.made(problem_of(facet), params)
        return not inputs and row is not None and is_spelling(row, facet)


def problem_of(facet: Inequality) -> OwnProblem:
    assert isinstance(facet.problem, OwnProblem)
    return facet.problem


def is_stated_bound(facet: Inequality) -> bool:
    problem = problem_of(facet)
    return any(is_spelling(problem.flipped(row), facet) for row in problem.model.bound_rows)


def is_spelling(row: Sequence[Rational], facet: Inequality) -> bool:
    return facet.problem.normal_form(cleared(row)) == facet.row

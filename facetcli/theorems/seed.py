"""How a seed is declared: a theorem that gives facets outright."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, ClassVar, Generic, TypeVar, cast

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.problems.base import Inequality, Problem, exact
from facetcli.problems.rows import Rational, Row
from facetcli.theorems.declaration import Params, Theorem, written

P = TypeVar("P", bound=Problem)


class Seed(Theorem, Generic[P]):
    kind = "seed"
    on: ClassVar[type[Problem]]
    parameters: ClassVar[dict[str, type]] = {}  # int, or tuple for a list of integers
    always_facet: ClassVar[bool] = True

    @abstractmethod
    def formula(self, problem: P, *args: Any, **params: Any) -> Sequence[Rational]:
        """The row for parameters that meet the conditions, in any scaling or tilting."""

    def holds(self, problem: P, *args: Any, **params: Any) -> bool:
        """Whether the parameters meet the theorem's conditions."""
        return True

    def candidates(self, problem: P) -> Iterable[Params]:
        """Parameters among which are those of every member."""
        return [{}]

    def candidates_with(self, problem: P, given: Params) -> Iterable[Params]:
        """The candidates, perhaps without those that lack the parameters given."""
        return self.candidates(problem)

    def count_candidates(self, problem: P, enough: int) -> int:
        """Their number, or any that is at least `enough`; 0 if it is not quickly known."""
        return 0

    def is_subclass(self, given: Params) -> bool:
        """Whether these parameters name a class of their own, which may well be empty."""
        return not given

    def guesses(self, problem: P, row: Row) -> Iterable[Params]:
        """Parameters read off a row, among which are its own if it is a member."""
        return self.candidates(problem)

    def applies_to(self, problem: Problem) -> bool:
        return isinstance(problem, self.on)

    def gives(self, facet: Inequality, params: Params, inputs: Sequence[Inequality]) -> bool:
        return self.build(cast(P, facet.problem), params) == facet

    def _scope(self) -> dict[str, str]:
        return {"on": self.on.family.title, "parameters": " ".join(self.parameters)}

    def build(self, problem: P, params: Params) -> Inequality:
        typed = self.typed(problem, params)
        if len(typed) < len(self.parameters) or not self.holds(problem, **typed):
            given = f" with {written(typed)}" if typed else ""
            raise InputError(f"{self.name} on {problem}{given} needs {self.requires}")
        return problem.inequality(self.formula(problem, **typed))

    def typed(self, problem: Problem, params: Params) -> Params:
        """Some or all of the parameters for a problem, in their declared order and types."""
        if not self.applies_to(problem):
            raise InputError(
                f"{self.name} is a seed on {self.on.family.title}, not on {problem}; "
                f"try: facetcli {self.example}"
            )
        if unknown := [key for key in params if key not in self.parameters]:
            wanted = ", ".join(self.parameters) or "none"
            raise InputError(
                f"{self.name} has no parameter {quoted(unknown[0])}; it takes {wanted}"
            )
        typed: Params = {}
        for key, kind in self.parameters.items():
            if key in params:
                value = params[key]
                values = tuple(map(exact, value if isinstance(value, Iterable) else [value]))
                if any(type(v) is not int for v in values) or (kind is int and len(values) != 1):
                    raise InputError(f"{key} must be {'an integer' if kind is int else 'integers'}")
                typed[key] = values[0] if kind is int else values
        return typed

    def members(
        self, problem: P, given: Params | None = None
    ) -> Iterator[tuple[Params, Inequality]]:
        """All the members, or those that have the parameters given."""
        given = given or {}
        cost = max(1, problem.width // 100)  # of one candidate

        def require_few(count: int) -> None:
            limits.require_within(
                count * cost,
                limits.MEMBERS,
                f"the work of listing {self.name} on {problem}",
                "give the parameters of the member that you want",
            )

        require_few(0 if given else self.count_candidates(problem, limits.MEMBERS // cost + 1))
        for count, params in enumerate(self.candidates_with(problem, given), 1):
            require_few(count)
            if given.items() <= params.items() and self.holds(problem, **params):
                yield params, problem.inequality(self.formula(problem, **params))

    def recognise(self, problem: P, row: Row) -> Params | None:
        """The parameters that give this row, if any do."""
        for params in self.guesses(problem, row):
            if (
                self.holds(problem, **params)
                and problem.inequality(self.formula(problem, **params)).row == row
            ):
                return params
        return None

    def recognises(self, problem: P, row: Row) -> bool:
        """Whether it gives a facet that has passed its screen."""
        return self.recognise(problem, row) is not None

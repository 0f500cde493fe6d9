"""The families that `conjecture` has found, and how much of the lists they give."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from facetcli.conjectures.hunt import Find
from facetcli.problems.base import Inequality, Problem
from facetcli.results.report import Line, Sheet
from facetcli.results.words import counted, flat


@dataclass(frozen=True)
class Conjecture:
    """A formula that gives a facet on each problem checked. Nothing is proved about the others."""

    formula: str
    conditions: str
    checked: list[Problem]
    examples: list[Problem]  # the first of them past order 100
    shape: tuple[int, ...]
    listed: int  # the open facets of the lists that are members, or images of members

    @classmethod
    def of(cls, find: Find) -> "Conjecture":
        family = find.family
        return cls(
            family.formula,
            family.conditions,
            list(map(family.problem, family.checked)),
            list(map(family.problem, family.examples)),
            family.shape,
            len(find.listed),
        )

    @property
    def checked_in_brief(self) -> str:
        first, second, *_, last, far = self.checked
        return f"{first} {second} ... {last} and {far}"

    def as_dict(self) -> dict[str, Any]:
        return {
            "formula": self.formula,
            "conditions": self.conditions,
            "checked": [problem.name for problem in self.checked],
            "examples": [problem.name for problem in self.examples],
            "shape": list(self.shape),
            "listed": self.listed,
        }

    def lines(self) -> Iterator[Line]:
        yield Line("", heading=self.formula)
        yield Line(f"for {self.conditions}", is_prose=True)
        yield Line(f"checked on {self.checked_in_brief}", is_prose=True)
        gives = f"gives {counted(self.listed, 'listed facet')}"
        yield Line(f"{counted(max(self.shape), 'slope')}; {gives}", is_prose=True)


class Coverage(NamedTuple):
    """How many of one problem's facets the families give, by their status."""

    problem: Problem
    given: Counter[str]
    listed: Counter[str]

    def __str__(self) -> str:
        shares = (
            f"{self.given[status]:,} of {count:,} {status} ({self.given[status] / count:.0%})"
            for status, count in sorted(self.listed.items(), reverse=True)
        )
        return f"{self.problem}: {', '.join(shares)}"


class Conjectures(Sheet, Sequence[Conjecture]):
    """Each gives the most listed facets that none before it does."""

    subject = "a conjecture"
    json_key = "conjectures"
    csv_header = ("formula", "conditions", "listed", "examples", "checked")

    def __init__(self, finds: list[Find], statuses: dict[Inequality, str]) -> None:
        self._conjectures = list(map(Conjecture.of, finds))
        given = frozenset().union(*(find.listed for find in finds))
        by_problem: dict[Problem, Coverage] = {}
        for facet, status in statuses.items():
            own = by_problem.setdefault(
                facet.problem, Coverage(facet.problem, Counter(), Counter())
            )
            own.listed[status] += 1
            own.given[status] += facet in given
        self.coverage = list(by_problem.values())

    def __len__(self) -> int:
        return len(self._conjectures)

    def __getitem__(self, index: Any) -> Any:
        return self._conjectures[index]

    def objects(self) -> Iterator[dict[str, Any]]:
        return map(Conjecture.as_dict, self)

    def csv_objects(self) -> Iterator[dict[str, Any]]:
        for one in self:
            yield one.as_dict() | {"examples": flat(one.examples), "checked": one.checked_in_brief}

    def lines(self) -> Iterator[Line]:
        for conjecture in self:
            yield from conjecture.lines()
            yield Line("")
        if not self.coverage:
            yield Line("No family: the classes explain every facet of these problems")
        elif not self:
            yield Line("No family was found. One needs open facets of one shape at two orders")
        else:
            families = "1 family" if len(self) == 1 else f"{len(self):,} families"
            yield Line(f"{families}, checked at the orders named. With their images, they give:")
            yield from (Line(str(share), is_prose=True) for share in self.coverage)

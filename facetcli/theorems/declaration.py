"""What every theorem declares, be it a seed or a mapping."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

from facetcli.problems.base import Inequality, Problem
from facetcli.theorems.screens import EVERY_ROW, Screen

Params = dict[str, Any]  # integers, tuples of integers and fractions


class Theorem(ABC):
    """A class of facets. The docstring of a subclass says what the class is."""

    kind: ClassVar[str]  # "seed" or "mapping"
    name: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()  # other names that people type, in lower case
    definition: ClassVar[tuple[str, ...]]  # its formula, in lines by which to check a row
    source: ClassVar[str]
    requires: ClassVar[str]
    example: ClassVar[str]  # the arguments of a command that shows it
    standing: ClassVar[str] = "proved in the source"
    # Whether a census says how many facets belong to it. That is idle if all of them do.
    is_family: ClassVar[bool] = True

    @abstractmethod
    def applies_to(self, problem: Problem) -> bool:
        """Whether it gives facets of this problem's family."""

    def screen(self, problem: Any) -> Screen:
        """Conditions that all the facets which the theorem gives must meet.

        Without a screen, labels are as right but come slower. A count of more than `MOST_CLAUSES`
        is cut short, so a row that has passed need not meet all of it.
        """
        return EVERY_ROW

    @abstractmethod
    def gives(self, facet: Inequality, params: Params, inputs: Sequence[Inequality]) -> bool:
        """Whether it makes this facet with these parameters, and of these inputs."""

    @abstractmethod
    def _scope(self) -> dict[str, str]:
        """Its problems and its parameters, in words."""

    def formula_in_words(self) -> str:
        return "\n".join(self.definition)

    def entry(self) -> dict[str, str]:
        """What the catalogue says of it."""
        return {
            "name": self.name,
            "kind": self.kind,
            **self._scope(),
            "summary": " ".join((self.__doc__ or "").split()),
            "formula": self.formula_in_words(),
            "conditions": self.requires,
            "source": self.source,
            "standing": self.standing,
            "example": f"facetcli {self.example}",
        }


def written(params: Params) -> str:
    """Parameters as they are typed: `d=7 a=3,5`."""
    return " ".join(
        f"{key}={','.join(map(str, value)) if isinstance(value, tuple) else value}"
        for key, value in params.items()
    )

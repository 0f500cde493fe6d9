"""Whether a function is minimal and extreme, with evidence that can be checked by hand."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from facetcli.explain.derivation import as_json
from facetcli.functions.extremality import Finding
from facetcli.functions.function import Function
from facetcli.functions.minimality import Witness
from facetcli.results.report import Line, Sheet
from facetcli.results.words import counted, flat


@dataclass(frozen=True)
class FunctionVerdict(Sheet):
    function: Function
    finding: Finding

    subject = "the verdict on a function"
    json_key = "functions"
    csv_header = ("function", "f", "verdict", "reason", "perturbation")

    @property
    def f(self) -> Fraction:
        return self.finding.f

    @property
    def kind(self) -> str:
        """`extreme`, `minimal` or `not-minimal`."""
        return self.finding.kind

    @property
    def witness(self) -> Witness | None:
        return self.finding.witness

    @property
    def perturbation(self) -> Function | None:
        return self.finding.perturbation

    def __bool__(self) -> bool:
        return self.kind == "extreme"

    def __repr__(self) -> str:
        return f"<{self.function}  # {self.kind}>"

    @property
    def reason(self) -> str:
        if self.witness is not None:
            return str(self.witness)
        if self.finding.uncovered:
            return "no additive face reaches some intervals, so a bump fits there"
        slopes = counted(len(self.finding.components), "slope")
        jumps = " and the jumps" if self.finding.jumps else ""
        system = f"the additive pairs give a system in a perturbation's {slopes}{jumps}"
        if self.perturbation is not None:
            return f"{system}, which has a solution other than 0"
        if self.function.is_continuous and len(set(self.function.slopes)) == 2:
            return "it is minimal, continuous and has two slopes (Gomory and Johnson 1972)"
        return f"it is minimal, all of [0, 1] is covered, and {system}, whose only solution is 0"

    def as_dict(self) -> dict[str, Any]:
        found: dict[str, Any] = {"function": str(self.function), "f": str(self.f)}
        found |= {"verdict": self.kind, "reason": self.reason}
        if self.witness is not None:
            return found | {"witness": as_json(self.witness._asdict())}
        if self.perturbation is not None:
            found["perturbation"] = str(self.perturbation)
        covering = {"components": self.finding.components, "uncovered": self.finding.uncovered}
        return found | {key: as_json(value) for key, value in covering.items()}

    def objects(self) -> Iterator[dict[str, Any]]:
        yield self.as_dict()

    def csv_objects(self) -> Iterator[dict[str, Any]]:
        yield {"perturbation": ""} | self.as_dict()

    def lines(self) -> Iterator[Line]:
        finding = self.finding
        yield Line(f"{self.function}  # f = {self.f}")
        yield Line(f"{self.kind}{', but not extreme' * (self.kind == 'minimal')}: {self.reason}")
        if self.perturbation is not None:
            yield Line("Adding this and subtracting it both give minimal functions:", is_prose=True)
            yield Line(str(self.perturbation), is_prose=True)
        if finding.uncovered:
            yield Line(f"Uncovered: {_intervals(finding.uncovered)}", is_prose=True)
            return
        if finding.components:
            yield Line("Any perturbation has one slope on each of these sets:", is_prose=True)
        for component in finding.components:
            (low, high), pi = component[0], self.function
            slope = (pi(high, -1) - pi(low, 1)) / (high - low)
            yield Line(f"{_intervals(component)}, where π has slope {slope}", is_prose=True)
        if finding.jumps:
            yield Line(f"It can jump only at {flat(finding.jumps)}", is_prose=True)


def _intervals(intervals: Iterable[tuple[Fraction, Fraction]]) -> str:
    return " ".join(f"({low}, {high})" for low, high in intervals)

"""The function of a class, and the classes of a function."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from facetcli.explain.derivation import as_json
from facetcli.functions.function import Function
from facetcli.results.function_verdict import FunctionVerdict
from facetcli.results.report import Line, Sheet
from facetcli.theorems.group.members import Member


@dataclass(frozen=True)
class SeedFunction(Sheet):
    member: Member
    function: Function

    subject = "the function of a seed"
    json_key = "functions"

    def __repr__(self) -> str:
        return f"<{self.function}  # {self.member}>"

    def as_dict(self) -> dict[str, Any]:
        found = {"function": str(self.function), "f": str(self.member.params["f"])}
        return found | _described(self.member)

    def objects(self) -> Iterator[dict[str, Any]]:
        yield self.as_dict()

    def lines(self) -> Iterator[Line]:
        yield Line(str(self.function))


@dataclass(frozen=True)
class FunctionClasses(Sheet):
    verdict: FunctionVerdict
    members: tuple[Member, ...]  # that equal the function, the best first
    searched: tuple[str, ...]  # the names of the classes

    subject = "the classes of a function"
    json_key = "functions"

    def __repr__(self) -> str:
        named = self.members[0] if self.members else "no class found"
        return f"<{self.verdict.function}  # {self.verdict.kind}; {named}>"

    def as_dict(self) -> dict[str, Any]:
        described = list(map(_described, self.members))
        best = described[0] if described else dict.fromkeys(("class", "params", "k"))
        rest = {"others": described[1:], "searched": list(self.searched)}
        return self.verdict.as_dict() | best | rest

    def objects(self) -> Iterator[dict[str, Any]]:
        yield self.as_dict()

    def lines(self) -> Iterator[Line]:
        function, verdict, *_ = self.verdict.lines()
        yield from (function, verdict)
        for place, member in enumerate(self.members):
            yield Line(f"{'also' if place else 'class'}: {member}")
        if not self.searched:
            yield Line("no class was searched, since their functions are all minimal")
        elif not self.members:
            yield Line("no class found")
            yield Line(
                f"Searched: {', '.join(self.searched)}, and their images under x -> kx for every "
                "integer k other than 0. The literature has more classes than these.",
                is_prose=True,
            )


def _described(member: Member) -> dict[str, Any]:
    return {"class": member.name, "params": as_json(member.params), "k": member.k}

"""What the catalogue says of some seeds and mappings."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from facetcli.results.report import Line, Sheet

_ABOUT = ("parameters", "conditions", "source", "standing", "example")


@dataclass(frozen=True)
class CataloguePage(Sheet):
    entries: list[dict[str, str]]

    subject = "the catalogue"
    json_key = "catalogue"
    json_indent = 1
    csv_header = ("name", "kind", "on", "parameters", "summary", *_ABOUT[1:])

    def objects(self) -> list[dict[str, str]]:
        """The formula is several lines for the eye, and is left out."""
        return [{k: v for k, v in entry.items() if k != "formula"} for entry in self.entries]

    def lines(self) -> Iterator[Line]:
        for number, entry in enumerate(self.entries):
            if number:
                yield Line("")
            yield Line(f"  {entry['kind']}, {entry['on']}", heading=entry["name"])
            yield Line(entry["summary"], is_prose=True)
            yield from (Line(f"{key}: {entry[key]}", is_prose=True) for key in _ABOUT if entry[key])

    def overview(self) -> list[tuple[str, str, str]]:
        def gist(entry: dict[str, str]) -> str:
            return (
                re.split(r"(?<!\.)\.(?: |$)", entry["summary"])[0] if self._has_only_seeds else ""
            )

        return [(e["name"], e["on"], gist(e)) for e in self.entries] if self.entries[1:] else []

    def lines_on_a_terminal(self) -> list[Line]:
        """One class in full, or else what follows the overview."""
        if len(self.entries) != 1:
            command = "seed" if self._has_only_seeds else "map"
            hint = f"`facetcli {command} NAME` gives its formula, conditions and source."
            return [Line(""), Line(hint)]
        heading, summary, *about = self.lines()
        formula = (
            Line(f"  {line}", is_prose=True) for line in self.entries[0]["formula"].split("\n")
        )
        return [heading, summary, Line(""), *formula, Line(""), *about]

    @property
    def _has_only_seeds(self) -> bool:
        return all(entry["kind"] == "seed" for entry in self.entries)

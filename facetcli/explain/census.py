"""A census: how the facets of a problem fall into classes, and which are left open."""

from collections import Counter
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from facetcli.explain.derivation import STATUSES, UNEXPLAINED
from facetcli.explain.record import FacetList, Record
from facetcli.problems.base import Inequality


@dataclass(frozen=True)
class Census:
    facets: FacetList
    statuses: dict[str, int]  # explained, reduced and unexplained
    classes: dict[str, int]  # by the seed that a derivation starts from, most frequent first
    labels: dict[str, int]  # by whole label, most frequent first
    unexplained: list[Record]  # the least facet of each orbit, simplest first

    def as_dict(self) -> dict[str, Any]:
        return {
            "problem": self.facets.problem.name,
            "facets": len(self.facets),
            **self.statuses,
            "classes": self.classes,
            "labels": self.labels,
            "unexplained_orbits": [
                {"row": list(record.row), "orbit_size": record.orbit_size}
                for record in self.unexplained
            ],
        }


def take_census(facets: FacetList) -> Census:
    problem = facets.problem
    statuses = dict.fromkeys(STATUSES, 0)
    classes: Counter[str] = Counter()
    labels: Counter[str] = Counter()
    left: dict[tuple[int, ...], Record] = {}
    for record in facets:
        assert record.derivation
        statuses[record.derivation.status] += 1
        classes[class_of(record)] += 1
        labels[record.derivation.label] += 1
        if record.status == UNEXPLAINED and (least := next(problem.orbit(record.row))) not in left:
            left[least] = replace(record, orbit_size=problem.orbit_size(least))
    unexplained = sorted(left.values(), key=simplicity)
    return Census(facets, statuses, _ranked(classes), _ranked(labels), unexplained)


def class_of(record: Record) -> str:
    """The seed behind an explained facet (the last, if there are several), or else its status."""
    assert record.derivation
    status = record.derivation.status
    return list(record.derivation.steps())[-1].op if status == "explained" else status


def slopes(inequality: Inequality) -> int:
    """The number of different slopes in the graph of a row."""
    points = inequality.problem.graph_of(inequality.row)
    steps = {(q - p, b - a) for (a, p), (b, q) in pairwise(points) if a != b}
    return len({Fraction(*step) for step in steps})


def simplicity(record: Record) -> tuple[int, int, tuple[int, ...]]:
    return slopes(record.inequality), record.row[-1], record.row


def shape(inequality: Inequality) -> dict[str, Any]:
    problem, row = inequality.problem, inequality.row
    zeros = [name for name, value in zip(problem.variables, row, strict=False) if value == 0]
    return {"slopes": slopes(inequality), "zeros": zeros}


def _ranked(counts: Counter[str]) -> dict[str, int]:
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))

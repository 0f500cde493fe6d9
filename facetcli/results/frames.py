"""A list of facets as a data frame."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from facetcli.errors import missing_extra
from facetcli.problems.arrays import as_array
from facetcli.problems.base import Problem
from facetcli.problems.rows import Row

if TYPE_CHECKING:
    from pandas import DataFrame

Said = tuple[str | None, str | None, str | None]  # a label, a status and a tier


def data_frame(problem: Problem, rows: Sequence[Row], said: Iterable[Said]) -> DataFrame:
    """A user's variable keeps its name, and a column that would share it gains an underscore."""
    try:
        import pandas
    except ImportError:
        raise missing_extra("frames", "a data frame") from None
    numbers = as_array(list(rows)).reshape(len(rows), problem.width + 1)
    words = pandas.DataFrame(list(said), columns=["label", "status", "tier"])
    slopes = pandas.array(list(map(problem.slopes, rows)), dtype="Int64")
    columns: dict[str, Any] = dict(zip(problem.variables, numbers.T, strict=False))
    for name, values in {"rhs": numbers[:, -1], **words, "slopes": slopes}.items():
        while name in columns:
            name += "_"
        columns[name] = values
    return pandas.DataFrame(columns)

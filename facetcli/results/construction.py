"""An inequality that a seed or a mapping has built."""

from dataclasses import dataclass, field

from facetcli.results import columns
from facetcli.results.record import Record
from facetcli.theorems.declaration import Params


@dataclass(frozen=True, slots=True, repr=False, kw_only=True)
class Construction(Record):
    params: Params = field(hash=False)  # of the last step

    extra_columns = (columns.PARAMS, *Record.extra_columns)

    def table_remarks(self, for_the_eye: bool) -> list[str]:
        """A parameter named k is another thing than the k of a facet of K(n)."""
        said = Record.table_remarks(self, for_the_eye)
        if for_the_eye and "k" in self.params and (k := self.fields().get(columns.K.key)):
            said[said.index(columns.K.said(k))] = f"a 1/{k}-facet"
        return said

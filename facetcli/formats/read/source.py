"""Reading a file or a typed row, in whichever format it turns out to be."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from importlib import import_module

from facetcli.errors import InputError, at
from facetcli.formats.read.collector import Collector, Finding, Options, ReadAgain
from facetcli.formats.read.decoding import cleaned, contents_of, decode, sheets_of
from facetcli.formats.read.free import add_row
from facetcli.formats.read.subject import mention_in, own_problem_called
from facetcli.problems.base import Problem
from facetcli.verdicts.table import Table

_SNIFFED = 1 << 20  # characters
_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
# The first pattern that is found decides. Content counts, and the file's name does not.
_READERS = {
    r"^[ \t]*+(?:begin|[HV]-representation)[ \t]*+$": "specified.cdd",
    r'\A\s*+(?:\{\s*+["}]|\[\s*+[\[{\]"])': "specified.records",
    r"(?i)^[ \t]*+(?:subject to|such that|s\.t\.|st\.?)(?:[ \t]*+$| +\w+ ?:)": "specified.lp",
    r"^Constraints:\n(?: .*\n|\n)*+Variables:$": "specified.lp",
    r"^[ \t]*+(?:DIM[ \t]*+=|PANDA -- |INEQUALIT(?:IES|Y)_SECTION|Reduced Inequalities"
    r"|(?:Names|Maps|Equations|Affine hull):?[ \t]*+$"
    r"|(?:Facets|Inequalities):\n0: )": "specified.sections",
    # Under PANDA's heading, a row whose signs make no sense with the right-hand side last.
    r"^Inequalities:?[ \t]*+\n(?:[-0-9 \t]*+\n)*?[ \t]*+(?:(?:-?[0-9]++[ \t]++)++-[0-9]++"
    r"|(?:(?:-[0-9]++|0)[ \t]++)++[1-9][0-9]*+)[ \t]*+$": "specified.sections",
    r"^[0-9]++ support hyperplanes": "specified.normaliz",
    r"\A[0-9]++\n[0-9]++\n[-0-9\s]*+inequalities$": "specified.normaliz",
    r'(?i)^[^\n&]*[,;\t] *+"?x1"? *+[,;\t]': "pasted.rows",
    r"^[^\n#\\$]*+[^\n#]*?(?:\\begin\{|\\\[|\$\$|\\item\b|\\\\)": "pasted.latex",
    r"^[^\n#&]*+&(?:[^\n#&]*+&[^\n#]*[0-9]|[^\n#]*\\[lg]e)": "pasted.latex",
    r"^[^\n#|$\t]*+\$[^\n$]*?[xy]_\{?[0-9][^\n$]*?\\[lg]e": "pasted.latex",
    r"": "pasted.rows",
}


def read_file(path: str | os.PathLike[str], given: Sequence[Problem], options: Options) -> Table:
    """The table in a file; `-` is standard input."""
    with at(name := _name_of(path)):
        data = contents_of(path)
    return collected(name, given, options, lambda collector: read_data(data, collector))


def read_plain_file(path: str | os.PathLike[str], notes: list[str]) -> tuple[str, str]:
    """The name by which to speak of a text file, and its text."""
    with at(name := _name_of(path)):
        return name, decode(contents_of(path), lambda words: notes.append(f"{name}: {words}"))


def read_typed_row(text: str, given: Sequence[Problem], options: Options, name: str = "") -> Table:
    def read(collector: Collector) -> None:
        if collector.subject.current is None:
            raise InputError("name the one problem that the row belongs to, such as C7,6")
        if not text.strip():
            raise InputError("the row is empty; write it as in 1 2 3 4 5 6 >= 6")
        row, _, comment = cleaned(text).partition("#")
        add_row(row.replace("&", " ").replace("\n", " "), comment.strip() or None, collector)

    return collected(name, given, options._replace(is_typed=True), read)


def read_data(data: bytes, collector: Collector) -> None:
    if not data.startswith(_WORKBOOK):
        _read_text(decode(data, collector.note), collector)
        return
    source = collector.source
    for name, text in list(sheets_of(data, collector.note)):  # its notes are on the whole file
        collector.source = f"{source}, sheet {name}"
        collector.subject.mention = mention_in(name)
        _read_text(text, collector)
    collector.source = source


def collected(
    name: str, given: Sequence[Problem], options: Options, read: Callable[[Collector], None]
) -> Table:
    findings: set[Finding] = set()
    while True:
        collector = Collector(name, given, options, findings)
        try:
            with collector.placing_errors(), suppress(ReadAgain):
                read(collector)
                return collector.table()
        except InputError:  # where nothing else names a problem, a first comment may
            first = re.match(r"[#%*\\] *(.+)", collector.text)
            if collector.subject.named or not (own := first and own_problem_called(first[1])):
                raise
            table = collected(name, [own], options, read)
            return Table(notes=[f"{name}: line 1 is taken as the problem"]) + table


def _read_text(text: str, collector: Collector) -> None:
    start = text[:_SNIFFED]
    reader = next(name for sign, name in _READERS.items() if re.search(sign, start, re.MULTILINE))
    collector.open(text)
    import_module(f"facetcli.formats.read.{reader}").read(collector)
    collector.pass_over_the_rest()


def _name_of(path: str | os.PathLike[str]) -> str:
    return "standard input" if os.fspath(path) == "-" else os.fspath(path)

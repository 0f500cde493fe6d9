"""Rows in named sections, as PORTA and PANDA write them and as polymake prints constraints."""

import re

from facetcli.errors import InputError
from facetcli.formats.read.cells import cell_value, count_of, is_numeric, words_of
from facetcli.formats.read.collector import Collector
from facetcli.formats.read.free import FreeRows
from facetcli.patterns import regex
from facetcli.problems.expression import RELATION

_SECTIONS = {
    "rows": r"INEQUALIT(?:IES|Y)_SECTION|(?:Reduced )?Inequalities|Facets",
    "equations": r"Equations|Affine hull",
    "names": r"Names|NAMES|INDEX|INDICES",
    "points": r"CON[VE]_SECTION|(?:Reduced )?(?:Vertices|Rays)(?: / Rays)?",
    "known": r"VALID|ELIMINATION_ORDER|Maps|strong validity table ?",
    "bounds": r"(?:LOWER|UPPER)_BOUNDS",
    "comment": r"COMMENT",
    "ended": r"END",
}
_HEADING = regex("|".join(f"(?P<{kind}>{words}):?" for kind, words in _SECTIONS.items()))
_PROGRESS = regex(r"PANDA -- .*|(?:Done p|P)rocessing #.*")


def read(collector: Collector) -> None:
    collector.counts_on = True
    free, section, dimension, needs_end = FreeRows(collector), "", None, False
    for line in map(str.strip, collector.lines()):
        if heading := _HEADING.fullmatch(line):
            free.flush()
            section = heading.lastgroup or ""
            needs_end = "_SECTION" in line or (needs_end and section != "ended")
            _check_heading(line, section, dimension, collector)
        elif found := re.fullmatch(r"DIM\s*=\s*(.*)", line):
            dimension = count_of(found[1])
        elif line.startswith("#") or section == "comment":
            free.flush()
            collector.read_comment(line.removeprefix("#"))
        elif _PROGRESS.fullmatch(line) or section in ("known", "bounds"):
            if RELATION.search(line):
                collector.know(line)
        elif section == "names":
            _add_names(line, collector)
        elif section in ("rows", "equations"):
            _add_row(line, section == "equations", free, collector)
            continue
        elif not collector.subject.take_name(line):
            collector.pass_over(line)
        collector.settle()
    free.flush()
    if needs_end:
        raise InputError("the file ends before END, so it may have been cut short")


def _check_heading(line: str, section: str, dimension: int | None, collector: Collector) -> None:
    if section == "points":
        raise InputError("this section lists points, not inequalities")
    if section == "bounds":
        collector.note(f"not read: the {line}")
    if line.startswith("Reduced"):
        collector.note("PANDA lists one row for each orbit here; the others are not added")
    if section in ("rows", "equations") and dimension is not None:
        problem = collector.subject.of_row(lambda problem: problem.width == dimension)
        if dimension != problem.width:
            raise InputError(
                f"the file has DIM = {dimension}, and {problem} {problem.width} variables"
            )


def _add_names(line: str, collector: Collector) -> None:
    for name in words_of(line):
        if name in collector.names or len(collector.names) == collector.subject.of_row().width:
            raise InputError(
                f"the names are not one for each variable of {collector.subject.current}"
            )
        if collector.subject.is_own and collector.variables.find(name) != len(collector.names):
            raise InputError(f"the names are not those of {collector.subject.current}, in order")
        collector.names[name] = len(collector.names)


def _add_row(line: str, is_equation: bool, free: FreeRows, collector: Collector) -> None:
    """In PANDA, the numbers a1 ... an c stand for a·x + c <= 0."""
    words = words_of(line)
    if all(map(is_numeric, words)) and not free.goes_on_in(line):
        free.flush()
        if not is_equation and any(map(cell_value, words)):
            collector.note_once("the rows are taken as PANDA's, a1 ... an c for a·x + c <= 0")
        collector.add_affine(words[:-1], words[-1], "=" if is_equation else "<=")
    else:
        # In these formats, a number in brackets is always that of the row.
        free.add(re.sub(r"^\(\s*([0-9]+)\s*\)", r"\1:", line))

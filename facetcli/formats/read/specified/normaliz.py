"""The support hyperplanes and the equations in the .out and .cst files of Normaliz."""

from facetcli.errors import InputError
from facetcli.formats.read.cells import count_of, words_of
from facetcli.formats.read.collector import Collector
from facetcli.formats.read.ledger import Line
from facetcli.patterns import regex

_SECTION = regex(r"([0-9]{1,12}) (support hyperplanes[^:]*|equations):")
_OTHER_BLOCKS = ("congruences", "grading", "dehomogenization")


def read(collector: Collector) -> None:
    """The other sections of a .out file hold points and invariants."""
    if " support hyperplanes" not in collector.text:
        _read_cst(collector)
        return
    left, is_equation, has_ended = 0, False, True
    for line in map(str.strip, collector.lines()):
        if left:
            if line.endswith(":"):
                break
            _add_homogeneous(collector, words_of(line), is_equation)
            left -= 1
        elif section := _SECTION.fullmatch(line):
            left, is_equation, has_ended = int(section[1]), section[2] == "equations", False
        elif line.endswith(":"):
            has_ended = True
        elif not has_ended and not line.startswith("*"):
            raise InputError("the section has more rows than its heading says")
        elif "<=" in line or ">=" in line:
            collector.know(line)
        collector.settle()
    if left:
        raise InputError(f"the section ends {left} rows before its heading says")


def _read_cst(collector: Collector) -> None:
    """Blocks of a row count, a column count, the rows, and a word that says what they are."""
    block: list[Line] = []
    for line in map(str.strip, collector.lines()):
        span = collector.span
        if not line[0].isalpha():
            block.append((span, line))
            continue
        if line in ("inequalities", "equations"):
            if len(block) < 2 or count_of(block[0][1]) != len(block) - 2:
                raise InputError(f"the count of these {line} is not the number of their rows")
            for row in collector.each(block[2:]):
                _add_homogeneous(collector, words_of(row), line == "equations")
        if line in ("inequalities", "equations", *_OTHER_BLOCKS):
            collector.span = (block[0][0][0] if block else span[0], span[1])
            collector.settle()
        block = []
    if block:
        raise InputError("the file ends in the middle of a block")


def _add_homogeneous(collector: Collector, words: list[str], is_equation: bool) -> None:
    """Normaliz puts the constant last. The cone over the points themselves has none."""
    problem = collector.subject.of_row()
    if len(words) == problem.width and any(row[-1] for row in problem.equations):
        words = [*words, "0"]
    collector.add_affine(words[:-1], words[-1], "=" if is_equation else ">=")

"""CPLEX's LP format. The constraints are the rows, and so is a bound that the problem lacks."""

import re

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import cell_value
from facetcli.formats.read.collector import About, Collector
from facetcli.formats.read.expression import RELATION, Statement, statements_of
from facetcli.problems.numbers import UNSIGNED

_KEYWORDS = {
    "objective": r"m(?:in|ax)(?:imi[sz]e|imum)?",
    "constraints": r"subject +to|such +that|s\.t\.|st\.?|lazy +constraints|user +cuts",
    "bounds": r"bounds?",
    "integers": r"generals?|gen|integers?|int",
    "binaries": r"binary|binaries|bin",
    "others": r"semi-continuous|semis?|sos|pwl|general +constraints",
    "end": r"end",
}
_SECTION = re.compile(
    "(?i)(?:" + "|".join(f"(?P<{kind}>{words})" for kind, words in _KEYWORDS.items()) + ")"
    r"(?:\s++(?![:<>=])|$)"
)
_NAME = re.compile(r"\s*+([^\s:]++)\s*+:")
_ENDS_A_CONSTRAINT = re.compile(rf"[<>=]\s*+[-+]?\s*+{UNSIGNED}\s*+$")
_WITHOUT_LIMIT = re.compile(
    r"(?i)^-inf(?:inity)?\s*+<=?|<=?\s*+\+?(?:inf(?:inity)?|1e\+?[2-9][0-9])$"
    r"|>=?\s*+-inf(?:inity)?$|\sfree$"
)


def read(collector: Collector) -> None:
    section = ""
    parts: list[str] = []  # of the constraint at hand
    first = 0
    for whole in collector.lines():
        line, is_commented, comment = whole.partition("\\")
        if is_commented and not line.strip():
            collector.read_comment(re.sub(r"^\*|\*\\\s*$|^\s*Problem name:", "", comment))
        if keyword := _SECTION.match(line := line.strip()):
            if parts:
                raise InputError(f"{quoted(parts[0])} does not end in a relation and a number")
            section, line = keyword.lastgroup or "", line[keyword.end() :]
            collector.settle()
        if section == "constraints" and line:
            first = first if parts else collector.span[0]
            parts.append(line)
            if _ENDS_A_CONSTRAINT.search(" ".join(parts[-2:])):
                collector.span = (first, collector.span[1])
                _add_constraint(" ".join(parts), collector)
                parts = []
        elif line:
            _read_other(section, line, collector)
    if section != "end":
        raise InputError("the file ends before `End`, so it may have been cut short")


def _statements(text: str, collector: Collector) -> list[Statement]:
    """In this format, < and > are not strict."""
    return statements_of(
        re.sub(r"(?<!=)([<>])(?!=)", r"\1=", text), collector.variables.name_pattern
    )


def _add_constraint(text: str, collector: Collector) -> None:
    name = _NAME.match(text)
    for statement in _statements(text[name.end() :] if name else text, collector):
        collector.add_statement(statement, About(name[1] if name else None))


def _read_other(section: str, line: str, collector: Collector) -> None:
    if section == "bounds":
        _add_bounds(line, collector)
    elif section == "others":
        raise InputError("this section holds constraints that are not linear inequalities")
    elif section in ("", "end") or RELATION.search(line):
        collector.pass_over(line)
    elif section == "binaries":
        for name in line.split():
            _add_bounds(f"{name} <= 1", collector)
    else:
        collector.settle()


def _add_bounds(line: str, collector: Collector) -> None:
    collector.settle()
    if re.search(r"(?i)-inf|\sfree$", line):
        collector.note_once("a variable is free here, but the rows are judged for x >= 0")
    line = _WITHOUT_LIMIT.sub("", line)
    for statement in _statements(line, collector) if RELATION.search(line) else ():
        if not _is_the_problems_own(statement, collector):
            collector.add_statement(statement)


def _is_the_problems_own(bound: Statement, collector: Collector) -> bool:
    variables = [term for term in bound.terms if term.name]
    if len(variables) != 1 or variables[0].digits != "1" or bound.sense == "=":
        return False
    sign = variables[0].factor
    value = sum(term.factor * cell_value(term.digits) for term in bound.terms if not term.name)
    is_lower = (bound.sense == ">=") == (sign > 0)
    return sign * value == (0 if is_lower else collector.subject.of_row().upper_bound)

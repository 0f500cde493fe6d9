"""CPLEX's LP format, and models as Sage, PuLP and JuMP print them.

The constraints are the rows, and so is a bound that the problem lacks.
"""

import re

from facetcli.errors import InputError, quoted
from facetcli.formats.read.cells import cell_value
from facetcli.formats.read.collector import About, Collector
from facetcli.patterns import regex
from facetcli.problems.expression import NAME, RELATION, Statement, statements_of
from facetcli.problems.numbers import UNSIGNED
from facetcli.verdicts.verdict import judge

_KEYWORDS = {
    "objective": r"m(?:in|ax)(?:imi[sz]e|imum|imization:)?|feasibility",
    "constraints": r"subject +to|such +that|s\.t\.|st\.?|lazy +constraints|user +cuts|constraints:",
    "bounds": r"bounds?|variables:?",
    "integers": r"generals?|gen|integers?|int",
    "binaries": r"binary|binaries|bin",
    "others": r"semi-continuous|semis?|sos|pwl|general +constraints",
    "end": r"end",
}
_SECTION = regex(
    "(?i)(?:" + "|".join(f"(?P<{kind}>{words})" for kind, words in _KEYWORDS.items()) + ")"
    r"(?:\s++(?![:<>=])|$)"
)
_NAME = regex(r"\s*+([^\s:]++)\s*+:")
_ENDS_A_CONSTRAINT = regex(rf"[<>=]\s*+[-+]?\s*+{UNSIGNED}\s*+$")
_PRINTED = regex(r"(?m)^(?:Variables:|VARIABLES|(?:Min .*|Max .*|Feasibility)\nSubject to)$")
_INFINITY = 10**20  # and all that is larger, as solvers take it
# Other ways to state a variable's bounds.
_AS_BOUNDS = {
    r"(?:\S+ = )?(\S+) is an? \w+ variable \(min=(\S+), max=(\S+)\)$": r"\2 <= \1 <= \3",
    r" (?:continuous|integer)$": "",
    r" binary$": " <= 1",
    r"\sfree$": " >= -inf",
    r"(?<![\w.])(?:inf|infinity|oo)(?![\w.])": str(_INFINITY),
}


def read(collector: Collector) -> None:
    section = ""
    parts: list[str] = []  # of the constraint at hand
    first, is_printed = 0, _PRINTED.search(collector.text)
    for whole in collector.lines():
        line, is_commented, comment = whole.partition("\\")
        if is_commented and not line.strip():
            collector.read_comment(re.sub(r"^\*|\*\\\s*$|^\s*Problem name:", "", comment))
        if keyword := _SECTION.match(line := line.strip()):
            if parts:
                raise InputError(f"{quoted(parts[0])} does not end in a relation and a number")
            section, line = keyword.lastgroup or "", line[keyword.end() :]
            collector.settle()
        if section == "constraints" and is_printed and line.endswith((" binary", " integer")):
            _add_bounds(line, collector)
        elif section == "constraints" and line:
            first = first if parts else collector.span[0]
            parts.append(line)
            if _ENDS_A_CONSTRAINT.search(" ".join(parts[-2:])) or (is_printed and "<= " in line):
                collector.span = (first, collector.span[1])
                _add_constraint(" ".join(parts), collector)
                parts = []
        elif line:
            _read_other(section, line, collector)
    if parts or (section != "end" and not is_printed):
        raise InputError("the file ends before `End`, so it may have been cut short")
    # x0 may be in no constraint.
    outside_comments = re.sub(r"\\.*", "", collector.text)
    names = set(re.findall(rf"({NAME})(?![\[(]| *:)", outside_comments))
    variables = collector.variables
    own = [name for name in names if variables.stem_of(name) == collector.stem != ""]
    if variables.has_index(own, 0) and not variables.has_index(own, collector.width):
        collector.find("from zero")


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
    for spelling, bounds in _AS_BOUNDS.items():
        line = re.sub(spelling, bounds, line, flags=re.IGNORECASE)
    for statement in _statements(line, collector) if RELATION.search(line) else ():
        if not _is_the_problems_own(statement, collector):
            collector.add_statement(statement)


def _is_the_problems_own(bound: Statement, collector: Collector) -> bool:
    variables = [term for term in bound.terms if term.name]
    if len(variables) != 1 or variables[0].digits != "1" or bound.sense == "=":
        return False
    sign, name = variables[0].factor, variables[0].name or ""
    value = sum(term.factor * cell_value(term.digits) for term in bound.terms if not term.name)
    is_lower = (bound.sense == ">=") == (sign > 0)
    if (-sign if is_lower else sign) * value >= _INFINITY:
        if is_lower and not collector.subject.is_own:
            collector.note_once("a variable is free here, but the rows are judged for x >= 0")
        return True
    if collector.subject.is_own:  # any that holds
        problem, place = collector.subject.of_row(), collector.variables.position(name)
        row = [*(sign * (k == place) for k in range(problem.width)), value]
        return judge(problem.inequality(row, bound.sense)).kind != "invalid"
    return sign * value == (0 if is_lower else collector.subject.of_row().upper_bound)

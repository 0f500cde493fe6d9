"""The values of the variables in a solver's solution file. Its other parts are passed over."""

import re
from collections.abc import Iterator

from facetcli.errors import InputError, quoted
from facetcli.formats.read.ledger import Ledger
from facetcli.formats.read.pasted.layout import Grid
from facetcli.patterns import regex

_NAME, _VALUE, _COLUMN = r'(?P<name>[^\s"]++)', r'(?P<value>[^\s"]++)', r"(?P<column>[0-9]{1,9})"
# What stands above the variables, and the line of one: HiGHS, GLPK, CBC, CPLEX, SCIP, lp_solve.
_LAYOUTS = {
    r"# Primal solution.*\n(?:[^#\n].*\n)*+# Columns -?(?P<count>[0-9]+).*": (
        rf"{_NAME} {_VALUE}(?: {_COLUMN})?"
    ),
    r"Columns\n +Index +Status.*": rf"[0-9]+ +(?:[A-Z]+ +)?\S+ +\S+ +{_VALUE}.* {_NAME}",
    r"T Primal solution\n.*\n.*\nColumns": rf"{_VALUE}.*",
    r" +No\. +Column name.*\n[- ]+": rf"[0-9]+ {_NAME}\s+(?:[*A-Z]+ +)?{_VALUE}.*",
    r"s (?:bas|mip|ipt) [0-9]+ (?P<count>[0-9]+).*(?:\ni .*)*+": rf"j [0-9]+ (?:[a-z] )?{_VALUE}.*",
    # CBC may list the rows first, and counts both from 0.
    r"\A\w.* - objective value.*(?:(?s:.*)(?=\n[ *]*0 ))?": rf"[* ]*{_COLUMN} +{_NAME} +{_VALUE}.*",
    r" *<variables>": rf'<variable name="{_NAME}".* value="{_VALUE}".*',
    r"(?:objective value:|=obj=|Actual values of the variables|Variable Name +Solution Value).*": (
        rf"{_NAME}\s+{_VALUE}(?:\s+\(obj:.*)?"
    ),
}
_END = regex(r"\n *(?:$|#|Rows$|e o f|</variables|All other var|solution status|objective v)", re.M)


def is_a_solution(text: str) -> bool:
    return any(re.search(f"(?m)^{heading}", text) for heading in _LAYOUTS)


def solutions(ledger: Ledger) -> Iterator[Grid]:
    text = ledger.text + "\n"
    for heading, entry in _LAYOUTS.items():
        for start in re.finditer(f"(?m)^{heading}", text):
            ledger.span = (text.count("\n", 0, start.start()) + 1, 0)
            part = _END.split(text[start.end() :], maxsplit=1)[0]
            lines = re.finditer(rf"(?m)^ *+(?:{entry} *$|(?P<unread>.+))", part)
            yield _point(
                [line.groupdict() for line in lines], start.groupdict().get("count"), ledger
            )


def _point(lines: list[dict[str, str]], count: str | None, ledger: Ledger) -> Grid:
    if unread := [line["unread"] for line in lines if line["unread"]]:
        raise InputError(f"cannot read {quoted(unread[0])} as the value of a variable")
    if count and count != str(len(lines)):
        raise InputError(f"the solution says that it has {count} values, but has {len(lines)}")
    names, values = [line.get("name", "") for line in lines], [line["value"] for line in lines]
    if not all(names):
        ledger.note("the solution has no names, so its columns are taken in their order")
        return Grid(None, [values])
    # Its zeros may be left out, and then only the columns' numbers can show that there is an x0.
    has_index = ledger.variables.has_index
    is_numbered = names and ledger.variables.names and ledger.variables.are_numbered
    if is_numbered and not has_index(names, 0) and not has_index(names, ledger.width):
        if all(has_index([line["name"]], int(line.get("column") or 0)) for line in lines):
            return Grid([*names, f"{ledger.variables.stem_of(names[0])}0"], [[*values, "0"]])
        ledger.note("the variables are taken to count from 1; if they count from 0, add x0 with 0")
    return Grid(names, [values])

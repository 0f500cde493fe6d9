"""What stands for a user's variable in a format that has its own use for the name."""

import re
from collections.abc import Container, Sequence

from facetcli.patterns import regex

# Solvers take these for keywords, or for the start of a number.
_NOT_IN_LP = regex(
    r"(?i)m(?:in|ax)(?:imi[sz]e|imum)?|subject|such|st|bounds?|free|gen(?:erals?)?|int(?:egers?)?"
    r"|bin(?:ary|aries)?|semis?|sos|pwl|lazy|user|end|variables|feasibility|continuous|oo"
    r"|(?:inf|nan|[0-9]).*|.*[^a-z0-9_].*",
    re.ASCII,
)
_LONGEST_IN_LP = 200


def csv_heading(name: str, taken: Container[str]) -> str:
    """That of a variable's column, beside columns with these headings.

    >>> csv_heading("x", ["rhs"]), csv_heading("rhs", ["rhs"])
    ('x', 'variable rhs')
    """
    is_plain = name not in taken and re.match(r"\w", name)  # and no spreadsheet's formula
    return name if is_plain else f"variable {name}"


def lp_names(names: Sequence[str]) -> list[str]:
    """Different names, which every solver reads.

    >>> lp_names(["x", "end", "y[1,2]", "_end"])
    ['x', '_end_2', '_y_1_2', '_end']
    """
    found, taken = [], set(names)
    for number, name in enumerate(names, 1):
        if _NOT_IN_LP.fullmatch(name) or len(name) > _LONGEST_IN_LP:
            name = "_" + "_".join(re.findall("[A-Za-z0-9]+", name[:_LONGEST_IN_LP]))
            while name in taken or name == "_":
                name = f"{name.rstrip('_')}_{number}"
            taken.add(name)
        found.append(name)
    return found

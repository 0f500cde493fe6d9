"""Piecewise linear functions: reading them, and the verdict on one."""

import os
from typing import TYPE_CHECKING

from facetcli.errors import at
from facetcli.functions.function import Function, rational
from facetcli.problems.base import exact
from facetcli.problems.rows import Rational

if TYPE_CHECKING:
    from facetcli.results.function_verdict import FunctionVerdict

FunctionLike = Function | str | os.PathLike[str]


def function(given: FunctionLike) -> Function:
    """A function from its notation, or from a file with that or with a table of its breakpoints.

    >>> function("0:0 4/5:1 1:0").slopes
    [Fraction(5, 4), Fraction(-5, 1)]
    """
    if isinstance(given, Function):
        return given
    if isinstance(given, str) and ":" in given and not os.path.exists(given):
        return Function.of(given)
    from facetcli.formats.read.functions import function_in
    from facetcli.formats.read.source import read_plain_file

    name, text = read_plain_file(given, [])
    with at(name):
        return function_in(text)


def right_hand_side(f: Rational | str | None) -> Rational | None:
    return None if f is None else rational(f.strip()) if isinstance(f, str) else exact(f)


def verify_function(given: FunctionLike, f: Rational | str | None = None) -> "FunctionVerdict":
    """Extreme, minimal or not minimal, with the evidence. It is true only if it is extreme.

    By default, f is the first point at which the function is 1.

    >>> verify_function("0:0 1/7:2/5 2/7:4/5 4/7:1/5 6/7:1 1:0").kind
    'minimal'
    """
    from facetcli.functions.extremality import decide
    from facetcli.results.function_verdict import FunctionVerdict

    own = function(given)
    return FunctionVerdict(own, decide(own, right_hand_side(f)))

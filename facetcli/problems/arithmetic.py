"""Arithmetic in a few named numbers, such as `floor((n+1)/2)`. It is parsed, and never run."""

import ast
import math
import operator
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import Any

from facetcli import limits
from facetcli.errors import InputError, quoted
from facetcli.patterns import regex
from facetcli.problems.numbers import number

_TOKEN = regex(r"[0-9]*\.?[0-9]+|[a-z]+|\*\*|\S")
_FUNCTIONS: dict[str, Callable[[Fraction], int]] = {"floor": math.floor, "ceil": math.ceil}
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.UAdd: operator.pos,
    ast.USub: operator.neg,
}


class Arithmetic:
    """
    >>> Arithmetic("2n - ceil(n/3) + 0.5", ["n"]).value(n=4)
    Fraction(13, 2)
    """

    def __init__(self, text: str, names: Sequence[str]) -> None:
        limits.require_within(len(text), limits.ARITHMETIC, "the length of an expression")
        self._text, self._names = text.strip(), names
        try:
            self._tree = ast.parse(" ".join(self._in_pythons_grammar()), mode="eval").body
        except SyntaxError:
            raise self._unreadable() from None

    def value(self, **numbers: int) -> Fraction:
        try:
            return self._value(self._tree, numbers)
        except ZeroDivisionError:
            raise InputError(f"{quoted(self._text)} divides by zero") from None

    def _value(self, node: ast.expr, numbers: dict[str, int]) -> Fraction:
        operands: list[ast.expr]
        match node:
            case ast.Constant(int(value)):
                return Fraction(value)
            case ast.Name(name) if name in self._names:
                if name not in numbers:
                    raise InputError(f"{quoted(self._text)} needs {name}, and there is none")
                return Fraction(numbers[name])
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                function, operands = _OPERATORS[type(op)], [left, right]
            case ast.UnaryOp(sign, operand):
                function, operands = _OPERATORS[type(sign)], [operand]
            case ast.Call(ast.Name(name), [ast.expr() as operand], []) if name in _FUNCTIONS:
                function, operands = _FUNCTIONS[name], [operand]
            case _:
                raise self._unreadable()
        return Fraction(function(*(self._value(operand, numbers) for operand in operands)))

    def _in_pythons_grammar(self) -> Iterator[str]:
        """With decimals as fractions, and with the sign that `2n` and `n(n-1)` leave out."""
        follows_a_value, last_signs = False, [""]  # one for each depth of brackets
        for token in _TOKEN.findall(self._text.lower().replace("−", "-")):
            is_number = token[-1] in "0123456789"
            is_value = is_number or token in self._names
            if follows_a_value and (token in (*self._names, *_FUNCTIONS, "(")):
                if last_signs[-1] == "/":
                    raise InputError(f"{quoted(self._text)} reads two ways; add brackets or a *")
                yield "*"
            if token in ("+", "-", "*", "/"):
                last_signs[-1] = token
            elif token in ("(", ")"):
                last_signs = [*last_signs, ""] if token == "(" else last_signs[:-1] or [""]
            elif not is_value and token not in _FUNCTIONS:
                raise self._unreadable(f" at {quoted(token)}")
            if is_number and follows_a_value:
                raise self._unreadable(f" at {quoted(token)}")
            yield f"({number(token)})" if is_number else token
            follows_a_value = is_value or token == ")"

    def _unreadable(self, where: str = "") -> InputError:
        return InputError(
            f"{quoted(self._text)} cannot be read{where}; use numbers, {', '.join(self._names)}, "
            "+ - * /, brackets, floor and ceil"
        )

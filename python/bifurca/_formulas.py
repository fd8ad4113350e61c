"""From the model's expression language to SymPy."""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

import sympy

from ._errors import InputError

NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")
OPERATORS: dict[type[ast.AST], Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
    ast.Lt: sympy.Lt,
    ast.LtE: sympy.Le,
    ast.Gt: sympy.Gt,
    ast.GtE: sympy.Ge,
    ast.Eq: sympy.Eq,
    ast.NotEq: sympy.Ne,
}
# Those that SymPy does not call by the same name.
FUNCTIONS: dict[str, Callable[..., Any]] = {
    "abs": sympy.Abs,
    "ceil": sympy.ceiling,
    "heav": lambda x: sympy.Heaviside(x, 1),
    "if": lambda test, yes, no: sympy.Piecewise((yes, sympy.Ne(test, 0)), (no, True)),
    "log10": lambda x: sympy.log(x, 10),
    "max": sympy.Max,
    "min": sympy.Min,
    "mod": sympy.Mod,
}


def to_sympy(formula: str, known: Mapping[str, Any]) -> Any:
    """Every name but those that are `known` is a plain symbol, even S, I, E, beta and gamma; pi is π."""

    def of(node: ast.AST) -> Any:
        match node:
            case ast.Constant(value):
                return sympy.Rational(repr(value))
            case ast.Name(name):
                return known.get(name[1:], sympy.pi if name == "_pi" else sympy.Symbol(name[1:]))
            case ast.UnaryOp(sign, operand):
                return OPERATORS[type(sign)](of(operand))
            case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
                return OPERATORS[type(sign)](of(left), of(right))
            case ast.Compare(left, [sign], [right]):
                return sympy.Piecewise((1, OPERATORS[type(sign)](of(left), of(right))), (0, True))
            case ast.Call(ast.Name(name), arguments) if hasattr(sympy, name[1:]) or name[1:] in FUNCTIONS:
                return (FUNCTIONS.get(name[1:]) or getattr(sympy, name[1:]))(*map(of, arguments))
        raise InputError(f"SymPy has nothing that stands for a part of `{formula}`")

    try:
        # The prefix lets `lambda` and `if` be names.
        return of(ast.parse(NAME.sub(r"_\g<0>", formula).replace("^", "**"), mode="eval").body)
    except SyntaxError:
        raise InputError(f"`{formula}` is no formula") from None

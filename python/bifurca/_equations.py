"""From SymPy's equations to the text of a model, which the reader then checks."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from ._errors import InputError

# Those that SymPy calls by another name.
FUNCTIONS = {
    sympy.Abs: "abs",
    sympy.Max: "max",
    sympy.Min: "min",
    sympy.Mod: "mod",
    sympy.ceiling: "ceil",
}
FORMS = "give a dict of each variable's rate, or a list of Eq(x(t).diff(t), ...) or Eq(x(n + 1), ...)"


def name_of(thing: Any) -> str:
    """That of a symbol, of a function of time, or of an indexed symbol: beta[1] is beta_1."""
    if isinstance(thing, sympy.Indexed):
        return "_".join(map(name_of, thing.args))
    return re.sub(r"[\\{}]", "", str(getattr(thing, "name", thing)))


def sides(equations: Any) -> Iterator[tuple[Any, Any]]:
    """Each left side with its right side, row by row for matrices."""
    if isinstance(equations, Mapping):
        yield from equations.items()
        return
    for own in equations if isinstance(equations, Iterable) else [equations]:
        if not isinstance(own, sympy.Eq):
            raise InputError(f"`{own}` is no equation; {FORMS}")
        if own.lhs.is_Matrix:
            yield from zip(own.lhs.as_explicit(), own.rhs.as_explicit(), strict=True)
        else:
            yield own.lhs, own.rhs


def solved(left: Any, right: Any, discrete: bool) -> tuple[Any, Any, bool, Any]:
    """The variable, its time if it shows one, whether it steps, and its rate or next value."""
    if not isinstance(left, sympy.Basic) or isinstance(left, sympy.Symbol | sympy.Indexed):
        return left, None, discrete, right
    if isinstance(left, AppliedUndef) and len(left.args) == 1:
        if left.args[0].is_Symbol:
            return left, left.args[0], discrete, right
        if (left.args[0] - 1).is_Symbol:
            return left, left.args[0] - 1, True, right
    match list(left.atoms(sympy.Derivative)):
        case [rate] if rate.derivative_count == 1 and rate.expr.args == rate.variables and not discrete:
            factor, rest = left.diff(rate), left.xreplace({rate: 0})
            if not factor.has(rate):
                return rate.expr, rate.variables[0], False, right if left == rate else (right - rest) / factor
    raise InputError(f"`{left}` is no first derivative in time, and no next value; {FORMS}")


class Writer:
    """Writes the lines of one model, and notes the symbols that it meets."""

    def __init__(self, equations: Any, discrete: bool, others: Iterable[Mapping[Any, Any]]) -> None:
        self.rows = [solved(*own, discrete) for own in sides(equations)]
        times = {own[1] for own in self.rows} - {None}
        if len(times) > 1:
            raise InputError(f"the equations have different times: {', '.join(sorted(map(str, times)))}")
        self.time = name_of(times.pop()) if times else "t"
        names = [own[0] for own in self.rows] + [name for own in others for name in own]
        self.hides_pi = "pi" in map(name_of, names)
        self.symbols: dict[str, Any] = {}

    def equations(self) -> list[str]:
        return [
            f"{name_of(name)}({self.time}+1) = {self.text(right)}"
            if steps
            else f"d{name_of(name)}/d{self.time} = {self.text(right)}"
            for name, _, steps, right in self.rows
        ]

    def values(self, values: Mapping[Any, Any], ending: str = "") -> list[str]:
        left = name_of if ending else self.text
        return [f"{left(name)}{ending} = {self.text(own)}" for name, own in values.items()]

    def text(self, expression: Any) -> str:
        """A number or a string as it is. x(t) becomes x, and any other argument stays, as in a delay."""
        if not isinstance(expression, sympy.Basic):
            return str(expression)
        call = sympy.Function

        def piecewise(*parts: Any) -> Any:
            (value, test), *rest = parts
            if test == sympy.true:
                return value
            return call("if")(test, value, piecewise(*rest) if rest else sympy.nan)

        def is_name(thing: Any) -> bool:
            if isinstance(thing, AppliedUndef):
                return [*map(name_of, thing.args)] == [self.time]
            return isinstance(thing, sympy.Symbol | sympy.Indexed)

        if expression.has(sympy.Derivative):
            raise InputError(f"`{expression}` has a derivative; write it out, or move it to the left")
        named = {thing: name_of(thing) for thing in sympy.preorder_traversal(expression) if is_name(thing)}
        self.symbols |= {name: thing for thing, name in named.items() if not thing.is_Function}
        constants = {sympy.E: "exp(1)", sympy.pi: "acos(-1)" if self.hides_pi else "pi"}
        own = expression.xreplace({thing: sympy.Symbol(name) for thing, name in (named | constants).items()})
        own = own.replace(sympy.Piecewise, piecewise).replace(sympy.Heaviside, lambda x, *_: call("heav")(x))
        for theirs, ours in FUNCTIONS.items():
            own = own.replace(theirs, call(ours))
        return str(own)

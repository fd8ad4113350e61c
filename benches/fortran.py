"""Writes a model's equations as AUTO's subroutine FUNC.

AUTO has no scaling of its own, so it is given variables of about unit size and a parameter whose range has
unit length. It also needs isolated equilibria, so each conservation law replaces one variable.
"""
import ast
import math
import re

# Each function of one argument, with its derivative in terms of the argument x and the value y.
FUNCTIONS = {
    "exp": "{y}",
    "log": "1/{x}",
    "sqrt": "0.5d0/{y}",
    "sin": "cos({x})",
    "cos": "-sin({x})",
    "tan": "1 + {y}**2",
    "atan": "1/(1 + {x}**2)",
    "sinh": "cosh({x})",
    "cosh": "sinh({x})",
    "tanh": "1 - {y}**2",
}
# Each operator, with its derivatives by the operands a and b.
OPERATORS = {
    ast.Add: ("{a} + {b}", "1", "1"),
    ast.Sub: ("{a} - {b}", "1", "-1"),
    ast.Mult: ("{a}*{b}", "{b}", "{a}"),
    ast.Div: ("{a}/{b}", "1/{b}", "-{y}/{b}"),
    ast.Pow: ("{a}**{b}", "{b}*{a}**({b} - 1)", "{y}*log({a})"),
}
NAME = re.compile(r"(?<![\w.])[^\W\d]\w*")


class Unsupported(Exception):
    """Why AUTO cannot take a model."""


def number(value):
    return f"({value:.17e})".replace("e", "d")


def table(source, field):
    """A table of expressions, from the standard layout in which a result holds its model."""
    found = re.search(rf"^    {field}: {{\n(.*?)^    }}", source, re.MULTILINE | re.DOTALL)
    return dict(re.findall(r'"(.+?)": "?(.+?)"?,\n', found[1])) if found else {}


def parse(expression):
    # The prefix lets `lambda` and `if` be names.
    try:
        return ast.parse(NAME.sub(r"_\g<0>", expression).replace("^", "**"), mode="eval").body
    except SyntaxError:
        raise Unsupported(f"cannot translate {expression}") from None


class Coordinates:
    """AUTO's unknowns for a diagram: the parameter and the independent variables, each over its size."""

    def __init__(self, diagram, sizes=None):
        self.span = diagram["range"][1] - diagram["range"][0]
        states = [point["state"] for branch in diagram["branches"] for point in branch["points"]]
        sizes = sizes or [max(map(abs, values)) for values in zip(*states)]
        # What is zero on every branch, but for rounding, has no size of its own.
        self.sizes = [size if size > 1e-12 else 1.0 for size in sizes]
        self.laws = {}
        for law in diagram["conserved"]:
            others = [other["weights"] for other in diagram["conserved"] if other is not law]
            own = [k for k, weight in enumerate(law["weights"]) if weight and not any(w[k] for w in others)]
            if not own:
                raise Unsupported("entangled conservation laws")
            self.laws[own[0]] = law
        self.free = [k for k in range(len(self.sizes)) if k not in self.laws]

    def of(self, point):
        return [point["parameter"] / self.span, *(point["state"][k] / self.sizes[k] for k in self.free)]


class Translation:
    """One assignment for each operation. No name of the model reaches Fortran, which ignores case."""

    def __init__(self, diagram, coordinates):
        self.values, self.derivatives = [], []
        # For each value, its derivatives that are not zero, by the column of AUTO's array.
        self.slopes = {"par(1)": {"dfdp({}, 1)": "1"}}
        self.names = {"pi": number(math.pi)}
        self.names |= {name: number(value) for name, value in diagram["parameters"].items()}
        self.names[diagram["parameter"]] = self.operate(ast.Mult, "par(1)", number(coordinates.span))
        self.definitions = {}
        for head, body in table(diagram["source"], "define").items():
            name, *arguments = NAME.findall(head)
            self.definitions[name] = arguments, parse(body)
            self.names.pop(name, None)
        variables = diagram["variables"]
        for column, k in enumerate(coordinates.free, 1):
            self.slopes[f"u({column})"] = {f"dfdu({{}}, {column})": "1"}
            self.names[variables[k]] = self.operate(ast.Mult, f"u({column})", number(coordinates.sizes[k]))
        for k, law in coordinates.laws.items():
            rest = number(law["total"])
            for j in coordinates.free:
                share = self.operate(ast.Mult, number(law["weights"][j]), self.names[variables[j]])
                rest = self.operate(ast.Sub, rest, share)
            self.names[variables[k]] = self.operate(ast.Div, rest, number(law["weights"][k]))
        equations = table(diagram["source"], "equations")
        for row, k in enumerate(coordinates.free, 1):
            rate = self.translate(parse(equations[variables[k]]), {})
            rate = self.operate(ast.Mult, rate, number(1 / coordinates.sizes[k]))
            self.values.append(f"f({row}) = {rate}")
            for entry, slope in self.slopes[rate].items():
                self.derivatives.append(f"{entry.format(row)} = {slope}")

    def assign(self, formula, partials, **operands):
        value = f"v{len(self.values)}"
        self.values.append(f"{value} = {formula.format(**operands)}")
        terms = {}
        for operand, partial in zip(operands.values(), partials):
            for entry, slope in self.slopes.get(operand, {}).items():
                terms.setdefault(entry, []).append(f"({partial.format(y=value, **operands)})*{slope}")
        self.slopes[value] = {entry: f"{value}_{k}" for k, entry in enumerate(terms)}
        self.derivatives += [f"{self.slopes[value][entry]} = {' + '.join(terms[entry])}" for entry in terms]
        return value

    def operate(self, operator, a, b):
        formula, *partials = OPERATORS[operator]
        return self.assign(formula, partials, a=a, b=b)

    def translate(self, node, arguments):
        match node:
            case ast.Constant(value):
                return number(value)
            case ast.Name(name):
                return self.look_up(name[1:], arguments)
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.translate(operand, arguments)
            case ast.UnaryOp(ast.USub(), operand):
                return self.assign("-{x}", ["-1"], x=self.translate(operand, arguments))
            case ast.BinOp(base, ast.Pow(), ast.Constant(int(power))):
                return self.operate(ast.Pow, self.translate(base, arguments), str(power))
            case ast.BinOp(a, operator, b) if type(operator) in OPERATORS:
                return self.operate(type(operator), *(self.translate(each, arguments) for each in (a, b)))
            case ast.Call(ast.Name(name), given):
                return self.call(name[1:], [self.translate(each, arguments) for each in given])
        raise Unsupported("not smooth")

    def look_up(self, name, arguments):
        if name in arguments:
            return arguments[name]
        if name not in self.names:
            if name not in self.definitions:
                raise Unsupported("forced")
            self.names[name] = self.translate(self.definitions[name][1], {})
        return self.names[name]

    def call(self, name, given):
        if name in self.definitions:
            arguments, body = self.definitions[name]
            return self.translate(body, dict(zip(arguments, given)))
        name = "log" if name == "ln" else name
        if name not in FUNCTIONS:
            raise Unsupported(f"uses `{name}`")
        return self.assign(name + "({x})", [FUNCTIONS[name]], x=given[0])


def equations(diagram, coordinates, jacobian):
    """Without `jacobian`, AUTO takes differences: there is less to compile, and more to run."""
    translation = Translation(diagram, coordinates)
    lines = [
        "subroutine func(ndim, u, icp, par, ijac, f, dfdu, dfdp)",
        "implicit double precision (v)",
        "integer ndim, icp(*), ijac",
        "double precision u(ndim), par(*), f(ndim), dfdu(ndim, ndim), dfdp(ndim, *)",
        *translation.values,
    ]
    if jacobian:
        # AUTO passes no array for the derivatives by the parameter unless it asks for them.
        guarded = (f"if (ijac == 2) {line}" if "dfdp" in line else line for line in translation.derivatives)
        lines += ["if (ijac == 0) return", *guarded]
    return "\n".join([*lines, "end\n"])

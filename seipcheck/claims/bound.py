"""A bound: arithmetic over n, m, k and f. It is parsed into a tree and never run as code."""

import ast
import warnings
from collections.abc import Callable, Mapping
from fractions import Fraction

from seipcheck._core import limits
from seipcheck._core.errors import InputError, quoted
from seipcheck._core.rationals import rational
from seipcheck.claims import interval
from seipcheck.claims.interval import Interval
from seipcheck.instance import Instance

VARIABLES = ("n", "m", "k", "f")
_DEEPEST = 100
_FUNCTIONS: dict[str, Callable[..., Interval]] = {
    "H": interval.harmonic,
    "ln": interval.ln,
    "log2": interval.log2,
    "sqrt": interval.sqrt,
    "min": interval.minimum,
    "max": interval.maximum,
}
_OPERATORS: dict[type, Callable[..., Interval]] = {
    ast.Add: interval.add,
    ast.Sub: interval.subtract,
    ast.Mult: interval.multiply,
    ast.Div: interval.divide,
    ast.Pow: interval.power,
}
_HELP = "A bound is arithmetic (+ - * / ^) over n, m, k, f and H, ln, log2, sqrt, min, max"
_Values = Mapping[str, Fraction | int]
_Formula = Callable[[_Values], Interval]


class Bound:
    def __init__(self, text: str, variables: tuple[str, ...] = VARIABLES) -> None:
        limits.check("characters in the bound", len(text), limits.BOUND_CHARACTERS)
        self.text = " ".join(text.split())
        self.variables: set[str] = set()
        self._allowed = variables
        self._source = self.text.replace("^", "**")
        self._known: dict[tuple[Fraction | int, ...], Interval] = {}
        try:
            if "#" in text or not self.text.isascii():
                raise SyntaxError
            with warnings.catch_warnings(action="ignore"):
                self._formula = self._build(ast.parse(self._source, mode="eval").body, 0)
        except InputError as error:
            raise type(error)(f"bound {quoted(self.text, 80)}: {error}") from None
        except (SyntaxError, ValueError, RecursionError, MemoryError):
            raise InputError(f"bound {quoted(self.text, 80)} cannot be parsed. {_HELP}, as in 2*H(k)") from None
        if not self.variables:
            self.at({})

    def __reduce__(self) -> tuple[type, tuple[str, tuple[str, ...]]]:
        return Bound, (self.text, self._allowed)

    def on(self, instance: Instance) -> Interval:
        values = {"n": instance.n_elements, "m": instance.n_sets, "k": instance.max_set_size}
        return self.at(values | {"f": instance.max_frequency} if "f" in self.variables else values)

    def at(self, values: _Values) -> Interval:
        names = sorted(self.variables)
        key = tuple(values[name] for name in names)
        if key not in self._known:
            try:
                self._known[key] = self._formula(values)
            except InputError as error:
                place = "".join(f" at {name} = {values[name]}" for name in names).replace(" at ", ", ")[1:]
                raise type(error)(f"bound {quoted(self.text, 80)}{place and ' at' + place}: {error}") from None
        return self._known[key]

    def _build(self, node: ast.expr, depth: int) -> _Formula:
        limits.check("depth of nesting", depth, _DEEPEST)
        written = self._source[node.col_offset : node.end_col_offset]
        match node:
            case ast.Constant(value=int() | float()):
                number = interval.exactly(rational(written))
                return lambda _: number
            case ast.Name(id=name) if name in self._allowed:
                self.variables.add(name)
                return lambda values: interval.exactly(values[name])
            case ast.UnaryOp(op=ast.UAdd(), operand=operand):
                return self._build(operand, depth + 1)
            case ast.UnaryOp(op=ast.USub(), operand=operand):
                return self._apply(interval.negate, [operand], depth)
            case ast.BinOp(left=left, op=operator, right=right) if type(operator) in _OPERATORS:
                return self._apply(_OPERATORS[type(operator)], [left, right], depth)
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]) if name in _FUNCTIONS:
                if not arguments or (len(arguments) > 1 and name not in ("min", "max")):
                    raise InputError(f"{name} cannot take {len(arguments)} arguments")
                return self._apply(_FUNCTIONS[name], arguments, depth)
            case ast.Call(func=ast.Name(id="log")):
                raise InputError("'log' does not say which base; write ln or log2")
        raise InputError(f"{quoted(written)} is not allowed. {_HELP}")

    def _apply(self, function: Callable[..., Interval], nodes: list[ast.expr], depth: int) -> _Formula:
        operands = [self._build(node, depth + 1) for node in nodes]

        def formula(values: _Values) -> Interval:
            result = function(*(operand(values) for operand in operands))
            limits.check("bits in a number", interval.bits(result), limits.BOUND_BITS)
            return result

        return formula

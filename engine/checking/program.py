"""A term made ready to be evaluated at many points, in balls alone.

It is several times quicker than `balls`, which keeps rationals exact; so it decides less on cuts
and jumps, and a caller falls back on `balls` there. It works at FLINT's current precision.
"""

import operator
from collections.abc import Callable, Mapping
from functools import lru_cache, partial, reduce

from flint import acb, arb, ctx

from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.checking.ball_functions import Ball, NoValueError, function_value, power
from scarab.engine.checking.balls import Value, as_ball, is_whole_node, node_value, value_of
from scarab.engine.terms import Decimal, E, Name, Term, contains, free_names, heads, subterms

FIELD_OPERATIONS: dict[str, Callable[..., Value]] = {
    heads.ADD: operator.add,
    heads.MULTIPLY: operator.mul,
    heads.DIVIDE: operator.truediv,
}
_Step = tuple[Term, Callable[..., Value] | None, tuple[Term, ...]]


class Program:
    """With `digits`, each decimal stands for all numbers that agree with it to that many."""

    def __init__(self, *terms: Term, digits: int = 0) -> None:
        self.terms, self.digits = terms, digits
        self._constants: dict[int, dict[Term, Value]] = {}
        self._fixed: list[Term] = []
        self._steps: list[_Step] = []
        self._names: list[Name] = []
        mixed: set[Term] = set()  # parts whose value is no number
        for part in dict.fromkeys(p for term in terms for p in subterms(term, stop=self._is_whole)):
            if part.head in (heads.LIST, heads.IF, heads.MEMBER, *heads.RELATIONS):
                mixed.add(part)
            if isinstance(part, Name):
                self._names.append(part)
            elif self._is_fixed(part):
                self._fixed.append(part)
            elif is_whole_node(part):
                self._steps.append((part, None, ()))
            elif part.head in heads.CONNECTIVES or not mixed.isdisjoint(part.args):
                self._steps.append((part, partial(_generic, part), part.args))
            else:
                self._steps.append((part, _operation(part), part.args))

    def _is_fixed(self, part: Term) -> bool:
        if free_names(part):
            return False
        if not (self.digits and part.args):
            return True
        return not contains(part, lambda leaf: isinstance(leaf, Decimal))

    def _is_whole(self, part: Term) -> bool:
        return is_whole_node(part) or self._is_fixed(part)

    def _constant(self, part: Term) -> Value:
        value = _inexact(value_of(part, {}, ctx.prec), part)
        if self.digits and isinstance(part, Decimal):
            return value * arb(1, arb(10) ** -self.digits)
        return value

    def values(self, point: Mapping[Name, Ball]) -> dict[Term, Value]:
        """The value of each term, and of each subterm that varies."""
        if ctx.prec not in self._constants:
            self._constants[ctx.prec] = {part: self._constant(part) for part in self._fixed}
        values = self._constants[ctx.prec].copy()
        for name in self._names:
            if name not in point:
                raise NoValueError(name)
            values[name] = point[name]
        for part, function, operands in self._steps:
            if function is None:
                values[part] = _inexact(value_of(part, point, ctx.prec), part)
            else:
                values[part] = function(*[values[operand] for operand in operands])
        return values

    def value(self, point: Mapping[Name, Ball]) -> Value:
        """The value of the first term."""
        return self.values(point)[self.terms[0]]


@lru_cache(maxsize=256)
def program_for(term: Term) -> Program:
    return Program(term)


def _inexact(value: Value, part: Term) -> Value:
    if isinstance(value, list):
        return [_inexact(entry, part) for entry in value]
    return as_ball(value, part) if isinstance(value, Gaussian) else value


def _generic(part: Term, *operands: Value) -> Value:
    return node_value(part, list(operands))


def _call(part: Term, *operands: Ball) -> Ball:
    value = function_value(part.head, list(operands))
    if value is None:
        raise NoValueError(part)
    return value


def _power(base: Ball, exponent: Ball) -> Ball:
    return power(base, exponent) if base.is_finite() else acb(arb.nan(), arb.nan())


def _operation(part: Term) -> Callable[..., Value]:
    if part.head == heads.NEGATE:
        return operator.neg
    if part.head == heads.POWER:
        return (lambda _, exponent: exponent.exp()) if part.args[0] is E else _power
    if part.head in FIELD_OPERATIONS:
        function = FIELD_OPERATIONS[part.head]
        return function if len(part.args) == 2 else lambda *values: reduce(function, values)
    return partial(_call if heads.is_function(part.head) else _generic, part)

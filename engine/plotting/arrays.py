"""A term's values at many points at once, on the same side of each cut as the kernel's.

No value is NaN. Functions that NumPy lacks go through Arb, point by point.
"""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from flint import acb, ctx
from numpy.typing import NDArray

from scarab.engine.checking.ball_functions import function_value
from scarab.engine.checking.balls import NoValueError, ball_value
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import (
    ZERO,
    Constant,
    Decimal,
    I,
    Integer,
    Name,
    Term,
    add,
    as_integer,
    contains,
    fold,
    free_names,
    heads,
    multiply,
    number,
)

Array: TypeAlias = NDArray[Any]
Function: TypeAlias = Callable[..., Array]

_BITS = 80
_CONSTANTS = {"e": np.e, "i": 1j, "pi": np.pi, "inf": np.inf, "true": 1, "false": 0}
_CONSTANTS |= {"eulergamma": np.euler_gamma, "catalan": 0.915965594177219}


def _with_parts(real: Array, imaginary: Array) -> Array:
    z = np.empty(np.broadcast(real, imaginary).shape, complex)
    z.real, z.imag = real, imaginary
    return z


def _from_above(z: Array) -> Array:
    """Adding zero turns a negative zero, which would pick the other side, into a positive one."""
    return _with_parts(z.real + 0.0, z.imag + 0.0)


def _real_cuts(function: Function) -> Function:
    """For cuts beyond ±1, closed from below on the right and from above on the left."""
    return lambda z: function(
        _with_parts(z.real, np.where(z.imag == 0, np.copysign(0.0, -z.real), z.imag))
    )


def _imaginary_cuts(function: Function) -> Function:
    """For cuts beyond ±i, closed from the right above and from the left below."""
    return lambda z: function(
        _with_parts(np.where(z.real == 0, np.copysign(0.0, z.imag), z.real), z.imag)
    )


def _log(z: Array, base: Array | None = None) -> Array:
    return np.asarray(np.log(_from_above(z)) / (1 if base is None else _log(base)))


def _power(base: Array, exponent: Array) -> Array:
    is_whole = (exponent.imag == 0) & (exponent.real == np.round(exponent.real))
    stays_real = (base.imag == 0) & (exponent.imag == 0) & (is_whole | (base.real >= 0))
    return np.where(stays_real, base.real**exponent.real, _from_above(base) ** exponent)


def _on_reals(function: Function) -> Function:
    def restricted(*values: Array) -> Array:
        is_real = reduce(operator.and_, [value.imag == 0 for value in values])
        return np.where(is_real, function(*[value.real for value in values]), np.nan)

    return restricted


def _ordered(compare: Function) -> Function:
    return lambda a, b: (a.imag == 0) & (b.imag == 0) & compare(a.real, b.real)


def _floor(z: Array) -> Array:
    return _with_parts(np.floor(z.real), np.floor(z.imag))


def _cases(*branches: Any) -> Array:
    holds = [condition == 1 for _, condition in branches]
    return np.asarray(np.select(holds, [value for value, _ in branches], np.nan))


def _of_reciprocal(name: str) -> Function:
    return lambda z: _FUNCTIONS[name](1 / z)


def _reciprocal_of(name: str) -> Function:
    return lambda z: 1 / _FUNCTIONS[name](z)


_FUNCTIONS: dict[str, Function] = {
    heads.ADD: lambda *terms: reduce(operator.add, terms),
    heads.MULTIPLY: lambda *factors: reduce(operator.mul, factors),
    heads.NEGATE: operator.neg,
    heads.DIVIDE: operator.truediv,
    heads.POWER: _power,
    heads.EQUAL: np.equal,
    heads.UNEQUAL: np.not_equal,
    heads.LESS: _ordered(np.less),
    heads.AT_MOST: _ordered(np.less_equal),
    heads.GREATER: _ordered(np.greater),
    heads.AT_LEAST: _ordered(np.greater_equal),
    heads.AND: lambda *claims: reduce(np.logical_and, claims),
    heads.OR: lambda *claims: reduce(np.logical_or, claims),
    heads.NOT: np.logical_not,
    "cases": _cases,
    **{
        name: getattr(np, name)
        for name in ["exp", "sin", "cos", "tan", "sinh", "cosh", "tanh", "abs", "conj"]
    },
    "log": _log,
    "sqrt": lambda z: np.sqrt(_from_above(z)),
    "root": lambda z, n: _power(z, 1 / n),
    "asin": _real_cuts(np.arcsin),
    "acos": _real_cuts(np.arccos),
    "atanh": _real_cuts(np.arctanh),
    "atan": _imaginary_cuts(np.arctan),
    "asinh": _imaginary_cuts(np.arcsinh),
    "acosh": lambda z: np.arccosh(_from_above(z)),
    "re": np.real,
    "im": np.imag,
    "arg": lambda z: np.angle(_from_above(z)),
    "sign": lambda z: np.where(z == 0, 0, z / np.abs(z)),
    "floor": _floor,
    "ceiling": lambda z: -_floor(-z),
    "unwind": lambda z: np.ceil((z.imag - np.pi) / (2 * np.pi)),
    "mod": _on_reals(np.mod),
    "min": _on_reals(lambda *values: reduce(np.minimum, values)),
    "max": _on_reals(lambda *values: reduce(np.maximum, values)),
}
for _name, _partner in {"cot": "tan", "sec": "cos", "csc": "sin"}.items():
    for _suffix in ("", "h"):
        _FUNCTIONS[_name + _suffix] = _reciprocal_of(_partner + _suffix)
        _FUNCTIONS[f"a{_name}{_suffix}"] = _of_reciprocal(f"a{_partner}{_suffix}")
_CONTAINERS = frozenset({heads.IF, heads.LIST})


def _is_opaque(term: Term) -> bool:
    """Such as an integral left undone: its operands have no values of their own."""
    return bool(term.head) and term.head not in _FUNCTIONS.keys() | _CONTAINERS | functions().keys()


def _is_whole(term: Term) -> bool:
    return _is_opaque(term) or term.head in ("root_of", "O")


def cost(term: Term) -> int:
    """0 if NumPy does it all, 1 if Arb does some functions, 2 if each point is a computation."""
    if contains(term, lambda part: _is_opaque(part) and bool(free_names(part))):
        return 2
    return int(contains(term, lambda part: bool(part.head) and part.head not in _FUNCTIONS))


def values(term: Term, point: Mapping[Name, Array | float]) -> Array:
    """Complex values, in the shape that the arrays in `point` broadcast to."""
    given = {name: np.asarray(value, complex) for name, value in point.items()}

    def combine(part: Term, operands: list[Any]) -> Any:
        if part.head in _CONTAINERS:
            return operands
        return np.asarray(_value(part, operands, given), complex)

    with np.errstate(all="ignore"):
        result = fold(term, combine, stop=_is_whole)
    if isinstance(result, list):
        raise NoValueError(term)
    shape = np.broadcast_shapes(*[value.shape for value in given.values()])
    return np.broadcast_to(np.where(np.isfinite(result), result, np.nan), shape)


def _value(term: Term, operands: list[Any], point: Mapping[Name, Array]) -> Any:
    match term:
        case Integer(value):
            return float(value) if value.bit_length() < 1024 else np.inf
        case Decimal(text):
            return float(text)
        case Constant(name):
            return _CONSTANTS[name]
        case Name() if term in point:
            return point[term]
    if term.head == "O":
        return 0  # a series is plotted as its known terms
    if _is_whole(term) or not term.head:
        return _by_the_checker(term, point)
    if term.head == heads.POWER and (whole := as_integer(term.args[1])) and abs(whole) < 100:
        return operands[0] ** whole
    if term.head in _FUNCTIONS:
        return _FUNCTIONS[term.head](*operands)
    return _by_arb(term, operands)


def _by_arb(term: Term, operands: list[Any]) -> Array:
    lists = [[acb(complex(entry)) for entry in op] for op in operands if isinstance(op, list)]

    def one(*arguments: complex) -> complex:
        ball = function_value(term.head, [*lists, *map(acb, arguments)])
        if ball is None:
            raise NoValueError(term)
        return _midpoint(ball)

    with ctx.workprec(_BITS):
        return np.asarray(np.vectorize(one, otypes=[complex])(*operands[len(lists) :]))


def _by_the_checker(term: Term, point: Mapping[Name, Array]) -> Array:
    names = [name for name in point if name in free_names(term)]

    def one(*arguments: complex) -> complex:
        if not np.all(np.isfinite(arguments)):
            return np.nan
        exact = dict(zip(names, map(_exact, arguments), strict=True))
        return _midpoint(ball_value(term, exact, _BITS))

    return np.asarray(
        np.vectorize(one, otypes=[complex])(*map(point.get, names)) if names else one()
    )


def _exact(z: complex) -> Term:
    imaginary = multiply(number(Fraction(z.imag)), I) if z.imag else ZERO
    return add(number(Fraction(z.real)), imaginary)


def _midpoint(ball: Any) -> complex:
    is_sharp = ball.is_finite() and ball.rad() < 1e-6 * (1 + abs(ball).lower())
    return complex(ball.mid()) if is_sharp else np.nan


def real_values(z: Array) -> Array:
    """NaN where a value is not real, but for rounding."""
    return np.where(np.abs(z.imag) <= 1e-10 * np.abs(z.real) + 1e-14, z.real, np.nan)

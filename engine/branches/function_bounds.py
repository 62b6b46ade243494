"""Bounds on the value of a function, from bounds on its arguments."""

from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from math import inf

from flint import arb

from scarab.engine.branches import ends, intervals
from scarab.engine.branches.ends import NIL, UNIT, times_pi
from scarab.engine.branches.intervals import (
    ANGLES,
    EMPTY,
    LINE,
    NONNEGATIVE,
    ORIGIN,
    POSITIVE,
    RIGHT_ANGLES,
    UNIT_RANGE,
    Interval,
    closed,
    image,
    odd,
    point,
)
from scarab.engine.branches.regions import (
    ANYTHING,
    IMAGINARY_UNIT,
    INTEGERS,
    NONZERO,
    NOTHING,
    ODDS,
    Bounds,
    exactly,
    real,
    region,
)
from scarab.engine.terms import heads

_CLOSED_RIGHT_ANGLES = closed(times_pi(-1, 2), times_pi(1, 2))
_FROM_ONE = closed(UNIT, inf)
_ARCSINES = odd({UNIT / 2: times_pi(1, 6), UNIT: times_pi(1, 2)})
_TO_ONE = odd({inf: UNIT})


def _exp(z: Bounds) -> Bounds:
    return region(size=intervals.exp(z.re), arg=intervals.principal(z.im))


def _log(z: Bounds, base: Bounds | None = None) -> Bounds:
    natural = region(intervals.log(z.abs), z.arg)
    return natural if base is None else _product(natural, _log(base).reciprocal())


def _product(first: Bounds, second: Bounds) -> Bounds:
    return NOTHING if first.is_empty or second.is_empty else first * second


def _power(base: Bounds, exponent: Bounds) -> Bounds:
    if exponent.is_real and isinstance(ratio := exponent.re.value, Fraction):
        return base.power(ratio)
    if base.is_zero:
        found = NOTHING
    elif base.is_real and exponent.is_integer:
        size = intervals.exp(intervals.log(base.abs) * exponent.re)
        signs = base.re if exponent.is_odd or base.is_nonnegative else LINE
        is_whole = base.is_integer and (exponent.is_nonnegative or base.abs.value == 1)
        found = region(
            POSITIVE if exponent.is_even else signs * POSITIVE,
            ORIGIN,
            size,
            grid=(ODDS if base.is_odd else INTEGERS) if is_whole else None,
            is_rational=base.is_rational,
        )
    else:
        found = _exp(exponent * _log(base))
    if not base.is_nonzero:
        found |= NOTHING if exponent.re.is_nonpositive else exactly(NIL)
        found |= NOTHING if exponent.is_nonzero else exactly(UNIT)
    return found


def _real_sinh(x: Interval) -> Interval:
    return image(x, arb.sinh, {NIL: NIL})


def _real_cosh(x: Interval) -> Interval:
    return image(abs(x), arb.cosh, {NIL: UNIT}) & _FROM_ONE


def _sin(z: Bounds) -> Bounds:
    return region(intervals.sin(z.re) * _real_cosh(z.im), intervals.cos(z.re) * _real_sinh(z.im))


def _cos(z: Bounds) -> Bounds:
    return region(intervals.cos(z.re) * _real_cosh(z.im), -intervals.sin(z.re) * _real_sinh(z.im))


def _tan(z: Bounds) -> Bounds:
    return _product(_sin(z), _cos(z).reciprocal())


def _tanh(z: Bounds) -> Bounds:
    if z.is_real:
        return real(image(z.re, arb.tanh, _TO_ONE) & Interval(-UNIT, UNIT))
    return _turned(_tan)(z)


def _turned(function: Callable[[Bounds], Bounds]) -> Callable[[Bounds], Bounds]:
    """z → −i f(iz), which leads from a circular function to its hyperbolic twin and back."""
    return lambda z: _product(function(z * IMAGINARY_UNIT), -IMAGINARY_UNIT)


def _asin(z: Bounds) -> Bounds:
    if z.is_real and z.re.within(UNIT_RANGE):
        return real(image(z.re, arb.asin, _ARCSINES) & _CLOSED_RIGHT_ANGLES)
    off_cuts = z.im.is_nonzero or z.re.within(Interval(-UNIT, UNIT))
    strip = RIGHT_ANGLES if off_cuts else _CLOSED_RIGHT_ANGLES
    return region(strip & z.re * POSITIVE, z.im * POSITIVE if off_cuts else LINE)


def _asinh(z: Bounds) -> Bounds:
    return real(image(z.re, arb.asinh, {NIL: NIL})) if z.is_real else _turned(_asin)(z)


def _acos(z: Bounds) -> Bounds:
    sine = _asin(z)
    return region(point(times_pi(1, 2)) - sine.re, -sine.im)


def _acosh(z: Bounds) -> Bounds:
    if z.is_real and z.re.within(_FROM_ONE):
        return real(image(z.re, arb.acosh, {UNIT: NIL}) & NONNEGATIVE)
    return region(NONNEGATIVE, ANGLES)


def _atan(z: Bounds) -> Bounds:
    if z.is_real:
        return real(intervals.atan(z.re))
    off_cuts = z.re.is_nonzero or z.im.within(Interval(-UNIT, UNIT))
    strip = RIGHT_ANGLES & z.re * POSITIVE if off_cuts else _CLOSED_RIGHT_ANGLES
    return region(strip, z.im * POSITIVE)


def _of_reciprocal(
    function: Callable[[Bounds], Bounds], at_zero: Bounds = NOTHING
) -> Callable[[Bounds], Bounds]:
    def bounds(z: Bounds) -> Bounds:
        away = NOTHING if z.is_zero else function(z.reciprocal())
        return away if z.is_nonzero else away | at_zero

    return bounds


def _signs(x: Interval) -> Interval:
    sides = [(x & -POSITIVE, -UNIT), (x & ORIGIN, NIL), (x & POSITIVE, UNIT)]
    return reduce(Interval.__or__, [point(s) for side, s in sides if not side.is_empty], EMPTY)


def _sign(z: Bounds) -> Bounds:
    size = _signs(z.abs)
    if z.is_real:
        return region(_signs(z.re), size=size, grid=INTEGERS)
    return region(size=size, arg=z.arg)


def _csgn(z: Bounds) -> Bounds:
    """It is 1 at zero and where arg z is in (−π/2, π/2], and −1 elsewhere."""
    right = Interval(times_pi(-1, 2), times_pi(1, 2), True, False)
    if z.arg.within(right):
        return exactly(UNIT)
    is_left = (z.arg & right).is_empty or (z.re.is_nonpositive and z.im.is_nonpositive)
    if z.re.is_negative or (z.is_nonzero and is_left):
        return exactly(-UNIT)
    return real(UNIT_RANGE, ODDS)


def _rounded(step: Callable[[Interval], Interval]) -> Callable[[Bounds], Bounds]:
    def bounds(z: Bounds) -> Bounds:
        return real(step(z.re), INTEGERS) if z.is_real else region(step(z.re), step(z.im))

    return bounds


def _mod(value: Bounds, modulus: Bounds) -> Bounds:
    if not (value.is_real and modulus.is_real):
        return ANYTHING
    grid = value.grid + modulus.grid * INTEGERS if value.grid and modulus.grid else None
    return real(modulus.re * Interval(NIL, UNIT, False, True), grid)


def _max(*values: Bounds) -> Bounds:
    if not all(value.is_real for value in values):
        return ANYTHING
    floors = [value.re + NONNEGATIVE for value in values]
    return reduce(Bounds.__or__, values) & real(reduce(Interval.__and__, floors))


def _gamma(z: Bounds) -> Bounds:
    if z.is_positive:
        return real(POSITIVE, INTEGERS if z.is_integer else None)
    return real() & NONZERO if z.is_real else NONZERO


def _on_reals(function: Callable[..., Interval]) -> Callable[..., Bounds]:
    def bounds(*values: Bounds) -> Bounds:
        is_real = all(value.is_real for value in values)
        return real(function(*[value.re for value in values])) if is_real else ANYTHING

    return bounds


def _real_of_order(order: Bounds, z: Bounds) -> Bounds:
    is_real = (order.is_real and z.is_positive) or (order.is_integer and z.is_real)
    return real() if is_real else ANYTHING


def _real_if_positive(z: Bounds) -> Bounds:
    return real() if z.is_positive else ANYTHING


def _atan2(y: Bounds, x: Bounds) -> Bounds:
    return real(region(x.re, y.re).arg) if x.is_real and y.is_real else ANYTHING


def _erf(x: Interval) -> Interval:
    return image(x, arb.erf, _TO_ONE) & Interval(-UNIT, UNIT)


_ALWAYS_REAL = ("erfi", "si", "shi", "ei", "fresnels", "fresnelc", "airyai", "airybi", "digamma")
_UNARY: dict[str, Callable[[Bounds], Bounds]] = {
    heads.NEGATE: Bounds.__neg__,
    "sqrt": lambda z: z.power(UNIT / 2),
    "exp": _exp,
    "log": _log,
    "sin": _sin,
    "cos": _cos,
    "tan": _tan,
    "cot": lambda z: _product(_cos(z), _sin(z).reciprocal()),
    "sec": lambda z: _cos(z).reciprocal(),
    "csc": lambda z: _sin(z).reciprocal(),
    "sinh": _turned(_sin),
    "cosh": lambda z: _cos(z * IMAGINARY_UNIT),
    "tanh": _tanh,
    "coth": lambda z: _tanh(z).reciprocal() if z.is_real else ANYTHING,
    "sech": lambda z: _cos(z * IMAGINARY_UNIT).reciprocal(),
    "csch": lambda z: _turned(_sin)(z).reciprocal(),
    "asin": _asin,
    "acos": _acos,
    "atan": _atan,
    "asinh": _asinh,
    "acosh": _acosh,
    "atanh": _turned(_atan),
    "acot": _of_reciprocal(_atan, exactly(times_pi(1, 2))),
    "asec": _of_reciprocal(_acos),
    "acsc": _of_reciprocal(_asin),
    "acoth": _of_reciprocal(_turned(_atan), exactly(NIL, times_pi(1, 2))),
    "asech": _of_reciprocal(_acosh),
    "acsch": _of_reciprocal(_asinh),
    "re": lambda z: z if z.is_real else real(z.re),
    "im": lambda z: real(z.im),
    "abs": lambda z: real(z.abs, z.grid and z.grid | z.grid * ODDS),
    "arg": lambda z: NOTHING if z.is_zero else real(z.arg),
    "conj": Bounds.conjugate,
    "sign": _sign,
    "csgn": _csgn,
    "unwind": lambda z: real(intervals.unwinding(z.im), INTEGERS),
    "floor": _rounded(Interval.floor),
    "ceiling": _rounded(Interval.ceiling),
    "frac": lambda z: _mod(z, exactly(UNIT)),
    "heaviside": _on_reals(lambda x: (_signs(x) + point(UNIT)).scaled(UNIT / 2)),
    "gamma": _gamma,
    "factorial": lambda z: _gamma(z + exactly(UNIT)),
    "erf": _on_reals(_erf),
    "erfc": _on_reals(lambda x: point(UNIT) - _erf(x)),
    "sinc": _on_reals(lambda _: UNIT_RANGE),
    **dict.fromkeys((*_ALWAYS_REAL, "zeta"), _on_reals(lambda _: LINE)),
    **dict.fromkeys(("ci", "chi", "li", "loggamma", "lambertw"), _real_if_positive),
}
_BINARY: dict[str, Callable[[Bounds, Bounds], Bounds]] = {
    heads.DIVIDE: lambda top, bottom: _product(top, bottom.reciprocal()),
    heads.POWER: _power,
    "root": lambda z, n: NOTHING if n.is_zero else _power(z, n.reciprocal()),
    "log": _log,
    "mod": _mod,
    "atan2": _atan2,
    "besselj": _real_of_order,
    "besseli": _real_of_order,
}
_REPEATING: dict[str, Callable[..., Bounds]] = {
    heads.ADD: lambda *values: reduce(Bounds.__add__, values),
    heads.MULTIPLY: lambda *values: reduce(_product, values),
    "max": _max,
    "min": lambda *values: -_max(*[-value for value in values]),
}
EULER = real(intervals.exp(point(ends.UNIT)))


def has_rule(head: str) -> bool:
    return head in _UNARY or head in _BINARY or head in _REPEATING


def function_bounds(head: str, values: list[Bounds]) -> Bounds:
    if any(value.is_empty for value in values):
        return NOTHING
    if len(values) == 1 and head in _UNARY:
        return _UNARY[head](*values)
    if len(values) == 2 and head in _BINARY:
        return _BINARY[head](*values)
    return _REPEATING[head](*values) if values and head in _REPEATING else ANYTHING

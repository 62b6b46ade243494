"""The principal value of each known function, on balls. On a cut it is mpmath's value.

A function gives a ball that is not finite where it is undefined, or where it cannot tell.
"""

from collections.abc import Callable
from functools import reduce
from math import factorial
from typing import Any

from flint import acb, acb_series, arb, ctx

from scarab.engine.errors import ScarabError
from scarab.engine.terms import Term, heads

Ball = Any  # an acb
UNDEFINED = acb(arb.nan(), arb.nan())


class NoValueError(ScarabError):
    """The term has a part that no precision would evaluate, such as an unknown function."""

    def __init__(self, part: Term) -> None:
        name = part.head if heads.is_function(part.head) else "" if part.head else repr(part)
        super().__init__(f"{name or 'A part of it'} has no numerical value.", part)


def is_real(z: Ball) -> bool:
    return bool(z.imag.is_zero())


def whole_within(z: Any) -> Any:
    """The one whole number in a ball, or None. FLINT's own aborts on extreme exponents."""
    middle = z.real.mid()
    if not (abs(middle) < arb(2) ** 1_000_000 and z.rad() < 0.5):
        return None
    with ctx.workprec(max(ctx.prec, middle.bits()) + 8):
        nearest = (
            arb(0)
            if abs(middle) < 0.5
            else middle
            if middle.is_integer()
            else (middle + 0.5).mid().floor()
        )
    return nearest.unique_fmpz() if z.contains(nearest) else None


def _whole(z: Ball) -> int | None:
    value = whole_within(z) if z.is_exact() else None
    return None if value is None else int(value)


def _on_reals(function: Callable[..., Any]) -> Callable[..., Ball]:
    def real_only(*values: Ball) -> Ball:
        is_defined = all(map(is_real, values))
        return acb(function(*[z.real for z in values])) if is_defined else UNDEFINED

    return real_only


def _extreme(pick: Callable[[Any, Any], Any]) -> Callable[..., Ball]:
    return _on_reals(lambda *values: reduce(pick, values))


def power(base: Ball, exponent: Ball) -> Ball:
    if base.is_zero() and not exponent.is_zero():
        return acb(0) if exponent.real > 0 else UNDEFINED
    return base**exponent


def _floor(z: Ball) -> Ball:
    return acb(z.real.floor(), z.imag.floor())


def _atan2(y: Ball, x: Ball) -> Ball:
    if is_real(x) and is_real(y):
        return UNDEFINED if x.is_zero() and y.is_zero() else acb(arb.atan2(y.real, x.real))
    return -1j * ((x + 1j * y) / (x * x + y * y).sqrt()).log()


def _double_factorial(z: Ball) -> Ball:
    return 2 ** (z / 2) * (acb.pi() / 2) ** ((z.cos_pi() - 1) / 4) * (z / 2 + 1).gamma()


def _binomial(n: Ball, k: Ball) -> Ball:
    if (whole := _whole(k)) is not None:
        return (n - k + 1).rising(k) * (k + 1).rgamma() if whole >= 0 else acb(0)
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _harmonic(n: Ball, order: Ball) -> Ball:
    if order == 1:
        return (n + 1).digamma() + arb.const_euler()
    return order.zeta() - order.zeta(n + 1)


def _fibonacci(z: Ball) -> Ball:
    root = acb(5).sqrt()
    growth = ((1 + root) / 2) ** z
    return (growth - z.cos_pi() / growth) / root


def _bernoulli(n: Ball, x: Ball) -> Ball:
    whole = _whole(n)
    is_short = whole is not None and 0 <= whole < 1000
    return x.bernoulli_poly(whole) if is_short else -n * (1 - n).zeta(x)


def _lambertw(z: Ball, branch: Ball) -> Ball:
    whole = _whole(branch)
    return UNDEFINED if whole is None else z.lambertw(whole)


def _away_from_zero(z: Ball, *_order: Ball) -> Ball:
    return acb(0) if is_real(z) and not z.contains(0) else UNDEFINED


_METHODS = {
    **{
        name: name
        for name in (
            *("sqrt", "exp", "log", "sin", "cos", "tan", "cot", "sec", "csc", "sinc"),
            *("sinh", "cosh", "tanh", "coth", "sech", "csch", "asin", "acos", "atan"),
            *("asinh", "acosh", "atanh", "gamma", "digamma", "erf", "erfc", "erfi", "ei", "li"),
            *("si", "ci", "shi", "chi", "lambertw", "zeta", "elliptic_k", "elliptic_e"),
        )
    },
    "conj": "conjugate",
    "sign": "sgn",
    "loggamma": "lgamma",
    "fresnels": "fresnel_s",
    "fresnelc": "fresnel_c",
    "airyai": "airy_ai",
    "airybi": "airy_bi",
}
# Arb takes the point first and then the parameters, where we write the point last.
_POINT_LAST = {
    ("polygamma", 2): "polygamma",
    ("uppergamma", 2): "gamma_upper",
    ("lowergamma", 2): "gamma_lower",
    ("expint", 2): "expint",
    ("polylog", 2): "polylog",
    ("besselj", 2): "bessel_j",
    ("bessely", 2): "bessel_y",
    ("besseli", 2): "bessel_i",
    ("besselk", 2): "bessel_k",
    ("legendre", 2): "legendre_p",
    ("chebyshevt", 2): "chebyshev_t",
    ("chebyshevu", 2): "chebyshev_u",
    ("hermite", 2): "hermite_h",
    ("laguerre", 2): "laguerre_l",
    ("assoc_laguerre", 3): "laguerre_l",
    ("gegenbauer", 3): "gegenbauer_c",
    ("jacobi", 4): "jacobi_p",
    ("hyper", 3): "hypgeom",
}


def _point_last(method: str) -> Callable[..., Ball]:
    return lambda *values: getattr(values[-1], method)(*values[:-1])


# By name and number of arguments; 0 stands for any number.
BALL_FUNCTIONS: dict[tuple[str, int], Callable[..., Ball]] = {
    **{(name, 1): getattr(acb, method) for name, method in _METHODS.items()},
    **{key: _point_last(method) for key, method in _POINT_LAST.items()},
    ("root", 2): lambda z, n: power(z, 1 / n),
    ("log", 2): lambda z, base: z.log() / base.log(),
    ("acot", 1): lambda z: acb.pi() / 2 if z.is_zero() else (1 / z).atan(),
    ("asec", 1): lambda z: (1 / z).acos(),
    ("acsc", 1): lambda z: (1 / z).asin(),
    ("acoth", 1): lambda z: 1j * acb.pi() / 2 if z.is_zero() else (1 / z).atanh(),
    ("asech", 1): lambda z: (1 / z).acosh(),
    ("acsch", 1): lambda z: (1 / z).asinh(),
    ("atan2", 2): _atan2,
    ("re", 1): lambda z: acb(z.real),
    ("im", 1): lambda z: acb(z.imag),
    ("abs", 1): lambda z: acb(abs(z)),
    ("arg", 1): lambda z: UNDEFINED if z.is_zero() else acb(z.arg()),
    ("csgn", 1): lambda z: acb(1) if z.is_zero() else acb(z.csgn()),
    ("unwind", 1): lambda z: acb((z.imag / (2 * arb.pi()) - 0.5).ceil()),
    ("floor", 1): _floor,
    ("ceiling", 1): lambda z: -_floor(-z),
    ("frac", 1): lambda z: z - _floor(z),
    ("mod", 2): _on_reals(lambda a, b: a - b * (a / b).floor()),
    ("min", 0): _extreme(arb.min),
    ("max", 0): _extreme(arb.max),
    ("heaviside", 1): _on_reals(lambda x: (x.sgn() + 1) / 2),
    ("diracdelta", 1): _away_from_zero,
    ("diracdelta", 2): _away_from_zero,
    ("factorial", 1): lambda z: (z + 1).gamma(),
    ("factorial2", 1): _double_factorial,
    ("binomial", 2): _binomial,
    ("rf", 2): acb.rising,
    ("ff", 2): lambda z, k: (z - k + 1).rising(k),
    ("beta", 2): lambda a, b: a.gamma() * b.gamma() * (a + b).rgamma(),
    ("harmonic", 1): lambda n: _harmonic(n, acb(1)),
    ("harmonic", 2): _harmonic,
    ("fibonacci", 1): _fibonacci,
    ("bernoulli", 1): lambda n: _bernoulli(n, acb(1)),
    ("bernoulli", 2): _bernoulli,
    ("lambertw", 2): _lambertw,
    ("zeta", 2): acb.zeta,
    ("airyaiprime", 1): lambda z: z.airy_ai(derivative=1),
    ("airybiprime", 1): lambda z: z.airy_bi(derivative=1),
    ("elliptic_e", 2): acb.elliptic_e_inc,
    ("elliptic_f", 2): acb.elliptic_f,
    ("elliptic_pi", 2): acb.elliptic_pi,
    ("elliptic_pi", 3): acb.elliptic_pi_inc,
}


def _zeta_derivative(s: Ball, order: int) -> Ball:
    if not s.is_finite():
        return UNDEFINED
    cap, ctx.cap = ctx.cap, order + 1
    try:
        value = acb_series([s, 1], prec=order + 1).zeta()[order] * factorial(order)
    finally:
        ctx.cap = cap
    return acb(value.real) if is_real(s) and value.is_finite() else value


def _anywhere(*_values: Any) -> bool:
    return True


def _last_is_positive(*values: Any) -> bool:
    return bool(values[-1] > 0)


def _last_is_below_one(*values: Any) -> bool:
    return bool(values[-1] < 1)


def _power_is_real(order: Any, x: Any) -> bool:
    return bool(x > 0 or order.is_integer())


# Where, at real arguments, a value is real although Arb goes through complex numbers to find it.
_REAL_WHERE: dict[str, Callable[..., bool]] = {
    **dict.fromkeys(("erf", "erfc", "erfi", "ei", "si", "shi", "fresnels"), _anywhere),
    **dict.fromkeys(("fresnelc", "fibonacci", "factorial2"), _anywhere),
    **dict.fromkeys(("ci", "chi", "li", "uppergamma", "lowergamma"), _last_is_positive),
    **dict.fromkeys(("bessely", "besselk", "expint"), _last_is_positive),
    **dict.fromkeys(("besselj", "besseli"), _power_is_real),
    **dict.fromkeys(("polylog", "elliptic_k", "elliptic_e", "elliptic_f"), _last_is_below_one),
    "atanh": lambda x: bool(abs(x) < 1),
    "acoth": lambda x: bool(abs(x) > 1),
    "polygamma": _power_is_real,
    "zeta": lambda s, a=1: _power_is_real(s, a),
    "elliptic_pi": lambda *xs: bool(xs[0] < 1 and xs[-1] < 1),
}


def function_value(name: str, values: list[Any]) -> Ball | None:
    """None if there is no such function of this many arguments."""
    if name.startswith("zeta'") and len(values) == 1 and isinstance(values[0], acb):
        return _zeta_derivative(values[0], name.count("'"))
    function = BALL_FUNCTIONS.get((name, len(values))) or BALL_FUNCTIONS.get((name, 0))
    list_count = 2 if name == "hyper" else 0
    shapes = [isinstance(value, list) for value in values]
    if function is None or not values or shapes != [n < list_count for n in range(len(values))]:
        return None
    if not all(value.is_finite() for value in values[list_count:]):
        return UNDEFINED
    result = function(*values)
    where = _REAL_WHERE.get(name)
    if where and result.is_finite() and all(map(is_real, values)):
        return acb(result.real) if where(*[value.real for value in values]) else result
    return result

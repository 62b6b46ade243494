"""Functions whose value at exact numbers is again one: parts, rounding and counting."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from scarab.engine.algebra.gaussian import NOUGHT, UNIT, Gaussian, capped, require_digits
from scarab.engine.algebra.radicals import split_root
from scarab.engine.errors import ScarabError

_LONGEST_PRODUCT = 10_000  # factors multiplied one by one, where no faster way applies


def _sign(value: Fraction) -> int:
    return (value > 0) - (value < 0)


def _modulus(z: Gaussian) -> Gaussian | None:
    if not z.imag:
        return Gaussian(abs(z.real))
    outside, inside = split_root(z.norm, 2)
    return Gaussian(outside) if inside == 1 else None


def _direction(z: Gaussian) -> Gaussian | None:
    modulus = _modulus(z)
    return z / modulus if modulus else modulus


def _floor(z: Gaussian) -> Gaussian:
    return Gaussian(Fraction(math.floor(z.real)), Fraction(math.floor(z.imag)))


def _mod(a: Fraction, b: Fraction) -> Fraction:
    if not b:
        raise ScarabError("Division by zero: the second argument of mod is 0.")
    return a % b


def _factorial(n: int) -> int:
    if n < 0:
        raise ScarabError("The factorial of a negative whole number is undefined.")
    require_digits(math.lgamma(capped(n) + 1) / math.log(10))
    return math.factorial(n)


def _gamma(n: int) -> int:
    if n <= 0:
        raise ScarabError("gamma is undefined at zero and at negative whole numbers.")
    return _factorial(n - 1)


def _double_factorial(n: int) -> int | None:
    if n < 0:
        return 1 if n == -1 else None
    half = (n + 1) // 2
    require_digits(capped(half) * math.log10(max(capped(n) / math.e, 1)))
    return math.perm(2 * half, half) >> half if n % 2 else math.factorial(half) << half


def _fibonacci(n: int) -> int:
    require_digits(0.209 * capped(n))
    low, high = 0, 1
    for bit in bin(abs(n))[2:]:
        low, high = low * (2 * high - low), low * low + high * high
        if bit == "1":
            low, high = high, low + high
    return -low if n < 0 and n % 2 == 0 else low


def _falling(z: Gaussian, count: Gaussian) -> Gaussian | None:
    if (k := count.integer) is None or k < 0:
        return None
    if (n := z.integer) is not None and 0 <= n < k:
        return NOUGHT
    require_digits(capped(k) * max(z.bits, k.bit_length() - 2) * math.log10(2))
    if n is not None and n >= 0:
        return Gaussian.of(math.perm(n, k))
    if k > _LONGEST_PRODUCT:
        return None
    return math.prod((z + Gaussian.of(-j) for j in range(k)), start=UNIT)


def _binomial(z: Gaussian, count: Gaussian) -> Gaussian | None:
    n, k = z.integer, count.integer
    if k is None:
        return None
    if k < 0 or (n is not None and 0 <= n < k):
        return NOUGHT
    if n is None:
        falling = _falling(z, count)
        return None if falling is None else falling / Gaussian.of(_factorial(k))
    top = n if n >= 0 else k - n - 1
    if fewer := min(k, top - k):
        estimate = capped(fewer) * (math.log10(top) - math.log10(fewer) + math.log10(math.e))
        require_digits(min(estimate, capped(top) * math.log10(2)))
    return Gaussian.of(math.comb(top, k) * (-1 if n < 0 and k % 2 else 1))


_ON_COMPLEX: dict[tuple[str, int], Callable[..., Gaussian | None]] = {
    ("re", 1): lambda z: Gaussian(z.real),
    ("im", 1): lambda z: Gaussian(z.imag),
    ("conj", 1): lambda z: Gaussian(z.real, -z.imag),
    ("abs", 1): _modulus,
    ("sign", 1): _direction,
    ("csgn", 1): lambda z: Gaussian.of(_sign(z.real) or _sign(z.imag) or 1),
    ("unwind", 1): lambda z: NOUGHT if abs(z.imag) <= 3 else None,
    ("floor", 1): _floor,
    ("ceiling", 1): lambda z: -_floor(-z),
    ("frac", 1): lambda z: z + -_floor(z),
    ("binomial", 2): _binomial,
    ("ff", 2): _falling,
    ("rf", 2): lambda z, k: _falling(z + k + -UNIT, k),
}
_ON_REALS: dict[tuple[str, int], Callable[..., Fraction]] = {
    ("mod", 2): _mod,
    ("heaviside", 1): lambda x: Fraction(_sign(x) + 1, 2),
}
_ON_INTEGERS: dict[tuple[str, int], Callable[[int], int | None]] = {
    ("factorial", 1): _factorial,
    ("factorial2", 1): _double_factorial,
    ("gamma", 1): _gamma,
    ("fibonacci", 1): _fibonacci,
}
_EXTREMES = {"min": min, "max": max}

NUMBER_FUNCTIONS = frozenset(
    {name for name, _ in (*_ON_COMPLEX, *_ON_REALS, *_ON_INTEGERS)} | _EXTREMES.keys()
)


def number_function(name: str, values: Sequence[Gaussian]) -> Gaussian | None:
    """The function's value, if it is one of these and has a Gaussian rational value here."""
    key = name, len(values)
    if key in _ON_COMPLEX:
        return _ON_COMPLEX[key](*values)
    if key in _ON_INTEGERS and (n := values[0].integer) is not None:
        value = _ON_INTEGERS[key](n)
        return None if value is None else Gaussian.of(value)
    if not values or any(value.imag for value in values):
        return None
    reals = [value.real for value in values]
    if name in _EXTREMES:
        return Gaussian(_EXTREMES[name](reals))
    return Gaussian(_ON_REALS[key](*reals)) if key in _ON_REALS else None

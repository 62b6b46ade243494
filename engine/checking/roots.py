"""The value of `root_of(p, x, k)`, numbered as SymPy's `CRootOf(p, k - 1)` is.

Real roots come first, rising. The others follow in conjugate pairs, the lower one first, and
roughly by real part: in the order of the corners of the boxes that bisection finds round them.
"""

from functools import lru_cache
from typing import Any

from flint import acb, arb, ctx, fmpq, fmpq_poly, fmpz

from scarab.engine.checking.ball_functions import Ball, NoValueError, is_real
from scarab.engine.terms import ONE, Term, as_integer

_ORDERING_BITS = 200  # a root this near the edge of a box is taken to lie on it


@lru_cache(maxsize=64)
def polynomial_of(root: Term) -> Any:
    from scarab.engine.backends.polynomials import Ring

    polynomial, variable, _ = root.args
    ring = Ring([polynomial])
    top, bottom = ring.quotient(polynomial)
    if [part.args for part in ring.generators] != [(variable, ONE)] or not bottom.is_one():
        raise NoValueError(root)
    coefficients = {int(monomial[0]): value for monomial, value in top.terms()}
    return fmpq_poly([coefficients.get(n, 0) for n in range(top.total_degree() + 1)])


@lru_cache(maxsize=256)
def root_value(root: Term, bits: int) -> Ball:
    polynomial, index = polynomial_of(root), as_integer(root.args[2]) or 0
    if not 1 <= index <= polynomial.degree():
        raise NoValueError(root)
    return _numbered(tuple(polynomial.coeffs()), max(bits, 2 * _ORDERING_BITS))[index - 1]


@lru_cache(maxsize=16)
def _numbered(coefficients: tuple[Any, ...], bits: int) -> list[Ball]:
    whole = fmpq_poly(list(coefficients)).numer()
    scale = _scale(whole // whole.content())
    reals, others = [], []
    with ctx.workprec(bits):
        for factor, count in _in_sympys_order(whole.factor()[1], scale):
            roots = [value for value, _ in factor.complex_roots()]
            reals += [value for value in roots if is_real(value)] * count
            sizes = [abs(c) * fmpq(scale) ** n for n, c in enumerate(factor.coeffs())]
            reach = 2 * scale * max(sizes) / sizes[-1]
            for value in _by_corners([value for value in roots if value.imag > 0], reach):
                others += [value.conjugate()] * count + [value] * count
        return [*sorted(reals, key=lambda value: value.real.mid()), *others]


def _scale(polynomial: Any) -> Any:
    """The whole number that SymPy divides the roots by, before it looks for them."""
    degree, sizes = polynomial.degree(), [abs(c) for c in polynomial.coeffs()]
    lower = [(degree - n, size) for n, size in enumerate(sizes[:-1]) if size]
    if not lower or sizes[-1] >= lower[0][1]:
        return fmpz(1)
    if len(lower) == 1:
        gap, size = lower[0]
        return size.root(gap) if size.root(gap) ** gap == size else fmpz(1)
    common, scale = fmpz(0), fmpz(1)
    for _, size in lower:
        common = common.gcd(size)
    for prime, _ in common.factor_smooth(32):
        while all(size % (scale * prime) ** gap == 0 for gap, size in lower):
            scale *= prime
    return scale


def _in_sympys_order(factors: list[tuple[Any, int]], scale: Any) -> list[tuple[Any, int]]:
    if sum(factor.degree() > 1 for factor, _ in factors) < 2:
        return factors
    import sympy

    def key(pair: tuple[Any, int]) -> Any:
        coefficients = [int(c * scale**n) for n, c in enumerate(pair[0].coeffs())]
        return sympy.PurePoly(coefficients[::-1], sympy.Symbol("x")).primitive()[1], pair[1]

    by_key = {key(pair): pair for pair in factors}
    return [by_key[found] for found in sympy.ordered(list(by_key))]


def _by_corners(roots: list[Ball], reach: Any) -> list[Ball]:
    """Halve boxes in the upper half-plane until each has one root. Top and left edges are in."""
    nudge = acb(1, -1) * arb(2) ** -_ORDERING_BITS
    waiting, found = [(-reach, fmpq(0), 2 * reach, reach, roots)], []
    while waiting:
        x, y, width, height, inside = waiting.pop()
        if len(inside) <= 1 or width < fmpq(1, 2**_ORDERING_BITS):
            found += [((x, y), value) for value in inside]
            continue
        if width > height:
            width /= 2
            corner, beyond = (x + width, y), [(z + nudge).real > x + width for z in inside]
        else:
            height /= 2
            corner, beyond = (x, y + height), [(z + nudge).imag > y + height for z in inside]
        for place, side in (((x, y), False), (corner, True)):
            kept = [z for z, is_beyond in zip(inside, beyond, strict=True) if is_beyond is side]
            waiting.append((*place, width, height, kept))
    return [value for _, value in sorted(found, key=lambda pair: pair[0])]

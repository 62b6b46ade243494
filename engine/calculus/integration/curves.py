"""Integrals of R(x) y, where a power of y is a polynomial in x.

Nothing here asks which root y is, so the results hold on every branch: y may be sqrt(x^2 - 1), or
sqrt(x - 1) sqrt(x + 1), or x sqrt(1 - 1/x^2).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import floor, gcd, lcm

from scarab.engine.calculus.integration.elliptic import legendre_form
from scarab.engine.calculus.integration.expressions import (
    ONE,
    ZERO,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    is_algebraic,
    is_radical,
    is_rational,
    mul,
    parts_of,
    replaced,
    split_constant,
    summands,
)
from scarab.engine.calculus.integration.fields import (
    Field,
    MPoly,
    Ratio,
    any_root,
    by_powers,
    factored,
)
from scarab.engine.calculus.integration.functions import derivative
from scarab.engine.calculus.integration.pseudo_elliptic import abelian_logarithms
from scarab.engine.calculus.integration.quadratic_roots import over_root_of_quadratic
from scarab.engine.calculus.integration.search import Search, spread
from scarab.engine.calculus.integration.special import power_times_function
from scarab.engine.calculus.integration.univariate import Poly, coefficients_in


@dataclass(frozen=True)
class Curve:
    """y^degree is `radicand`, whose irreducible factors have exponents below the degree."""

    x: Expr
    y: Expr
    degree: int
    radicand: Expr

    @property
    def powers(self) -> dict[Expr, int]:
        pairs = map(as_power, factors(self.radicand))
        return {base: int(exponent.value) for base, exponent in pairs if base.has(self.x)}


_Way = Callable[[Expr, Curve, Search], Expr | None]


def has_simple_roots(f: Expr, x: Expr) -> bool:
    """Whether it is algebraic, with no root inside a root."""
    roots = [part for part in parts_of(f, x) if is_radical(part)]
    return bool(roots) and is_algebraic(f, x) and all(is_rational(r.args[0], x) for r in roots)


def roots_of_rational_functions(f: Expr, x: Expr, search: Search) -> Expr | None:
    if not has_simple_roots(f, x):
        return None
    field = Field(x, f)
    value = field.rationalised(field.ratio(f), x)
    groups = {ONE: value.top}
    for index, root in enumerate(field.generators):
        if is_radical(root) and root.has(x):
            if value.bottom.degrees()[index] > 0:
                return None
            groups = {
                product * root**k: part
                for product, top in groups.items()
                for k, part in by_powers(top, index).items()
            }
    pieces = []
    for product, top in groups.items():
        weight = field.expr(Ratio(top, value.bottom))
        pairs = [as_power(factor) for factor in factors(product)]
        degree = lcm(*[exponent.value.denominator for _, exponent in pairs])
        radicand = mul(*[base ** (exponent * degree) for base, exponent in pairs])
        if (piece := along(weight, product, degree, radicand, x, search)) is None:
            return None
        pieces.append(piece)
    return add(*pieces)


def along(
    weight: Expr, y: Expr, degree: int, radicand: Expr, x: Expr, search: Search
) -> Expr | None:
    """The integral of weight times y, given that y^degree is the radicand."""
    constant, varying = split_constant(factored(radicand), x)
    shares = {base: count.value / degree for base, count in map(as_power, factors(varying))}
    shares.pop(ONE, None)
    whole = mul(*[base ** floor(share) for base, share in shares.items()])
    least = lcm(*[share.denominator for share in shares.values()])
    rest = mul(*[base ** (share % 1 * least) for base, share in shares.items()])
    weight, y, step = weight * whole, y / whole, ONE
    if least < degree:  # as sqrt(x^2) is x times a sign
        rest = -rest if least > 1 and search.signs(rest) == {-1} else rest
        root, constant = expanded(rest) ** Fraction(1, least), ONE
        y, step = root, search.simplest(y / root)
    if least == 1:
        found = search.integrate(factored(weight * y), x)
    else:
        found = _on_curve(factored(weight), Curve(x, y, least, constant * rest), search)
    return found and spread(step, found)


def _on_curve(weight: Expr, curve: Curve, search: Search) -> Expr | None:
    x, branches = curve.x, mul(*curve.powers)
    field = Field(x, weight, curve.radicand)
    algebraic, rest = _reduced(field, field.ratio(weight * branches), curve)
    done = field.expr(algebraic) * curve.y
    if not field.reduced(rest):
        return done
    if curve.degree == 2 and len(quadratic := coefficients_in(curve.radicand, x) or []) == 3:
        rest *= field.ratio(curve.radicand / branches)
        if (found := over_root_of_quadratic(field, rest, quadratic, curve.y, search)) is not None:
            return done + found
        return None
    left = field.expr(rest / field.ratio(branches))
    plain = (_by_linear_factors, _by_a_power_of_x, _by_symmetry, _by_logarithms, _by_its_root)
    with search.elementary():
        found = _first(plain, left, curve, search)
    if found is None and search.special:
        found = _first((_of_binomial, _by_legendre, _by_a_power_of_x), left, curve, search)
    return found and done + found


def _first(ways: Sequence[_Way], weight: Expr, curve: Curve, search: Search) -> Expr | None:
    for way in ways:
        with suppress(ArithmeticError):
            if (found := way(weight, curve, search)) is not None:
                return found
    return None


def _by_logarithms(weight: Expr, curve: Curve, search: Search) -> Expr | None:
    if curve.degree != 2:
        return None
    over_y = factored(weight * curve.radicand)
    return abelian_logarithms(over_y, curve.y, curve.radicand, curve.x, search)


def _by_its_root(weight: Expr, curve: Curve, search: Search) -> Expr | None:
    """Where u^3 is a quadratic in x, its derivative w is the square root of a cubic in u."""
    x, counts, base = curve.x, set(curve.powers.values()), mul(*curve.powers)
    if curve.degree != 3 or len(counts) != 1 or len(coefficients_in(base, x) or []) != 3:
        return None
    is_square = counts == {2}
    cube = factored(base**3 / curve.radicand) if is_square else curve.radicand
    c, b, a = coefficients_in(cube, x) or []
    u, w = search.fresh(base / curve.y if is_square else curve.y), search.fresh(2 * a * x + b)
    square, t = b * b - 4 * a * c + 4 * a * u**3, search.fresh(w**2)
    g = replaced(weight * (base / u if is_square else u), {x: (w - b) / (2 * a)}) * 3 * u**2 / w
    pieces = []
    for shift, part in _residue_classes(g, w, t, 2):
        part = factored(replaced(part, {t: square}))
        found = along(part, w, 2, square, u, search) if shift else search.integrate(part, u)
        if found is None:
            return None
        pieces.append(found)
    return replaced(add(*pieces), {u: search.meanings[u], w: search.meanings[w]})


def _by_legendre(weight: Expr, curve: Curve, search: Search) -> Expr | None:
    if curve.degree != 2:
        return None
    over_y = factored(weight * curve.radicand)
    return legendre_form(over_y, curve.y, curve.radicand, curve.x, search)


def _of_binomial(weight: Expr, curve: Curve, search: Search) -> Expr | None:
    """Each power of x times a root of a + b x^n is hypergeometric."""
    x, others = curve.x, {base: k for base, k in curve.powers.items() if base is not curve.x}
    binomial, counts = expanded(mul(*others)), set(others.values())
    if len(summands(binomial)) != 2 or len(counts) != 1:
        return None
    sign, count = -1 if search.looks_negative(replaced(binomial, {x: ZERO})) else 1, counts.pop()
    binomial *= sign
    root = x ** Fraction(curve.powers.get(x, 0), curve.degree)
    root *= binomial ** Fraction(count, curve.degree)
    unit = any_root(split_constant(curve.radicand, x)[0] * sign**count, curve.degree)
    pieces = []
    for part in summands(expanded(factored(weight * binomial))):
        constant, rest = split_constant(part * root / binomial, x)
        if (found := power_times_function(rest, x, search)) is None:
            return None
        pieces.append(constant * found)
    return spread(unit * search.simplest(curve.y / root / unit), add(*pieces))


def _reduced(field: Field, rest: Ratio, curve: Curve) -> tuple[Ratio, Ratio]:
    """Hermite's reduction of rest y/S, for S the product of the radicand's factors.

    It gives U and R such that the integrand is (U y)' + R y/S, where R has simple poles only.
    """
    branches, radicand = field.ratio(mul(*curve.powers)), field.ratio(curve.radicand)
    rate = radicand.derivative(0) / radicand * branches * Fraction(1, curve.degree)

    def image(u: Ratio) -> Ratio:
        return u.derivative(0) * branches + u * rate

    def residue(value: Ratio, modulus: Poly) -> Poly:
        return Poly.of(field, value.top).over(Poly.of(field, value.bottom), modulus)

    done = field.number(0)
    for factor, count in rest.bottom.factor()[1]:
        if factor.degrees()[0] <= 0:
            continue
        pole, modulus = Ratio(factor), Poly.of(field, factor)
        lag = 0 if (branches.top % factor).is_zero() else 1
        for k in range(int(count), lag, -1):
            trial = pole ** (lag - k)
            above = residue(rest / image(trial), modulus) if _has_order(rest, factor, k) else None
            if above is not None:
                done, rest = done + above.ratio() * trial, rest - image(above.ratio() * trial)
    lowest = Poly.of(field, branches.top).degree - 1
    while (whole := Poly.of(field, rest.top) // Poly.of(field, rest.bottom)).degree >= lowest:
        trial = Poly.monomial(field, whole.degree - lowest).ratio()
        unit = image(trial)
        trial *= whole.leading / Poly.of(field, unit.top).leading * Ratio(unit.bottom)
        done, rest = done + trial, rest - image(trial)
    return done, rest


def _has_order(value: Ratio, factor: MPoly, order: int) -> bool:
    return bool((value.bottom % factor**order).is_zero())


def _by_linear_factors(weight: Expr, curve: Curve, search: Search) -> Expr | None:
    """Where some u = r(x) y^k has a power that is linear in x, or a quotient of linear ones."""
    x, degree, powers = curve.x, curve.degree, curve.powers
    if not all(len(coefficients_in(base, x) or []) == 2 for base in powers):
        return None
    if len(powers) > 2 or (len(powers) == 2 and sum(powers.values()) != degree):
        return None
    (first, count), *others = powers.items()
    k = pow(count, -1, degree)
    factor = mul(
        first ** -(k * count // degree), *[base ** -(k * n // degree + 1) for base, n in others]
    )
    u = search.fresh(factor * curve.y**k)
    inverse = inverse_of_mobius(factor**degree * curve.radicand**k, x, u**degree)
    assert inverse is not None
    y = u**count * curve.radicand ** ((1 - k * count) // degree) / factor**count
    return search.substituted(
        factored(replaced(weight * y, {x: inverse}) * derivative(inverse, u)), u
    )


def inverse_of_mobius(e: Expr, x: Expr, value: Expr) -> Expr | None:
    """The x at which (a x + b)/(c x + d) has the value."""
    if not is_rational(e, x):
        return None
    field = Field(x, e)
    top, bottom = (Poly.of(field, side) for side in (field.ratio(e).top, field.ratio(e).bottom))
    if max(top.degree, bottom.degree) != 1:
        return None
    b, a, d, c = (field.expr(side[k]) for side in (top, bottom) for k in (0, 1))
    return (d * value - b) / (a - c * value)


def _by_a_power_of_x(weight: Expr, curve: Curve, search: Search) -> Expr | None:
    """For a radicand in t = x^n, as in Chebyshev's binomial differentials."""
    x, lowest = curve.x, curve.powers.get(curve.x, 0)
    coefficients = coefficients_in(curve.radicand / x**lowest, x) or []
    n = gcd(*[k for k, c in enumerate(coefficients) if c is not ZERO])
    if n < 2:
        return _centred(weight, curve, coefficients, search) if not lowest else None
    for step in (d for d in range(n, 1, -1) if n % d == 0):
        t, pieces = search.fresh(x**step), []
        radicand = add(*[c * t**k for k, c in enumerate(coefficients[::step])])
        for shift, part in _residue_classes(weight * x, x, t, step):
            z = search.fresh(x**shift * curve.y)
            exponent = Fraction(shift * curve.degree + lowest, step)
            raised = (t**exponent * radicand) ** exponent.denominator
            found = along(
                part / t / step, z, curve.degree * exponent.denominator, raised, t, search
            )
            if found is None:
                break
            pieces.append(replaced(found, {t: x**step, z: search.meanings[z]}))
        else:
            return add(*pieces)
    return None


def _centred(weight: Expr, curve: Curve, coefficients: list[Expr], search: Search) -> Expr | None:
    """A radicand may be a polynomial in a power of x + c."""
    x, shift = curve.x, factored(coefficients[-2] / coefficients[-1] / (len(coefficients) - 1))
    if shift is ZERO:
        return None
    t, y = search.fresh(x + shift), search.fresh(curve.y)
    weight, radicand = (replaced(part, {x: t - shift}) for part in (weight, curve.radicand))
    degrees = [k for k, c in enumerate(coefficients_in(radicand, t) or []) if c is not ZERO]
    if gcd(*[k - degrees[0] for k in degrees]) < 2:
        return None
    found = along(weight, y, curve.degree, radicand, t, search)
    return found and replaced(found, {t: x + shift, y: curve.y})


def _residue_classes(e: Expr, x: Expr, t: Expr, step: int) -> Iterator[tuple[int, Expr]]:
    """Each j with its R, so that e is the sum of x^j R(t) for t = x^step."""
    field = Field(x, t, e)
    value, (unknown, raised, *_) = field.ratio(e), field.context.gens()
    norm = value.bottom.resultant(unknown**step - raised, "g0")
    lifted = norm.compose(unknown, unknown**step, *field.context.gens()[2:])
    classes: dict[int, MPoly] = {}
    for k, part in by_powers(value.top * (lifted / value.bottom), 0).items():
        classes[k % step] = part * raised ** (k // step) + classes.get(k % step, 0)
    return ((shift, field.expr(Ratio(top, norm))) for shift, top in classes.items())


def _by_symmetry(weight: Expr, curve: Curve, search: Search) -> Expr | None:
    """Integrals that only look elliptic: some u = y^k/p(x) makes them rational."""
    x, degree = curve.x, curve.degree
    poles = [as_power(factor)[0] for factor in factors(weight) if factor.has(x)]
    plain = dict.fromkeys([x, *curve.powers, *poles, x + 1, x - 1, x**2 + 1, x**2 - 1])
    divisors = [*plain, ONE, *[part**2 for part in plain], *[x * part for part in plain]]
    for k in {1, degree - 1}:  # each is its own inverse modulo the degree
        for divisor in divisors:
            raised = curve.radicand**k / divisor**degree
            y_over_u = divisor**k * curve.radicand ** ((1 - k * k) // degree)
            rate = factored(derivative(raised, x) / raised / degree)
            u = search.fresh(divisor / curve.y**k)  # the reciprocal, which has fewer poles
            found = in_terms_of(weight * y_over_u / rate, raised, x, u**-degree, search)
            if found is not None:
                return search.substituted(factored(-found * u ** (-k - 1)), u)
    return None


def in_terms_of(outer: Expr, inner: Expr, x: Expr, value: Expr, search: Search) -> Expr | None:
    """H(value), if one rational function is H of the other."""
    w = search.fresh(inner)
    field = Field(x, w, outer, inner)
    sides = [field.reduced(field.ratio(part)) for part in (inner, outer)]
    degrees = [max(side.top.degrees()[0], side.bottom.degrees()[0]) for side in sides]
    if degrees[1] <= 0:
        return field.expr(sides[1])
    if degrees[0] <= 0 or degrees[1] % degrees[0] or degrees[1] > 24:
        return None
    # On the roots of inner = w the outer function is constant, so the remainders are proportional.
    modulus = Poly.of(field, sides[0].top - sides[0].bottom * field.context.gen(1))
    top, bottom = (Poly.of(field, part) % modulus for part in (sides[1].top, sides[1].bottom))
    quotient = top.leading / bottom.leading
    if any(field.reduced(c) for c in (top - bottom * quotient).coefficients):
        return None
    return replaced(field.expr(quotient), {w: value})

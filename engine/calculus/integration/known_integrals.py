"""Definite integrals that need no antiderivative: Euler's, symmetric ones, and circles."""

from __future__ import annotations

from collections.abc import Iterator

from scarab.engine.calculus.integration.angles import linearised
from scarab.engine.calculus.integration.breaks import critical_parts
from scarab.engine.calculus.integration.ends import positive_real_part
from scarab.engine.calculus.integration.expressions import (
    IMAGINARY,
    ONE,
    PI,
    ZERO,
    E,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    is_arithmetic,
    is_polynomial,
    mul,
    parts_of,
    replaced,
    split_constant,
    split_number,
    sqrt,
    summands,
)
from scarab.engine.calculus.integration.fields import Field, any_root, is_zero, plain
from scarab.engine.calculus.integration.functions import apply, derivative, exp, named, slope
from scarab.engine.calculus.integration.search import Sample
from scarab.engine.calculus.integration.substitutions import expressed
from scarab.engine.calculus.integration.univariate import coefficients_in, partial_fractions
from scarab.engine.terms import Term

# A value, and the formulas whose real parts must be positive for it to hold.
Known = tuple[Expr, list[Expr]]
_Z = named("?z")


def known_values(
    f: Expr, x: Expr, low: Expr | None, high: Expr | None, sample: Sample
) -> Iterator[tuple[Expr, list[Term]]]:
    """Candidates that hold at the sample, with their conditions. An end of None is infinite."""
    for route in (_euler, _whole_line, _odd, _circle, _bessel):
        parts = _terms(f, x, route is _euler)
        try:
            found = [known for _, rest in parts if (known := route(rest, x, low, high))]
        except ArithmeticError:
            continue
        needs = [need for _, own in found for need in own]
        if len(found) == len(parts) and all(sample.value(need).real > 0 for need in needs):
            value = add(*[c * known[0] for (c, _), known in zip(parts, found, strict=True)])
            yield value, [positive_real_part(need) for need in needs if need.symbols]


def _terms(f: Expr, x: Expr, apart: bool) -> list[tuple[Expr, Expr]]:
    is_sum = apart and any(as_power(factor)[0] is E for factor in factors(f))
    return [split_constant(part, x) for part in (summands(expanded(f)) if is_sum else [f])]


def _gamma(z: Expr) -> Expr:
    if z.is_number and z.value > 1 and z.value < 500:
        return (z - 1) * _gamma(z - 1)
    if z.is_number and z.value <= 0:
        raise ZeroDivisionError
    return ONE if z is ONE else apply("gamma", z)


def _beta(a: Expr, b: Expr) -> Known:
    if (a + b).is_whole and 0 < (a + b).value < 50 and not (a.is_whole or b.is_whole):
        rising = mul(*[b - k for k in range(1, int((a + b).value))])
        return PI / apply("sin", PI * a) * rising / _gamma(a + b), [a, b]
    return _gamma(a) * _gamma(b) / _gamma(a + b), [a, b]


def _monomial(e: Expr, x: Expr) -> tuple[Expr, Expr, Expr] | None:
    """The c, a and n of c + a x^n."""
    e = expanded(e)
    constant = add(*[part for part in summands(e) if not part.has(x)])
    a, rest = split_constant(e - constant, x)
    base, n = as_power(rest)
    return (constant, a, n) if base is x and not n.has(x) else None


def _euler(f: Expr, x: Expr, low: Expr | None, high: Expr | None) -> Known | None:
    """The gamma and beta integrals, and their derivatives by the power of x."""
    if low is not ZERO:
        return None
    powers = dict(map(as_power, factors(f)))
    waves = apply("sin", x), apply("cos", x)
    if high is PI and powers.keys() <= set(waves) and (powers.get(waves[1], ZERO) / 2).is_whole:
        half = _euler(f, x, low, PI / 2)
        return half and (2 * half[0], half[1])
    if high is PI / 2 and powers.keys() <= set(waves):
        value, needs = _beta(*[(powers.get(wave, ZERO) + 1) / 2 for wave in waves])
        return value / 2, needs
    s, logs = powers.pop(x, ZERO) + 1, powers.pop(apply("log", x), ZERO)
    if not (logs.is_whole and 0 <= logs.value <= 4) or len(powers) != 1:
        return None
    ((base, p),) = powers.items()
    if logs is ZERO:
        return _mellin(base, p, s, x, high)
    found = _mellin(base, p, _Z, x, high)
    if found is None:
        return None
    value = found[0]
    for _ in range(int(logs.value)):
        value = derivative(value, _Z)
    return replaced(value, {_Z: s}), [replaced(need, {_Z: s}) for need in found[1]]


def _mellin(base: Expr, p: Expr, s: Expr, x: Expr, high: Expr | None) -> Known | None:
    """The integral of x^(s - 1) base^p from 0."""
    if high is None and p is -ONE and len(summands(base)) == 2:
        for sign in (1, -1):
            growth, rate = as_power(base + sign)
            if growth is E and not (a := rate / x).has(x):
                weight = ONE if sign > 0 else 1 - (2 * ONE) ** (1 - s)
                return weight * _gamma(s) * apply("zeta", s) * a**-s, [
                    a,
                    s - int(sign > 0),
                ] if s is not ONE else [ZERO]
    if high is None and p is ONE and base.head in ("sin", "cos"):
        if (found := _monomial(base.args[0], x)) is None or found[0] is not ZERO:
            return None
        _, a, n = found
        weight = PI / (2 * n) if s is ZERO else apply(base.head, PI * s / (2 * n)) / s
        value = _gamma(s / n + 1) * weight * a ** (-s / n)
        if base.head == "sin" and s.symbols:  # reflected, so that it is defined at s = 0
            divisor = 2 * n * _gamma(1 - s / n) * apply("cos", PI * s / (2 * n))
            value = PI * a ** (-s / n) / divisor
        return value, [a, n, n - s, s + n if base.head == "sin" else s]
    if high is None and p is ONE and base.head in ("besselj", "besselk"):
        order, a = base.args[0], base.args[1] / x
        if a.has(x) or order.has(x):
            return None
        value = (2 * ONE) ** (s - 1) * a**-s * _gamma((s + order) / 2)
        if base.head == "besselk":
            return value * _gamma((s - order) / 2) / 2, [a, s + order, s - order]
        return value / _gamma(1 + (order - s) / 2), [a, s + order, 3 * ONE / 2 - s]
    if (found := _monomial(p if base is E else base, x)) is None or (base is not E and p.has(x)):
        return None
    c, a, n = found
    if base is E:
        value = exp(c) * _gamma(s / n) * (-a) ** (-s / n) / n
        return (value, [-a, s, n]) if high is None else None
    if high is None:
        value, needs = _beta(s / n, -p - s / n)
        return c**p * (c / a) ** (s / n) * value / n, [*needs, c, a]
    if not is_zero(c + a * high**n):
        return None
    value, needs = _beta(s / n, p + 1)
    return c**p * high**s * value / n, [*needs, high]


def _whole_line(f: Expr, x: Expr, low: Expr | None, high: Expr | None) -> Known | None:
    """A wave times a Gaussian or a rational function, over the whole line or, if even, half."""
    is_half = low is ZERO and high is None and replaced(f, {x: -x}) is f
    if not (is_half or (low is None and high is None)):
        return None
    product = mul(*[p for p in factors(f) if as_power(p)[0].head in ("sin", "cos")])
    if not all(as_power(p)[1].is_whole and as_power(p)[1].value > 0 for p in factors(product)):
        return None
    total, needs = ZERO, []
    for weight, wave in (split_constant(part, x) for part in summands(linearised(product, ""))):
        angle = wave.args[0] if wave is not ONE else ZERO
        for sign in (1, -1):
            found = _transform(f / product, sign * angle, sign, x)
            if found is None:
                return None
            total += weight * found[0] / (2 * sign * IMAGINARY if wave.head == "sin" else 2)
            needs += found[1]
    return expanded(total / (1 + is_half)), needs


def _transform(g: Expr, angle: Expr, sign: int, x: Expr) -> Known | None:
    """The integral of g e^(i angle). The angle rises with x if the sign is 1."""
    growth = dict(map(as_power, factors(g))).get(E, ZERO)
    weight, phase = g / exp(growth), expanded(growth + IMAGINARY * angle)
    line = coefficients_in(phase, x)
    if line is not None and len(line) == 3 and (moments := coefficients_in(weight, x)):
        c, b, a = line
        value, total = sqrt(PI) * (-a) ** (-ONE / 2) * exp(expanded(c - _Z**2 / (4 * a))), ZERO
        for moment in moments:
            total, value = total + moment * value, derivative(value, _Z)
        return replaced(total, {_Z: b}), [-a]
    rate = slope(phase, x) or ZERO
    if line is None or len(line) > 2 or is_polynomial(weight, x):
        return None
    if growth is not ZERO:
        sign = -1 if split_number(rate)[0] < 0 else 1
    field = Field(x, weight)
    if any(generator.has(x) for generator in field.generators[1:]):
        return None
    if rate is ZERO and weight.symbols == x.symbols:
        return None  # an antiderivative does as well
    total, needs = ZERO, [] if rate is ZERO else [sign * rate / IMAGINARY]
    for _, factor, order in partial_fractions(field, field.ratio(weight))[1]:
        if factor.degree != 2:
            return None
        c, b, a = factor.exprs()
        if rate is ZERO and b is not ZERO:
            return None
        height = any_root(4 * a * c - b * b) / (2 * a)
        pole, other = (plain(-b / (2 * a)) + k * IMAGINARY * height for k in (sign, -sign))
        rest = field.expr(field.ratio(weight) * factor.ratio() ** order)
        rest *= exp(phase) / (a * (x - other)) ** order
        for k in range(1, order):
            rest = derivative(rest, x) / k
        total += 2 * sign * PI * IMAGINARY * plain(replaced(rest, {x: pole}))
        needs.append(height)
    return total, needs


def _odd(f: Expr, x: Expr, low: Expr | None, high: Expr | None) -> Known | None:
    if (low is None) != (high is None):
        return None
    mirrored = replaced(f, {x: (low or ZERO) + (high or ZERO) - x})
    return (ZERO, []) if is_zero(f + mirrored) else None


def _circle(f: Expr, x: Expr, low: Expr | None, high: Expr | None) -> Known | None:
    """The mean of g(e^(i x)) over a period is g(0), if g is analytic in the disc."""
    if low is None or high is None or high - low is not 2 * PI:
        return None
    for sign in (1, -1):
        g = expressed(f, exp(sign * IMAGINARY * x), x, _Z)
        if g is not None:
            order = max(0, -int(dict(map(as_power, factors(g))).get(_Z, ZERO).value))
            g *= _Z**order
            if (needs := _analytic_in_the_disc(g)) is None:
                return None
            for k in range(order):
                g = derivative(g, _Z) / (k + 1)
            return 2 * PI * replaced(g, {_Z: ZERO}), needs
    return None


def _analytic_in_the_disc(g: Expr) -> list[Expr] | None:
    """What that asks of the parameters. Singularities that do not move are left to the check."""
    cut = {p.args[0] for p in parts_of(g, _Z) if p.args and not is_arithmetic(p)}
    needs = []
    for part in critical_parts(g, _Z):
        if part.symbols != _Z.symbols:
            line = coefficients_in(part, _Z) or []
            if len(line) != 2:
                return None
            centre = line[0] if part in cut else apply("abs", line[0])
            needs.append(centre - apply("abs", line[1]))
    return needs


def _bessel(f: Expr, x: Expr, low: Expr | None, high: Expr | None) -> Known | None:
    """e^(a cos(x)) and cos(a sin(x)), and their kin, over half a period or a whole one."""
    if low is None or high is None or high - low not in (PI, 2 * PI):
        return None
    if f.head != "cos" and as_power(f)[0] is not E:
        return None
    a, wave = split_constant(f.args[-1], x)
    is_whole = f.head == "cos" or high - low is 2 * PI or (wave.head == "cos" and low is ZERO)
    if wave not in (apply("sin", x), apply("cos", x)) or not is_whole:
        return None
    return (high - low) * apply("besselj" if f.head == "cos" else "besseli", 0, a), []

"""Beyond the elementary: polylogarithms, gamma, elliptic and hypergeometric functions."""

from __future__ import annotations

from math import factorial

from scarab.engine.calculus.integration.angles import squares_replaced
from scarab.engine.calculus.integration.expressions import (
    HALF,
    IMAGINARY,
    MINUS_ONE,
    ONE,
    PI,
    ZERO,
    E,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    is_rational,
    mul,
    node,
    replaced,
    split_constant,
    summands,
)
from scarab.engine.calculus.integration.fields import factored, plain
from scarab.engine.calculus.integration.functions import apply, derivative, exp, log, slope
from scarab.engine.calculus.integration.rational import linear_poles
from scarab.engine.calculus.integration.search import Search, calls, spread
from scarab.engine.terms import heads


def logarithm_over_poles(f: Expr, x: Expr, search: Search) -> Expr | None:
    """A function whose derivative has simple poles, times a rational function that has too."""
    weight = mul(*[factor for factor in factors(f) if is_rational(factor, x)])
    base, count = as_power(f / weight)
    if base.head == "polylog" and count is ONE:
        order, z = base.args
        ratio = factored(weight * z / derivative(z, x))
        return None if ratio.has(x) else ratio * apply("polylog", order + 1, z)
    if not (base.args and count.is_whole and count.value > 0 and weight.has(x)):
        return None
    rate = factored(derivative(base, x))
    own = linear_poles(rate, x) if is_rational(rate, x) else None
    poles = linear_poles(weight, x)
    if not own or not poles or (len(own) > 1 and count is not ONE):
        return None
    if len(own) == 1:
        n = int(count.value)
        return add(*[spread(r, _power_over(base, n, *own[0], pole, x)) for r, pole in poles])
    return add(*[spread(r, _sum_over(base, own, pole, x)) for r, pole in poles])


def _power_over(base: Expr, n: int, scale: Expr, zero: Expr, pole: Expr, x: Expr) -> Expr:
    """The integral of base^n/(x - pole), where base' = scale/(x - zero)."""
    if zero is pole:
        return base ** (n + 1) / (scale * (n + 1))
    z = expanded((x - zero) * plain(1 / (pole - zero)))
    weights = {k: (-scale) ** (k - 1) * factorial(n) / factorial(n - k) for k in range(1, n + 1)}
    pieces = [w * scale * base ** (n - k) * apply("polylog", k + 1, z) for k, w in weights.items()]
    return add(base**n * log(1 - z), *pieces)


def _sum_over(base: Expr, own: list[tuple[Expr, Expr]], pole: Expr, x: Expr) -> Expr:
    """The integral of base/(x - pole). By parts, it leaves log(x - pole) over each own pole."""
    logarithm = log(x - pole)
    rest = [spread(scale, _power_over(logarithm, 1, ONE, pole, zero, x)) for scale, zero in own]
    return base * logarithm - add(*rest)


def dilogarithm(f: Expr, x: Expr, search: Search) -> Expr | None:
    """log(1 + c x^n)/x, in its usual form."""
    inner = f * x
    if inner.head != "log" or len(summands(inner.args[0])) != 2:
        return None
    z = 1 - inner.args[0]
    base, n = as_power(split_constant(z, x)[1])
    return -apply("polylog", 2, z) / n if base is x else None


def circular_as_exponential(f: Expr, x: Expr, search: Search) -> Expr | None:
    """Powers of x times a rational function of sines and cosines, as in x tan(x)."""
    waves = calls(f, x, {"sin", "cos"})
    if not waves or not all(slope(wave.args[0], x) for wave in waves):
        return None
    markers = {wave: search.fresh(wave) for wave in waves}
    flat = replaced(f, markers)
    if not flat.has(x) or not all(is_rational(flat, part) for part in (x, *markers.values())):
        return None
    values = {}
    for wave in waves:
        up, down = exp(IMAGINARY * wave.args[0]), exp(-IMAGINARY * wave.args[0])
        values[wave] = (up + down) / 2 if wave.head == "cos" else (down - up) * IMAGINARY / 2
    return search.integrate(factored(replaced(f, values)), x)


def power_times_function(f: Expr, x: Expr, search: Search) -> Expr | None:
    """x^m e^(a x^n), and x^m (a + b x^n)^p."""
    powers = dict(map(as_power, factors(f)))
    m = powers.pop(x, ZERO)
    if len(powers) != 1 or m is MINUS_ONE:
        return None
    ((base, p),) = powers.items()
    inner = expanded(p if base is E else base)
    constant = add(*[part for part in summands(inner) if not part.has(x)])
    z = inner - constant
    variable, n = as_power(split_constant(z, x)[1])
    if variable is not x or n.has(x) or m.has(x):
        return None
    order = (m + 1) / n
    if base is E:
        step = search.simplest(x ** (m + 1) * (-z) ** -order)
        return step * exp(constant) * apply("lowergamma", order, -z) / n
    if p.has(x) or constant is ZERO:
        return None
    series = node(
        "hyper", [node(heads.LIST, [-p, order]), node(heads.LIST, [order + 1]), -z / constant]
    )
    step = constant**p if search.is_positive(constant) else base**p * (1 + z / constant) ** -p
    return x ** (m + 1) / (m + 1) * step * series


def elliptic(f: Expr, x: Expr, search: Search) -> Expr | None:
    """The square root of a + b sin^2, a + b cos^2, a + b sin or a + b cos, or its reciprocal."""
    base, exponent = as_power(f)
    waves = calls(base, x, {"sin", "cos"})
    if exponent not in (HALF, -HALF) or len({wave.args[0] for wave in waves}) != 1:
        return None
    angle, square = waves[0].args[0], search.fresh(ZERO)
    sine, cosine = apply("sin", angle), apply("cos", angle)
    line = squares_replaced(squares_replaced(base, sine, square), cosine, 1 - square)
    if line.has(x) and len(waves) == 1:
        angle = angle / 2 if waves[0] is cosine else angle / 2 - PI / 4
        line = replaced(base, {waves[0]: 1 - 2 * square})
    rate, weight = slope(angle, x), slope(line, square)
    constant = replaced(line, {square: ZERO})
    if line.has(x) or not rate or not weight or constant is ZERO:
        return None
    step = (
        constant**exponent if search.is_positive(constant) else f * (base / constant) ** -exponent
    )
    name = "elliptic_e" if exponent is HALF else "elliptic_f"
    return step * apply(name, angle, plain(-weight / constant)) / rate

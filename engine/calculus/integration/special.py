"""Beyond the elementary: polylogarithms, gamma, elliptic and hypergeometric functions."""

from __future__ import annotations

from math import factorial

from scarab.engine.calculus.integration.angles import (
    sine_and_cosine,
    squares_replaced,
    with_one_angle,
)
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
from scarab.engine.calculus.integration.fields import Field, factored, plain
from scarab.engine.calculus.integration.functions import apply, derivative, exp, log, slope
from scarab.engine.calculus.integration.rational import linear_poles
from scarab.engine.calculus.integration.search import HopelessError, Search, calls, spread
from scarab.engine.calculus.integration.univariate import partial_fractions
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


def needs_polylogarithm(f: Expr, x: Expr, search: Search) -> None:
    """Spares the elementary search a logarithm over simple poles, on which it would circle."""
    weight = mul(*[factor for factor in factors(f) if is_rational(factor, x)])
    base, count = as_power(f / weight)
    is_logarithm = base.head in ("log", "atan", "atanh", "acot") and is_rational(base.args[0], x)
    if is_logarithm and count.is_whole and count.value > 0 and weight.has(x):
        field = Field(x, weight)
        whole, poles = partial_fractions(field, field.reduced(field.ratio(weight)))
        if poles and not whole and all(order == 1 for _, _, order in poles):
            raise HopelessError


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


def growth_over_waves(f: Expr, x: Expr, search: Search) -> Expr | None:
    """e^(a x) times a rational function of a sine and a cosine, as in e^x tan(x)."""
    growth = dict(map(as_power, factors(f))).get(E, ZERO)
    a, found = slope(growth, x), with_one_angle(f / exp(growth), x, "")
    if a is None or found is None or (rate := slope(found[1], x)) is None:
        return None
    (g, angle), u = found, search.fresh(exp(IMAGINARY * found[1]))
    sine, cosine = sine_and_cosine(angle, "")
    g = replaced(g, {sine: IMAGINARY * (1 / u - u) / 2, cosine: (u + 1 / u) / 2})
    if g.has(x) or not is_rational(g, u):
        return None
    field, b = Field(u, g), IMAGINARY * rate
    whole, poles = partial_fractions(field, field.rationalised(field.ratio(g)))
    pieces = [c * u**k / (a + k * b) for k, c in enumerate(whole.exprs())]
    for top, factor, count in poles:
        low, *middle, high = factor.exprs()
        if any(c is not ZERO for c in middle):
            return None
        for order in range(count, 0, -1):
            top, digit = divmod(top, factor)
            for k, c in enumerate(digit.exprs()):
                if low is ZERO:
                    pieces.append(c / (high * u) ** order / (a - order * b))
                    continue
                s = expanded(plain((a / b + k) / factor.degree))
                series = _gauss(order * ONE, s, -high / low * u**factor.degree)
                pieces.append(c / low**order * u**k / (a + k * b) * series)
    return spread(exp(growth), replaced(add(*pieces), {u: search.meanings[u]}))


def _gauss(a: Expr, b: Expr, z: Expr) -> Expr:
    return node("hyper", [node(heads.LIST, [a, b]), node(heads.LIST, [b + 1]), z])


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
    series = _gauss(-p, order, -z / constant)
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

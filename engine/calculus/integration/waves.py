"""A rational function times an exponential, sines and cosines: elementary, or Ei, Si and erf."""

from __future__ import annotations

from scarab.engine.calculus.integration.angles import (
    CIRCULAR,
    HYPERBOLIC,
    WAVES,
    as_exponentials,
    curvature,
    linearised,
    sine_and_cosine,
)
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
    is_polynomial,
    is_rational,
    mul,
    replaced,
    split_constant,
    sqrt,
    summands,
)
from scarab.engine.calculus.integration.fields import Field, any_root, plain
from scarab.engine.calculus.integration.functions import apply, derivative, exp
from scarab.engine.calculus.integration.search import Search, calls, spread
from scarab.engine.calculus.integration.univariate import Poly, coefficients_in, partial_fractions

_MOST_WAVES = 60


def waves(f: Expr, x: Expr, search: Search) -> Expr | None:
    weight, growth, product, count = ONE, ZERO, ONE, 0
    for factor in factors(f):
        base, exponent = as_power(factor)
        if base is E and is_polynomial(exponent, x):
            growth = exponent
        elif base.head in WAVES and exponent.is_whole and exponent.value > 0:
            product, count = product * factor, count + int(exponent.value)
            if not is_polynomial(base.args[0], x):
                return None
        elif is_rational(factor, x):
            weight *= factor
        else:
            return None
    kind = "h" if calls(product, x, HYPERBOLIC) else ""
    if count > _MOST_WAVES or (growth is ZERO and not count):
        return None
    if kind and (growth is not ZERO or calls(product, x, CIRCULAR)):
        return search.integrate(expanded(as_exponentials(f, x)), x)
    if count > 1:
        if weight is ONE and growth is ZERO and _has_odd_power(product):
            return None  # a substitution gives the textbook's form
        return search.integrate(spread(f / product, linearised(product, kind)), x)
    angle = product.args[0] if count else ZERO
    pair = (ZERO, ONE) if product.head.startswith("sin") else (ONE, ZERO)
    rates = derivative(growth, x), derivative(angle, x)
    if any(rate.has(x) for rate in rates):
        found = _gaussian(weight, growth, product, x, search) if not kind else None
    else:
        found = _Wave(x, growth, angle, kind).integral(weight, pair, search.special)
    if found is None and search.special and count and (kind or growth is not ZERO):
        unit = ONE if kind else IMAGINARY
        ahead, back = (exp(expanded(growth + sign * unit * angle)) * weight for sign in (1, -1))
        wave = ahead / 2 + back / 2 if pair[0] is ONE else spread(1 / (2 * unit), ahead - back)
        return search.integrate(wave, x)
    return found


def _has_odd_power(product: Expr) -> bool:
    pairs = [as_power(factor) for factor in factors(product)]
    return len({base.args[0] for base, _ in pairs}) == 1 and any(n.value % 2 for _, n in pairs)


Pair = tuple[Expr, Expr]


class _Wave:
    """A pair (p, q) stands for e^growth (p cos(angle) + q sin(angle))."""

    def __init__(self, x: Expr, growth: Expr, angle: Expr, kind: str) -> None:
        self.x, self.growth, self.angle, self.kind = x, growth, angle, kind
        self.a, self.b = derivative(growth, x), derivative(angle, x)

    def times(self, weight: Expr, pair: Pair) -> Expr:
        sine, cosine = sine_and_cosine(self.angle, self.kind)
        scale = weight * exp(self.growth)
        return scale * pair[0] * cosine + scale * pair[1] * sine

    def _derived(self, pair: Pair) -> Pair:
        (p, q), k = pair, curvature(self.kind)
        return plain(self.a * p + self.b * q), plain(self.a * q - k * self.b * p)

    def _integrated(self, pair: Pair) -> Pair:
        (p, q), k = pair, curvature(self.kind)
        norm = self.a**2 + k * self.b**2
        return plain((self.a * p - self.b * q) / norm), plain((self.a * q + k * self.b * p) / norm)

    def integral(self, weight: Expr, pair: Pair, splits: bool) -> Expr | None:
        field = Field(self.x, weight)
        whole, poles = partial_fractions(field, field.ratio(weight))
        pieces, current = [], pair
        while whole:
            current = self._integrated(current)
            pieces += [self.times(part, current) for part in summands(whole.expr())]
            whole = whole.derivative() * -1
        for top, factor, count in poles:
            if factor.degree > 1:
                found = self._over_quadratic(top, factor, count, pair) if splits else None
                if found is None:
                    return None
                pieces.append(found)
                continue
            place = field.expr(-factor[0] / factor[1])
            for order in range(count, 0, -1):
                top, digit = divmod(top, factor)
                if (found := self._over_power(place, order, pair)) is None:
                    return None
                pieces.append(spread(digit.expr() / field.expr(factor[1]) ** order, found))
        return add(*pieces)

    def _over_quadratic(self, top: Poly, factor: Poly, order: int, pair: Pair) -> Expr | None:
        """At each of its two roots, real or not."""
        if factor.degree != 2:
            return None
        c, b, a = factor.exprs()
        roots = [plain((sign * any_root(b * b - 4 * a * c) - b) / (2 * a)) for sign in (1, -1)]
        pieces = []
        for place, other in (roots, roots[::-1]):
            rest = top.expr() / (a * (self.x - other)) ** order
            for k in range(order):
                if (found := self._over_power(place, order - k, pair)) is None:
                    return None
                pieces.append(spread(plain(replaced(rest, {self.x: place})), found))
                rest = derivative(rest, self.x) / (k + 1)
        return add(*pieces)

    def _over_power(self, place: Expr, order: int, pair: Pair) -> Expr | None:
        z = self.x - place
        if order > 1:
            rest = self._over_power(place, order - 1, self._derived(pair))
            return rest and (rest - self.times(z ** (1 - order), pair)) / (order - 1)
        scale = exp(replaced(self.growth, {self.x: place}))
        if self.b is ZERO:
            return scale * pair[0] * apply("ei", expanded(self.a * z))
        if self.a is not ZERO:
            return None
        sine, cosine = sine_and_cosine(replaced(self.angle, {self.x: place}), self.kind)
        (p, q), k = pair, curvature(self.kind)
        even, odd = (apply(f"{letter}{self.kind}i", expanded(self.b * z)) for letter in "cs")
        return spread(scale, (p * cosine + q * sine) * even + (q * cosine - k * p * sine) * odd)


def _gaussian(weight: Expr, growth: Expr, wave: Expr, x: Expr, search: Search) -> Expr | None:
    """Powers of x times the exponential, sine or cosine of a quadratic."""
    if growth is not ZERO and wave is not ONE:
        return None
    inner = growth if wave is ONE else wave.args[0]
    quadratic = coefficients_in(inner, x) or []
    if len(quadratic) != 3:
        return None
    c, b, a = quadratic
    u = search.fresh(x + b / (2 * a))
    shift, pieces = plain(c - b * b / (4 * a)), []
    for part in summands(expanded(replaced(weight, {x: u - b / (2 * a)}))):
        constant, varying = split_constant(part, u)
        base, count = as_power(varying) if varying is not ONE else (u, ZERO)
        if base is not u:
            return None
        name = "exp" if wave is ONE else wave.head
        pieces.append(spread(constant, _moment(name, int(count.value), a, shift, u, search)))
    found = replaced(add(*pieces), {a * u**2 + shift: inner})
    return replaced(found, {u: search.meanings[u]})


def _moment(name: str, n: int, a: Expr, shift: Expr, u: Expr, search: Search) -> Expr:
    """The integral of u^n name(a u^2 + shift)."""
    z = a * u**2 + shift
    other, sign = {"exp": ("exp", 1), "sin": ("cos", -1), "cos": ("sin", 1)}[name]
    own, integral = (exp(z) if head == "exp" else apply(head, z) for head in (name, other))
    if n > 0:
        rest = _moment(other, n - 2, a, shift, u, search) if n > 1 else ZERO
        return spread(sign / (2 * a), u ** (n - 1) * integral - spread(ONE * (n - 1), rest))
    if n < -1:
        rest = _moment(other, n + 2, a, shift, u, search)
        return (u ** (n + 1) * own - spread(mul(2, a, 1 if name == "exp" else -sign), rest)) / (
            n + 1
        )
    if n == -1:
        square = search.fresh(u**2)
        found = search.substituted(replaced(own, {u**2: square}) / (2 * square), square)
        assert found is not None
        return found
    direction = -1 if search.looks_negative(a) else 1
    root = any_root(direction * a)
    if name == "exp":
        return (
            exp(shift) * sqrt(PI) / (2 * root) * apply("erfi" if direction > 0 else "erf", root * u)
        )
    scale = root * sqrt(2) / sqrt(PI)
    even, odd = apply("fresnelc", scale * u), direction * apply("fresnels", scale * u)
    sine, cosine = sine_and_cosine(shift, "")
    return spread(
        1 / scale, cosine * even - sine * odd if name == "cos" else sine * even + cosine * odd
    )

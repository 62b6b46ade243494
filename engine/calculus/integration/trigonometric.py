"""Functions of one sine and cosine, by u = sin, cos, tan or the tangent of the half angle."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

from scarab.engine.calculus.integration.angles import (
    curvature,
    pythagorean_forms,
    simplified,
    sine_and_cosine,
    with_one_angle,
)
from scarab.engine.calculus.integration.expressions import (
    ONE,
    POWER,
    SIGN,
    ZERO,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    is_arithmetic,
    is_radical,
    is_rational,
    parts_of,
    rebuilt,
    replaced,
    split_constant,
    sqrt,
    summands,
    transformed,
)
from scarab.engine.calculus.integration.fields import Field, factored, plain, shortest
from scarab.engine.calculus.integration.functions import apply, derivative, log, slope
from scarab.engine.calculus.integration.search import Search, spread
from scarab.engine.calculus.integration.univariate import coefficients_in


@dataclass(frozen=True)
class _Change:
    """In u and one more function v of the angle, whose square is a rational function of u."""

    u: Expr
    v: Expr
    square: Expr
    integrand: Expr
    angle: Expr
    kind: str


def trigonometric(f: Expr, x: Expr, search: Search) -> Expr | None:
    for kind in ("", "h"):
        found = with_one_angle(f, x, kind)
        if found and (rate := slope(found[1], x)):
            waves = sine_and_cosine(found[1], kind)
            s, c = map(search.fresh, waves)
            g = replaced(found[0], dict(zip(waves, (s, c), strict=True)))
            if not g.has(x):
                result = _of_one_angle(g / rate, s, c, found[1], kind, search)
                return result and _tidied(result, x, search)
    return None


def _of_one_angle(g: Expr, s: Expr, c: Expr, angle: Expr, kind: str, search: Search) -> Expr | None:
    k, t = curvature(kind), search.fresh(s / c)
    by_sine = _Change(s, c, 1 - k * s**2, g / c, angle, kind)
    by_cosine = _Change(c, s, k * (1 - c**2), -k * g / s, angle, kind)
    by_tangent = _Change(t, c, 1 / (1 + k * t**2), replaced(g, {s: t * c}) * c**2, angle, kind)
    changes = [by_sine, by_cosine, by_tangent]
    even = [(change, _even(change.integrand, change.v, change.square)) for change in changes]
    usable = [(change, h) for change, h in even if h is not None]
    usable.sort(key=lambda pair: pair[1].size)
    meanings = {s: search.meanings[s], c: search.meanings[c]}
    meanings[t] = meanings[s] / meanings[c]
    for change, h in usable:
        if (found := search.integrate(h, change.u)) is not None:
            if change is by_tangent:
                found = _without_poles(found, t, angle, kind, search)
            return replaced(found, meanings)
    if is_rational(g, s) and is_rational(g, c):
        return None if kind else _by_half_angle(g, s, c, angle, search)
    radicands = [part.args[0] for part in parts_of(g) if is_radical(part)]
    plain_ones = [each for each in changes[:2] if not any(r.has(each.v) for r in radicands)]
    for change in () if usable else plain_ones or (by_tangent, by_sine, by_cosine):
        if (found := _by_a_root(change, search)) is not None:
            return replaced(found, meanings)
    return None if kind or usable else _by_half_angle(g, s, c, angle, search)


def _even(e: Expr, v: Expr, square: Expr, root: Expr | None = None) -> Expr | None:
    """Without v, if only its square is needed. Given a root, an odd power takes that."""

    def lowered(part: Expr) -> Expr | None:
        base, count = as_power(part)
        if base is v and count.is_whole:
            return square ** (count.value // 2) * (root or v) ** (count.value % 2)
        return None

    def inside(part: Expr) -> Expr | None:
        if is_arithmetic(part) and part.has(v):
            return None
        return rebuilt(part.head, [whole(a) for a in part.args]) if part.args else part

    def whole(part: Expr) -> Expr:
        if not part.has(v):
            return part
        part = transformed(part, inside)
        field = Field(part)
        value = field.ratio(part)
        top, bottom = (field.polynomial_expr(side) for side in (value.top, value.bottom))
        return factored(transformed(top, lowered) / transformed(bottom, lowered))

    result = whole(e)
    return None if result.has(v) else result


def _by_a_root(change: _Change, search: Search) -> Expr | None:
    """Take v for a square root of its square. The sign that this needs often cancels."""
    u, v = change.u, change.v
    is_tangent = change.square.head == POWER
    radicand = 1 / change.square if is_tangent else change.square
    root, actual = (1 / sqrt(radicand), 1 / v) if is_tangent else (sqrt(radicand), v)
    sign = search.fresh(v / root, SIGN)
    h = _even(change.integrand, v, change.square, sign * root)
    if h is None or (found := search.integrate(h, u)) is None:
        return None
    meant = replaced(found, {sign: search.meanings[sign]})

    def formal(part: Expr) -> Expr | None:
        base, count = as_power(part)
        if base is radicand and count.is_number and not count.is_whole:
            return actual ** (2 * count)
        if part.head == "asinh" and part.args[0] ** 2 + 1 is radicand:
            return log(part.args[0] + actual)
        return ONE if part is sign else None

    unsigned = transformed(found, formal)
    return unsigned if _agree(unsigned, change, search) else meant


def _agree(found: Expr, change: _Change, search: Search) -> bool:
    angle = search.fresh(change.angle)
    sine, cosine = sine_and_cosine(angle, change.kind)
    meanings = {}
    for symbol in (change.u, change.v):
        head = search.meanings[symbol].head
        meanings[symbol] = sine if "sin" in head else cosine if "cos" in head else sine / cosine
    rate = derivative(meanings[change.u], angle)
    return search.holds(
        replaced(found, meanings), replaced(change.integrand, meanings) * rate, angle
    )


def _by_half_angle(g: Expr, s: Expr, c: Expr, angle: Expr, search: Search) -> Expr | None:
    tangent = apply("tan", angle / 2)
    t = search.fresh(tangent)
    values = {s: 2 * t / (1 + t**2), c: (1 - t**2) / (1 + t**2)}
    found = search.integrate(factored(replaced(g, values) * 2 / (1 + t**2)), t)
    if found is None:
        return None
    found = _without_poles(found, t, angle / 2, "", search)
    rational = add(*[part for part in summands(found) if is_rational(part, t) and part.has(t)])
    whole_angle = replaced(rational, {t: search.meanings[s] / (1 + search.meanings[c])})
    forms = [replaced(rational, {t: tangent})]
    for place in (ZERO, ONE, -ONE):  # the right constant term often clears the denominator
        with suppress(ZeroDivisionError):
            shifted = whole_angle - replaced(rational, {t: place})
            field = Field(shifted, circles=True)
            forms += pythagorean_forms(field.expr(field.rationalised(field.ratio(shifted))))
    best = shortest(*forms, *pythagorean_forms(whole_angle))
    return best + replaced(found - rational, {t: tangent})


def _without_poles(found: Expr, t: Expr, angle: Expr, kind: str, search: Search) -> Expr:
    """Rewrite the terms that would jump, or be undefined, where t = tan(angle) is infinite."""
    if kind:
        return _hyperbolic_logarithms(found, t, angle)
    sine, cosine = sine_and_cosine(angle, kind)
    pieces = []
    for part in summands(found):
        weight, rest = split_constant(part, t)
        line = coefficients_in(rest.args[0], t) if rest.head in ("atan", "log") else None
        if rest.head == "atan" and line and len(line) == 2:
            pieces.append(spread(weight, _unwrapped(line[1], line[0], angle, search)))
        elif rest.head == "log" and line:
            degree = len(line) - 1
            form = add(*[a * sine**k * cosine ** (degree - k) for k, a in enumerate(line)])
            pieces.append(spread(weight, log(form) - degree * log(cosine)))
        else:
            pieces.append(part)
    split = add(*pieces)
    return split if _count(split, "log") <= _count(found, "log") else _angles_only(found, pieces)


def _count(e: Expr, head: str) -> int:
    return sum(any(f.head == head for f in factors(part)) for part in summands(e))


def _angles_only(found: Expr, pieces: list[Expr]) -> Expr:
    """Keep log(tan x + 1), but not log(tan^2 x + 1)."""
    pairs = zip(summands(found), pieces, strict=True)
    return add(*[old if _count(old, "log") and not _has_square(old) else new for old, new in pairs])


def _has_square(part: Expr) -> bool:
    inner = next(factor for factor in factors(part) if factor.head == "log").args[0]
    return any(as_power(term)[1].value == 2 for term in summands(inner))


def _hyperbolic_logarithms(found: Expr, t: Expr, angle: Expr) -> Expr:
    """log(1 ± tanh) is ±angle - log(cosh)."""
    shared = log(apply("cosh", angle))
    values = {log(1 + t): angle - shared, log(1 - t): -angle - shared, apply("atanh", t): angle}
    return add(
        *[
            expanded(p) if (p := replaced(part, values)) is not part else p
            for part in summands(found)
        ]
    )


def _unwrapped(a: Expr, b: Expr, angle: Expr, search: Search) -> Expr:
    """atan(a tan(angle) + b), up to a constant on each period, and with no jumps."""
    if search.looks_negative(a):
        return -_unwrapped(-a, -b, angle, search)
    sine, cosine = sine_and_cosine(2 * angle, "")
    p, q, n = 1 - a * a + b * b, 2 * a * b, (1 + a) ** 2 + b * b
    if plain(p) is ZERO and plain(q) is ZERO:
        return angle
    unit = p if plain(p) is not ZERO else q
    unit = -unit if search.looks_negative(unit) else unit
    p, q, n = (plain(part / unit) for part in (p, q, n))
    return angle + apply("atan", (q * cosine - p * sine) / (n + p * cosine + q * sine))


def _tidied(found: Expr, x: Expr, search: Search) -> Expr:
    pieces = []
    for part in summands(found):
        weight, rest = split_constant(simplified(part, x), x)
        if rest.head == "log":
            base, count = as_power(split_constant(rest.args[0], x)[1])
            rest = count * search.log(base)
        pieces.append(weight * rest)
    return add(*pieces)

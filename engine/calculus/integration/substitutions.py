"""Changes of variable: an inner function whose derivative divides, and inverse substitutions."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from math import floor, lcm

from scarab.engine.calculus.integration.angles import (
    HYPERBOLIC,
    WAVES,
    as_exponentials,
    common_unit,
    pythagorean_forms,
    simplified,
    with_one_angle,
)
from scarab.engine.calculus.integration.curves import in_terms_of, inverse_of_mobius
from scarab.engine.calculus.integration.expressions import (
    ONE,
    POWER,
    SUM,
    ZERO,
    E,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    is_algebraic,
    is_arithmetic,
    is_polynomial,
    is_radical,
    is_rational,
    mul,
    parts_of,
    replaced,
    split_constant,
    summands,
    transformed,
)
from scarab.engine.calculus.integration.fields import any_root, factored, shortest
from scarab.engine.calculus.integration.functions import (
    INVERSES,
    apply,
    derivative,
    exp,
    log,
    named,
    slope,
)
from scarab.engine.calculus.integration.search import Search, calls
from scarab.engine.calculus.integration.univariate import coefficients_in

_MOST_CANDIDATES = 14


def expressed(e: Expr, inner: Expr, x: Expr, u: Expr) -> Expr | None:
    """The formula with u for the inner one and its whole powers, if no x is left then."""
    base, unit = as_power(inner)
    lead = next(part for part in summands(inner) if part.has(x))

    def change(part: Expr) -> Expr | None:
        if not part.has(x):
            return part
        if part is inner:
            return u
        other, count = as_power(part)
        if other is base and unit is not ONE:
            offset = add(*[p for p in summands(count) if not p.has(x)]) if base is E else ZERO
            own = add(*[p for p in summands(unit) if not p.has(x)]) if base is E else ZERO
            ratio = factored((count - offset) / (unit - own))
            if ratio.is_whole:
                return u**ratio * base ** (offset - ratio * own)
        if part.head == SUM and inner.head == SUM:
            for term in part.args:
                ratio = term / lead
                if not ratio.has(x) and not (rest := expanded(part - ratio * inner)).has(x):
                    return ratio * u + rest
        return None

    result = transformed(e, change)
    return None if result.has(x) else result


def inner_functions(f: Expr, x: Expr) -> list[Expr]:
    parts = [part for part in parts_of(f, x) if part is not f and part is not x]
    found = [part for part in parts if not is_arithmetic(part) or part.head == SUM]
    found += [a for part in parts_of(f, x) if not is_arithmetic(part) for a in part.args]
    found.sort(key=lambda part: -part.size)
    own = dict(map(as_power, factors(f))).get(x)
    if own is not None and own is not -ONE:
        found.append(x ** (own + 1))
    exponents = [count for base, count in map(as_power, parts) if base is x]
    if len(exponents) > (own is not None):
        unit = common_unit(
            [
                n
                for n in [*[k for k in exponents if k is not own], (own or ZERO) + 1]
                if n is not ZERO
            ]
            or [ONE]
        )
        found += [x**unit] if unit and not (unit.is_number and not unit.is_whole) else []
    usable = [part for part in dict.fromkeys(found) if part.has(x) and slope(part, x) is None]
    return usable[-_MOST_CANDIDATES:]


def derivative_divides(f: Expr, x: Expr, search: Search) -> Expr | None:
    """f is g(u) u' as it is written."""
    return _by_inner_function(f, x, search, cancel=False)


def derivative_cancels(f: Expr, x: Expr, search: Search) -> Expr | None:
    """f is g(u) u' once common factors are cancelled."""
    return _by_inner_function(f, x, search, cancel=True)


def _by_inner_function(f: Expr, x: Expr, search: Search, cancel: bool) -> Expr | None:
    if search.depth > 6 and cancel:
        return None
    steps: dict[Expr, Expr] = {}
    for inner in inner_functions(f, x):
        if is_rational(f, x) and not is_polynomial(inner, x):
            continue
        rate = derivative(inner, x)
        if rate is ZERO:
            continue
        u = search.fresh(inner)
        if cancel:
            g = _cancelled(f, inner, x, u, search, steps)
        else:
            g = expressed(_quotient(f, rate), inner, x, u)
        if g is None or g.size > f.size + 2 * cancel or _is_same(g, u, f, x):
            continue
        if (found := search.substituted(g, u)) is not None:
            return replaced(found, steps)
    return None


def _is_same(g: Expr, u: Expr, f: Expr, x: Expr) -> bool:
    """u = 1/x leads from 1/(x^2 + 1) to its like."""
    return split_constant(replaced(g, {u: x}), x)[1] is f


def _quotient(f: Expr, rate: Expr) -> Expr:
    """A sum cancels against a multiple of it."""
    for divisor in factors(rate):
        for factor in factors(f) if divisor.head == SUM else ():
            if factor.head == SUM and len(factor.args) == len(divisor.args):
                ratio = factor.args[-1] / divisor.args[-1]
                if ratio.is_number and ratio * divisor is factor:
                    return f / factor * ratio / (rate / divisor)
    return f / rate


def _cancelled(
    f: Expr, inner: Expr, x: Expr, u: Expr, search: Search, steps: dict[Expr, Expr]
) -> Expr | None:
    free, left = [], []
    for factor in factors(f):
        found = expressed(factor, inner, x, u)
        free.append(found or ONE)
        left.append(ONE if found else factor)
    quotient = replaced(mul(*left), {inner: u} if inner.head != SUM else {}) / derivative(inner, x)
    if is_rational(inner, x) and is_rational(quotient, x):
        rest = in_terms_of(quotient, inner, x, u, search)
        return rest and mul(rest, *free)
    if (
        not is_rational(quotient, x)
        and is_algebraic(quotient, x)
        and not factored(quotient**2).has(x)
    ):
        steps[sign := search.fresh(quotient)] = quotient  # a constant, up to its sign
        return mul(sign, *free)
    for form in pythagorean_forms(quotient):
        if (rest := expressed(form, inner, x, u)) is not None:
            return mul(rest, *free)
    return None


def exponential(f: Expr, x: Expr, search: Search) -> Expr | None:
    """u = e^(a x). An x that stands elsewhere is a logarithm, and leads to polylogarithms."""
    g = as_exponentials(f, x) if calls(f, x, HYPERBOLIC) else f
    powers = [part for part in parts_of(g, x) if part.head == POWER and part.args[0] is E]
    linear = {part: rate for part in powers if (rate := slope(part.args[1], x))}
    unit = common_unit(list(linear.values())) if linear else None
    if unit is None:
        return None
    if all(search.looks_negative(rate) for rate in linear.values()) != search.looks_negative(unit):
        unit = -unit
    u = search.fresh(exp(unit * x))
    values = {
        part: u ** factored(rate / unit) * replaced(part, {x: ZERO})
        for part, rate in linear.items()
    }
    h = replaced(g, values) / (unit * u)
    if h.has(x) and not search.special:
        return None
    found = search.integrate(replaced(h, {x: log(u) / unit}), u)
    return found and replaced(found, {log(u): unit * x, u: search.meanings[u]})


def linear_argument(f: Expr, x: Expr, search: Search) -> Expr | None:
    """u = a x + b, or a quotient of such, where every function has that argument."""
    inner = {a for part in parts_of(f, x) if not is_arithmetic(part) for a in part.args}
    lines = [part for part in inner if slope(part, x)]
    if not lines and not is_algebraic(f, x):
        lines = [part for part in inner if part.has(x) and inverse_of_mobius(part, x, named("?"))]
    if len(lines) != 1 or lines[0] is x:
        return None
    u = search.fresh(lines[0])
    if (inverse := inverse_of_mobius(lines[0], x, u)) is None:
        return None
    rate = factored(derivative(inverse, u))
    return search.substituted(replaced(f, {lines[0]: u, x: inverse}) * rate, u)


def root_substitution(f: Expr, x: Expr, search: Search) -> Expr | None:
    """u is the root of a linear fraction, or Euler's for the square root of a quadratic."""
    degrees: dict[Expr, int] = {}
    for base, count in (part.args for part in parts_of(f, x) if is_radical(part)):
        degrees[base] = lcm(degrees.get(base, 1), count.value.denominator)
    for base, degree in degrees.items():
        for u, inverse, root in _uniformised(base, degree, x, search):

            def change(
                part: Expr, base: Expr = base, n: int = degree, root: Expr = root
            ) -> Expr | None:
                return (
                    root ** (part.args[1] * n)
                    if is_radical(part) and part.args[0] is base
                    else None
                )

            g = replaced(transformed(f, change), {x: inverse}) * derivative(inverse, u)
            if (found := search.substituted(_cancelled_throughout(g, u), u)) is not None:
                return found
    return None


def ratio_of_roots(f: Expr, x: Expr, search: Search) -> Expr | None:
    """u is the quotient of the roots of two linear functions, if f is homogeneous in them."""
    roots = [part for part in parts_of(f, x) if is_radical(part)]
    bases = list(dict.fromkeys(root.args[0] for root in roots))
    if len(bases) != 2 or not all(slope(base, x) for base in bases):
        return None
    degree = lcm(*[root.args[1].value.denominator for root in roots])
    top, bottom = (base ** Fraction(1, degree) for base in bases)
    u, v = search.fresh(top / bottom), search.fresh(bottom)
    if (inverse := inverse_of_mobius(bases[0] / bases[1], x, u**degree)) is None:
        return None
    units = dict(zip(bases, (u * v, v), strict=True))
    g = factored(replaced(f, {r: units[r.args[0]] ** (r.args[1] * degree) for r in roots}))
    count = dict(map(as_power, factors(g))).get(v, ZERO)
    g = g / v**count * bases[1] ** (count / degree)
    if g.has(v) or not is_rational(g, x):
        return None
    return search.substituted(factored(replaced(g, {x: inverse}) * derivative(inverse, u)), u)


def _cancelled_throughout(e: Expr, u: Expr) -> Expr:
    def change(part: Expr) -> Expr | None:
        if not part.has(u) or not is_rational(part, u):
            return None
        form = factored(part)
        return shortest(form, expanded(form))

    return transformed(e, change)


def _uniformised(
    base: Expr, degree: int, x: Expr, search: Search
) -> Iterator[tuple[Expr, Expr, Expr]]:
    """A new variable, with x and the root as functions of it."""
    root = base ** Fraction(1, degree)
    u = search.fresh(root)
    if (inverse := inverse_of_mobius(base, x, u**degree)) is not None:
        yield u, inverse, u
        return
    quadratic = coefficients_in(base, x) or []
    if degree != 2 or len(quadratic) != 3:
        return
    c, b, a = quadratic
    if not search.looks_negative(a):
        u = search.fresh(root + any_root(a) * x)
        inverse = (u**2 - c) / (2 * any_root(a) * u + b)
        yield u, inverse, factored(u - any_root(a) * inverse)
    else:
        zero = factored((any_root(b * b - 4 * a * c) - b) / (2 * a))
        u = search.fresh(root / (x - zero))
        inverse = (zero * u**2 + b + a * zero) / (u**2 - a)
        yield u, inverse, factored(u * (inverse - zero))


def inner_inverse_function(f: Expr, x: Expr, search: Search) -> Expr | None:
    """Integration by parts cannot remove one that stands in an exponent or in a sine."""
    outer = [part for part in parts_of(f, x) if part.head in WAVES or part.args[:1] == (E,)]
    is_inside = any(calls(part, x, INVERSES | {"log"}) for part in outer)
    return inverse_function(f, x, search) if is_inside else None


def angle_as_variable(f: Expr, x: Expr, search: Search) -> Expr | None:
    """Polylogarithms of e^(i asin(x)) are far shorter than those that parts would lead to."""
    angles = calls(f, x, INVERSES)
    has_root = any(is_radical(part) for e in (f, *angles) for part in parts_of(derivative(e, x), x))
    return inverse_function(f, x, search) if len(angles) == 1 and has_root else None


def inverse_function(f: Expr, x: Expr, search: Search) -> Expr | None:
    """x = sin(u) for asin(x), and x = e^u for log(x)."""
    for inner in calls(f, x, INVERSES | {"log"}):
        (argument,), u = inner.args, search.fresh(inner)
        value = exp(u) if inner.head == "log" else apply(inner.head[1:], u)
        if (inverse := inverse_of_mobius(argument, x, value)) is None:
            continue

        def change(part: Expr, inner: Expr = inner, u: Expr = u) -> Expr | None:
            if inner.head == "log" and part.head == POWER and part.args[0] is inner.args[0]:
                return exp(u * part.args[1])
            return u if part is inner else None

        g = replaced(transformed(f, change), {argument: value, x: inverse})
        g, steps = without_perfect_powers(simplified(g * derivative(inverse, u), u), u, search)
        if not calls(g, u, {inner.head}) or inner.head == "log":
            found = search.integrate(g, u) if search.depth < 7 else None
            if found is not None:
                return replaced(_single_angles(replaced(found, steps), u), {u: inner})
    return None


def _single_angles(e: Expr, u: Expr) -> Expr:
    """So that sin(2u) at u = asin(x) is algebraic."""
    for kind in ("", "h"):
        marker = apply(f"sin{kind}", u)
        found = with_one_angle(apply("?", marker, e), u, kind)
        if found and found[1] is u:
            e = found[0].args[1]
    return e


def perfect_powers(f: Expr, x: Expr, search: Search) -> Expr | None:
    """Take whole powers out of roots. The sign that this costs is locally constant."""
    g, steps = without_perfect_powers(f, x, search)
    found = search.integrate(g, x) if g is not f else None
    return found and replaced(found, steps)


def without_perfect_powers(f: Expr, x: Expr, search: Search) -> tuple[Expr, dict[Expr, Expr]]:
    """The formula, and what each of the constants that it now holds stands for."""
    steps: dict[Expr, Expr] = {}

    def change(part: Expr) -> Expr | None:
        if part.head != POWER or part.args[1].is_whole or part.args[1].has(x) or not part.has(x):
            return None
        base, exponent = part.args
        forms = [_split_power(form, exponent, x) for form in pythagorean_forms(base)]
        outside, inside = min(forms, key=lambda pair: pair[1].size)
        if outside is ONE:
            return None
        form = outside * shortest(inside, expanded(inside)) ** exponent
        step = search.simplest(part / form)
        if not step.has(x):
            return step * form
        steps[constant := search.fresh(step)] = step
        return constant * form

    return transformed(f, change), steps


def _split_power(product: Expr, exponent: Expr, x: Expr) -> tuple[Expr, Expr]:
    outside, inside = [], []
    varying = [factor for factor in factors(product) if factor.has(x)]
    for factor in factors(product):
        base, count = as_power(factor)
        if factor.has(x) and (base is E or (len(varying) == 1 and base is x)):
            outside.append(base ** (count * exponent) if product is not x else ONE)
            inside.append(ONE if product is not x else x)
        elif factor.has(x) and exponent.is_number and count.is_number:
            step = exponent.value.denominator
            whole = step * floor(abs(count.value) / step) * (1 if count.value > 0 else -1)
            outside.append(base ** (whole * exponent))
            inside.append(base ** (count - whole))
        else:
            inside.append(factor)
    return mul(*outside), mul(*inside)

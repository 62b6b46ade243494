"""Integration by parts, a short table, and the rewritings that make a sum of a product."""

from __future__ import annotations

from scarab.engine.calculus.integration.angles import simplified
from scarab.engine.calculus.integration.curves import has_simple_roots
from scarab.engine.calculus.integration.expressions import (
    MINUS_ONE,
    ONE,
    SUM,
    Expr,
    add,
    as_power,
    expanded,
    factors,
    is_algebraic,
    is_arithmetic,
    is_polynomial,
    is_rational,
    mul,
    parts_of,
    replaced,
    split_constant,
    summands,
)
from scarab.engine.calculus.integration.fields import Field, factored, shortest
from scarab.engine.calculus.integration.functions import (
    INVERSES,
    apply,
    derivative,
    formula,
    named,
    slope,
)
from scarab.engine.calculus.integration.search import Search, spread
from scarab.engine.calculus.integration.univariate import partial_fractions
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import ZERO, Apply, heads
from scarab.engine.terms.names import derived_head, split_derived

_TABLE = {
    "e^z": "e^z",
    "sin(z)": "-cos(z)",
    "cos(z)": "sin(z)",
    "tan(z)": "-log(cos(z))",
    "cot(z)": "log(sin(z))",
    "sec(z)": "log(sec(z) + tan(z))",
    "csc(z)": "-log(csc(z) + cot(z))",
    "sec(z)^2": "tan(z)",
    "csc(z)^2": "-cot(z)",
    "sec(z)^3": "(sec(z) tan(z) + log(sec(z) + tan(z)))/2",
    "csc(z)^3": "-(csc(z) cot(z) + log(csc(z) + cot(z)))/2",
    "sech(z)": "atan(sinh(z))",
    "csch(z)": "log(tanh(z/2))",
    "1/log(z)": "li(z)",
    "diracdelta(z)": "heaviside(z)",
    "digamma(z)": "loggamma(z)",
    "airyaiprime(z)": "airyai(z)",
    "airybiprime(z)": "airybi(z)",
    "besselj(1, z)": "-besselj(0, z)",
    "bessely(1, z)": "-bessely(0, z)",
    "besseli(1, z)": "besseli(0, z)",
    "besselk(1, z)": "-besselk(0, z)",
    "lambertw(z)": "z lambertw(z) - z + e^lambertw(z)",
}
# Functions that differentiation makes simpler.
SIMPLIFYING = INVERSES | {"log", "erf", "erfc", "erfi", "ei", "si", "ci", "shi", "chi", "li"}
SIMPLIFYING |= {"polylog", "fresnels", "fresnelc"}


def table(f: Expr, x: Expr, search: Search) -> Expr | None:
    """A power of a linear function, or one listed function of it."""
    base, exponent = as_power(f)
    if not exponent.has(x) and (rate := slope(base, x)):
        if exponent is MINUS_ONE:
            return search.log(base) / rate
        return base ** (exponent + 1) / ((exponent + 1) * rate) if f.head != SUM else None
    inner = [a for part in parts_of(f, x) if not is_arithmetic(part) for a in part.args if a.has(x)]
    if not inner or not (rate := slope(inner[0], x)):
        return None
    z = named("z")
    if heads.is_function(f.head) and f.head not in functions() and len(f.args) == 1:
        name, (order,) = split_derived(Apply(f.head, [ZERO]))
        lowered = derived_head(name, [order - 1]) if order else None
        return apply(lowered, *f.args) / rate if lowered and f.args[0] is inner[0] else None
    for text, result in _TABLE.items():
        if formula(text).head == f.head and replaced(formula(text), {z: inner[0]}) is f:
            return spread(1 / rate, replaced(formula(result), {z: inner[0]}))
    return None


def by_parts(f: Expr, x: Expr, search: Search) -> Expr | None:
    """Differentiate a logarithm or an inverse function; failing those, a polynomial."""
    choices = [factor for factor in factors(f) if _simplifies(factor, x)]
    choices.sort(key=lambda factor: -factor.size)
    polynomial = mul(*[factor for factor in factors(f) if is_polynomial(factor, x)])
    if not choices and polynomial is not ONE and not is_algebraic(f, x):
        choices = [polynomial]
    for chosen in choices:
        if (found := _with_part(f, chosen, x, search)) is not None:
            return found
    return None


def _simplifies(factor: Expr, x: Expr) -> bool:
    base, exponent = as_power(factor)
    varying = [split_constant(part, x)[1] for part in summands(base) if part.has(x)]
    return exponent.is_whole and exponent.value > 0 and all(v.head in SIMPLIFYING for v in varying)


def _with_part(f: Expr, chosen: Expr, x: Expr, search: Search) -> Expr | None:
    integral = search.integrate(f / chosen, x)
    if integral is None:
        return None
    rate = derivative(chosen, x)
    rate = shortest(rate, factored(rate), simplified(factored(rate), x))
    remainder = spread(rate, integral)
    # The integral itself may come back, as it does for log(x)/x.
    again = add(*[r for part in summands(remainder) if not (r := part / f).has(x)])
    rest = search.integrate(remainder - again * f, x) if again is not MINUS_ONE else None
    return rest and spread(1 / (1 + again), spread(chosen, integral) - rest)


def as_sum(f: Expr, x: Expr, search: Search) -> Expr | None:
    """Multiply out, or cancel, or take a rational factor apart."""
    if has_simple_roots(f, x):
        return None  # Hermite's reduction has done all that these could
    for rewriting in (_distributed, _cancelled, _apart):
        g = rewriting(f, x)
        if split_constant(g, x)[1] is not f and (found := search.integrate(g, x)) is not None:
            return found
    return None


def _distributed(f: Expr, x: Expr) -> Expr:
    """Terms that differ in a rational factor alone stay together."""
    groups: dict[Expr, list[Expr]] = {}
    for part in summands(expanded(f)):
        weight = mul(*[factor for factor in factors(part) if is_rational(factor, x)])
        groups.setdefault(part / weight, []).append(weight)
    if len(groups) == 1:
        return expanded(f)
    return add(*[rest * factored(add(*weights)) for rest, weights in groups.items()])


def _cancelled(f: Expr, x: Expr) -> Expr:
    field = Field(x, f)
    value = field.rationalised(field.ratio(f), x)
    form = simplified(field.expr(value), x)
    return form if form.size < f.size or f.head == SUM or field.relations else f


def _apart(f: Expr, x: Expr) -> Expr:
    weight = mul(*[factor for factor in factors(f) if is_rational(factor, x)])
    if weight is f or not weight.has(x):
        return f
    field = Field(x, weight)
    whole, poles = partial_fractions(field, field.ratio(weight))
    pieces = [whole.expr()]
    for top, factor, count in poles:
        for order in range(count, 0, -1):
            top, digit = divmod(top, factor)
            pieces.append(digit.expr() / factor.expr() ** order)
    return spread(f / weight, add(*pieces)) if len(summands(add(*pieces))) > 1 else f

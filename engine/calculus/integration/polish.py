"""The last touches to an antiderivative: like terms together, and no constant term."""

from __future__ import annotations

from contextlib import suppress

from scarab.engine.calculus.integration.angles import WAVES, pythagorean_forms
from scarab.engine.calculus.integration.expressions import (
    ONE,
    SUM,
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
    rebuilt,
    split_constant,
    split_number,
    summands,
    transformed,
)
from scarab.engine.calculus.integration.fields import factored, plain, shortest
from scarab.engine.calculus.integration.functions import apply, log
from scarab.engine.calculus.integration.search import Sample, calls, spread

_LARGEST_SIZE = 1_500


def polished(found: Expr, x: Expr) -> Expr:
    if found.size < _LARGEST_SIZE:
        with suppress(ArithmeticError):
            found = _gathered(_terms(_arguments_tidied(found, x), x), x)
            if not is_algebraic(found, x) and not _has_high_power(found):
                found = shortest(found, _gathered(_terms(expanded(found), x), x))
    return add(*[part for part in summands(found) if part.has(x)])


def _arguments_tidied(e: Expr, x: Expr) -> Expr:
    def change(part: Expr) -> Expr | None:
        if not part.has(x) or not part.args:
            return part
        if is_arithmetic(part):
            return None
        args = [transformed(operand, change) for operand in part.args]
        return rebuilt(part.head, [_much_shorter(a, x) if a.has(x) else a for a in args])

    return transformed(e, change)


def _much_shorter(e: Expr, x: Expr) -> Expr:
    """A saving of one sign is not worth turning 2 - cos(x) round."""
    best = shortest(e, *_forms(e, x))
    return best if best.size < e.size - 2 else e


def _forms(e: Expr, x: Expr) -> list[Expr]:
    if is_polynomial(e, x) and e.head == SUM:
        return []
    forms = pythagorean_forms(e) if calls(e, x, WAVES) else [factored(e)]
    forms = [_into_roots(form, x) for form in forms]
    termwise = add(*[_into_roots(factored(part), x) for part in summands(e)])
    return [*forms, termwise, expanded(shortest(*forms))]


def _terms(e: Expr, x: Expr) -> list[Expr]:
    """With constants multiplied into the sums that they stand before."""
    found = []
    for part in summands(e):
        constant, rest = split_constant(part, x)
        is_sum = rest.head == SUM and not is_rational(rest, x)
        found += (
            _terms(spread(constant, rest), x) if is_sum else [constant * _up_to_a_constant(rest, x)]
        )
    return found


def _gathered(parts: list[Expr], x: Expr) -> Expr:
    groups: dict[Expr, list[Expr]] = {}
    for part in parts:
        marks = []
        for factor in (factor for factor in factors(part) if factor.has(x)):
            base, count = as_power(factor)
            if is_radical(factor):
                marks.append(base ** (count.value % 1))
            elif base is E or not count.is_whole or (base.args and base.head not in WAVES | {SUM}):
                marks.append(factor)
        groups.setdefault(mul(*marks), []).append(part)
    return add(*[_shortest_sum(mark, group, x) for mark, group in groups.items()])


def _shortest_sum(mark: Expr, group: list[Expr], x: Expr) -> Expr:
    weights: dict[Expr, list[Expr]] = {}
    for part in group:
        constant, rest = split_constant(part, x)
        weights.setdefault(rest, []).append(constant)
    apart = add(*[plain(add(*constants)) * rest for rest, constants in weights.items()])
    if mark is ONE and all(is_rational(rest, x) for rest in weights):
        return apart
    weight = spread(1 / mark, apart)
    forms = pythagorean_forms(weight) if calls(weight, x, WAVES) else [factored(weight)]
    together = shortest(*[_into_roots(form * mark, x) for form in forms])
    if _has_high_power(apart) or _sums_below(together) > _sums_below(apart):
        return apart
    return (
        together
        if 5 * together.size < 4 * apart.size or (len(weights) == 1 and together.size < apart.size)
        else apart
    )


def _has_high_power(e: Expr) -> bool:
    pairs = map(as_power, parts_of(e))
    return any(base.head == SUM and count.value > 6 for base, count in pairs)


def _sums_below(e: Expr) -> int:
    pairs = map(as_power, parts_of(e))
    return sum(base.head == SUM and count.value < 0 for base, count in pairs)


def _into_roots(e: Expr, x: Expr) -> Expr:
    """(x - 1)(x + 1) sqrt(1 - x^2) is -(1 - x^2)^(3/2)."""
    for root in (factor for factor in factors(e) if is_radical(factor) and factor.has(x)):
        base = root.args[0]
        form = factored(base)
        if form is not base:
            e = shortest(e, *[e * (base / form) ** k for k in range(-4, 5)])
    return e


def _up_to_a_constant(e: Expr, x: Expr) -> Expr:
    """log(3 x^2) is as good as 2 log(x), and atan(tan(x)) as x."""
    if e.head == "log":
        constant, rest = split_constant(e.args[0], x)
        base, count = as_power(rest)
        sign = -1 if split_number(constant)[0] < 0 else 1
        return (
            count * (ONE if base is E else log(sign * base)) if count.is_number or base is E else e
        )
    if e.head in ("atan", "atanh"):
        for wave in calls(e.args[0], x, WAVES):
            if apply(e.head[1:], *wave.args) is e.args[0]:
                return wave.args[0]
    return e


def with_own_radicands(found: Expr, f: Expr, x: Expr, sample: Sample) -> Expr:
    """sqrt(2 cos(x)^2 - 1) is sqrt(cos(2x)), if that is how the integrand has it."""
    own = [part.args[0] for part in parts_of(f, x) if is_radical(part)]

    def change(part: Expr) -> Expr | None:
        if is_radical(part) and part.has(x) and part.args[0] not in own:
            value = sample.value(part.args[0])
            for base in own:
                if value.is_finite() and sample.value(base).overlaps(value):
                    return base ** part.args[1]
        return None

    return transformed(found, change)

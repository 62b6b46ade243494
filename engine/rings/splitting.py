"""Factoring over the complex numbers and the reals, with exact coefficients.

Setting all variables but one to integers leaves simple roots, and one factor passes through each.
Its coefficients lie in the field of that root, so it is found by factoring there.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from random import Random
from typing import Any

from flint import ctx, fmpq_mpoly_ctx, fmpq_poly

from scarab.engine.algebra.decimals import longest_decimal, rounded_judgement
from scarab.engine.algebra.like_terms import joined
from scarab.engine.algebra.measure import length
from scarab.engine.backends.polynomials import to_fraction
from scarab.engine.checking.balls import ball_value
from scarab.engine.checking.identity import compare
from scarab.engine.domains.base import quoted
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.orders import Monomial, Polynomial
from scarab.engine.outcome import Outcome
from scarab.engine.rings.algebraic_numbers import is_algebraic_number, minimal_polynomial, only_zero
from scarab.engine.rings.extensions import Extension, dense, grouped
from scarab.engine.rings.factoring import lost_poles, of_fraction, product_term
from scarab.engine.rings.presentation import Presentation, powers_of, times
from scarab.engine.scope import Scope
from scarab.engine.solving.field import tidy
from scarab.engine.solving.roots import irreducible_roots, polynomial_term, roots_of
from scarab.engine.solving.values import has_root_object, in_decimals, root_notes, sign_at
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    Term,
    add,
    as_integer,
    as_rational,
    call,
    heads,
    multiply,
    negate,
    number,
    power,
    split_sign,
)

Factor = dict[Monomial, Term]  # a coefficient for each monomial; the leading one is 1
_BITS = 512
_SMALL_DEGREE = 12  # up to which a shorter form of a coefficient is looked for


def split(ring: Presentation, term: Term, scope: Scope) -> Outcome:
    is_real = ring.over.kind == "Reals"
    stated = ring.over.domain.args if ring.over.domain else ()
    asked = as_integer(stated[0]) if stated else 0
    digits = asked or (max(longest_decimal(term), scope.digits) if longest_decimal(term) else 0)
    constant, factors = of_fraction(ring, term)
    notes = []
    written: list[tuple[Term, int]] = []
    for factor, count in factors:
        whole = {powers: ring.term(c) for powers, c in grouped(factor, ring.places).items()}
        if is_real:
            _require_real(list(whole.values()))
        pieces = _absolute_factors(ring, factor)
        if pieces is None:
            notes.append(f"{quoted(ring.term(factor))} may have further factors: none was found.")
        pieces = _real_factors(pieces) if is_real and pieces else pieces or []
        if len(pieces) > 1:
            constant = tidy(multiply(constant, call("^", whole[max(whole)], number(count))))
        written += [(_term(ring, p, digits), count) for p in (pieces if pieces[1:] else [whole])]
    if is_real:
        _require_real([constant])
    constant = constant if constant in (ONE, negate(ONE)) else in_decimals(constant, digits)
    result = product_term(constant, written)
    conditions = lost_poles(ring, term, factors, scope)
    if digits:
        return Outcome(result, conditions, rounded_judgement(digits), tuple(notes))
    notes += root_notes(result)
    return Outcome(
        result, conditions, notes=tuple(notes), check=lambda: compare(result, term, scope)
    )


def _require_real(numbers: Sequence[Term]) -> None:
    if any(sign_at(each) is None for each in numbers):
        raise ScarabError("A coefficient is not real. Factor over Complexes instead.")


def _term(ring: Presentation, factor: Factor, digits: int) -> Term:
    parts = []
    for powers in sorted(factor, reverse=True):
        symbols = powers_of(ring.variables, powers)
        is_plain = symbols and factor[powers] in (ONE, negate(ONE))
        parts.append(times(in_decimals(factor[powers], 0 if is_plain else digits), symbols))
    return joined(parts)


def _absolute_factors(ring: Presentation, factor: Polynomial) -> list[Factor] | None:
    """Of one that is irreducible over its coefficients: none if it stays so, None if not known."""
    degrees = factor.degrees()
    used = [place for place in ring.places if degrees[place] > 0]
    if not used or any(degrees[place] == 1 for place in used):
        return []
    if len(used) > 1 and any(degrees[len(ring.places) :][: len(ring.parameters)]):
        return None
    place, rational = used[0], _rational_multiple(ring, factor) if len(used) > 1 else factor
    point = _general_point(rational, place, used)
    line = grouped(factor.subs(point) if point else factor, [place])
    zero = ring.context.constant(0)
    coefficients = [ring.term(line.get((n,), zero)) for n in range(max(line)[0] + 1)]
    if (roots := roots_of(coefficients, Scope())) is None:
        return None
    values = [root.value for root in roots]
    values = values if any(map(has_root_object, values)) else sorted(values, key=_place)
    if not point:
        origin = (0,) * len(ring.places)
        unit = tuple(int(n == place) for n in ring.places)
        return [{unit: ONE, origin: _negative(tidy(value))} for value in values]
    found: list[Factor] = []
    for value in values:
        through = _through(rational, place, point, value)
        candidate = {powers[: len(ring.places)]: c for powers, c in through.items()}
        if max(powers[place] for powers in candidate) == len(values):
            return []
        if not any(_is_near(candidate, other) for other in found):
            found.append(candidate)
    return found


def _negative(value: Term) -> Term:
    """So that a factor reads `x - (1 - sqrt(5))/2`, but `x - 1 + i`."""
    return tidy(negate(value)) if value.head == heads.ADD else negate(value)


def _place(value: Term) -> tuple[bool, float, float]:
    z = complex(ball_value(value, {}, _BITS))
    return abs(z.imag) > 1e-100, -float(f"{z.real:.12g}"), -z.imag


def _rational_multiple(ring: Presentation, factor: Polynomial) -> Polynomial:
    """The irreducible one, in the variables and one more."""
    if ring.extension is not None:
        norm = ring.extension.modulus.resultant(factor, ring.context.nvars() - 1)
        return norm.factor()[1][0][0]
    larger = fmpq_mpoly_ctx.get(("v", ring.context.nvars() + 1), "lex")
    return factor.project_to_context(larger)


def _general_point(rational: Polynomial, place: int, used: list[int]) -> dict[int, int]:
    """Values of the other variables at which the roots stay as many, and distinct."""
    dice, others = Random(0), [n for n in used if n != place]
    point, reach = dict.fromkeys(others, 1), 0
    while point:
        line = fmpq_poly(dense(rational.subs(point), place))
        if line.degree() == rational.degrees()[place] and line.discriminant():
            break
        reach += 1
        point = {n: dice.randint(-reach, reach) for n in others}
    return point


def _through(rational: Polynomial, place: int, point: dict[int, int], root: Term) -> Factor:
    """The monic factor that is zero at the point, where the variable at `place` is this root."""
    field = Extension(rational.context(), minimal_polynomial(root).coeffs())
    images = list(rational.context().gens())
    images[place] = images[-1]
    factor = next(
        candidate
        for candidate, _ in field.factors(rational)
        if field.reduced(candidate.subs(point).compose(*images)).is_zero()
    )
    return {
        powers: _shortest(polynomial_term([_rational(c) for c in dense(value)], root))
        for powers, value in grouped(factor, field.places).items()
    }


def _rational(coefficient: Any) -> Term:
    return number(to_fraction(coefficient)) if coefficient else ZERO


@lru_cache(maxsize=1024)
def _shortest(value: Term) -> Term:
    """As 2 cos(2π/5) is (√5 − 1)/2."""
    value = tidy(value)
    if as_rational(value) is not None or has_root_object(value) or not is_algebraic_number(value):
        return value
    minimal = minimal_polynomial(value)
    if minimal.degree() > _SMALL_DEGREE:
        return value
    same = only_zero(
        irreducible_roots(minimal),
        lambda root, bits: ball_value(root, {}, bits) - ball_value(value, {}, bits),
    )
    is_better = minimal.degree() <= 2 or (
        length(same) < length(value) and not has_root_object(same)
    )
    return tidy(same) if is_better else value


def _is_near(first: Factor, second: Factor, *, conjugate: bool = False) -> bool:
    """Two factors that differ by less than this would fail the check of the product."""
    if first.keys() != second.keys():
        return False
    with ctx.workprec(_BITS):
        pairs = [[ball_value(f[powers], {}, _BITS) for f in (first, second)] for powers in first]
        return all((a.conjugate() if conjugate else a).overlaps(b) for a, b in pairs)


def _real_factors(factors: list[Factor]) -> list[Factor]:
    """Each that is not real, times its conjugate."""
    found, waiting = [], list(factors)
    while waiting:
        factor = waiting.pop(0)
        if _is_near(factor, factor, conjugate=True):
            found.append(factor)
            continue
        waiting = [other for other in waiting if not _is_near(factor, other, conjugate=True)]
        found.append(_times_conjugate(factor) if len(factors) > 2 else factor)
    return found


def _times_conjugate(factor: Factor) -> Factor:
    parts: dict[Monomial, list[Term]] = {}
    for left, a in factor.items():
        for right, b in factor.items():
            joint = tuple(m + n for m, n in zip(left, right, strict=True))
            if left == right:
                parts.setdefault(joint, []).append(power(call("abs", a), TWO))
            elif left > right:
                negative, size = split_sign(tidy(multiply(call("conj", a), b)))
                twice = multiply(TWO, call("re", size))
                parts.setdefault(joint, []).append(negate(twice) if negative else twice)
    totals = {powers: _shortest(add(*terms)) for powers, terms in parts.items()}
    return {powers: total for powers, total in totals.items() if total is not ZERO}

"""Sums and products with an end that is a formula, infinite, or very far away."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from math import ceil, floor
from typing import TYPE_CHECKING

from flint import fmpq_poly

from scarab.engine.algebra.outcomes import POLYNOMIAL_ARITHMETIC
from scarab.engine.algebra.rational import cancelled, expanded, factored
from scarab.engine.backends.polynomials import to_fraction
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.branches.reasoning import decide, is_contradictory
from scarab.engine.calculus.decimals import exact, rounded_like
from scarab.engine.calculus.sums.convergence import divergence, last_nonzero_place, ratio_test
from scarab.engine.calculus.sums.pieces import by_pieces, with_choices_made
from scarab.engine.calculus.sums.ranges import Range
from scarab.engine.checking.balls import NoValueError
from scarab.engine.checking.summation import DivergenceError, estimated_value, judge_sum
from scarab.engine.checking.terms_of_sums import (
    coefficients_in,
    integer_poles,
    rational_function,
    slope,
)
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.outcome import AS_WRITTEN, Judgement, Outcome, Verdict
from scarab.engine.terms import (
    FALSE,
    INFINITY,
    ONE,
    TRUE,
    ZERO,
    Apply,
    Name,
    Term,
    add,
    any_of,
    as_integer,
    as_rational,
    call,
    contains,
    divide,
    free_names,
    fresh_name,
    heads,
    multiply,
    negate,
    number,
    operands_of,
    power,
    sorted_names,
    substitute,
    subterms,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_INTEGERS = Name("Integers")
_HIGHEST_DEGREE = 300
_TERMS_TRIED = 6  # at the start of an infinite range, where factorials have their poles
_NO_CLOSED_FORM = "No closed form was found that passes the check."


def closed_form(whole: Range, context: Context) -> Outcome:
    """The value, or the call undone with a note. The body is not yet evaluated."""
    if whole.first is INFINITY or whole.last is negate(INFINITY):
        raise ScarabError(f"The range of this {whole.head} runs backwards.", whole.term)
    if (body := _general_term(whole, context)) is None:
        return _undone(whole, "Its terms have a value only for each index by itself.")
    if body.head == heads.EQUAL or (body.head == heads.LIST and whole.is_sum):
        parts = [context.record(closed_form(replace(whole, body=b), context)) for b in body.args]
        return Outcome(Apply(body.head, parts), judgement=AS_WRITTEN)
    given, whole = replace(whole, body=body), replace(whole, body=exact(body))
    if body.head == heads.LIST:
        return _undone(given)
    _require_terms(whole, context)
    if (found := by_pieces(whole, context)) is not None:
        return rounded_like(body, found, context)
    if whole.first is negate(INFINITY):
        found = _from_below(whole, context)
    elif whole.last is INFINITY:
        found = _infinite(whole, context)
    elif free_names(whole.first) or free_names(whole.last):
        found = _finite(whole, context)
    else:
        found = _far_apart(whole, context)
    return _undone(given) if found is None else rounded_like(body, found, context)


def _is_whole(term: Term) -> Term:
    return call(heads.MEMBER, term, _INTEGERS)


def _general_term(whole: Range, context: Context) -> Term | None:
    """None if it cannot be evaluated once for all values of the index."""
    k = whole.index
    if contains(whole.body, lambda part: part.head == "diff" and k in part.args[2:]):
        return None
    ends = [(whole.first, k), (k, whole.last)]
    facts = [
        call(heads.AT_MOST, *end) for end in ends if not any(contains(e, _is_infinity) for e in end)
    ]
    inner = context.within(context.scope.assuming(_is_whole(k), *facts))
    conditions = context.findings.conditions
    known_before = len(conditions)
    try:
        body = inner.evaluate(whole.body)
        if (plain := with_choices_made(body, inner.scope)) is not body:
            body = inner.evaluate(plain)
    except LimitError:
        raise
    except ScarabError:
        context.aside().evaluate(whole.at(number(as_integer(whole.first) or 1)))  # a real fault?
        return None
    new = [part for c in conditions[known_before:] for part in operands_of(heads.AND, c)]
    conditions[known_before:] = [c for c in new if k not in free_names(c)]
    is_met = all(decide(c, inner.scope) for c in new if k in free_names(c))
    return body if is_met else None


def _is_infinity(part: Term) -> bool:
    return part is INFINITY


def _undone(whole: Range, why: str = _NO_CLOSED_FORM) -> Outcome:
    if whole.last is INFINITY and not free_names(whole.term):
        with suppress(NoValueError, DivergenceError):
            value = estimated_value(whole.term, {}, 64)
            if value.is_finite() and (digits := min(value.rel_accuracy_bits() * 3 // 10, 15)) > 1:
                shown = value.mid().str(digits, radius=False).replace("j", "i")
                why += f" Its partial values suggest about {shown}."
    return Outcome(whole.term, judgement=Judgement(Verdict.UNCHECKED, why), notes=(why,))


def _require_terms(whole: Range, context: Context) -> None:
    """A term that is undefined within the range leaves nothing to add up."""
    for pole in integer_poles(whole.body, whole.index):
        ends = [(whole.first, number(pole)), (number(pole), whole.last)]
        if all(decide(call(heads.AT_MOST, *end), context.scope) for end in ends):
            raise whole.undefined_at(pole)
    if (start := as_integer(whole.first)) is not None:
        for place in range(start, start + (_TERMS_TRIED if whole.last is INFINITY else 1)):
            try:
                if not contains(whole.body, lambda part: part.head in ("sum", "product")):
                    context.aside().evaluate(whole.at(number(place)))
            except LimitError:
                return
            except ScarabError as error:
                raise whole.undefined_at(place, error.message) from error


def _whole_ends(whole: Range) -> list[Term]:
    """n − 1 is whole when n is."""
    found = []
    for end in filter(free_names, (whole.first, whole.last)):
        name, *others = free_names(end)
        is_shift = not others and as_integer(expanded(subtract(end, name))) is not None
        step = None if others else as_integer(slope(end, name) or INFINITY)
        is_multiple = step and as_integer(expanded(substitute(end, {name: ZERO}))) is not None
        found.append(_is_whole(name if is_shift or is_multiple else end))
    return found


def _clear_of_poles(whole: Range, context: Context) -> list[Term]:
    """That the range stops before each pole, or starts after it."""
    conditions = []
    for pole in map(number, integer_poles(whole.body, whole.index)):
        ways = [call(heads.GREATER, whole.first, pole), call(heads.LESS, whole.last, pole)]
        truths = [decide(way, context.scope) for way in ways]
        if not any(truths):
            conditions.append(any_of(w for w, t in zip(ways, truths, strict=True) if t is None))
    return conditions


def _at_least(whole: Range, count: int) -> Term:
    """That the range holds this many terms, solved for a lone name."""
    if whole.first is ZERO and isinstance(whole.last, Name):
        count = max(count, 1)  # n ≥ 0 reads better than n ≥ −1
    spare = expanded(add(whole.last, negate(whole.first), number(1 - count)))
    if len(names := free_names(spare)) == 1:
        (name,) = names
        if step := as_integer(slope(spare, name) or INFINITY):
            bound = cancelled(divide(substitute(spare, {name: ZERO}), number(-step)))
            if (value := as_rational(bound)) is not None:
                bound = number(ceil(value) if step > 0 else floor(value))
            return call(heads.AT_LEAST if step > 0 else heads.AT_MOST, name, bound)
    return call(heads.AT_LEAST, whole.last, expanded(add(whole.first, number(count - 1))))


def _finite(whole: Range, context: Context) -> Outcome | None:
    ends = [*_whole_ends(whole), *_clear_of_poles(whole, context)]
    if whole.index not in free_names(whole.body) and not whole.is_sum:
        count = expanded(add(whole.last, negate(whole.first), ONE))
        return Outcome(
            power(whole.body, count), (*ends, _at_least(whole, 0)), POLYNOMIAL_ARITHMETIC
        )
    if whole.is_sum and (value := _of_polynomial(whole)) is not None:
        return Outcome(value, (*ends, _at_least(whole, 0)), POLYNOMIAL_ARITHMETIC)
    return _first_checked(whole, [[*ends, _at_least(whole, n)] for n in (0, 1, 2)], context)


def _of_polynomial(whole: Range) -> Term | None:
    """The sum of k^n from a to b is (B(b + 1) − B(a))/(n + 1), with Bernoulli's polynomial."""
    sides = coefficients_in(whole.body, whole.index)
    if sides is None or len(sides[1]) > 1 or len(sides[0]) > _HIGHEST_DEGREE:
        return None
    parts = []
    for degree, coefficient in enumerate(sides[0], 1):
        for n, weight in enumerate((fmpq_poly.bernoulli_poly(degree) / degree).coeffs()):
            if n and weight and coefficient is not ZERO:
                high, low = (power(end, number(n)) for end in (add(whole.last, ONE), whole.first))
                parts.append(
                    multiply(coefficient, number(to_fraction(weight)), subtract(high, low))
                )
    return factored(cancelled(divide(add(*parts), sides[1][0])))


def _first_checked(whole: Range, ways: list[list[Term]], context: Context) -> Outcome | None:
    """The first candidate that holds under one of these sets of conditions, or with its own."""
    from scarab.engine.calculus.sums.candidates import candidates

    is_decided = whole.last is not INFINITY or ratio_test(whole, context) is not None
    for candidate in candidates(whole, context.scope.assuming(*ways[0])):
        own = [[*ways[0], *candidate.conditions]] if candidate.conditions else []
        for conditions in [*ways, *own] if is_decided else own or _narrowing(whole, ways[0]):
            claims = [*context.scope.assumptions, *conditions]
            judgement = judge_sum(whole.term, candidate.term, claims)
            if judgement.verdict is Verdict.CHECKED:
                poles = _own_poles(whole, candidate.term, context.scope.assuming(*conditions))
                return Outcome(candidate.term, (*conditions, *poles), judgement)
    return None


def _own_poles(whole: Range, value: Term, scope: Scope) -> list[Term]:
    """Where the closed form fails though the terms need not, as at x = 0 for those of sin kx."""
    ends = free_names(whole.first) | free_names(whole.last)
    needed = lost_conditions(value, whole.body, scope)
    return [c for c in needed if c.head == heads.UNEQUAL and free_names(c).isdisjoint(ends)]


def _narrowing(whole: Range, known: list[Term]) -> list[list[Term]]:
    """Conditions to try where no test says for which parameters it converges."""
    names = [name for name in sorted_names(whole.body) if name is not whole.index]
    if not whole.is_sum or not names:
        return [known]
    # A wave grows off the real axis, so nothing is claimed there.
    in_waves = [
        call(heads.MEMBER, name, Name("Reals"))
        for part in subterms(whole.body)
        if part.head in ("sin", "cos") and whole.index in free_names(part)
        for name in names
        if name in free_names(part)
    ]
    known = [*known, *dict.fromkeys(in_waves)]
    inside = [call(heads.LESS, call("abs", name), ONE) for name in names]
    positive = [call(heads.GREATER, name, ZERO) for name in names]
    return [known, *[[*known, condition] for condition in inside + positive]]


def _far_apart(whole: Range, context: Context) -> Outcome | None:
    """By the formula for any last index. It is checked for short ranges, so it must be smooth."""
    steps = ("cases", "abs", "sign", "min", "max", "floor", "ceiling", "heaviside", "mod")
    if contains(whole.body, lambda part: part.head in steps):
        return None
    last = fresh_name("n", free_names(whole.body) | {whole.index})
    found = _finite(replace(whole, last=last), context.within(context.scope.without(last)))
    if found is None:
        return None
    value = context.evaluate(substitute(found.term, {last: whole.last}))
    conditions = tuple(substitute(condition, {last: whole.last}) for condition in found.conditions)
    return replace(found, term=value, conditions=conditions)


def _infinite(whole: Range, context: Context) -> Outcome | None:
    if whole.body is (ZERO if whole.is_sum else ONE):
        return Outcome(whole.body, judgement=POLYNOMIAL_ARITHMETIC)
    ends = [*_whole_ends(whole), *_clear_of_poles(whole, context)]
    if not whole.is_sum:
        return _infinite_product(whole, ends, context)
    if (last := last_nonzero_place(whole)) is not None:
        return Outcome(context.evaluate(replace(whole, last=last).term), judgement=AS_WRITTEN)
    converges = ratio_test(whole, context)
    if converges is not None and decide(converges, context.scope) is False:
        converges = FALSE
    has_parameters = bool(free_names(whole.body) - {whole.index})
    if converges is FALSE and has_parameters:
        return _undone(whole, "This sum diverges, unless its terms are zero from some point on.")
    is_doubtful = converges is FALSE or (converges is None and not has_parameters)
    if is_doubtful and (found := divergence(whole, context, is_certain=converges is FALSE)):
        return found
    needs = [] if converges in (None, TRUE) else list(operands_of(heads.AND, converges or TRUE))
    found = _first_checked(whole, [[*ends, *needs]], context)
    if found is None and needs:
        return replace(_undone(whole), conditions=tuple(needs))
    return found


def _infinite_product(whole: Range, ends: list[Term], context: Context) -> Outcome | None:
    from scarab.engine.calculus.limits import limit_of

    quotient, start = rational_function(whole.body, whole.index), as_integer(whole.first)
    if (
        quotient
        and start is not None
        and any(z.q == 1 and z >= start for z, _ in quotient[0].roots())
    ):
        return Outcome(ZERO, judgement=Judgement(Verdict.PROVED, "One of its factors is zero."))
    if (found := _first_checked(whole, [ends], context)) is not None:
        return found
    last = fresh_name("n", free_names(whole.term) | {whole.index})
    inner = context.within(context.scope.without(last).assuming(_is_whole(last)))
    partial = _finite(replace(whole, last=last), inner)
    found = partial and limit_of(partial.term, last, INFINITY, None, inner)
    if found is None or partial is None:
        return None
    kept = [condition for condition in partial.conditions if last not in free_names(condition)]
    return replace(found, conditions=(*kept, *found.conditions))


def _from_below(whole: Range, context: Context) -> Outcome | None:
    """From −∞, as one or two ranges that run up to +∞. Each must converge by itself."""
    mirrored = whole.at(negate(whole.index))
    start = ONE if whole.last is INFINITY else context.evaluate(negate(whole.last))
    halves = [replace(whole, body=mirrored, first=start, last=INFINITY)]
    halves += [replace(whole, first=ZERO)] if whole.last is INFINITY else []
    outcomes = [closed_form(half, context) for half in halves]
    values = [outcome.term for outcome in outcomes]
    if any(value.head == whole.head for value in values):
        return None
    if {INFINITY, negate(INFINITY)} == set(values):
        raise ScarabError("This sum diverges: its halves tend to inf and to -inf.", whole.term)
    if is_contradictory([condition for outcome in outcomes for condition in outcome.conditions]):
        message = f"This {whole.head} diverges: where one half of it converges, the other does not."
        raise ScarabError(message, whole.term)
    for outcome in outcomes:
        context.record(outcome)
    total = context.reduce_all(heads.ADD if whole.is_sum else heads.MULTIPLY, values)
    if not contains(total, _is_infinity):
        total = min(total, cancelled(total), key=lambda term: term.size)
    return Outcome(total, judgement=AS_WRITTEN)

"""Computing with series that end in an order term. Only terms that are known come out."""

from __future__ import annotations

import math
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from scarab.engine.algebra.like_terms import split_powers
from scarab.engine.backends.polynomials import to_fmpq, to_fraction
from scarab.engine.calculus.decimals import exact, rounded_like
from scarab.engine.calculus.series.expansion import EXACT_SERIES, concluded, expansion_of
from scarab.engine.calculus.series.order_terms import (
    Centre,
    bounds_in,
    centre_of,
    is_series,
    known_part,
    order_term,
    order_terms_in,
)
from scarab.engine.calculus.series.rational import NoSeriesError, reverted
from scarab.engine.calculus.series.written import Expansion, written
from scarab.engine.checking.terms_of_sums import coefficients_in
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome
from scarab.engine.terms import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    Name,
    Term,
    as_rational,
    call,
    contains,
    divide,
    free_names,
    heads,
    negate,
    substitute,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_NO_VALUE = (
    "A series says nothing of its value away from its point. "
    "Use drop_order first, to keep the known terms alone."
)


def _common_centre(term: Term) -> Centre | None:
    bounds = bounds_in(term)
    centres = {centre for bound in bounds if (centre := centre_of(bound)) is not None}
    if not centres and len(names := free_names(term)) == 1:
        return Centre(next(iter(names)))  # O(1) is about the only variable
    if len({centre.variable for centre in centres}) < len(centres):
        raise ScarabError("Series about different points cannot be combined.", term)
    is_plain = all(len(free_names(bound.args[0])) <= 1 or len(bound.args) == 3 for bound in bounds)
    if len(centres) != 1 or not is_plain:
        return None
    centre = centres.pop()
    left = replace(centre, from_left=True)

    def is_from_left(part: Term) -> bool:
        return part.head in ("sqrt", "log", "O", heads.POWER) and part.args[0] is left.base

    return left if not centre.is_infinite and contains(term, is_from_left) else centre


def _has_logarithm(term: Term) -> bool:
    return contains(term, lambda part: part.head == "log")


def _as_far_as_known(term: Term, centre: Centre, context: Context) -> Expansion:
    exponents = [_exponent(bound, centre, context) for bound in bounds_in(term)]
    order = max([*exponents, Fraction(0)]) + 1
    for _ in range(12):
        found = expansion_of(exact(term), centre, order, context.scope, along_reals=True)
        if found.order < order:
            return found
        if math.isinf(found.order):  # the order term was multiplied by zero
            return replace(found, order=max([*exponents, *[n + 1 for n in found.terms]]))
        order = Fraction(found.order) + 1 + order // 2
    return found


def _exponent(bound: Term, centre: Centre, context: Context) -> Fraction:
    return Fraction(expansion_of(bound, centre, 1, context.scope).order)


def combined(term: Apply, context: Context) -> Term | None:
    """A node with a series among its operands, as one series. None if it must stay as written."""
    centre = _common_centre(term)
    if centre is None or any(map(_has_logarithm, bounds_in(term))):
        return None
    try:
        found = _as_far_as_known(term, centre, context)
    except NoSeriesError as error:
        if term.head == heads.DIVIDE and not known_part(term.args[1]).size > 1:
            raise ScarabError("No term of the divisor is known, so it may be zero.") from error
        return None
    order = Fraction(found.order)
    if found.has_logarithms and term.head not in (heads.ADD, heads.NEGATE, "log"):
        return None  # the power of the logarithm in the order term is not known
    if found.is_rational and not found.is_directional:
        found = replace(found, is_proved=True)
    if written(found, order) == term:
        return term
    return context.record(
        rounded_like(term, concluded(exact(term), found, order, context), context)
    )


def settled_bound(bound: Apply, context: Context) -> Term | None:
    """An order term in its plainest form, as after a value has gone in for its variable."""
    size = bound.args[0]
    if len(bound.args) == 3:
        if not isinstance(bound.args[1], Name):
            if size is ZERO:
                return ZERO
            raise ScarabError(_NO_VALUE, bound)
        return None
    if size is ZERO or size is ONE:
        return ZERO if size is ZERO else None
    names = free_names(size)
    if not names:
        raise ScarabError(_NO_VALUE, bound)
    base, exponent = size.args if size.head == heads.POWER else (size, ONE)
    is_plain = isinstance(base, Name) or (split_powers(size)[0] == 1 and size.head == heads.DIVIDE)
    if len(names) > 1 or is_plain or _has_logarithm(size):
        return None
    (variable,) = names
    point = _where_it_vanishes(base, variable, context)
    try:
        found = expansion_of(exact(size), Centre(variable, point), 1, context.scope)
        while not found.terms and not math.isinf(found.order) and found.order < 2**12:
            found = expansion_of(exact(size), found.centre, 2 * found.order, context.scope)
    except NoSeriesError:
        return None
    if not found.terms:
        return None
    if not (first := next(iter(found.terms))) and as_rational(exponent):
        raise ScarabError(_NO_VALUE, bound)
    return order_term(variable, point, first)


def _where_it_vanishes(base: Term, variable: Name, context: Context) -> Term:
    """What went in for x in O(x^n) must tend to zero: y − 1 does at 1, and 1/y at infinity."""
    top, bottom = coefficients_in(base, variable) or ([ZERO], [])
    if top[0] is ZERO:
        return ZERO
    if len(top) < len(bottom):
        return INFINITY
    return context.evaluate(negate(divide(*top))) if len(top) == 2 else ZERO


def _read(series: Term, variable: Name, context: Context) -> Expansion:
    centre = _common_centre(series) if is_series(series) else None
    if centre is None or centre.variable is not variable:
        raise ScarabError(
            f"This needs a series in {variable.name} that ends in an order term, "
            f"as series(…, {variable.name}, 0, 6) gives.",
            series,
        )
    return _as_far_as_known(series, centre, context)


def series_coefficient(series: Term, variable: Name, power: Term, context: Context) -> Outcome:
    """Of that power of x − a; or at infinity, of x."""
    found, exponent = _read(series, variable, context), as_rational(power)
    if exponent is None:
        raise ScarabError("The power must be a rational number.", power)
    place = -exponent if found.centre.is_infinite else exponent
    if place >= found.order:
        bound = term_text(order_terms_in(series)[0])
        raise ScarabError(f"That coefficient is not known: the series ends at {bound}.", power)
    value = found.coefficient(place)
    if found.centre.direction < 0:
        value = context.evaluate(call(heads.MULTIPLY, call(heads.POWER, negate(ONE), power), value))
    return rounded_like(series, Outcome(value, judgement=EXACT_SERIES), context)


def series_derivative(series: Term, variable: Name, context: Context) -> Outcome:
    return _termwise(series, variable, context, integrates=False)


def series_integral(series: Term, variable: Name, context: Context) -> Outcome:
    return _termwise(series, variable, context, integrates=True)


def _termwise(series: Term, variable: Name, context: Context, *, integrates: bool) -> Outcome:
    centre = _common_centre(series)
    if centre is not None and centre.variable is not variable:
        command = "integrate" if integrates else "diff"
        known = context.evaluate(call(command, known_part(series), variable))
        whole = context.reduce(heads.ADD, known, *order_terms_in(series))
        return Outcome(whole, judgement=EXACT_SERIES)
    found = _read(series, variable, context)
    # At infinity x is ±1/t, so that a derivative raises the power of t.
    step = 1 if integrates != found.centre.is_infinite else -1
    sign = found.centre.direction * (-1 if found.centre.is_infinite else 1)
    order = Fraction(found.order) + step
    if integrates and order <= 0:
        raise ScarabError("Too few terms are known: the unknown ones may integrate to a logarithm.")
    if found.is_rational and not (integrates and -step in found.terms):
        factors = {n: sign / (n + step) if integrates else sign * n for n in found.terms}
        terms = {n + step: found.terms[n] * to_fmpq(f) for n, f in factors.items() if f}
        result = written(replace(found, terms=terms), order)
    else:
        result = written(_general_termwise(found, step, sign, integrates), order)
    if _has_logarithm(bound := order_terms_in(series)[0]):
        scale = call(
            heads.MULTIPLY if integrates else heads.DIVIDE, bound.args[0], found.centre.base
        )
        moved = found.centre.bound(context.evaluate(call("cancel", scale)))
        result = Apply(heads.ADD, [*result.args[:-1], moved]) if result.head != "O" else moved
    return rounded_like(series, Outcome(result, judgement=EXACT_SERIES), context)


def _general_termwise(found: Expansion, step: int, sign: int, integrates: bool) -> Expansion:
    import sympy

    from scarab.engine.calculus.series.general import LOG, normal

    terms = {}
    for exponent, value in found.terms.items():
        value = sympy.Rational(int(value.p), int(value.q)) if found.is_rational else value
        n = sympy.Rational(*(exponent + step if integrates else exponent).as_integer_ratio())
        if not integrates:
            value = n * value + value.diff(LOG)
        elif not value.is_polynomial(LOG):
            raise ScarabError("A term of this series has no elementary integral.")
        elif n == 0:
            value = value.integrate(LOG)
        else:
            counts = range(max(sympy.degree(value, LOG), 0) + 1)
            value = sum((-1) ** j * value.diff(LOG, j) / n ** (j + 1) for j in counts)
        if (value := normal(sign * value)) != 0:
            terms[exponent + step] = value
    return replace(found, terms=terms, is_rational=False)


def inverse_series(series: Term, variable: Name, context: Context) -> Outcome:
    """The series of the inverse function, about the value that this series has at its point."""
    found = _read(series, variable, context)
    if found.centre.from_left and all(n.denominator == 1 for n in found.terms):
        found = _as_far_as_known(series, replace(found.centre, from_left=False), context)
    is_taylor = all(n >= 0 and n.denominator == 1 for n in found.terms)
    if not is_taylor or found.centre.is_infinite or found.has_logarithms:
        raise ScarabError("Only a series in whole powers from 0 up can be reverted.", series)
    if Fraction(1) not in found.terms:
        raise ScarabError("The series has no term of the first power, so it has no one inverse.")
    order, start = math.ceil(found.order), found.coefficient(Fraction(0))
    centre = Centre(variable, start)
    if found.is_rational:
        given = {int(n): to_fraction(value) for n, value in found.terms.items() if n}
        terms = {Fraction(n): to_fmpq(value) for n, value in reverted(given, order).items()}
        point = as_rational(found.centre.point) or Fraction(0)
        inverse = Expansion(
            centre, {Fraction(0): to_fmpq(point)} | terms if point else terms, order
        )
        inverse = replace(inverse, is_proved=True)
    else:
        inverse = _by_lagrange(found, centre, order, context)
    result = written(inverse, Fraction(order))
    outcome = Outcome(result, inverse.conditions, EXACT_SERIES)
    if not inverse.is_proved:
        from scarab.engine.checking.approach import Approach, Remainder, judge_series

        there_and_back = substitute(exact(known_part(series)), {variable: known_part(result)})
        remainder = Remainder(
            there_and_back, variable, inverse.bound(Fraction(order)).args[0], order
        )
        claims = [*context.scope.assumptions, *inverse.conditions]
        outcome = replace(
            outcome, check=lambda: judge_series(remainder, Approach(variable, start), claims)
        )
    return rounded_like(series, outcome, context)


def _by_lagrange(found: Expansion, centre: Centre, order: int, context: Context) -> Expansion:
    """The nth coefficient of the inverse of f is that of t^(n − 1) in (t/f)^n, over n."""
    import sympy

    from scarab.engine.backends.sympy_terms import to_sympy
    from scarab.engine.branches.conditions import nonzero_conditions
    from scarab.engine.calculus.series.general import Arithmetic, Series

    ring = Arithmetic(order, along_reals=True)
    quotient = Series({n - 1: value for n, value in found.terms.items() if n}, order - 1)
    factor, raised = ring.power(quotient, sympy.S.NegativeOne), ring.constant(1)
    terms = {Fraction(0): to_sympy(found.centre.point, context.scope)}
    for n in range(1, order):
        raised = ring.multiply(raised, factor)
        terms[Fraction(n)] = raised.terms.get(Fraction(n - 1), sympy.S.Zero) / n
    conditions = nonzero_conditions([found.coefficient(Fraction(1))], context.scope)
    kept = {n: value for n, value in terms.items() if value != 0}
    return Expansion(centre, kept, order, is_rational=False, conditions=conditions)

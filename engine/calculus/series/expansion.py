"""A term's series, by the quickest route that applies, with its conditions and its check."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any

from flint import acb_poly

from scarab.engine.algebra.gaussian import DIVISION_BY_ZERO, Gaussian
from scarab.engine.branches.conditions import nonzero_conditions, unequal
from scarab.engine.calculus.decimals import exact, rounded_like
from scarab.engine.calculus.series.leading_factor import logarithm_of, split_off
from scarab.engine.calculus.series.order_terms import (
    Centre,
    bounds_in,
    centre_of,
    known_part,
    order_terms_in,
    unflattened,
)
from scarab.engine.calculus.series.rational import (
    NoSeriesError,
    NotRationalError,
    RationalExpander,
    TooShortError,
)
from scarab.engine.calculus.series.written import Expansion, written
from scarab.engine.checking.approach import Approach, Remainder, judge_series
from scarab.engine.checking.ball_functions import Ball
from scarab.engine.checking.balls import Point, ball_value
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.truth import truth
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import (
    ONE,
    PI,
    ZERO,
    I,
    Name,
    Term,
    call,
    contains,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    operands_of,
    rewrite,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

MAX_ORDER = 100_000
EXACT_SERIES = Judgement(Verdict.PROVED, "Exact arithmetic on power series.")
_MOST_CANCELLED = 64  # powers that may cancel before a divisor is taken to be zero
_OFF_THE_AXIS = [Gaussian(Fraction(x), Fraction(y)).term for x in (1, 0, -2) for y in (1, -1)]
_REALS = Name("Reals")


def expansion_of(
    term: Term, centre: Centre, order: Fraction | float, scope: Scope, *, along_reals: bool = False
) -> Expansion:
    """At least the terms below `order`, unless an order term in the term itself comes sooner."""
    bounds = bounds_in(term)
    for own in filter(None, map(centre_of, bounds)):
        if (own.variable, own.point) != (centre.variable, centre.point):
            raise NoSeriesError(
                "It holds an order term in another variable, or about another point."
            )
    is_rational, reached = True, None
    depth = first_depth = max(math.ceil(order), 0) + 1
    while depth <= 2 * first_depth + _MOST_CANCELLED or reached is not None:
        if depth > 2 * MAX_ORDER:
            raise LimitError(f"The series would be too long: the limit is {MAX_ORDER:,} powers.")
        try:
            if is_rational:
                found = _over_rationals(term, centre, depth)
            else:
                found = _in_general(term, centre, depth, scope, along_reals)
        except NotRationalError:
            is_rational = False
        except TooShortError:
            depth = 2 * depth if depth < 16 else depth + 16
        else:
            if found.order >= order or (found.order == reached and bounds):
                return found
            if found.order == reached:
                raise NoSeriesError(f"Only the terms below power {reached} can be found.")
            reached = found.order
            depth += math.ceil(order - found.order) + 1
    raise NoSeriesError(f"{DIVISION_BY_ZERO} Every known term of a divisor's series cancels.")


def _over_rationals(term: Term, centre: Centre, depth: int) -> Expansion:
    expander = RationalExpander(centre, depth)
    series = expander.expanded(term)
    order = series.order if math.isinf(series.order) else Fraction(series.order) / expander.roots
    return Expansion(
        centre,
        dict(expander.coefficients(series)),
        order,
        is_directional=expander.is_directional,
        is_proved=expander.is_algebraic,
    )


def _in_general(
    term: Term, centre: Centre, depth: int, scope: Scope, along_reals: bool
) -> Expansion:
    from scarab.engine.backends.sympy_terms import from_sympy
    from scarab.engine.calculus.series.functions import Expander

    expander = Expander(centre, depth, scope, along_reals=along_reals)
    series = expander.expanded(term)
    conditions = [*nonzero_conditions(map(from_sympy, expander.nonzero), scope)]
    conditions += [unequal(call("arg", from_sympy(c)), PI) for c in expander.off_the_cut]
    return Expansion(
        centre,
        series.terms,
        series.order,
        is_rational=False,
        is_directional=expander.is_directional,
        conditions=tuple(dict.fromkeys(conditions)),
        notes=tuple(
            f"{name} is taken to be smooth." for name in sorted(expander.unknown_functions)
        ),
    )


def _centred(term: Term, centre: Centre, order: int, context: Context) -> Expansion:
    variable, scope = centre.variable, context.scope
    if abs(order) > MAX_ORDER:
        raise LimitError(f"The series would be too long: the limit is {MAX_ORDER:,} powers.")
    if variable in free_names(centre.point):
        raise ScarabError(f"The point of a series cannot depend on {variable.name}.", centre.point)
    along_reals = centre.is_infinite or _is_assumed(_real(variable), context)
    try:
        found = expansion_of(term, centre, order, scope, along_reals=along_reals)
        if not found.is_rational and found.order == order:
            # The order term takes its logarithm from the first term that is left out.
            with suppress(NoSeriesError):
                found = expansion_of(term, centre, order + 0.5, scope, along_reals=along_reals)
    except NoSeriesError as error:
        about = f"{variable.name} = {term_text(centre.point)}"
        raise NoSeriesError(f"No series about {about} was found. {error.message}") from error
    return found


def _is_assumed(condition: Term, context: Context) -> bool:
    return bool(context.scope.assumptions) and truth(condition, context) is True


def _real(term: Term) -> Term:
    return call(heads.MEMBER, term, _REALS)


def _is_complex(term: Term) -> bool:
    return contains(term, lambda part: part is I)


def series_of(
    term: Term, variable: Name, point: Term, order: int, context: Context, side: str | None = None
) -> Outcome:
    """The terms below power `order`, and an order term.

    Where the sides have different series and none is named, it is the one on which the
    assumptions lie; else the right, unless the left alone is real.
    """

    bounds = order_terms_in(term)
    if bounds and not any(variable in free_names(bound) for bound in bounds):
        inner = series_of(known_part(term), variable, point, order, context, side)
        return replace(inner, term=unflattened([*operands_of(heads.ADD, inner.term), *bounds]))

    def from_side(is_left: bool) -> Outcome:
        centre = Centre(variable, exact(point))
        centre = replace(centre, from_left=is_left and not centre.is_infinite)
        try:
            found = _centred(exact(term), centre, order, context)
        except NoSeriesError:
            with suppress(NoSeriesError):
                return _with_factor(exact(term), centre, order, context)
            raise
        return concluded(exact(term), found, min(Fraction(order), found.order), context)

    outcome = from_side(side == "left")
    if side is None and (right := call(heads.GREATER, variable, point)) in outcome.conditions:
        is_unreal = _is_complex(outcome.term) and not _is_assumed(right, context)
        if _is_assumed(call(heads.AT_MOST, variable, point), context):
            outcome = from_side(is_left=True)
        elif is_unreal and not _is_complex((left := from_side(is_left=True)).term):
            outcome = left
    return rounded_like(call(heads.TUPLE, term, point), outcome, context)


def _with_factor(term: Term, centre: Centre, order: int, context: Context) -> Outcome:
    """A factor that has no series, times a series that starts with 1."""
    if order < 1 or bounds_in(term):
        raise NoSeriesError("No factor can be taken out.")
    logarithm = logarithm_of(term)
    exponent, factor = split_off(_centred(logarithm, centre, 1, context))
    found = _centred(call("exp", subtract(logarithm, exponent)), centre, order, context)
    if found.order > order and len(found.terms) == 1:
        raise NoSeriesError("It is all one factor.")
    rest = concluded(
        divide(term, factor),
        replace(found, is_directional=True, is_proved=False),
        Fraction(order),
        context,
    )
    return replace(rest, term=multiply(factor, rest.term))


def coefficients_of(
    term: Term, variable: Name, point: Term, order: int, context: Context
) -> dict[Fraction, Term]:
    """The nonzero coefficients below power `order`. Their conditions and check are recorded."""
    found = _centred(exact(term), Centre(variable, exact(point)), order, context)
    context.record(concluded(exact(term), found, min(Fraction(order), found.order), context))
    return {power: found.coefficient(power) for power in found.terms if power < order}


def concluded(term: Term, found: Expansion, order: Any, context: Context) -> Outcome:
    """The expansion of this term, written out to the order, with where it holds and its check."""
    result = written(found, order)
    outcome = Outcome(result, found.conditions, EXACT_SERIES, found.notes)
    if found.is_proved:
        return outcome
    span = math.ceil(order - min(next(iter(found.terms), 0), 0))
    remainder = Remainder(
        rewrite(term, lambda part: ZERO if part.head == "O" else part),
        _partial_sum(found, order) or known_part(result),
        found.bound(order).args[0],
        max(span, 0),
    )
    claims = [*context.scope.assumptions, *found.conditions]

    def check(turn: Term = ONE) -> Judgement:
        direction = negate(turn) if found.centre.from_left else turn
        approach = Approach(found.centre.variable, found.centre.point, direction)
        return judge_series(remainder, approach, claims)

    if not found.is_directional:
        return replace(outcome, check=check)
    if (judgement := check()).verdict is Verdict.REFUTED:
        raise NoSeriesError(f"The series that was found failed its check. {judgement.reason}")
    sides = () if found.centre.is_infinite else _sides(found.centre, check, judgement)
    return replace(outcome, conditions=(*found.conditions, *sides), judgement=judgement)


def _sides(centre: Centre, check: Callable[[Term], Judgement], right: Judgement) -> Sequence[Term]:
    """The series was found from one side. The condition says from where else it fails."""
    is_real = not _is_complex(centre.point)
    x, a = (centre.variable, centre.point) if is_real else (centre.base, ZERO)
    if right.verdict is Verdict.UNCHECKED or check(negate(ONE)).verdict is not Verdict.CHECKED:
        return [call(heads.LESS if centre.from_left and is_real else heads.GREATER, x, a)]
    if any(check(direction).verdict is not Verdict.CHECKED for direction in _OFF_THE_AXIS):
        return [_real(centre.base if free_names(a) else x)]
    return []


def _partial_sum(found: Expansion, order: Fraction) -> Callable[[Point, int], Ball] | None:
    """A long series is evaluated by FLINT, without opening its term."""
    if not found.is_rational or any(n < 0 or n.denominator > 1 for n in found.terms):
        return None
    centre = found.centre
    offset = divide(ONE, centre.base) if centre.is_infinite else centre.base
    dense = [found.terms.get(Fraction(n), 0) for n in range(math.ceil(order))]
    return lambda point, bits: acb_poly(dense)(ball_value(offset, point, bits))

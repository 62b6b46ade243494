"""A limit from one side: from the series, by bounding what oscillates, or as SymPy proposes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import product
from typing import TYPE_CHECKING, Any

from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.series.expansion import EXACT_SERIES, expansion_of
from scarab.engine.calculus.series.leading_factor import GAMMA_LIKE, logarithm_of
from scarab.engine.calculus.series.order_terms import Centre, is_series
from scarab.engine.calculus.series.rational import NoSeriesError
from scarab.engine.calculus.series.written import Expansion
from scarab.engine.calculus.sympy_routes import proposed
from scarab.engine.calculus.waves import UNBOUNDED_WAVES, divisors_with, waves_in, with_waves_named
from scarab.engine.checking.approach import Approach, judge_limit, oscillates
from scarab.engine.checking.balls import NoValueError
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.terms import (
    INFINITY,
    ONE,
    ZERO,
    Name,
    Term,
    call,
    contains,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    rewrite,
    substitute,
)
from scarab.engine.terms.binding import bound_variable

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

_STANDSTILLS = (ONE, ZERO, negate(ONE), number(Fraction(2, 7)))
_MOST_WAVES = 3
_JUST_ABOVE_ZERO = Fraction(1, 1_000)


class NoLimitError(ScarabError):
    """The limit does not exist."""


def one_sided_limit(term: Term, centre: Centre, scope: Scope) -> Outcome | None:
    is_whole = centre.is_infinite and bool(scope.assumptions)
    is_whole = is_whole and bool(
        decide(call(heads.MEMBER, centre.variable, Name("Integers")), scope)
    )
    approach = Approach(centre.variable, centre.point, number(centre.direction), is_whole)
    if is_whole:
        term = proposed(lambda: _at_whole_numbers(term, scope)) or term
    scope = scope.without(centre.variable)
    generic = next(iter(approach.parameters([term], scope.assumptions, 1)), {})
    waves = waves_in(term, approach, generic)
    for candidate in _candidates(term, centre, scope, waves):
        if candidate.judgement.verdict is Verdict.PROVED:
            return candidate
        claims = [*scope.assumptions, *candidate.conditions]
        known = rewrite(term, lambda part: ZERO if part.head == "O" else part)
        judgement = judge_limit(known, approach, candidate.term, claims, wavers=bool(waves))
        if judgement.verdict is Verdict.UNCHECKED:
            candidate = replace(candidate, notes=(*candidate.notes, judgement.reason))
        if judgement.verdict is not Verdict.REFUTED:
            return replace(candidate, judgement=judgement)
    with suppress(NoValueError):
        if waves and oscillates(term, approach, generic):
            raise NoLimitError("There is no limit: its values keep oscillating along the approach.")
    return None


def unchecked_limit(term: Term, centre: Centre, scope: Scope) -> Term | None:
    approach = Approach(centre.variable, centre.point, number(centre.direction))
    found = next(_candidates(term, centre, scope, waves_in(term, approach, {})), None)
    return None if found is None else found.term


def _at_whole_numbers(term: Term, scope: Scope) -> Term:
    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    return from_sympy(to_sympy(term, scope).expand(mul=True, power_exp=False, multinomial=False))


def _candidates(term: Term, centre: Centre, scope: Scope, waves: list[Term]) -> Iterator[Outcome]:
    routes: list[Callable[[], Outcome | None]] = []
    if not waves:
        routes += [partial(route, term, centre, scope) for route in (_from_series, _by_logarithm)]
    elif is_safe := _divides_safely(term, centre, scope, waves):
        routes.append(partial(_squeezed, term, centre, scope, waves))
    if waves:
        routes.append(partial(_after_identities, term, centre, scope))
    if (not waves or is_safe) and not contains(term, is_series):
        routes += [partial(_from_sympy, term, centre, scope, way) for way in ("limit", "gruntz")]
    return filter(None, map(proposed, routes))


def _by_logarithm(term: Term, centre: Centre, scope: Scope) -> Outcome | None:
    if not contains(term, lambda part: part.head in GAMMA_LIKE):
        return None
    import sympy

    from scarab.engine.backends.sympy_terms import to_sympy

    found = _from_series(logarithm_of(term), centre, scope)
    value = found and _as_limit(sympy.simplify(sympy.exp(to_sympy(found.term, scope))))
    return replace(found, term=value) if found and value else None


def _after_identities(term: Term, centre: Centre, scope: Scope) -> Outcome | None:
    """Waves may cancel, as in sin² + cos², or in a difference of sines written as a product."""
    import sympy
    from sympy.simplify.fu import TR9

    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    other = from_sympy(TR9(sympy.trigsimp(to_sympy(term, scope))))
    waves = waves_in(other, Approach(centre.variable, centre.point, number(centre.direction)), {})
    if not _divides_safely(other, centre, scope, waves):
        return None
    return _squeezed(other, centre, scope, waves)


def _from_series(term: Term, centre: Centre, scope: Scope) -> Outcome | None:
    found = expansion_of(term, centre, _JUST_ABOVE_ZERO, scope, along_reals=True)
    first = next(iter(found.terms), None)
    if first is None or first > 0:
        value: Term | None = ZERO if found.order > 0 else None
    else:
        value = _leading_behaviour(found, first)
    if value is None:
        return None
    outcome = Outcome(value, found.conditions, notes=found.notes)
    return replace(outcome, judgement=EXACT_SERIES) if found.is_proved else outcome


def _leading_behaviour(found: Expansion, power: Fraction) -> Term | None:
    first = found.terms[power]
    if found.is_rational:
        infinite = INFINITY if first > 0 else negate(INFINITY)
        return infinite if power else found.coefficient(power)
    import sympy

    from scarab.engine.calculus.series.general import LOG

    if first.has(LOG):
        far = sympy.Dummy(positive=True)
        growing = first.subs(LOG, -far) * (sympy.exp(far) if power else 1)
        return _as_limit(sympy.limit(growing, far, sympy.oo))
    if first.is_number and any(part.base.is_negative for part in first.atoms(sympy.Pow)):
        first = sympy.expand_complex(first)
    if power:
        return _as_limit(first * sympy.oo)
    return _as_limit(min(sympy.powsimp(first), sympy.factor(first), key=sympy.count_ops))


def _as_limit(value: Any) -> Term | None:
    """A finite value, or a direction times infinity."""
    import sympy

    from scarab.engine.backends.sympy_terms import from_sympy

    if value.has(sympy.nan, sympy.zoo, sympy.AccumBounds, sympy.Limit):
        return None
    if not value.has(sympy.oo, -sympy.oo):
        return from_sympy(value)
    infinite = [part for part in sympy.Add.make_args(value) if part.has(sympy.oo, -sympy.oo)]
    factors = sympy.Mul.make_args(infinite[0])
    if len(infinite) > 1 or not (sympy.oo in factors or -sympy.oo in factors):
        return None
    direction = sympy.sign(infinite[0].xreplace({sympy.oo: 1, -sympy.oo: -1}))
    return None if direction.free_symbols else multiply(from_sympy(direction), INFINITY)


def _from_sympy(term: Term, centre: Centre, scope: Scope, route: str) -> Outcome | None:
    import sympy

    from scarab.engine.backends.sympy_terms import to_sympy

    term = _with_cases_chosen(term, centre, scope)
    if contains(term, lambda part: part.head == "cases" or bound_variable(part) is not None):
        return None
    far = sympy.Dummy(positive=True)
    place = centre.direction * (far if centre.is_infinite else 1 / far)
    place += 0 if centre.is_infinite else to_sympy(centre.point, scope)
    expression = to_sympy(term, scope).subs(sympy.Symbol(centre.variable.name), place)
    if route == "limit":
        value = _as_limit(sympy.limit(expression, far, sympy.oo))
    else:
        value = _as_limit(sympy.gruntz(expression.rewrite(sympy.gamma), far, sympy.oo))
    return None if value is None else Outcome(value)


def _with_cases_chosen(term: Term, centre: Centre, scope: Scope) -> Term:
    from scarab.engine.calculus.series.functions import Expander

    expander = Expander(centre, 12, scope, along_reals=True)

    def chosen(part: Term) -> Term:
        with suppress(NoSeriesError):
            if part.head == "cases":
                return next((c.args[0] for c in part.args if expander.holds(c.args[1])), part)
        return part

    return rewrite(term, chosen)


def _divides_safely(term: Term, centre: Centre, scope: Scope, waves: list[Term]) -> bool:
    """False if a wave may shrink a divisor again and again, which no sample would show."""
    if any(wave.head in UNBOUNDED_WAVES for wave in waves):
        return False
    bounded, names = with_waves_named(term, waves)
    ranges = [call(heads.AT_MOST, *ends) for n in names for ends in ((negate(ONE), n), (n, ONE))]

    def is_steady(divisor: Term) -> bool:
        if centre.variable not in free_names(divisor):
            return bool(decide(call(heads.UNEQUAL, divisor, ZERO), scope.assuming(*ranges)))
        try:
            found = expansion_of(divide(ONE, divisor), centre, 0, scope, along_reals=True)
        except NoSeriesError:
            ratios = (
                divide(substitute(divisor, dict.fromkeys(names, value)), substitute(divisor, calm))
                for value in (ONE, negate(ONE))
            )
            return all(unchecked_limit(ratio, centre, scope) is ONE for ratio in ratios)
        needed = [c for c in found.conditions if not free_names(c).isdisjoint(names)]
        return all(decide(condition, scope.assuming(*ranges)) for condition in needed)

    calm = dict.fromkeys(names, ZERO)
    return all(proposed(partial(is_steady, d)) for d in divisors_with(bounded, names))


def _squeezed(term: Term, centre: Centre, scope: Scope, waves: list[Term]) -> Outcome | None:
    """The limit, if it is the same wherever in their ranges the waves stand still."""
    from scarab.engine.evaluation.context import Context

    if len(waves) > _MOST_WAVES:
        return None
    bounded, names = with_waves_named(term, waves)
    found: Outcome | None = None
    for values in product(_STANDSTILLS, repeat=len(names)):
        try:
            still = Context(scope).evaluate(
                substitute(bounded, dict(zip(names, values, strict=True)))
            )
        except ScarabError:
            return None
        here = next(_candidates(still, centre, scope, []), None)
        if here is None or (found is not None and here.term is not found.term):
            return None
        conditions = (*(found.conditions if found else ()), *here.conditions)
        found = Outcome(here.term, tuple(dict.fromkeys(conditions)))
    return found

"""Reducing branch corrections, and their kin, as far as constants and the assumptions allow."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from operator import is_
from typing import TYPE_CHECKING

from scarab.engine.algebra.like_terms import joined, product_of, scaled, sum_of, summands
from scarab.engine.branches.ends import Exact, PiSum
from scarab.engine.branches.reasoning import bounds
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import (
    ONE,
    PI,
    TWO,
    ZERO,
    E,
    I,
    Term,
    as_integer,
    call,
    contains,
    divide,
    fold,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    number,
    operands_of,
    power,
    with_operands,
)
from scarab.engine.terms.binding import bound_variable, is_bound_in

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

_CIRCULAR = frozenset({"sin", "cos", "tan", "cot"})
_FULL_TURN = multiply(TWO, PI, I)


def reduce_corrections(term: Term, scope: Scope) -> Term:
    """An equal term, wherever this one is defined. What it does not reduce stays as written."""
    return _throughout(term, scope, _is_reducible)


def reduce_phases(term: Term, scope: Scope) -> Term:
    """Only the factors such as (−1)^n and e^(2πin)."""
    return _throughout(term, scope, _is_phase)


def _throughout(term: Term, scope: Scope, is_wanted: Callable[[Term], bool]) -> Term:
    if not contains(term, is_wanted):
        return term

    def combine(part: Term, operands: list[Term]) -> Term:
        if (variable := bound_variable(part)) is not None:
            # What is assumed of a name outside says nothing of the bound name.
            scopes = [scope, scope.without(variable)]
            inside = enumerate(part.args)
            return with_operands(
                part, [_throughout(a, scopes[is_bound_in(part, n)], is_wanted) for n, a in inside]
            )
        rebuilt = with_operands(part, operands)
        if rebuilt is not part:
            rebuilt = _tidied(rebuilt, scope)
        if is_wanted(rebuilt) and (value := _reduced(rebuilt, scope)) is not None:
            return value
        return rebuilt

    return fold(term, combine, stop=_is_closed)


def _is_closed(term: Term) -> bool:
    is_local = term.head in (heads.WHERE, "diff", "O")  # its value depends on more than a point
    return is_packed(term) or is_local or bound_variable(term) is not None


def _is_reducible(term: Term) -> bool:
    if term.head == heads.MULTIPLY:
        return any(factor.head in ("sign", "csgn") for factor in term.args)
    return _is_phase(term) or (
        len(term.args) == 1 and (term.head in _RULES or term.head in _CIRCULAR)
    )


def _is_phase(term: Term) -> bool:
    if term.head == "exp" or (term.head == heads.POWER and term.args[0] is E):
        return all(contains(term, partial(is_, factor)) for factor in (PI, I))
    return term.head == heads.POWER and term.args[0] is number(-1)


def _tidied(term: Term, scope: Scope) -> Term:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

    if term.head == heads.POWER and term.args[0] is E and term.args[1] is ZERO:
        return ONE
    if term.head not in heads.ARITHMETIC and term.head not in functions():
        return term
    try:
        value = Context(Scope().assuming(*scope.assumptions)).reduce(term.head, *term.args)
    except ScarabError:
        return term
    is_negated_sum = value.head == heads.NEGATE and value.args[0].head == heads.ADD
    return _negative(value.args[0]) if is_negated_sum else value


def _with_signs_absorbed(product: Term, scope: Scope) -> Term:
    """For real x, csgn(x) x is |x|."""
    factors = list(product.args)
    for factor in product.args:
        is_sign = factor.head in ("sign", "csgn") and factor in factors
        if is_sign and (x := factor.args[0]) in factors and bounds(x, scope).is_real:
            factors[factors.index(x)] = call("abs", x)
            factors.remove(factor)
    return product if len(factors) == len(product.args) else multiply(*factors)


def exact_term(value: Exact) -> Term:
    if not isinstance(value, PiSum):
        return number(value)
    return joined(
        scaled(size, [power(PI, number(n))] * (n > 0), [power(PI, number(-n))] * (n < 0))
        for n, size in reversed(value.parts)
    )


def _reduced(term: Term, scope: Scope) -> Term | None:
    if term.head == heads.MULTIPLY:
        return _with_signs_absorbed(term, scope)
    if term.head in _CIRCULAR:
        return _shifted(term.head, term.args[0], scope)
    known = bounds(term, scope)
    if known.is_real and (value := known.re.value) is not None:
        return exact_term(value)
    return _phase(term, scope) if _is_phase(term) else _RULES[term.head](term.args[0], scope)


def _phase(term: Term, scope: Scope) -> Term | None:
    """Without the whole turns in its exponent."""
    exponent = term.args[-1]
    turns, rest = _whole_multiples(
        exponent, TWO if term.args[0] is number(-1) else _FULL_TURN, scope
    )
    if not turns:
        return None
    return ONE if rest is ZERO else with_operands(term, [*term.args[:-1], rest])


def _whole_multiples(term: Term, unit: Term, scope: Scope) -> tuple[list[Term], Term]:
    """The summands that are whole multiples of the unit, counted in it, and the rest."""
    counts, rest = [], []
    for part in summands(term):
        if bounds(divide(part, unit), scope).is_integer:
            counts.append(product_of(divide(part, unit)))
        else:
            rest.append(part)
    return counts, joined(rest)


def _unwind(z: Term, scope: Scope) -> Term | None:
    turns, rest = _whole_multiples(z, _FULL_TURN, scope)
    rest = joined(part for part in summands(rest) if not bounds(part, scope).is_real)
    if rest is z:
        return None
    return sum_of([*turns, reduce_corrections(call("unwind", rest), scope)])


def _shifted(head: str, angle: Term, scope: Scope) -> Term | None:
    """sin(x + nπ) is (−1)^n sin x."""
    if not contains(angle, lambda part: part is PI):
        return None
    counts, rest = _whole_multiples(angle, PI, scope)
    if not any(map(free_names, counts)):
        return None
    value = _tidied(call(head, rest), scope)
    if head in ("tan", "cot") or value is ZERO:
        return value
    sign = reduce_phases(power(number(-1), sum_of(counts)), scope)
    return multiply(sign, value)


def _rounding(head: str) -> Callable[[Term, Scope], Term | None]:
    def rule(z: Term, scope: Scope) -> Term | None:
        if bounds(z, scope).is_integer:
            return z
        wholes, rest = _whole_multiples(z, ONE, scope)
        if not wholes or all(as_integer(whole) is not None for whole in wholes):
            return None
        return sum_of([*wholes, reduce_corrections(call(head, rest), scope)])

    return rule


def _abs(z: Term, scope: Scope) -> Term | None:
    known = bounds(z, scope)
    if known.is_nonnegative:
        return z
    if known.is_nonpositive:
        return _negative(z)
    if z.head == heads.NEGATE:
        return reduce_corrections(call("abs", z.args[0]), scope)
    if z.head != heads.MULTIPLY:
        return None
    sizes = {factor: _reduced(call("abs", factor), scope) for factor in z.args}
    settled = [size for factor in z.args if (size := sizes[factor]) is not None]
    rest = [factor for factor in z.args if sizes[factor] is None]
    return multiply(*settled, *[call("abs", multiply(*rest))] * bool(rest)) if settled else None


def _negative(term: Term) -> Term:
    """`x - 1` gives `1 - x`."""
    parts = [negate(part) for part in summands(term)]
    return joined(parts[::-1] if len(parts) == 2 and parts[0].head == heads.NEGATE else parts)


def _only_by_bounds(_z: Term, _scope: Scope) -> None:
    return None


def _without_positive_factors(head: str, z: Term, scope: Scope) -> Term | None:
    """A positive factor does not change a direction."""
    if z.head == heads.DIVIDE and bounds(z.args[1], scope).is_positive:
        return reduce_corrections(call(head, z.args[0]), scope)
    factors = operands_of(heads.MULTIPLY, z)
    kept = [factor for factor in factors if not bounds(factor, scope).is_positive]
    if len(kept) in (0, len(factors)):
        return None
    return reduce_corrections(call(head, multiply(*kept)), scope)


def _csgn(z: Term, scope: Scope) -> Term | None:
    if (shorter := _without_positive_factors("csgn", z, scope)) is not None:
        return shorter
    known = bounds(z, scope)
    return call("sign", z) if known.is_real and known.is_nonzero else None


def _re(z: Term, scope: Scope) -> Term | None:
    return z if bounds(z, scope).is_real else _by_parts("re", z, scope)


def _im(z: Term, scope: Scope) -> Term | None:
    if bounds(z, scope).re.is_zero and contains(z, lambda part: part is I):
        turned = sum_of(product_of(negate(I), part) for part in summands(z))
        if not contains(turned, lambda part: part is I):
            return turned
    return _by_parts("im", z, scope)


def _by_parts(head: str, z: Term, scope: Scope) -> Term | None:
    """Across a sum, if that settles some of it."""
    if len(summands(z)) == 1:
        return None
    values = {part: _reduced(call(head, part), scope) for part in summands(z)}
    settled = [value for part in summands(z) if (value := values[part]) is not None]
    rest = [part for part in summands(z) if values[part] is None]
    return joined([*[call(head, joined(rest))] * bool(rest), *settled]) if settled else None


def _conj(z: Term, scope: Scope) -> Term | None:
    known = bounds(z, scope)
    if known.is_real:
        return z
    return _negative(z) if known.re.is_zero else _by_parts("conj", z, scope)


def _frac(z: Term, scope: Scope) -> Term | None:
    whole = bounds(call("floor", z), scope)
    value = whole.re.value
    return sum_of([z, number(-value)]) if whole.is_real and isinstance(value, Fraction) else None


_RULES: dict[str, Callable[[Term, Scope], Term | None]] = {
    "unwind": _unwind,
    "csgn": _csgn,
    "sign": partial(_without_positive_factors, "sign"),
    "arg": partial(_without_positive_factors, "arg"),
    "heaviside": _only_by_bounds,
    "abs": _abs,
    "floor": _rounding("floor"),
    "ceiling": _rounding("ceiling"),
    "frac": _frac,
    "re": _re,
    "im": _im,
    "conj": _conj,
}

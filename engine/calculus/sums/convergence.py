"""Where an infinite sum converges: by the ratio of its terms, or by their size far out."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.algebra.like_terms import from_powers, plus_first, split_powers
from scarab.engine.algebra.rational import cancelled, factored
from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.limits import limit_of
from scarab.engine.calculus.one_sided import NoLimitError
from scarab.engine.checking.balls import truth_value
from scarab.engine.checking.terms_of_sums import coefficients_in, shift_ratio
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import (
    FALSE,
    INFINITY,
    ONE,
    TRUE,
    ZERO,
    E,
    Name,
    Term,
    all_of,
    as_rational,
    call,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    split_sign,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.calculus.sums.ranges import Range
    from scarab.engine.evaluation.context import Context


def ratio_test(whole: Range, context: Context) -> Term | None:
    """The condition for convergence, which may be true or false; None if the test does not apply.

    Far out, terms whose ratio is ρ (1 + s/k + …) go as ρ^k k^s.
    """
    ratio = shift_ratio(whole.body, whole.index)
    sides = None if ratio is None else coefficients_in(ratio, whole.index)
    if sides is None:
        return None
    top, bottom = sides
    if len(top) != len(bottom):
        return TRUE if len(top) < len(bottom) else FALSE
    rho = context.aside().evaluate(cancelled(divide(top[-1], bottom[-1])))
    rho = plus_first(factored(rho)) if free_names(rho) else rho
    power: Term = ZERO
    if len(top) > 1:
        power = cancelled(subtract(divide(top[-2], top[-1]), divide(bottom[-2], bottom[-1])))
    absolutely, at_all = (_left_of(power, bound) for bound in (-1, 0))
    if not free_names(rho):
        size = call("abs", rho)
        if truth_value(call(heads.EQUAL, size, ONE), {}):
            return absolutely if truth_value(call(heads.EQUAL, rho, ONE), {}) else at_all
        inside = truth_value(call(heads.LESS, size, ONE), {})
        return None if inside is None else TRUE if inside else FALSE
    if absolutely is TRUE:
        return _within(rho, heads.AT_MOST, context)
    if at_all is TRUE:
        coefficient, powers = split_powers(rho)
        apart = call(heads.UNEQUAL, from_powers(coefficient**0, powers), number(1 / coefficient))
        return all_of([_within(rho, heads.AT_MOST, context), apart])
    return _within(rho, heads.LESS, context)


def _left_of(power: Term, bound: int) -> Term:
    if free_names(power):
        negative, magnitude = split_sign(cancelled(subtract(power, number(bound))))
        return call(heads.GREATER if negative else heads.LESS, call("re", magnitude), ZERO)
    return TRUE if truth_value(call(heads.LESS, call("re", power), number(bound)), {}) else FALSE


def _within(rho: Term, relation: str, context: Context) -> Term:
    """|ρ| < 1, as a textbook has it: |x| < 2, |z| > 1 or re(a) > 0."""
    turned = {heads.LESS: heads.GREATER, heads.AT_MOST: heads.AT_LEAST}[relation]
    coefficient, powers = split_powers(rho)
    if len(powers) == 1:
        ((base, count),) = powers.items()
        if base.head == heads.POWER and base.args[0] is E and abs(coefficient) == 1:
            negative, rate = split_sign(multiply(number(count), base.args[1]))
            return call(turned if negative else relation, call("re", rate), ZERO)
        radius = context.aside().reduce(heads.POWER, number(abs(coefficient)), number(-1 / count))
        return call(relation if count > 0 else turned, call("abs", base), radius)
    return call(relation, call("abs", split_sign(rho)[1]), ONE)


def divergence(whole: Range, context: Context, *, is_certain: bool) -> Outcome | None:
    """±inf for a sum whose terms are of one sign and no smaller than 1/(k log k).

    Raises ScarabError for one that diverges otherwise. None if no divergence was found.
    """
    k = whole.index
    inner = context.aside().within(context.scope.assuming(call(heads.MEMBER, k, Name("Integers"))))

    def far_out(term: Term) -> Outcome | None:
        found = limit_of(term, k, INFINITY, None, inner)
        is_sure = (
            found and not found.conditions and found.judgement.verdict is not Verdict.UNCHECKED
        )
        return found if is_sure else None

    message = "This sum diverges: its partial sums tend to no limit."
    try:
        weighted = far_out(multiply(k, call("log", k), whole.body))
    except NoLimitError:
        weighted = None
    if weighted is not None:
        for infinity, relation in ((INFINITY, heads.GREATER), (negate(INFINITY), heads.LESS)):
            if weighted.term is infinity or decide(
                call(relation, weighted.term, ZERO), inner.scope
            ):
                reason = "Evaluation far out shows terms of one sign, no smaller than c/(k log k)."
                judgement = Judgement(Verdict.CHECKED, reason, weighted.judgement.points)
                return Outcome(infinity, judgement=judgement, notes=("This sum diverges.",))
        if weighted.term is ZERO and not is_certain:
            return None
    try:
        size = None if is_certain else far_out(whole.body)
    except NoLimitError as error:
        raise ScarabError(message, whole.term) from error
    if is_certain or (size is not None and not free_names(size.term) and size.term is not ZERO):
        raise ScarabError(message, whole.term)
    return None


def last_nonzero_place(whole: Range) -> Term | None:
    """Where a sum such as that of binomial(5, k) ends by itself."""
    for base, count in split_powers(whole.body)[1].items():
        if base.head == "binomial" and count > 0 and base.args[1] is whole.index:
            top = as_rational(base.args[0])
            if top is not None and top.denominator == 1 and top >= 0:
                return base.args[0]
    return None

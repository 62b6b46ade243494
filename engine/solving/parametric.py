"""Linear and quadratic inequalities with real parameters, case by case."""

from __future__ import annotations

from scarab.engine.algebra.like_terms import from_powers, split_powers
from scarab.engine.branches.conditions import unequal
from scarab.engine.checking.identity import compare
from scarab.engine.evaluation.relations import TURNED
from scarab.engine.outcome import Verdict
from scarab.engine.scope import Scope
from scarab.engine.solving.alternatives import alternatives
from scarab.engine.solving.cases import Case, Search, UnsolvedError
from scarab.engine.solving.equation import kernels_of
from scarab.engine.solving.field import Field, coefficients_in, normal, tidy
from scarab.engine.solving.inverses import at_most, less, not_negative, positive
from scarab.engine.solving.narrowing import narrowed
from scarab.engine.solving.pieces import STEPPED, piecewise_parts, split_piece
from scarab.engine.solving.roots import square_root
from scarab.engine.solving.solver import Found
from scarab.engine.solving.values import HALF, REALS, equal, is_in, names_in
from scarab.engine.terms import (
    FALSE,
    ONE,
    TRUE,
    TWO,
    ZERO,
    Apply,
    E,
    Integer,
    Name,
    Term,
    add,
    all_of,
    any_of,
    call,
    contains,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    power,
    subtract,
)


def solve_with_parameters(claim: Term, unknown: Name, scope: Scope) -> Found:
    given = Search(scope, (unknown,))
    real = [is_in(name, REALS) for name in names_in(claim) if not given.is_real(name)]
    search = Search(scope.assuming(*real), (unknown,))
    answer = _solved(claim, unknown, search)
    cases = [kept for way in alternatives(answer) for kept in narrowed(Case((), way), search)]
    written = any_of(all_of(case.conditions) for case in cases)
    judgement = compare(claim, written, search.scope)
    if judgement.verdict is Verdict.REFUTED:
        raise UnsolvedError
    names = ", ".join(c.args[0].name for c in real if isinstance(c.args[0], Name))
    return Found(
        list(dict.fromkeys(cases)), judgement, notes=[f"Taken to be real: {names}."] * bool(real)
    )


def _solved(claim: Term, unknown: Name, search: Search) -> Term:
    if unknown not in free_names(claim) or claim.head in (heads.MEMBER, heads.UNEQUAL):
        return claim
    if claim.head in (heads.AND, heads.OR):
        return Apply(claim.head, [_solved(part, unknown, search) for part in claim.args])
    if claim.head not in heads.INEQUALITIES:
        raise UnsolvedError
    size, bound = claim.args
    if size.head == "abs" and search.is_real(size.args[0]) and unknown not in free_names(bound):
        is_inside = claim.head in (heads.LESS, heads.AT_MOST)
        ends = [call(claim.head, negate(bound), size.args[0]), call(claim.head, *size.args, bound)]
        return _solved((all_of if is_inside else any_of)(ends), unknown, search)
    if parts := piecewise_parts(claim, unknown):
        if parts[0].head in STEPPED or not all(map(search.is_real, parts[0].args)):
            raise UnsolvedError
        steps = split_piece(claim, parts[0], search)
        return _solved(any_of(all_of([*s.conditions, s.rest]) for s in steps), unknown, search)
    gap = subtract(*claim.args)
    field = Field([gap], search.scope)
    if (inner := _inside_function(field, gap, claim.head, unknown, search)) is not None:
        return _solved(inner, unknown, search)
    top, bottom = map(field.term, field.quotient(gap))
    is_signless = unknown not in free_names(bottom) or search.holds(positive(bottom))
    product = (
        (top if unknown in free_names(bottom) else gap) if is_signless else multiply(top, bottom)
    )
    coefficients = coefficients_in(product, unknown)
    if coefficients is None or len(coefficients) > 3:
        raise UnsolvedError
    if not all(search.is_real(c) or contains(c, lambda p: p.head == "log") for c in coefficients):
        raise UnsolvedError
    return all_of([_polynomial(coefficients, claim.head, unknown, search), unequal(bottom)])


def _inside_function(
    field: Field, gap: Term, head: str, unknown: Name, search: Search
) -> Term | None:
    """What a bound on e^u, log u or √u, all of which rise, says of u."""
    top, bottom = field.quotient(gap)
    kernels = kernels_of(field, top, unknown)
    if len(kernels) != 1 or not bottom.is_one():
        return None
    (base, exponent), parts = kernels[0].args, field.coefficients(top, kernels[0])
    if base is E and all(part.is_zero() for part in parts[1:-1]):  # e^(2x) is the square of e^x
        exponent, parts = multiply(Integer(len(parts) - 1), exponent), [parts[0], parts[-1]]
    if len(parts) != 2 or not parts[1].is_constant():
        return None
    bound = field.term(-parts[0], parts[1])
    head = head if parts[1].leading_coefficient() > 0 else TURNED[head]
    is_above = TRUE if head in (heads.GREATER, heads.AT_LEAST) else FALSE
    if not search.is_real(bound):
        return None
    if base is E and search.is_real(exponent):
        within = all_of([call(head, exponent, call("log", bound)), positive(bound)])
        return any_of([within, all_of([at_most(bound, ZERO), is_above])])
    if base.head == "log" and len(base.args) == 1 and exponent is ONE:
        return all_of([positive(base.args[0]), call(head, base.args[0], power(E, bound))])
    if exponent is HALF:
        within = all_of([call(head, base, power(bound, TWO)), not_negative(bound)])
        return all_of([not_negative(base), any_of([within, all_of([less(bound, ZERO), is_above])])])
    return None


def _polynomial(coefficients: list[Term], head: str, unknown: Name, search: Search) -> Term:
    *lower, leading = coefficients
    if not lower:
        return call(head, leading, ZERO)
    if leading is ZERO:
        return _polynomial(lower, head, unknown, search)
    turned = [tidy(negate(part)) for part in coefficients]
    return any_of(
        [
            all_of([positive(leading), _rising(coefficients, head, unknown, search)]),
            all_of([less(leading, ZERO), _rising(turned, TURNED[head], unknown, search)]),
            all_of([equal(leading), _polynomial(lower, head, unknown, search)]),
        ]
    )


def _rising(coefficients: list[Term], head: str, unknown: Name, search: Search) -> Term:
    """With a positive leading coefficient."""
    if len(coefficients) == 2:
        return call(head, unknown, tidy(divide(negate(coefficients[0]), coefficients[1])))
    c, b, a = coefficients
    discriminant = normal(subtract(power(b, TWO), multiply(Integer(4), a, c)))
    root = square_root(discriminant, search.scope)
    if search.is_real(root):
        ways = [(not_negative(root), root), (less(root, ZERO), negate(root))]
        none: Term = FALSE
    else:
        given = Search(search.scope.assuming(not_negative(discriminant)), ())
        size = root if given.holds(not_negative(root)) else call("sqrt", discriminant)
        scale, powers = split_powers(discriminant)
        plain = from_powers(scale / abs(scale), powers)
        ways = [(not_negative(plain), size)]
        none = less(plain, ZERO)
    is_inside = head in (heads.LESS, heads.AT_MOST)
    cases = [all_of([none, FALSE if is_inside else TRUE])]
    for condition, size in ways:
        low, high = (
            tidy(divide(add(negate(b), d), multiply(TWO, a))) for d in (negate(size), size)
        )
        inside = all_of([call(head, low, unknown), call(head, unknown, high)])
        outside = any_of([call(TURNED[head], unknown, low), call(head, unknown, high)])
        cases.append(all_of([inside if is_inside else outside, condition]))
    return any_of(cases)

"""Three-valued reasoning from the assumptions: None is "unknown", and never counts as false.

An answer holds at every point that meets the assumptions and at which the terms are defined.
An inequality is false where a side is not real.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache, reduce

from scarab.engine.branches.facts import DIFFERENCES, DOMAINS, Facts, difference, is_tractable
from scarab.engine.branches.intervals import LINE
from scarab.engine.branches.linear import linear
from scarab.engine.branches.regions import ANYTHING, NOTHING, Bounds
from scarab.engine.checking.balls import truth_value
from scarab.engine.scope import Scope, subjects
from scarab.engine.terms import (
    FALSE,
    INFINITY,
    TRUE,
    Apply,
    Name,
    Term,
    any_of,
    call,
    heads,
    negate,
    split_sign,
)

_MOST_CASES = 16  # an `or` that would make more is left unused
_OPPOSITES = {
    heads.EQUAL: heads.UNEQUAL,
    heads.UNEQUAL: heads.EQUAL,
    heads.LESS: heads.AT_LEAST,
    heads.AT_MOST: heads.GREATER,
    heads.GREATER: heads.AT_MOST,
    heads.AT_LEAST: heads.LESS,
}
REALS = Name("Reals")


def decide(condition: Term, scope: Scope | None = None) -> bool | None:
    return follows(condition, scope.assumptions if scope else ())


def bounds(term: Term, scope: Scope | None = None) -> Bounds:
    """What is known of the term's real and imaginary parts, modulus and argument."""
    if not is_tractable(term):
        return ANYTHING
    cases = _cases(bearing_on(term, scope.assumptions if scope else ()))
    found = reduce(Bounds.__or__, [facts.bounds(term) for facts in cases], NOTHING)
    return ANYTHING if found.is_empty else found


@lru_cache(maxsize=4_096)
def follows(condition: Term, assumptions: tuple[Term, ...]) -> bool | None:
    """As `decide`. Nothing follows from assumptions that contradict one another."""
    if condition in assumptions:
        return True
    answers = {_holds(condition, facts) for facts in _cases(bearing_on(condition, assumptions))}
    return answers.pop() if len(answers) == 1 else None


def is_contradictory(claims: Iterable[Term]) -> bool:
    """False also where a contradiction could not be found."""
    return not _cases(tuple(claims))


def bearing_on(term: Term, assumptions: tuple[Term, ...]) -> tuple[Term, ...]:
    """The assumptions about the term's names, and about the names that those bring in."""
    names = subjects(term)
    while True:
        near = [a for a in assumptions if not subjects(a) or not names.isdisjoint(subjects(a))]
        if (wider := names.union(*map(subjects, near))) == names:
            return tuple(near)
        names = wider


@lru_cache(maxsize=256)
def _cases(assumptions: tuple[Term, ...]) -> list[Facts]:
    """One set of facts for each way in which the assumptions can hold."""
    ways = _alternatives(Apply(heads.AND, assumptions))
    return [facts for facts in map(Facts, ways) if facts.is_consistent and not _refutes(facts)]


def _refutes(facts: Facts) -> bool:
    denials = [claim.args[0] for claim in facts.claims if claim.head == heads.NOT]
    plain = [claim for claim in facts.claims if claim.head != heads.NOT]
    return any(_derived(claim, facts) is False for claim in plain) or any(
        claim in plain or _derived(claim, facts) for claim in denials
    )


def _alternatives(claim: Term) -> list[tuple[Term, ...]]:
    claim = _opened(claim)
    if claim.head == heads.OR:
        return [way for part in claim.args for way in _alternatives(part)]
    if claim.head != heads.AND:
        return [(claim,)]
    ways: list[tuple[Term, ...]] = [()]
    for part in claim.args:
        if len(ways) * len(choices := _alternatives(part)) <= _MOST_CASES:
            ways = [(*way, *choice) for way in ways for choice in choices]
    return ways


def _opened(claim: Term) -> Term:
    """With a listed set written as equations, and a `not` moved inwards."""
    if claim.head == heads.MEMBER and claim.args[1].head in (heads.LIST, heads.SET):
        return any_of(call(heads.EQUAL, claim.args[0], value) for value in claim.args[1].args)
    if claim.head != heads.NOT:
        return claim
    inner = _opened(claim.args[0])
    if inner.head in (heads.AND, heads.OR):
        head = heads.OR if inner.head == heads.AND else heads.AND
        return Apply(head, [call(heads.NOT, part) for part in inner.args])
    if inner.head == heads.NOT:
        return _opened(inner.args[0])
    if inner.head not in _OPPOSITES:
        return call(heads.NOT, inner)
    opposite = Apply(_OPPOSITES[inner.head], inner.args)
    if inner.head not in heads.INEQUALITIES:
        return opposite
    sides = [side for side in inner.args if split_sign(side)[1] is not INFINITY]
    return any_of([opposite, *[call(heads.NOT, call(heads.MEMBER, s, REALS)) for s in sides]])


def _holds(condition: Term, facts: Facts) -> bool | None:
    if condition in facts.claims:
        return True
    if call(heads.NOT, condition) in facts.claims:
        return False
    if condition.head == heads.MEMBER:
        condition = _opened(condition)
    if condition.head not in heads.CONNECTIVES:
        return _derived(condition, facts)
    values = [_holds(part, facts) for part in condition.args]
    if condition.head == heads.NOT:
        return None if values[0] is None else not values[0]
    deciding = condition.head == heads.OR
    return deciding if deciding in values else None if None in values else not deciding


def _derived(condition: Term, facts: Facts) -> bool | None:
    if condition in (TRUE, FALSE):
        return condition is TRUE
    if condition.head == heads.MEMBER:
        return _is_member(condition.args[0], condition.args[1], facts)
    if condition.head not in heads.RELATIONS:
        return None
    left, right = condition.args
    if INFINITY in (split_sign(left)[1], split_sign(right)[1]):
        return _against_infinity(condition, facts)
    if not (is_tractable(left) and is_tractable(right)):
        return None
    sides = [facts.bounds(left), facts.bounds(right)]
    gap = facts.bounds(difference(left, right))
    if any(part.is_empty for part in (*sides, gap)):
        return None
    if condition.head not in DIFFERENCES:
        is_equal = _is_equal(left, right, gap, facts)
        return None if is_equal is None else is_equal == (condition.head == heads.EQUAL)
    wanted = DIFFERENCES[condition.head]
    if (gap.re & wanted).is_empty or any(part.im.is_nonzero for part in (*sides, gap)):
        return False
    return (all(side.is_real for side in sides) and gap.re.within(wanted)) or None


def _is_equal(left: Term, right: Term, gap: Bounds, facts: Facts) -> bool | None:
    if gap.is_zero or gap.is_nonzero:
        return gap.is_zero
    for name, value in ((left, right), (right, left)):
        if isinstance(name, Name) and not subjects(value):
            about = [claim for claim in facts.claims if subjects(claim) == {name}]
            if any(truth_value(claim, {name: value}) is False for claim in about):
                return False
    return None


def _against_infinity(condition: Term, facts: Facts) -> bool | None:
    ends = {INFINITY: 1, negate(INFINITY): -1}
    finite = [side for side in condition.args if side not in ends]
    if not all(map(is_tractable, finite)):
        return None
    left, right = (ends.get(side, 0) for side in condition.args)
    if condition.head not in DIFFERENCES:
        return (left == right) == (condition.head == heads.EQUAL)
    wanted = DIFFERENCES[condition.head]
    is_ordered = (left > right) == wanted.is_nonnegative if left != right else not wanted.is_nonzero
    return is_ordered and (not finite or _is_member(finite[0], REALS, facts))


def _is_known_fractional(term: Term, facts: Facts) -> bool:
    """Whether it differs by a whole number from something that is assumed not to be whole."""
    denied = [claim.args[0] for claim in facts.claims if claim.head == heads.NOT]
    others = [c.args[0] for c in denied if c.head == heads.MEMBER and c.args[1] is Name("Integers")]
    gaps = [difference(term, other) for other in others if is_tractable(other)]
    return any(facts.bounds(gap).is_integer for gap in gaps)


def _is_member(term: Term, domain: Term, facts: Facts) -> bool | None:
    if domain not in DOMAINS or not is_tractable(term):
        return None
    known, wanted = facts.bounds(term), DOMAINS[domain]
    if known.is_empty:
        return None
    if (known & wanted).is_empty:
        return False
    if wanted.grid is not None and _is_known_fractional(term, facts):
        return False
    if wanted.is_rational and linear(term).constant is not None and not known.is_rational:
        return False  # π is transcendental
    is_inside = (
        (wanted.im == LINE or known.is_real)
        and known.re.within(wanted.re)
        and (wanted.grid is None or known.is_on(wanted.grid))
        and known.is_rational >= wanted.is_rational
    )
    return is_inside or None

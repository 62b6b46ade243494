"""Values of the parameters at which a limit, series, sum or transform is checked."""

import random
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import chain

from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.checking.balls import Point, truth_value
from scarab.engine.checking.stand_ins import StandIns
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    Integer,
    Name,
    Term,
    as_integer,
    free_names,
    heads,
    number,
    subterms,
)

# Generic values first, then those at which a formula most often has an exception.
_VALUES = [
    Gaussian(Fraction(real), Fraction(imag)).term
    for real, imag in (
        *(("3/7", 0), ("-7/3", 0), ("1/3", "2/5"), (0, 0), (1, 0), (-1, 0), ("12/5", 0), (2, 0)),
        *(("-2/5", 0), ("-3/2", "-7/5"), (0, "3/5"), ("5/2", "-4/3"), (3, 0), (-2, 0), (6, 0)),
        *(("1/9", 0), ("-1/11", "1/13"), ("31/3", 0), ("1/101", 0), (13, 0)),
    )
]
_TRIES = 200


def parameter_values(
    names: Iterable[Name], claims: Iterable[Term], count: int, near: Sequence[Term] = ()
) -> list[Point]:
    """Up to `count` points that meet the claims. The numbers in `near` are tried too."""
    wanted, claims = set(names), list(claims)
    if not wanted:
        return [{}]
    for _ in claims:
        wanted |= {n for c in claims if free_names(c) & wanted for n in _variables(c)}
    claims = [claim for claim in claims if free_names(claim) & wanted]
    ordered = sorted(wanted, key=repr)
    pool = list(dict.fromkeys(chain(_VALUES[:6], _numbers_in(near), _VALUES, _beside(claims))))
    allowed = []
    for name in ordered:
        own = [claim for claim in claims if _variables(claim) == {name}]
        allowed.append([v for v in pool if all(truth_value(claim, {name: v}) for claim in own)])
    if not all(allowed):
        return []
    dice = random.Random(0)
    generic = [
        [v for v in values if as_integer(v) not in (-1, 0, 1)] or values for values in allowed
    ]
    in_turn = (
        [
            own[turn] if own is chosen else dice.choice(g)
            for own, g in zip(allowed, generic, strict=True)
        ]
        for turn in range(len(pool))
        for chosen in allowed
        if turn < len(chosen)
    )
    at_random = ([dice.choice(own) for own in allowed] for _ in range(_TRIES * (len(ordered) > 1)))
    found: list[Point] = []
    for values in chain(in_turn, at_random):
        point = dict(zip(ordered, values, strict=True))
        if point not in found and all(truth_value(claim, point) for claim in claims):
            found.append(point)
            if len(found) == count:
                break
    return found


def _variables(claim: Term) -> frozenset[Name]:
    """A domain, as in `n in Integers`, is written as a name but takes no value."""
    domains = {part.args[1] for part in subterms(claim) if part.head == heads.MEMBER}
    return free_names(claim) - domains


def _numbers_in(terms: Iterable[Term]) -> list[Term]:
    parts = (part for term in terms for part in subterms(term, open_packed=False))
    wholes = sorted({part.value for part in parts if isinstance(part, Integer)})[-4:]
    return [number(whole) for whole in [*wholes, *[last + 2 for last in wholes[-1:]]]]


def _beside(claims: Iterable[Term]) -> list[Term]:
    wholes = [part.value for part in _numbers_in(claims) if isinstance(part, Integer)]
    steps = (Fraction(0), Fraction(1, 3), Fraction(-1, 3), Fraction(2))
    return [number(sign * (whole + step)) for whole in wholes for sign in (1, -1) for step in steps]


def with_test_functions(*terms: Term) -> list[Term]:
    """With the same concrete function in place of each unknown one, in all the terms."""
    stand_ins = StandIns(terms, (), Scope())
    return [stand_ins.concrete(term) for term in terms]


def tallied(answers: Iterable[tuple[Point, bool | None]], method: str) -> Judgement:
    """The verdict from one answer at each point: it agreed, it differed, or it could not tell."""
    agreed = 0
    for point, answer in answers:
        if answer is False:
            reason = f"{method} gives something else."
            return Judgement(Verdict.REFUTED, reason, agreed, counterexample=tuple(point.items()))
        agreed += answer is True
    if not agreed:
        return Judgement(Verdict.UNCHECKED, f"{method} could not confirm it.")
    where = f", at {agreed} values of the parameters" if agreed > 1 else ""
    return Judgement(Verdict.CHECKED, f"{method} agrees{where}.", agreed)

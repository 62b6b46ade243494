"""Whether two terms are the same, and whether a claim is true: the checker's entry points."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.checking.approximation import is_estimated
from scarab.engine.checking.balls import truth_value
from scarab.engine.checking.normal_form import proof_of_equality
from scarab.engine.checking.sampling import variables
from scarab.engine.checking.trial import Trial
from scarab.engine.outcome import Judgement, Verdict, weakest
from scarab.engine.terms import FALSE, TRUE, Name, Term, call, contains, heads, is_packed, subtract

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

_SAME = Judgement(Verdict.PROVED, "Both sides are the same.")
_CLAIMS = heads.RELATIONS | heads.CONNECTIVES | {heads.MEMBER}
_ORDERED = (heads.LIST, heads.TUPLE)


def is_claim(term: Term) -> bool:
    return term.head in _CLAIMS or term in (TRUE, FALSE)


def compare(
    left: Term,
    right: Term,
    scope: Scope,
    conditions: Iterable[Term] = (),
    *,
    quick: bool = False,
    integers: Iterable[Name] = (),
) -> Judgement:
    """Whether they are equal wherever both are defined and the assumptions and conditions hold.

    Lists are compared entry by entry. Two relations are equal if they hold at the same points.
    The names in `integers` range over the whole numbers. `quick` tries few points: it suits a
    choice among candidates, and may miss a fault that is confined to a small region.
    """
    conditions = (*conditions, *[call(heads.MEMBER, name, Name("Integers")) for name in integers])
    if left == right or (left.head == right.head == heads.SET and {*left.args} == {*right.args}):
        return _SAME
    if left.head in _ORDERED or right.head in _ORDERED:
        if left.head != right.head or len(left.args) != len(right.args):
            return Judgement(Verdict.REFUTED, "The two sides have different shapes.")
        pairs = zip(left.args, right.args, strict=True)
        return _all(compare(a, b, scope, conditions, quick=quick) for a, b in pairs)
    if is_claim(left) != is_claim(right):
        return Judgement(Verdict.REFUTED, "One side is a relation, and the other is not.")
    if is_claim(left):
        return _equivalent(left, right, scope, conditions, quick)
    return _equal(left, right, scope, conditions, quick)


def holds(
    claim: Term, scope: Scope, conditions: Iterable[Term] = (), *, quick: bool = False
) -> Judgement:
    """Whether a relation is true wherever it is defined and the assumptions and conditions hold."""
    conditions = tuple(conditions)
    if claim.head == heads.AND:
        return _all(holds(link, scope, conditions, quick=quick) for link in claim.args)
    if claim.head == heads.EQUAL:
        return compare(claim.args[0], claim.args[1], scope, conditions, quick=quick)
    trial = Trial(claim, scope, conditions)
    trial.run(trial.budget(quick))
    judgement = trial.judgement()
    if judgement.verdict is not Verdict.CHECKED:
        return judgement
    if _is_plain_constant(claim, trial):
        return Judgement(Verdict.PROVED, "Ball arithmetic decides it.")
    if claim.head == heads.UNEQUAL and trial.sampler.names:
        reason = "No point was found at which the sides are equal, but sampling could miss one."
        return Judgement(Verdict.UNCHECKED, reason)
    return judgement


def _all(judgements: Iterable[Judgement]) -> Judgement:
    found = []
    for judgement in judgements:
        if judgement.verdict is Verdict.REFUTED:
            return judgement
        found.append(judgement)
    return weakest([_SAME, *[judgement for judgement in found if judgement is not _SAME]])


def _is_plain_constant(claim: Term, trial: Trial) -> bool:
    return not (variables(claim) or trial.stand_ins.used or is_estimated(claim))


def _equal(
    left: Term, right: Term, scope: Scope, conditions: Sequence[Term], quick: bool
) -> Judgement:
    claim = call(heads.EQUAL, left, right)
    is_long = contains(claim, is_packed)
    if is_long and (proof := proof_of_equality(left, right)):
        return Judgement(Verdict.PROVED, proof)
    # The normal form is the commands' own, so it is believed only if the balls do not object.
    trial = Trial(claim, scope, conditions)
    trial.run(1 if trial.is_costly else 2)
    if trial.refutation is not None:
        return trial.refutation
    if not is_long and (proof := proof_of_equality(left, right)):
        return Judgement(Verdict.PROVED, proof)
    is_exact = _is_plain_constant(claim, trial) and not longest_decimal(claim)
    if is_exact and truth_value(claim, {}):
        reason = "The sides differ by less than two unequal numbers of their kind can."
        return Judgement(Verdict.PROVED, reason)
    trial.run(trial.budget(quick))
    return trial.judgement()


def _equivalent(
    left: Term, right: Term, scope: Scope, conditions: Sequence[Term], quick: bool
) -> Judgement:
    if left.head == right.head != heads.MEMBER and len(left.args) == len(right.args):
        pairs = zip(left.args, right.args, strict=True)
        sidewise = _all(compare(a, b, scope, conditions, quick=quick) for a, b in pairs)
        if sidewise.verdict is not Verdict.REFUTED:
            return sidewise
        if left.head in (heads.EQUAL, heads.UNEQUAL):
            for turned in (right.args, right.args[::-1]):
                if proof_of_equality(subtract(*left.args), subtract(*turned)):
                    return Judgement(Verdict.PROVED, "Terms were moved from side to side.")
    # An inequality is about real numbers: x + 1 < 2 and x + i < 2 + i are not compared off them.
    sides = [
        side
        for claim in (left, right)
        for link in (claim.args if claim.head in heads.CONNECTIVES else [claim])
        if link.head in heads.INEQUALITIES
        for side in link.args
        if variables(side)
    ]
    conditions = (*conditions, *[call(heads.MEMBER, side, Name("Reals")) for side in sides])
    judgements = []
    for given, claim, words in ((left, right, "first"), (right, left, "second")):
        trial = Trial(claim, scope, (*conditions, given))
        trial.run(trial.budget(quick))
        judgement = trial.judgement()
        if judgement.verdict is Verdict.REFUTED:
            reason = f"Only the {words} relation holds. {judgement.reason}"
            return replace(judgement, reason=reason)
        judgements.append(judgement)
    if (least := weakest(judgements)).verdict is not Verdict.CHECKED:
        return least
    points = sum(judgement.points for judgement in judgements)
    reason = f"Each relation holds wherever the other was found to: {points} points in all."
    return Judgement(Verdict.CHECKED, reason, points, sum(j.points_on_cuts for j in judgements))

"""The work of `check`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from scarab.engine.branches.conditions import domain_conditions, lost_conditions
from scarab.engine.branches.reasoning import decide
from scarab.engine.checking.extremes import extreme_points
from scarab.engine.checking.identity import compare, holds, is_claim
from scarab.engine.checking.sampling import variables
from scarab.engine.checking.touching import touching_fault
from scarab.engine.checking.trial import Trial
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Judgement, Outcome, Verdict, weakest
from scarab.engine.scope import Declaration
from scarab.engine.terms import ZERO, Apply, Name, Term, all_of, call, heads, operands_of, subterms
from scarab.engine.topology.chains import coefficientwise

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_REASONED = Judgement(Verdict.PROVED, "It follows from exact bounds on the sides.")
_REALS, _RATIONALS = Name("Reals"), Name("Rationals")
_LARGEST_SEARCHED = 200  # nodes


def judged(written: Term, context: Context) -> Outcome:
    """A claim is judged on principal values, whatever `branches` is set to."""
    scope = context.scope
    if scope.all_branches:
        scope = scope.after(Declaration(call(heads.SETTING, Name("branches"), Name("principal"))))
    inner = context.within(scope)
    known = len(context.findings.conditions)
    if (derived := _differentiated(written, inner)) is None:
        claim = shown = _evaluated(written, inner)
    else:
        claim, shown = derived
        context.note(
            "An antiderivative is fixed only up to a constant, so derivatives were compared."
        )
    if claim.head == heads.LIST and claim.args and all(map(is_claim, claim.args)):
        claim = all_of(claim.args)
    if not is_claim(claim):
        raise ScarabError("check needs an equation or an inequality, as in check(a = b).", written)
    given = [*context.findings.conditions[known:], *_local_assumptions(written, inner)]
    if scope.real_domain:
        given += _real_names(claim)
    judgement = _verdict(compared := coefficientwise(claim), scope, given)
    if compared is not claim and judgement.verdict is Verdict.REFUTED:
        judgement = replace(judgement, reason="The chains' coefficients rule it out.")
    if judgement.verdict is Verdict.REFUTED:
        notes = (f"This is false. {judgement.reason}", *_hints(written, claim, scope, given))
        return Outcome(shown, judgement=judgement, notes=notes)
    if judgement.verdict is Verdict.UNCHECKED:
        note = f"This could be neither confirmed nor refuted. {judgement.reason}"
        return Outcome(shown, judgement=judgement, notes=(note,))
    return Outcome(shown, _one_sided_conditions(claim, scope), judgement)


def _evaluated(claim: Term, context: Context) -> Term:
    """Side by side, so that the relation stays one even where its truth is plain."""
    if claim.head in heads.CONNECTIVES:
        return Apply(claim.head, [_evaluated(part, context) for part in claim.args])
    if claim.head in heads.RELATIONS:
        return Apply(claim.head, [context.evaluate(side) for side in claim.args])
    return context.evaluate(claim)


def _differentiated(written: Term, context: Context) -> tuple[Term, Term] | None:
    """For ∫ f dx = F: the claim that f = F′, and the equation with its integral left undone."""
    sides = written.args if written.head == heads.EQUAL else ()
    integrals = [side for side in sides if side.head == "integrate" and len(side.args) == 2]
    if len(integrals) != 1 or not isinstance(variable := integrals[0].args[1], Name):
        return None
    inner = context.within(context.scope.without(variable))
    inner = inner if variable.name in context.scope.definitions else context
    values = [inner.evaluate(side.args[0] if side in integrals else side) for side in sides]
    pairs = [(value, side in integrals) for value, side in zip(values, sides, strict=True)]
    slopes = [
        value if is_integrand else call("diff", value, variable) for value, is_integrand in pairs
    ]
    shown = [
        call("integrate", value, variable) if is_integrand else value
        for value, is_integrand in pairs
    ]
    return Apply(heads.EQUAL, slopes), Apply(heads.EQUAL, shown)


def _local_assumptions(written: Term, context: Context) -> list[Term]:
    clauses = written.args[1:] if written.head == heads.WHERE else ()
    return [context.evaluate(clause) for clause in clauses if clause.head != heads.EQUAL]


def _real_names(claim: Term) -> list[Term]:
    return [call(heads.MEMBER, name, _REALS) for name in sorted(variables(claim), key=repr)]


def _verdict(claim: Term, scope: Scope, given: list[Term]) -> Judgement:
    judgement = holds(claim, scope, given)
    is_open = judgement.verdict in (Verdict.CHECKED, Verdict.UNCHECKED)
    decided = decide(claim, scope.assuming(*given)) if is_open else None
    if decided is False and judgement.verdict is Verdict.UNCHECKED and not variables(claim):
        return Judgement(Verdict.REFUTED, "Exact bounds on the sides rule it out.")
    if decided:
        return replace(_REASONED, points=judgement.points, points_on_cuts=judgement.points_on_cuts)
    if judgement.verdict is Verdict.CHECKED:
        links = [link for link in operands_of(heads.AND, claim) if variables(link)]
        return weakest([judgement, *filter(None, (_objection(k, scope, given) for k in links))])
    return judgement


def _objection(claim: Term, scope: Scope, given: list[Term]) -> Judgement | None:
    """A search for what sampling misses. A user's claim is likelier to be false than a result."""
    if any(part.head == heads.LIST or is_claim(part) for part in _sides(claim)):
        return None
    if any(p.head == heads.MEMBER and p.args[1] is _RATIONALS for p in subterms(claim)):
        return Judgement(Verdict.UNCHECKED, "Samples cannot tell which numbers are rational.")
    trial = Trial(claim, scope, given)
    if trial.is_costly or trial.size > _LARGEST_SEARCHED:
        return None
    if any(part.head == "binomial" for part in subterms(claim)):  # it jumps at pairs of integers
        whole = [call(heads.MEMBER, name, Name("Integers")) for name in trial.sampler.names]
        if (judgement := holds(claim, scope, [*given, *whole])).verdict is Verdict.REFUTED:
            return judgement
    if not trial.is_slow and (trial.sampler.breaks or not trial.is_equation):
        trial.run_at(extreme_points(trial.sampler))
    if trial.refutation is not None or trial.stand_ins.used:
        return trial.refutation
    if not trial.digits and (point := touching_fault(claim, scope, given)):
        place = ", ".join(f"{name.name} = {_roughly(z)}" for name, z in point.items())
        return Judgement(Verdict.UNCHECKED, f"It seems to fail at one point, near {place}.")
    return None


def _sides(claim: Term) -> tuple[Term, ...]:
    return claim.args if claim.head in heads.RELATIONS else ()


def _roughly(z: complex) -> str:
    return f"{z.real:.6g}" + f" {'-+'[z.imag > 0]} {abs(z.imag):.6g}i" * bool(z.imag)


def _hints(written: Term, claim: Term, scope: Scope, given: list[Term]) -> list[str]:
    """What the user may have meant, if that would make it true."""
    passing = (Verdict.PROVED, Verdict.CHECKED)
    by = [p.args[1] for p in subterms(written) if p.head == "integrate" and len(p.args) == 2]
    if by and claim.head == heads.EQUAL:
        left, right = (call("diff", side, by[-1]) for side in claim.args)
        if compare(left, right, scope, given).verdict in passing:
            return ["The sides have the same derivative: they differ by a constant of integration."]
    names = sorted(variables(claim), key=repr)
    positive = [call(heads.GREATER, name, ZERO) for name in names]
    for words, narrower in (("real", _real_names(claim)), ("positive", positive)):
        if names and _verdict(claim, scope, [*given, *narrower]).verdict in passing:
            subject = ", ".join(name.name for name in names)
            return [f"No counterexample was found among {words} values of {subject}."]
    return []


def _one_sided_conditions(claim: Term, scope: Scope) -> tuple[Term, ...]:
    """Where one side is defined and the other is not, the claim is not true."""
    found: list[Term] = []
    for link in operands_of(heads.AND, claim):
        if link.head == heads.EQUAL:
            left, right = link.args
            found += [*lost_conditions(left, right, scope), *lost_conditions(right, left, scope)]
        elif link.head in heads.RELATIONS:
            found += domain_conditions(link, scope)
    return tuple(dict.fromkeys(found))

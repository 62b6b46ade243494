"""From a value and all that came along with it, to an outcome."""

from collections.abc import Callable
from dataclasses import replace

from scarab.engine.branches.conditions import shown_conditions
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import AS_WRITTEN, BEING_CHECKED, Outcome, Verdict, weakest
from scarab.engine.scope import subjects
from scarab.engine.terms import Apply, Selection, Term, heads, operands_of


def conclude(
    value: Term,
    context: Context,
    report: Callable[[Outcome], None] | None,
    changed: Selection | None = None,
) -> Outcome:
    """Run the checks that commands left undone, having reported the value first.

    With no `report`, this is a preview, and they stay undone.
    """
    findings = context.findings
    conditions, latent = _conditions(value, context)
    if context.scope.real_domain:
        from scarab.engine.evaluation.real_domain import warn_of_result

        warn_of_result(value, context)
    own = findings.last if findings.last is not None and findings.last.term is value else None
    outcome = Outcome(
        term=value,
        conditions=conditions,
        latent=latent,
        judgement=weakest([*findings.judgements, *[BEING_CHECKED] * bool(findings.checks)]),
        notes=tuple(dict.fromkeys(findings.notes)),
        integers=tuple(
            name for name in dict.fromkeys(findings.integers) if name in subjects(value)
        ),
        solutions=own.solutions if own else None,
        complete=own.complete if own else None,
        changed=changed,
        declaration=own.declaration if own else None,
    )
    if report is None or not findings.checks:
        return outcome
    report(outcome)
    judgements = [check() for check in findings.checks]
    for judgement in judgements:
        if judgement.verdict is Verdict.REFUTED:
            raise ScarabError(f"The result failed its check, so it is withheld. {judgement.reason}")
    return replace(outcome, judgement=weakest([*findings.judgements, *judgements]))


def _conditions(value: Term, context: Context) -> tuple[tuple[Term, ...], tuple[Term, ...]]:
    """Those to show, and those that only later steps need. One that fails is flagged."""
    findings = context.findings
    scope = context.scope.with_members(findings.integers, "Integers")
    # An integer that has dropped out takes its range with it.
    gone = {name for name in findings.integers if name not in subjects(value)}
    parts = dict.fromkeys(part for c in findings.conditions for part in operands_of(heads.AND, c))
    required = [c for c in parts if c in findings.flagged or not gone >= subjects(c) > set()]
    shown = shown_conditions(required, value, scope, findings.stated)
    for condition in shown:
        if condition not in findings.flagged and truth(condition, context) is False:
            warning = f"This result does not hold: it needs {term_text(condition)}, which is false."
            context.flag(condition, warning)
    if scope.assumptions and (findings.checks or weakest(findings.judgements) != AS_WRITTEN):
        from scarab.engine.branches.reasoning import bearing_on

        names = Apply(heads.LIST, (findings.names | subjects(value)) - gone)
        required += bearing_on(names, scope.assumptions)
    return shown, tuple(c for c in dict.fromkeys(required) if c not in shown and subjects(c))

"""From a value and all that came along with it, to an outcome."""

from collections.abc import Callable
from dataclasses import replace

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import BEING_CHECKED, Outcome, Verdict, weakest
from scarab.engine.terms import Selection, Term, heads, operands_of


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
    conditions = _open_conditions(context)
    own = findings.last if findings.last is not None and findings.last.term is value else None
    outcome = Outcome(
        term=value,
        conditions=conditions,
        judgement=weakest([*findings.judgements, *[BEING_CHECKED] * bool(findings.checks)]),
        notes=tuple(dict.fromkeys(findings.notes)),
        integers=tuple(dict.fromkeys(findings.integers)),
        solutions=own.solutions if own else None,
        complete=own.complete if own else None,
        changed=changed,
    )
    if report is None or not findings.checks:
        return outcome
    report(outcome)
    judgements = [check() for check in findings.checks]
    for judgement in judgements:
        if judgement.verdict is Verdict.REFUTED:
            raise ScarabError(f"The result failed its check, so it is withheld. {judgement.reason}")
    return replace(outcome, judgement=weakest([*findings.judgements, *judgements]))


def _open_conditions(context: Context) -> tuple[Term, ...]:
    """Drop the conditions that hold anyway, and flag those that fail."""
    required = context.findings.conditions
    parts = dict.fromkeys(part for c in required for part in operands_of(heads.AND, c))
    kept = []
    for condition in parts:
        holds = truth(condition, context)
        if holds is False:
            context.note(f"This result does not hold here: it needs {term_text(condition)}.")
        if not holds:
            kept.append(condition)
    return tuple(kept)

"""The walk that evaluates a term. It keeps its own stack, so a recurrence may run deep."""

from collections.abc import Callable

from scarab.engine.commands.registry import commands
from scarab.engine.domains import hooks
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation import forms
from scarab.engine.evaluation.calls import is_command_call, run_call
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import Definitions
from scarab.engine.evaluation.reducers import reduce_node
from scarab.engine.evaluation.steps import Steps
from scarab.engine.evaluation.where import where
from scarab.engine.limits import MAX_DEFINITION_DEPTH
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import HOLE, Apply, Decimal, Integer, Packed, Term, heads

# Forms that decide for themselves which operands to evaluate, and when.
_FORMS: dict[str, Callable[[Term, Context], Steps]] = {
    heads.WHERE: where,
    heads.TABLE: forms.table,
    heads.JOINED: forms.joined,
    heads.SET_TABLE: forms.set_table,
    heads.IF: forms.conditional,
    heads.REFERENCE: forms.unresolved_reference,
    "cases": forms.cases,
    **dict.fromkeys(hooks.FORM_HEADS, hooks.domain_form),
}


def evaluate(term: Term, context: Context) -> Term:
    definitions = Definitions(context)
    values: dict[Term, Term] = {}
    # Each term under way, outermost first, with what computes it.
    pending: dict[Term, Steps] = {term: _steps(term, context, definitions)}
    current, answer = term, None
    while True:
        try:
            steps = pending[current]
            wanted = next(steps) if answer is None else steps.send(answer)
        except StopIteration as finished:
            answer = values[current] = finished.value
            pending.popitem()
            if not pending:
                return values[term]
            current = next(reversed(pending))
        except ScarabError as error:
            error.within += reversed(pending)
            raise
        else:
            answer = wanted if isinstance(wanted, Integer | Decimal) else values.get(wanted)
            if answer is None:
                _check_progress(wanted, pending, definitions)
                current = wanted
                pending[wanted] = _steps(wanted, context, definitions)


def _check_progress(wanted: Term, pending: dict[Term, Steps], definitions: Definitions) -> None:
    if wanted in pending:
        under_way = list(pending)
        cycle = [t for t in under_way[under_way.index(wanted) :] if definitions.covers(t)]
        members = " → ".join(term_text(member) for member in [*cycle[:12], *cycle[:1]])
        raise ScarabError(f"These definitions are circular: {members}.", wanted)
    if len(pending) > MAX_DEFINITION_DEPTH:
        latest = next((t for t in reversed(pending) if definitions.covers(t)), wanted)
        raise LimitError(
            f"Definitions went beyond the limit of {MAX_DEFINITION_DEPTH:,} levels, at "
            f"{term_text(latest)[:60]}. A recurrence may lack its starting value."
        )


def _steps(term: Term, context: Context, definitions: Definitions) -> Steps:
    if term is HOLE:
        raise ScarabError("Something is missing here.", HOLE)
    if definitions.covers(term):
        return (yield from definitions.apply(term))
    if not isinstance(term, Apply):
        return term
    if isinstance(term, Packed) and not any(map(definitions.covers, term.names)):
        return term
    if term.head in _FORMS:
        return (yield from _FORMS[term.head](term, context))
    if is_command_call(term):
        return (yield from run_call(commands()[term.head], term, context))
    operands = []
    for operand in term.args:
        operands.append((yield operand))
    return reduce_node(Apply(term.head, operands), context)

"""The walk that evaluates a term. It keeps its own stack, so a recurrence may run deep."""

import gc
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import islice

from scarab.engine.commands.registry import commands
from scarab.engine.domains import hooks
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation import forms
from scarab.engine.evaluation.calls import is_command_call, run_call
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import Definitions
from scarab.engine.evaluation.lists import dotted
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
    heads.DOT: dotted,
    "cases": forms.cases,
    **dict.fromkeys(hooks.FORM_HEADS, hooks.domain_form),
}


HOLDING = frozenset({"hold", "unfold", "fold_back"})  # their values may have defined names
_DEEPEST_NESTING = 24
_MANY_PENDING = 2_000


@dataclass
class Memory:
    """What the evaluations of one statement share in one scope: the values of defined terms."""

    definitions: Definitions
    values: dict[Term, Term] = field(default_factory=dict)


class _TooDeep(BaseException):
    """A recurrence that runs through a command, such as `sum`, does recurse.

    This unwinds it, so that the outermost evaluation can compute `wanted` first. It is no
    Exception, lest a command take it for the failure of a route.
    """

    def __init__(self, wanted: Term, context: Context) -> None:
        self.wanted, self.context = wanted, context
        # The defined terms that were under way, outermost first.
        self.passed: list[tuple[Term, Context]] = []


def evaluate(term: Term, context: Context) -> Term:
    findings = context.findings
    if findings.nesting:
        return _walk(term, context)
    waiting = {(term, context.scope.key): context}
    met: set[tuple[Term, tuple[Term, ...]]] = set()
    while True:
        (wanted, _), inner = next(reversed(waiting.items()))
        known_before = len(findings.conditions)
        try:
            value = _walk(wanted, inner)
        except _TooDeep as deep:
            del findings.conditions[known_before:]
            waiting |= {(part, at.scope.key): at for part, at in deep.passed}
            if (key := (deep.wanted, deep.context.scope.key)) in waiting:
                members = [part for part, _ in waiting]
                raise _circular(deep.wanted, members[members.index(deep.wanted) :]) from None
            if key in met or len(met) > MAX_DEFINITION_DEPTH // _DEEPEST_NESTING:
                raise _too_deep(deep.wanted, "what the commands in them allow") from None
            met.add(key)
            waiting[key] = deep.context
        else:
            waiting.popitem()
            if not waiting:
                return value


def _walk(term: Term, context: Context) -> Term:
    findings, was_collecting = context.findings, gc.isenabled()
    if (memory := findings.memories.get(context.scope.key)) is None:
        memory = findings.memories[context.scope.key] = Memory(Definitions(context))
    if term in memory.values:
        return memory.values[term]
    definitions = memory.definitions
    # A value that brought conditions or integers is not shared: they must come again with it.
    brought = len(findings.conditions), len(findings.integers)
    values: dict[Term, Term] = {}
    defined: set[Term] = set()

    def started(part: Term) -> Steps:
        if not definitions.covers(part):
            steps = _steps(part, context, definitions)
            if part.head not in HOLDING or part in findings.held:
                return steps
            return steps if part is term and findings.nesting == 1 else _with_names_put_in(steps)
        if findings.nesting > _DEEPEST_NESTING:
            raise _TooDeep(part, context)
        defined.add(part)
        return definitions.apply(part)

    # Each term under way, outermost first, with what computes it.
    pending: dict[Term, Steps] = {}
    current, answer = term, None
    findings.nesting += 1
    try:
        pending[term] = started(term)
        while True:
            try:
                steps = pending[current]
                wanted = next(steps) if answer is None else steps.send(answer)
            except StopIteration as finished:
                answer = values[current] = finished.value
                if current in defined and brought == (
                    len(findings.conditions),
                    len(findings.integers),
                ):
                    memory.values[current] = answer
                pending.popitem()
                if not pending:
                    return values[term]
                current = next(reversed(pending))
            except ScarabError as error:
                error.within += reversed(pending)
                raise
            else:
                is_number = isinstance(wanted, Integer | Decimal)
                answer = wanted if is_number else values.get(wanted) or memory.values.get(wanted)
                if answer is None:
                    _check_progress(wanted, pending, definitions)
                    current = wanted
                    pending[wanted] = started(wanted)
    except _TooDeep as deep:
        deep.passed[:0] = [(part, context) for part in pending if part in defined]
        raise
    finally:
        findings.nesting -= 1
        if was_collecting:
            gc.enable()


def _with_names_put_in(steps: Steps) -> Steps:
    """What works on a held value, as in integrate(unfold(F), x), would take names for constants."""
    return (yield (yield from steps))


def _circular(wanted: Term, cycle: list[Term]) -> ScarabError:
    members = " → ".join(term_text(member) for member in [*cycle[:12], *cycle[:1]])
    return ScarabError(f"These definitions are circular: {members}.", wanted)


def _too_deep(latest: Term, limit: str) -> LimitError:
    return LimitError(
        f"Definitions went beyond the limit of {limit}, at {term_text(latest)[:60]}. "
        "A recurrence may lack its starting value."
    )


def _check_progress(wanted: Term, pending: dict[Term, Steps], definitions: Definitions) -> None:
    if wanted in pending:
        under_way = list(pending)
        raise _circular(
            wanted, list(filter(definitions.covers, under_way[under_way.index(wanted) :]))
        )
    if len(pending) == _MANY_PENDING:
        gc.disable()  # it would search all the pending levels again and again, and find nothing
    if len(pending) % _MANY_PENDING == 0:
        levels = list(islice(filter(definitions.covers, reversed(pending)), 8))
        if definitions.runs_away(levels[::-1]):
            raise LimitError(
                f"This recurrence has gone to {term_text(levels[0])[:60]}, and has no limit that "
                "way. It lacks a starting value."
            )
    if len(pending) > MAX_DEFINITION_DEPTH:
        latest = next((t for t in reversed(pending) if definitions.covers(t)), wanted)
        raise _too_deep(latest, f"{MAX_DEFINITION_DEPTH:,} levels")


def _steps(term: Term, context: Context, definitions: Definitions) -> Steps:
    if term is HOLE:
        raise ScarabError("Something is missing here.", HOLE)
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

"""Running a command on a selection, and finding the commands that are worth offering for one."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from scarab.engine.commands.actions import default_actions
from scarab.engine.commands.declaration import Action
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.statements import tidied
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    Apply,
    Name,
    Selection,
    Term,
    free_names,
    heads,
    replace_selected,
    selected,
    split_sign,
)
from scarab.engine.terms.selection import bound_at


def transform(
    source: Outcome,
    selection: Selection,
    action: Action,
    scope: Scope,
    report: Callable[[Outcome], None],
) -> Outcome:
    """The next step: the source with only that part changed, or the command's value alone."""
    context = Context(scope)
    context.record(replace(source, notes=(), solutions=None, complete=None))
    value = _act(source.term, selection, action, context)
    if not commands()[action.command].rewrites:
        return conclude(value, context, report)
    whole, changed = replace_selected(source.term, selection, value)
    return conclude(whole, context, report, changed)


def _act(term: Term, selection: Selection, action: Action, context: Context) -> Term:
    if action.command not in commands():
        raise ScarabError(f"There is no command named {action.command}.")
    part = selected(term, selection)
    if heads.is_statement(part.head):
        raise ScarabError("Select a part of this statement to act on.")
    # What is known of a name outside a sum says nothing of the sum's own index.
    local = [*bound_at(term, selection.path), *_parameters(term)]
    inner = context.within(context.scope.without(*local, Name(action.command)))
    known_before = len(context.findings.conditions)
    value = tidied(inner.evaluate(Apply(action.command, [part, *action.arguments])))
    for condition in context.findings.conditions[known_before:]:
        if not free_names(condition).isdisjoint(bound_at(term, selection.path)):
            raise ScarabError(
                f"That needs {term_text(condition)}, which is about a bound variable "
                "and may fail within its range."
            )
    return value


def _parameters(term: Term) -> tuple[Term, ...]:
    return term.args[0].args if term.head == heads.DEFINE else ()


def offers(
    source: Outcome, selection: Selection, scope: Scope
) -> Iterator[tuple[Action, Selection, Outcome]]:
    """Each action that would give something new, with its selection and the part's new form."""
    while _is_trivial(selected(source.term, selection)) and selection.path:
        selection = selection.widened()
    part = selected(source.term, selection)
    seen: set[tuple[Term, tuple[Term, ...]]] = {(part, ())}
    for command in sorted(commands().values(), key=lambda command: command.rank):
        for action in default_actions(command, part, scope) if command.applies(part) else ():
            # An offer that fails is not made; its error shows if the user asks for it by name.
            with suppress(Exception):
                context = Context(scope)
                preview = conclude(_act(source.term, selection, action, context), context, None)
                key = (preview.term, preview.conditions)
                if key not in seen and preview.term != part:
                    seen.add(key)
                    yield action, selection, preview


def _is_trivial(part: Term) -> bool:
    return not isinstance(split_sign(part)[1], Apply)

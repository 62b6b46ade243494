"""Running a command on a selection, and finding the commands that are worth offering for one."""

import time
from collections.abc import Callable, Iterator
from functools import partial

from scarab.engine import clock
from scarab.engine.commands.actions import default_actions
from scarab.engine.commands.declaration import Action, Command
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.calls import variables_of
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.inheritance import conditional, conditions_of, opening
from scarab.engine.evaluation.reach import scope_inside
from scarab.engine.evaluation.relevance import is_worth_showing, is_worth_trying
from scarab.engine.evaluation.search import Search
from scarab.engine.evaluation.statements import tidied
from scarab.engine.evaluation.truth import truth
from scarab.engine.manipulation.places import place_term
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome
from scarab.engine.plotting.description import plot_of
from scarab.engine.rules.words import Noncommuting
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    Apply,
    Name,
    Path,
    Selection,
    Term,
    call,
    free_names,
    heads,
    is_packed,
    operands_of,
    replace_selected,
    rewrite,
    selected,
    split_sign,
    substitute,
    subterm_at,
)
from scarab.engine.terms.domain_names import HOMOMORPHISM
from scarab.engine.terms.selection import ancestors, bound_at

# Every preview gets the first; those that need more get the second, after all the others.
PREVIEW_SECONDS = (0.4, 3.0)
_LARGEST_COMPARED = 20_000  # nodes


def transform(
    source: Outcome,
    selection: Selection,
    action: Action,
    scope: Scope,
    report: Callable[[Outcome], None] | None,
) -> Outcome:
    """The next step: the source with only that part changed, or the command's value alone."""
    if (command := commands().get(action.command)) is None:
        raise ScarabError(f"There is no command named {action.command}.")
    selection = _whole_element(source.term, selection)
    context = opening(scope, _subject(source, selection, action), [source])
    if not command.whole:
        context.findings.conditions += conditions_of(source)
    value = _act(source, selection, action, context)
    if command.whole:
        last = context.findings.last
        return conclude(
            value, context, report, last.changed if last and last.term is value else None
        )
    if not command.rewrites:
        return conclude(value, context, report)
    whole, changed = replace_selected(source.term, selection, value)
    return conclude(whole, context, report, changed)


def _whole_element(term: Term, selection: Selection) -> Selection:
    """A part of a domain's element is no plain number, so a selection takes the whole element."""
    for depth, node in enumerate(ancestors(term, selection.path)):
        if node.head in (heads.CONVERT, HOMOMORPHISM):
            return Selection(selection.path[:depth])
    return selection


def _subject(source: Outcome, selection: Selection, action: Action) -> Term:
    """The action as a call, for the names in it."""
    is_whole = commands()[action.command].whole
    part = source.term if is_whole else selected(source.term, selection)
    return call(action.command, part, *action.arguments)


def _act(source: Outcome, selection: Selection, action: Action, context: Context) -> Term:
    term, command = source.term, commands()[action.command]
    part = selected(term, selection)
    if heads.is_statement((term if command.whole else part).head):
        raise ScarabError("Select a part of this statement to act on.")
    _refuse_reordering(term, selection, context.scope)
    # What is known of a name outside a sum says nothing of the sum's own index.
    bound, given = bound_at(term, selection.path), _given_at(term, selection.path)
    local = [] if command.whole else [*bound, *given, *_parameters(term)]
    scope = context.scope.without(*local, Name(action.command))
    for node in () if command.whole or not scope.assumptions else _holders(term, selection):
        scope = scope_inside(node, variables_of(node), scope)
    scope = scope.assuming(*action.assuming)
    conditions = context.findings.conditions
    known_before = len(conditions)
    conditions += action.assuming
    if command.whole:
        return _act_on_whole(source, selection, action, context.within(scope))
    value = tidied(context.within(scope).evaluate(call(command.name, part, *action.arguments)))
    for index in range(known_before, len(conditions)):
        if not free_names(conditions[index]).isdisjoint(bound):
            raise ScarabError(
                f"That needs {term_text(conditions[index])}, which is about a bound variable "
                "and may fail within its range."
            )
        if given:
            conditions[index] = substitute(conditions[index], given)
    return value


def _holders(term: Term, selection: Selection) -> list[Term]:
    """Undone commands whose formula holds the selection. They may go beyond what is assumed."""
    steps = zip(ancestors(term, selection.path), selection.path, strict=False)
    return [node for node, index in steps if index == 0 and node.head in commands()]


def _refuse_reordering(term: Term, selection: Selection, scope: Scope) -> None:
    """Factors that are selected apart come together, so they pass those between them."""
    node, chosen = subterm_at(term, selection.path), selection.operands
    if scope.noncommuting and chosen and node.head == heads.MULTIPLY:
        passed = [
            a for n, a in enumerate(node.args) if chosen[0] < n < chosen[-1] and n not in chosen
        ]
        if any(map(Noncommuting(scope.noncommuting), passed)):
            raise ScarabError("These factors are not neighbours, and those between do not commute.")


def _act_on_whole(source: Outcome, selection: Selection, action: Action, context: Context) -> Term:
    names = [parameter.name for parameter in commands()[action.command].parameters]
    formula, arguments = source.term, [conditional(source)]
    if commands()[action.command].takes_part:
        arguments.append(selected(formula, selection))
    arguments += action.arguments
    if "place" in names:
        arguments.append(call(heads.EQUAL, Name("place"), place_term(selection)))
    return tidied(context.evaluate(Apply(action.command, arguments)))


def _parameters(term: Term) -> tuple[Term, ...]:
    return term.args[0].args if term.head == heads.DEFINE else ()


def _given_at(term: Term, path: Path) -> dict[Name, Term]:
    """The values that a `where` round the node gives to names."""
    values: dict[Name, Term] = {}
    for node, index in zip(ancestors(term, path), path, strict=False):
        for clause in node.args[1:] if (node.head, index) == (heads.WHERE, 0) else ():
            if clause.head == heads.EQUAL and isinstance(name := clause.args[0], Name):
                values[name] = substitute(clause.args[1], values)
    return values


def offers(
    source: Outcome, selection: Selection, scope: Scope, search: Search | None = None
) -> Iterator[tuple[Action, Selection, Outcome]]:
    """Each action that would give something new, with its selection and the part's new form."""
    search = search or Search()
    pause = time.monotonic() + search.stint
    seen = {(_unordered(preview.term), preview.conditions) for _, preview in search.found}
    given = {command for command, _ in search.found}

    def turns() -> Iterator[tuple[Action, Selection, float]]:
        for action, place in _candidates(source.term, selection, scope, given):
            if action not in search.tried:
                yield action, place, PREVIEW_SECONDS[0]
        while search.slow:
            yield *search.slow.pop(0), min(PREVIEW_SECONDS[-1], search.longest)

    for action, place, seconds in turns():
        started = time.monotonic()
        preview = clock.attempt(partial(_preview, source, place, action, scope), seconds)
        if preview is None:
            # A route within the command may have given up on its share of the time.
            if action not in search.tried and time.monotonic() - started > seconds / 2:
                search.slow.append((action, place))
        elif (key := (_unordered(preview.term), preview.conditions)) not in seen:
            seen.add(key)
            given.add(action.command)
            search.found.append((action.command, preview))
            yield action, place, preview
        search.tried.add(action)
        if time.monotonic() >= pause:
            return
    search.is_over = True


def _candidates(
    term: Term, chosen: Selection, scope: Scope, given: set[str]
) -> Iterator[tuple[Action, Selection]]:
    wider = chosen = _whole_element(term, chosen)
    while _is_trivial(selected(term, wider)) and wider.path:
        wider = wider.widened()

    def order(command: Command) -> tuple[bool, int]:
        return wider != chosen and not command.whole, command.rank

    for command in sorted(commands().values(), key=order):
        place = chosen if command.whole else wider
        part = term if command.whole and not command.takes_part else selected(term, place)
        try:
            applies = command.applies(term if command.whole else part)
            applies = applies and is_worth_trying(command.name, part, place, given)
            actions = default_actions(command, part, scope) if applies else []
        except ScarabError:
            continue
        yield from ((action, place) for action in actions)


def _preview(source: Outcome, selection: Selection, action: Action, scope: Scope) -> Outcome | None:
    """None if it fails, stays undone, says that 1 = 0, or does no more than reorder."""
    subject = _subject(source, selection, action)
    try:
        if action.command == "check":  # its verdict is all that it has to show
            judged = transform(source, selection, action, scope, lambda _: None)
            return judged if is_worth_showing(action.command, subject.args[0], judged) else None
        context = opening(scope, subject, [source])
        preview = conclude(_act(source, selection, action, context), context, None)
    except Exception:  # its error shows if the user asks for the command by name
        return None
    is_numeric = preview.term.head in heads.RELATIONS and not free_names(preview.term)
    if is_numeric and truth(preview.term, context) is False:
        return None
    before = subject.args[0]
    is_undone = preview.term.head == action.command and preview.term.args[:1] == (before,)
    if (is_undone and not plot_of(preview.term)) or _unordered(preview.term) is _unordered(before):
        return None
    return preview if is_worth_showing(action.command, before, preview) else None


def _unordered(term: Term) -> Term:
    """One form for all orders of the term's sums and products. Equal terms are one object."""

    def ordered(part: Term) -> Term:
        if part.head not in (heads.ADD, heads.MULTIPLY) or is_packed(part):
            return part
        flat = [inner for operand in part.args for inner in operands_of(part.head, operand)]
        return Apply(part.head, sorted(flat, key=id))

    return term if term.size > _LARGEST_COMPARED else rewrite(term, ordered, stop=is_packed)


def _is_trivial(part: Term) -> bool:
    return not isinstance(split_sign(part)[1], Apply)

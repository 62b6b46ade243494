"""What a step depends on, and so which steps a change sends back to the kernel.

A step depends on the results that it refers to, on how its input reads, on the settings, and on the
definitions and assumptions that can be reached from the names in it.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from scarab.engine.errors import ScarabError
from scarab.engine.limits import deep_recursion
from scarab.engine.notation.parser import parse
from scarab.engine.outcome import Outcome
from scarab.engine.scope import Declaration, Scope, subjects
from scarab.engine.terms import Constant, Name, Term, heads, subterms
from scarab.engine.terms.packed import Packed
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.references import numbers_in, referent
from scarab.engine.worksheet.step import Input, State, Step, Target, Transformation

_REMEMBERED = 4096  # terms
_SEEING_ALL = frozenset({"fold_back"})  # commands that look through every definition


@deep_recursion()
def invalidated(old: Worksheet, new: Worksheet) -> Worksheet:
    """`new`, with each step waiting that no longer has what it was computed from.

    A waiting step keeps its outcome, so those that build on it wait only once that has changed.
    """
    steps, first = list(new.steps), 0
    while first < min(len(old.steps), len(steps)) and old.steps[first] is steps[first]:
        first += 1
    is_any_marked, begun = False, old.first_pending()
    for index in range(first, len(steps)):
        step = steps[index]
        if step.is_prose or (before := old.find(step.id)) is None:
            continue
        if step.is_pending and isinstance(step.recipe, Input) and before is not begun:
            continue  # it will be run anyway, and has no selection to keep
        sources = _sources(new, step)
        if sources != _sources(old, before) or _meaning_differs(old, new, step, sources):
            steps[index], is_any_marked = waiting(_anchored(old, new, step)), True
    return new.with_steps(steps) if is_any_marked else new


def waiting(step: Step) -> Step:
    """Always a new object, by which the runner knows to drop work that it has begun on the old."""
    if step.is_prose:
        return step
    was_stale = step.was_stale or step.state is State.STALE
    return replace(step, state=State.WAITING, failure=None, was_stale=was_stale)


def _sources(sheet: Worksheet, step: Step) -> list[Outcome | None]:
    """The results that it builds on, with None for one that it cannot have."""
    targets = list(step.recipe.targets) if isinstance(step.recipe, Transformation) else []
    referents = [referent(sheet, step.id, number) for number in numbers_in(step)]
    found: list[Outcome | None] = []
    for target in (*targets, *[Target(other.id) if other else None for other in referents]):
        found.append(None)
        with suppress(ScarabError):
            if target is not None and _is_usable(sheet, target):
                sheet.require(target.step, step.id)
                found[-1] = sheet.source_of(target)
    return found


def _is_usable(sheet: Worksheet, target: Target) -> bool:
    """An input that has been edited has no statement to select in until it has been read."""
    source = sheet.find(target.step)
    return source is not None and not (target.in_input and source.is_edited)


def _anchored(old: Worksheet, new: Worksheet, step: Step) -> Step:
    """With each selection remembering its formula, so that it can be found again."""
    if not isinstance(recipe := step.recipe, Transformation):
        return step

    def anchor(target: Target) -> Target:
        with suppress(ScarabError):
            if target.made_in is None and _is_usable(old, target):
                return replace(target, made_in=old.source_of(target).term)
        return target

    using = recipe.using and anchor(recipe.using)
    return replace(step, recipe=Transformation(anchor(recipe.target), recipe.action, using))


def _meaning_differs(
    old: Worksheet, new: Worksheet, step: Step, sources: list[Outcome | None]
) -> bool:
    before, after = old.scope_at(step.id), new.scope_at(step.id)
    if before is after or before.declarations == after.declarations:
        return False
    if step.outcome is not None and step.outcome.integers:  # they avoid every name in use
        return True
    terms: list[Term] = []
    for outcome in filter(None, (*sources, step.outcome)):
        terms += [outcome.term, *outcome.conditions, *outcome.latent]
    if isinstance(step.recipe, Transformation):
        terms += [*step.recipe.action.arguments, *step.recipe.action.assuming]
    elif step.reading is not None and step.outcome and before.vocabulary == after.vocabulary:
        terms.append(step.reading.statement)
    elif isinstance(step.recipe, Input):
        statement = _statement(step.recipe, after)
        if statement is not _statement(step.recipe, before):
            return True
        terms += [statement] if statement else []
    names = frozenset[str]().union(*map(_mentions, terms))
    command = step.recipe.action.command if isinstance(step.recipe, Transformation) else ""
    if not _SEEING_ALL.isdisjoint({command, *names}):
        return True
    return relevant(before, names) != relevant(after, names)


def _statement(recipe: Input, scope: Scope) -> Term | None:
    try:
        return parse(recipe.row, scope.vocabulary).term
    except ScarabError:
        return None


def relevant(scope: Scope, names: Iterable[str]) -> list[Declaration]:
    """The declarations that can bear on a formula with these names."""
    links = [_links(declaration.statement) for declaration in scope.declarations]
    reached, chosen, count = set(names), set[int](), -1
    while len(chosen) > count:
        count = len(chosen)
        for index in reversed(range(len(links))):  # a definition mostly leans on earlier ones
            about, mentions = links[index]
            if index not in chosen and (not about or not about.isdisjoint(reached)):
                chosen.add(index)
                reached |= mentions
    return [scope.declarations[index] for index in sorted(chosen)]


@lru_cache(_REMEMBERED)
def _links(statement: Term) -> tuple[frozenset[str], frozenset[str]]:
    """The names that a declaration is about (none, if it bears on all), and those it brings in."""
    mentions = _mentions(statement)
    if (defined := Declaration(statement).defined_name) is not None:
        target = statement.args[0]
        is_call = heads.is_function(target.head)
        parameters = [part for part in target.args if isinstance(part, Name) and is_call]
        return _with_families([defined]), mentions - {name.name for name in parameters}
    if statement.head == heads.ASSUME:
        about = [name.name for name in subjects(statement.args[0])]
        called = {part.head for part in subterms(statement, open_packed=False)}
        own = [head for head in called if heads.is_function(head)]
        return _with_families(about + own) if about else frozenset(), mentions
    is_about_names = statement.head in (heads.DEPENDS, heads.RULE)
    return (mentions if is_about_names else frozenset()), mentions


def _with_families(names: list[str]) -> frozenset[str]:
    """`p_*` stands for whichever of p_0, p_1, … an index may come to."""
    return frozenset([*names, *[f"{name.partition('_')[0]}_*" for name in names if "_" in name]])


@lru_cache(_REMEMBERED)
def _mentions(term: Term) -> frozenset[str]:
    found: set[str] = set()
    for part in subterms(term, open_packed=False):
        if isinstance(part, Packed):
            found.update(name.name for name in part.names)
        elif isinstance(part, Name | Constant):
            found.add(part.name)
        elif part.head == heads.SUBSCRIPT:
            found.add(f"{part.args[0]!r}_*")  # for C_(n,k), by its inner subscript
        elif heads.is_function(part.head):
            found.add(part.head)
    for name in list(found):
        base, _, index = name.rstrip("'").partition("_")
        found |= {name.rstrip("'"), base}
        if index and not index.isdecimal():
            found |= {f"{base}_*", index}
    return frozenset(found)

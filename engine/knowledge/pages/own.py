"""The pages of the user's definitions, rules and assumptions, with what uses each."""

from collections.abc import Iterator

from scarab.engine.knowledge.pages.blocks import (
    Address,
    Block,
    Fact,
    Link,
    Maths,
    Page,
    Prose,
    section,
)
from scarab.engine.scope import Declaration, Scope, mentioned_names, subjects
from scarab.engine.terms import Name, Term, free_names, heads
from scarab.engine.terms.dependence import split_marks
from scarab.engine.terms.names import split_subscript
from scarab.engine.worksheet.document import Worksheet
from scarab.engine.worksheet.step import Step, Transformation

OWN = Link("Your own", Address("own"))
_HEADINGS = {heads.DEFINE: "Definitions", heads.RULE: "Rules", heads.ASSUME: "Assumptions"}


def _stem(name: Name) -> str:
    """p, for p_0, p_n and ṗ."""
    split = split_subscript(name := split_marks(name)[0])
    return repr(split[0]) if split else name.name


def names_declared(declaration: Declaration) -> list[str]:
    statement = declaration.statement
    if declaration.defined_name is not None:
        return [declaration.defined_name]
    if statement.head in (heads.OPERATOR, heads.NONCOMMUTING):
        return [repr(name) for name in declaration.forgotten_by]
    if statement.head == heads.SETTING or not statement.args:
        return []
    return sorted(name.name for name in subjects(statement.args[0]))


def own_names(scope: Scope) -> list[str]:
    return list(dict.fromkeys(n for each in scope.declarations for n in names_declared(each)))


def _mentions(term: Term, scope: Scope) -> set[str]:
    """What it calls on itself. A parameter is not the user's name of the same spelling."""
    if term.head == heads.DEFINE:
        target, body = term.args
        names = mentioned_names(body) - (free_names(target) if target.args else frozenset())
    else:
        names = mentioned_names(term)
    return {n.name for n in names} | {_stem(n) for n in names if _stem(n) in scope.definitions}


def _reach(term: Term, scope: Scope) -> set[str]:
    """What it calls on, through definitions too."""
    found, waiting = set[str](), _mentions(term, scope)
    while waiting:
        found.add(name := waiting.pop())
        for clause in scope.definitions.get(name, ()):
            waiting |= _mentions(clause.statement, scope) - found
    return found


def _terms_of(step: Step) -> list[Term]:
    if isinstance(step.recipe, Transformation):
        return [*step.recipe.action.arguments, *([step.outcome.term] if step.outcome else [])]
    return [step.reading.statement] if step.reading else []


def _steps_using(name: str, sheet: Worksheet) -> Iterator[Link]:
    scope, is_known = Scope(), False
    for number, step in enumerate(sheet.steps, 1):
        if step.outcome and step.outcome.declaration:
            scope = scope.after(step.outcome.declaration)
            is_known = name in own_names(scope)
        elif is_known and any(name in _reach(term, scope) for term in _terms_of(step)):
            yield Link(f"step {number}", Address("step", str(step.id)))


def _users(name: str, sheet: Worksheet, scope: Scope) -> Fact:
    others = [
        other
        for declaration in scope.declarations
        if declaration.statement.head != heads.ASSUME
        and name in _mentions(declaration.read_with(scope.vocabulary).statement, scope)
        for other in names_declared(declaration)
        if other != name
    ]
    links = [Link(other, Address("own", other)) for other in dict.fromkeys(others)]
    links += _steps_using(name, sheet)
    return Fact(f"{name} is used by", "" if links else "Nothing yet.", tuple(links))


def _listing(declarations: list[Declaration], sheet: Worksheet, only: str = "") -> list[Block]:
    scope = sheet.scope_at()
    groups: dict[str, list[Block]] = {title: [] for title in (*_HEADINGS.values(), "Others")}
    for declaration in declarations:
        names = [only] if only else names_declared(declaration)
        group = groups[_HEADINGS.get(declaration.statement.head, "Others")]
        group += [Maths(declaration.statement), *[_users(name, sheet, scope) for name in names]]
    return [block for title, blocks in groups.items() for block in section(title, blocks)]


def own_page(name: str, sheet: Worksheet) -> Page:
    about = [each for each in sheet.scope_at().declarations if name in names_declared(each)]
    blocks = _listing(about, sheet, name) or [Prose(f"Nothing is known of {name} now.")]
    return Page(name, tuple(blocks), OWN)


def own_index(sheet: Worksheet) -> Page:
    blocks = _listing(list(filter(names_declared, sheet.scope_at().declarations)), sheet)
    hint = "Your definitions, rules and assumptions will be listed here, with what uses each."
    return Page("Your own", tuple(blocks or [Prose(hint)]))

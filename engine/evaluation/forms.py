"""Tables, cases and guards, which evaluate an operand only when it is wanted."""

from collections.abc import Callable

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.clauses import Template
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.dependents import waiting_for_dependents
from scarab.engine.evaluation.steps import Steps
from scarab.engine.evaluation.tables import rational_table
from scarab.engine.evaluation.truth import truth
from scarab.engine.limits import MAX_LIST_LENGTH
from scarab.engine.notation.formatter import term_text
from scarab.engine.scope import Scope, mentioned_names, subjects
from scarab.engine.terms import (
    TRUE,
    Apply,
    Name,
    Term,
    call,
    contains,
    heads,
    list_of,
    operands_of,
)


def table(term: Term, context: Context) -> Steps:
    entry, index, source, *guard = term.args
    assert isinstance(index, Name)
    values = yield source
    if values.head not in (heads.LIST, heads.SET):
        raise ScarabError(
            "After “in” comes a list, or a range between numbers, as in 1..5.", source
        )
    if not guard and (quick := rational_table(entry, index, values)) is not None:
        return quick
    entries = []
    entry_at, *guard_at = (_filling(part, index, context) for part in (entry, *guard))
    for value in values.args:
        if guard:
            condition = yield guard_at[0](value)
            wanted = truth(condition, context)
            if wanted is None:
                raise ScarabError(f"It is not known whether {term_text(condition)}.", guard[0])
            if not wanted:
                continue
        entries.append((yield entry_at(value)))
    return list_of(entries)


def _filling(term: Term, index: Name, context: Context) -> Callable[[Term], Term]:
    """The index reaches a name that is defined in terms of it, as `a` is after `a := k^2`."""
    scope = context.scope
    others = mentioned_names(term) - {index} if scope.definitions else set()
    if index.name not in scope.definitions and index in scope.names_reached(others):
        return lambda value: call(heads.WHERE, term, call(heads.EQUAL, index, value))
    template = Template(waiting_for_dependents(term, [index], scope), frozenset([index]))
    return lambda value: template.filled({index: value})


def joined(term: Term, context: Context) -> Steps:
    tables = yield term.args[0]
    if sum(len(inner.args) for inner in tables.args) > MAX_LIST_LENGTH:
        raise LimitError(f"This list is longer than the limit of {MAX_LIST_LENGTH:,} entries.")
    return list_of(entry for inner in tables.args for entry in inner.args)


def set_table(term: Term, context: Context) -> Steps:
    return context.reduce(heads.SET, *(yield term.args[0]).args)


def cases(term: Term, context: Context) -> Steps:
    kept: list[Term] = []
    for branch in term.args:
        if branch.head != heads.IF:
            message = "Each case needs its condition, as in cases(a if x < 0, b otherwise)."
            raise ScarabError(message, branch)
        condition = yield branch.args[1]
        holds = truth(condition, context)
        if holds is False:
            continue
        if holds and not kept:
            return (yield branch.args[0])
        if recursing := _recursing_through(term, context.scope):
            # Each level would have an undecided condition of its own, without end.
            value = context.within(context.scope.without(*recursing)).evaluate(branch.args[0])
        else:
            value = yield branch.args[0]
        kept.append(call(heads.IF, value, TRUE if holds else condition))
        if holds:
            break
    if not kept:
        raise ScarabError("None of these cases applies.")
    return Apply("cases", kept)


def _recursing_through(cases: Term, scope: Scope) -> list[Name]:
    """The defined names that hold these cases, and that their branches lead back to."""
    bodies = {
        Name(name): [clause.statement.args[1] for clause in clauses]
        for name, clauses in scope.definitions.items()
    }

    def is_source(part: Term) -> bool:
        if part.head != "cases" or len(part.args) != len(cases.args):
            return False
        pairs = zip(cases.args, part.args, strict=True)
        return all(_is_instance(a.args[-1], b.args[-1]) for a, b in pairs if a.args and b.args)

    owners = [name for name in bodies if any(contains(body, is_source) for body in bodies[name])]
    reached: set[Name] = set()
    waiting = [cases] if owners else []
    while waiting:
        mentioned = mentioned_names(waiting.pop())
        mentioned |= {Name(name.name.partition("_")[0]) for name in mentioned}
        found = (mentioned & bodies.keys()) - reached
        reached |= found
        waiting += [body for name in found for body in bodies[name]]
    return [name for name in owners if name in reached]


def conditional(term: Term, context: Context) -> Steps:
    """`value if condition` is the value, with that condition."""
    for written in operands_of(heads.AND, term.args[1]):
        context.require(condition := (yield written))
        if not subjects(condition) and truth(condition, context) is False:
            _flag(written, condition, context)
    return (yield term.args[0])


def _flag(written: Term, broken: Term, context: Context) -> None:
    """Name the condition as it was, before a definition or an argument gave its names values."""
    inherited = [c for declaration in context.scope.declarations for c in declaration.conditions]
    originals = [c for c in (written, *inherited) if subjects(c) and _is_instance(written, c)]
    if originals:
        context.flag(
            broken,
            f"This result does not hold: it needs {term_text(originals[0])}, "
            f"which here is {term_text(broken)}.",
        )


def _is_instance(term: Term, general: Term) -> bool:
    if term is general or isinstance(general, Name):
        return True
    is_alike = term.head == general.head and len(term.args) == len(general.args) > 0
    return is_alike and all(map(_is_instance, term.args, general.args))


def unresolved_reference(term: Term, context: Context) -> Steps:
    yield from ()
    raise ScarabError(f"{term_text(term)} refers to no earlier result.", term)

"""Evaluating a term for export. It runs commands, so it is the worker's."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from scarab.engine.codegen.form import LOOPS
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.calls import is_command_call
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.scope import Declaration, Scope, mentioned_names
from scarab.engine.terms import (
    INFINITY,
    TRUE,
    ZERO,
    Apply,
    Integer,
    Name,
    Term,
    add,
    all_of,
    call,
    contains,
    fold,
    free_names,
    heads,
    is_packed,
    list_of,
    rewrite,
    split_sign,
    subterms,
    with_operands,
)
from scarab.engine.terms.names import split_indices

_HELD = "held "
_ENTERED = heads.ARITHMETIC | {heads.LIST, heads.IF}
_ALSO_FUNCTIONS = {"mod", "re", "im", "abs", "arg", "conj", "unwind", "csgn", *LOOPS}
_UNFINISHED = frozenset({heads.LIST, heads.TABLE, heads.RANGE, heads.CONVERT, heads.WHERE})


class Value(NamedTuple):
    term: Term
    conditions: tuple[Term, ...]


def evaluated(term: Term, scope: Scope) -> Value:
    """Sums stay as written, where the kernel would merge them, or add up the steps of a loop.

    That is done in the definitions too, unless a command needs their plain values.
    """
    reached = scope.names_reached(mentioned_names(term))
    used = [d for name in reached for d in scope.clauses_for(name)]
    if (guarded := _with_recursion_guarded(scope, used)) is not scope:
        return evaluated(term, guarded)
    held = _held(term, scope)
    attempts = [(held, scope)] * (held is not term)
    if used and not any(contains(t, is_undone) for t in [term, *[d.statement for d in used]]):
        attempts[:0] = [(held, inner) for inner in [_with_sums_held(scope, used)] if inner]
    for attempt in attempts:
        with suppress(ScarabError):
            if _is_finished((value := _concluded(*attempt)).term):
                return value
    return _concluded(term, scope)


def is_undone(part: Term) -> bool:
    """A command that is still a call, and that no code can stand for."""
    return part.head not in _ALSO_FUNCTIONS and is_command_call(part)


def _is_finished(term: Term) -> bool:
    """No arithmetic on lists is left, nor any command."""
    parts = subterms(with_lists_outermost(term), stop=lambda part: part.head != heads.LIST)
    entries = Apply(heads.TUPLE, [part for part in parts if part.head != heads.LIST])
    return not contains(entries, lambda part: part.head in _UNFINISHED or is_undone(part))


def _with_recursion_guarded(scope: Scope, used: list[Declaration]) -> Scope:
    """Cases as clauses, since the kernel would unfold `f(n) := cases(… f(n - 1) …)` for ever."""
    for declaration in used:
        target, body = declaration.statement.args
        name = declaration.defined_name or ""
        is_cases = body.head == "cases" and all(part.head == heads.IF for part in body.args)
        if is_cases and Name(name) in scope.names_reached(mentioned_names(body)):
            bodies = [part.args[0] if part.args[1] is TRUE else part for part in body.args]
            clauses = [Declaration(call(heads.DEFINE, target, own)) for own in bodies]
            others = [d for d in scope.definitions[name] if d is not declaration]
            kept = [d for d in scope.declarations if d.defined_name != name]
            return Scope((*kept, *others, *clauses))
    return scope


def _with_sums_held(scope: Scope, used: list[Declaration]) -> Scope | None:
    """Only in a definition with one clause: the others choose by the values of their sums."""
    changed = {}
    for declaration in used:
        target, body = declaration.statement.args
        name = declaration.defined_name or ""
        is_plain = target.head in ("", name) and len(scope.definitions[name]) == 1
        if is_plain and (held := _held(body, scope)) is not body:
            statement = call(heads.DEFINE, target, held)
            changed[name] = replace(declaration, statement=statement, source=())
    declarations = tuple(changed.get(d.defined_name or "", d) for d in scope.declarations)
    return Scope(declarations) if changed else None


def _held(term: Term, scope: Scope) -> Term:
    """Indices, exponents and the arguments of the user's functions are left to the kernel."""
    vocabulary = scope.vocabulary

    def is_loop(part: Term) -> bool:
        if part.head not in LOOPS or len(part.args) != 4:
            return False
        is_finite = not any(contains(end, lambda p: p is INFINITY) for end in part.args[2:])
        is_assumed = any(part.args[1] in free_names(claim) for claim in scope.assumptions)
        return is_finite and not is_assumed and not vocabulary.is_users(repr(part.args[1]))

    def may_merge(part: Term) -> bool:
        part = split_sign(part)[1]
        is_defined = vocabulary.is_users(part.name if isinstance(part, Name) else part.head)
        return is_defined or part.head in (heads.ADD, _HELD + heads.ADD) or not free_names(part)

    def is_left(part: Term) -> bool:
        if part.head in LOOPS:
            return not is_loop(part)
        is_function = part.head in vocabulary.builtin_functions and not is_undone(part)
        return is_packed(part) or not (is_function or part.head in _ENTERED)

    def hold(part: Term, operands: list[Term]) -> Term:
        if not operands:
            return part
        if part.head in (heads.POWER, heads.IF, *LOOPS):
            operands[1:] = part.args[1:]
        merges = part.head == heads.ADD and free_names(part) and sum(map(may_merge, operands)) > 1
        is_held = merges or part.head in LOOPS
        return Apply(_HELD + part.head, operands) if is_held else with_operands(part, operands)

    return fold(term, hold, stop=is_left)


def _concluded(term: Term, scope: Scope) -> Value:
    def release(part: Term) -> Term:
        if not part.head.startswith(_HELD):
            return part
        plain = Apply(part.head.removeprefix(_HELD), part.args)
        is_exact = plain.head == heads.ADD and not free_names(plain)
        return context.reduce(heads.ADD, *plain.args) if is_exact else plain

    context = Context(scope)
    value = rewrite(context.evaluate(term), release, stop=is_packed)
    outcome = conclude(value, context, lambda early: None)
    return Value(outcome.term, outcome.conditions)


def with_lists_outermost(term: Term) -> Term:
    """A choice between vectors is a vector of choices."""
    if term.head == heads.LIST:
        return with_operands(term, [with_lists_outermost(part) for part in term.args])
    if term.head != "cases" or any(branch.head != heads.IF for branch in term.args):
        return term
    values = [with_lists_outermost(branch.args[0]) for branch in term.args]
    if {(value.head, len(value.args)) for value in values} != {(heads.LIST, len(values[0].args))}:
        return term
    tests = [branch.args[1] for branch in term.args]
    choices = [
        Apply("cases", [call(heads.IF, *pair) for pair in zip(entries, tests, strict=True)])
        for entries in zip(*[value.args for value in values], strict=True)
    ]
    return with_lists_outermost(list_of(choices))


def in_plain_terms(terms: list[Term]) -> list[Term]:
    """`n in Integers` as a comparison; `a_k` as an entry, and then `a_0` as one too."""
    whole = Apply(heads.LIST, terms)
    parts = subterms(whole, open_packed=False)
    special = [part for part in parts if part.head in (heads.MEMBER, heads.SUBSCRIPT)]
    arrays = {split_indices(part)[0] for part in special if part.head == heads.SUBSCRIPT}

    def plain(part: Term) -> Term:
        if part.head == heads.MEMBER and repr(part.args[1]) in ("Integers", "Naturals", "Reals"):
            value, domain = part.args[0], repr(part.args[1])
            tests = [call(heads.EQUAL, value, call("re" if domain == "Reals" else "floor", value))]
            return all_of(tests + [call(heads.AT_LEAST, value, ZERO)] * (domain == "Naturals"))
        if part.head == heads.SUBSCRIPT:
            base, index = part.args
            is_row = base.head == heads.INDEX
            return call(heads.INDEX, *(base.args if is_row else [base]), index)
        letter, indices = split_indices(part)
        is_entry = indices and letter in arrays and all(isinstance(i, Integer) for i in indices)
        return call(heads.INDEX, letter, *indices) if is_entry else part

    return list(rewrite(whole, plain).args) if special else terms


def without_orders(terms: list[Term]) -> tuple[list[Term], tuple[Term, ...]]:
    """A series as its polynomial, and the O terms that went."""
    whole = Apply(heads.LIST, terms)
    orders = tuple(part for part in subterms(whole, open_packed=False) if part.head == "O")

    def truncated(part: Term) -> Term:
        if part.head != heads.ADD or not any(operand in orders for operand in part.args):
            return part
        return add(*[operand for operand in part.args if operand not in orders])

    return (list(rewrite(whole, truncated, stop=is_packed).args) if orders else terms), orders

"""Changing parts where they stand: reordering, distributing, naming and replacing them."""

from scarab.engine.algebra.like_terms import product_of, reciprocal
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.checking.identity import compare
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.knowledge.functions import functions
from scarab.engine.manipulation.places import as_operands, heads_above, run_in, with_sign
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import (
    Apply,
    Name,
    Selection,
    Term,
    add,
    call,
    contains,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    replace_selected,
    rewrite,
    selected,
    subterm_at,
)
from scarab.engine.terms.binding import bound_variable

_REORDERED = Judgement(Verdict.PROVED, "The order of a sum does not matter.")
_DISTRIBUTED = Judgement(Verdict.PROVED, "The distributive law.")
_NAMED = Judgement(Verdict.PROVED, "Only a name was brought in.")


def reordered(formula: Term, selection: Selection, position: int) -> Outcome:
    parent, chosen = as_operands(with_sign(formula, selection))
    total = subterm_at(formula, parent)
    if not chosen or total.head != heads.ADD:
        raise ScarabError("Only a term of a sum can be given another place.")
    terms = [term for index, term in enumerate(total.args) if index not in chosen]
    if not 1 <= position <= len(terms) + 1:
        raise ScarabError(f"The position must be from 1 to {len(terms) + 1}.")
    terms[position - 1 : position - 1] = [total.args[index] for index in chosen]
    whole, place = replace_selected(formula, Selection(parent), Apply(heads.ADD, terms))
    start = position - 1 + (place.operands[0] if place.operands else 0)
    moved = Selection(place.path, tuple(range(start, start + len(chosen))))
    return Outcome(whole, judgement=_REORDERED, changed=moved)


def distributed(
    formula: Term, selection: Selection, bracket: Term | None, context: Context
) -> Outcome:
    parent, chosen = as_operands(selection)
    node = subterm_at(formula, parent)
    is_divisor = (node.head, chosen) == (heads.DIVIDE, (1,))
    sums = [
        index
        for index, operand in enumerate(node.args)
        if index not in chosen and operand.head == heads.ADD and bracket in (None, operand)
    ]
    if not (chosen and sums and (is_divisor or node.head == heads.MULTIPLY)):
        raise ScarabError("This is not a factor or a divisor of a sum in brackets.")
    target, factor = (
        min(sums, key=lambda index: abs(index - chosen[0])),
        selected(formula, selection),
    )

    def times(term: Term) -> Term:
        product = product_of(reciprocal(factor) if is_divisor else factor, term)
        # Only numbers are worked out: a bound name here must not meet a definition.
        return context.reduce(product.head, *product.args) if product.args else product

    if len(node.args) == len(chosen) + 1 and heads_above(formula, Selection(parent))[-1:] == [
        heads.NEGATE
    ]:
        factor, parent = negate(factor), parent[:-1]  # the minus of a - 2(x + y) goes in too
    total = add(*map(times, node.args[target].args))
    kept = [total if i == target else part for i, part in enumerate(node.args) if i not in chosen]
    whole, changed = replace_selected(formula, Selection(parent), multiply(*kept))
    conditions = lost_conditions(formula, whole, context.scope)
    return Outcome(whole, conditions, _DISTRIBUTED, changed=changed)


def _is_sealed(term: Term) -> bool:
    """Whether what stands inside may mean something else than it does outside."""
    is_operation = term.head in commands() and term.head not in functions()
    return is_operation or bound_variable(term) is not None or term.head in (heads.WHERE, "O")


def replaced_throughout(formula: Term, old: Term, new: Term) -> Term:
    def change(part: Term) -> Term:
        if part is old:
            return new
        run = () if is_packed(part) else run_in(part, old)
        return replace_selected(part, Selection((), run), new)[0] if run else part

    return rewrite(formula, change, stop=lambda part: part is old or _is_sealed(part))


def named(formula: Term, part: Term, name: Name, context: Context) -> Outcome:
    known = [declaration.statement for declaration in context.scope.declarations]
    if any(name in free_names(term) for term in (formula, *known)) or name.name in ("e", "i", "pi"):
        raise ScarabError(f"The name {name.name} is in use. Choose another.", name)
    body = replaced_throughout(formula, part, name)
    if body is formula:
        raise ScarabError("A part inside a sum, a derivative or the like cannot be named.", part)
    return Outcome(call(heads.WHERE, body, call(heads.EQUAL, name, part)), judgement=_NAMED)


def substituted(formula: Term, equation: Term, context: Context) -> Term:
    """`formula` is not yet evaluated, so that a value reaches its conditions too."""
    if equation.head == heads.AND:
        return context.evaluate(call(heads.WHERE, formula, equation))
    if equation.head != heads.EQUAL:
        raise ScarabError("What is substituted must be an equation, such as a = 2.", equation)
    old, new = equation.args
    if isinstance(old, Name):
        return context.evaluate(call(heads.WHERE, formula, equation))
    before = context.evaluate(formula)
    if (after := replaced_throughout(before, old, new)) is before:
        raise ScarabError("The left side of the equation is not a part of the formula.", old)
    return context.evaluate(after)


def rewritten_as(formula: Term, replacement: Term, context: Context) -> Outcome:
    """The replacement as it was typed, with the verdict on whether it equals the formula."""
    old, new = context.evaluate(formula), context.evaluate(replacement)
    has_work = contains(replacement, lambda part: _is_sealed(part) or part.head == heads.IF)
    scope = context.scope
    conditions = (*lost_conditions(old, new, scope), *lost_conditions(new, old, scope))
    for condition in conditions:
        context.require(condition)
    if (old.head in heads.RELATIONS) != (new.head in heads.RELATIONS):
        raise ScarabError("A relation can be rewritten only as a relation, and a value as a value.")
    findings = context.findings
    judgement = compare(old, new, scope, tuple(findings.conditions), integers=findings.integers)
    is_false = judgement.verdict is Verdict.REFUTED
    notes = (f"This is not the same. {judgement.reason}",) if is_false else ()
    return Outcome(new if has_work else replacement, judgement=judgement, notes=notes)

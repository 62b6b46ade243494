"""Definitions a level at a time, and rules."""

from __future__ import annotations

from collections.abc import Callable
from itertools import count
from typing import TYPE_CHECKING

from scarab.engine.commands import shapes
from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, Judgement, Outcome, Verdict
from scarab.engine.terms import (
    ONE,
    Name,
    Term,
    all_of,
    as_integer,
    call,
    contains,
    free_names,
    heads,
    list_of,
    operands_of,
    replace_selected,
    rewrite,
    sorted_names,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.rules.staging import Staging
    from scarab.engine.scope import Scope

_GROUP = "Definitions and rules"
_LARGEST_OFFERED = 5_000  # nodes
_MOST_SETS_OFFERED = 6
_BY_DEFINITION = Judgement(Verdict.PROVED, "By the definitions.")


def _is_small(part: Term) -> bool:
    return part.size < _LARGEST_OFFERED and not heads.is_statement(part.head)


def _offered(
    name: str, title: str, *, anywhere: bool = False
) -> Callable[[Term, Scope], list[Action]]:
    def offers(part: Term, scope: Scope) -> list[Action]:
        from scarab.engine.scope import mentioned_names

        is_defined = any(map(scope.clauses_for, mentioned_names(part)))
        return [Action(name, title=title)] if is_defined or (anywhere and scope.definitions) else []

    return offers


def _on_part(
    formula: Term,
    part: Term | None,
    place: Term | None,
    context: Context,
    change: Callable[[Staging, Term], Term],
) -> Outcome:
    from scarab.engine.manipulation.places import locate
    from scarab.engine.rules.staging import Staging
    from scarab.engine.terms.selection import bound_at

    staging = Staging(context)
    if formula.head == heads.IF:  # an earlier result with its conditions
        formula, conditions = formula.args
        context.findings.conditions += operands_of(heads.AND, conditions)
    if part is None or part is formula:
        return Outcome(change(staging, formula), judgement=_BY_DEFINITION)
    selection = locate(formula, part, place)
    if bound := bound_at(formula, selection.path):
        staging = Staging(context.within(context.scope.without(*bound)))
    whole, changed = replace_selected(formula, selection, change(staging, part))
    return Outcome(whole, judgement=_BY_DEFINITION, changed=changed)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Hold defined names",
    applies=lambda _: False,
    maps=False,
    holds=1,
)
def hold(formula: Term, *, context: Context) -> Outcome:
    """Evaluate with the defined names kept as they are. A derivative follows the chain rule.

    >>> u := x^2 + 1
    >>> hold(expand((u + 1)^2))
    u^2 + 2*u + 1
    """
    return _on_part(formula, None, None, context, lambda staging, part: staging.value(part))


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Unfold one level",
    applies=_is_small,
    offers=_offered("unfold", "Unfold one level"),
    whole=True,
    holds=2,
    maps=False,
    rank=6,
)
def unfold(
    formula: Term, part: Term | None = None, *, place: Term | None = None, context: Context
) -> Outcome:
    """Put in the definitions of the names in a formula or a part, but not of the names in those.

    >>> u := x^2 + 1
    >>> v := u^2 + u
    >>> unfold(v + 1)
    (u^2 + u) + 1
    """
    from scarab.engine.evaluation.evaluator import HOLDING

    def change(staging: Staging, term: Term) -> Term:
        is_nested = contains(term, lambda inner: inner.head in HOLDING)
        return staging.unfolded(staging.value(term) if is_nested else term)

    return _on_part(formula, part, place, context, change)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Fold back",
    applies=_is_small,
    offers=_offered("fold_back", "Fold back", anywhere=True),
    whole=True,
    holds=2,
    maps=False,
    rank=28,
)
def fold_back(
    formula: Term, part: Term | None = None, *, place: Term | None = None, context: Context
) -> Outcome:
    """Write a defined name wherever its definition stands, in a formula or in a part of it.

    >>> u := x^2 + 1
    >>> fold_back(sqrt(x^2 + 1) + y)
    sqrt(u) + y
    """
    from scarab.engine.rules.folding import folded

    return _on_part(
        formula, part, place, context, lambda staging, term: folded(staging.value(term), staging)
    )


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Simplify in stages",
    applies=shapes.is_formula,
    offers=_offered("simplify_staged", "Simplify in stages"),
    holds=1,
    maps=False,
    rank=55,
)
def simplify_staged(formula: Term, *, context: Context) -> Outcome:
    """Simplify with the defined names held, and again as each level of them is put in.

    >>> u := (a + b + c + d + x + y + z)^90
    >>> simplify_staged((u + 1)^2 - u^2 - 2u)
    1
    """
    from scarab.engine.rules.staging import Staging

    return Staging(context).simplified(formula)


def _rule_offers(part: Term, scope: Scope) -> list[Action]:
    names = list(dict.fromkeys(rule.args[0] for rule in scope.statements(heads.RULE)))
    once = call(heads.EQUAL, Name("times"), ONE)
    return [
        action
        for name in names[-_MOST_SETS_OFFERED:]
        for action in (
            Action("apply", (name,), f"Apply the rules {name!r}"),
            Action("apply", (name, once), f"Apply the rules {name!r} once"),
        )
    ]


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Apply rules",
    applies=_is_small,
    offers=_rule_offers,
    holds=2,
    maps=False,
    rank=7,
    aliases=("ReplaceRepeated", "applyrule", "apply1"),
)
def apply(
    formula: Term,
    rules: Term,
    *,
    times: Term | None = None,
    at: str = "everywhere",
    context: Context,
) -> Outcome:
    """Apply a named set of rules, or a list of sets, until nothing changes.

    `times=1` makes one pass only. `at=top` leaves the inner parts alone.

    >>> rule r: sin(?a)^2 + cos(?a)^2 -> 1
    >>> apply(cos(2t)^2 + y + sin(2t)^2, r)
    1 + y
    """
    from scarab.engine.rules.judging import judged_rewriting
    from scarab.engine.rules.rewriting import MAX_PASSES, Rewriting, rules_named

    passes = None if times is None else as_integer(times) or 0
    if passes is not None and not 0 < passes <= MAX_PASSES:
        raise ScarabError(f"times is a whole number from 1 to the limit of {MAX_PASSES:,}.", times)
    if at not in ("everywhere", "top"):
        raise ScarabError("at is everywhere or top.", Name(at))
    rewriting = Rewriting(rules_named(rules, context.scope), context, at == "everywhere")
    before = context.evaluate(formula)
    return judged_rewriting(before, rewriting.repeated(before, passes), rewriting)


def _equation_in(formula: Term) -> Term:
    return formula.args[0] if formula.head == heads.IF else formula


def _new_rule_offers(equation: Term, scope: Scope) -> list[Action]:
    taken = {rule.args[0] for rule in scope.statements(heads.RULE)}
    name = next(name for n in count(1) if (name := Name(f"r{n}")) not in taken)
    if (left := equation.args[0]).head == heads.LIST:
        return []
    general = [n for n in sorted_names(left) if left.args and not scope.clauses_for(n)]
    actions = [Action("make_rule", (name,), "Make a rule from this equation")]
    if general:
        title = f"Make a rule for any {', '.join(n.name for n in general)}"
        actions.append(Action("make_rule", (name, list_of(general)), title))
    return actions


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Make a rule from this equation",
    applies=lambda formula: formula.head == heads.EQUAL and _is_small(formula),
    offers=_new_rule_offers,
    whole=True,
    holds=3,
    maps=False,
    rank=97,
)
def make_rule(
    equation: Term, name: Term, names: Term | None = None, *, context: Context
) -> Outcome:
    """Add a rule from the left side to the right. The names in the list stand for anything.

    The equation's conditions become the rule's.

    >>> make_rule(sin(2x) = 2 sin(x) cos(x), double, [x])
    rule double: sin(2*?x) -> 2*sin(?x)*cos(?x)
    """
    from scarab.engine.rules.rewriting import Rule
    from scarab.engine.scope import Declaration

    conditions = equation.args[1:] if equation.head == heads.IF else ()
    equation = _equation_in(equation)
    equation = equation if equation.head == heads.EQUAL else context.evaluate(equation)
    general = operands_of(heads.LIST, names) if names else ()
    if equation.head != heads.EQUAL:
        raise ScarabError("A rule is made from an equation.", equation)
    if not all(isinstance(each, Name) for each in (name, *general)):
        raise ScarabError("Write make_rule(equation, name, [x, y]), with plain names.")
    assumed = [c for c in context.scope.assumptions if not free_names(c).isdisjoint(general)]
    body: Term = call(heads.ARROW, *equation.args)
    body = call(heads.IF, body, all_of([*conditions, *assumed])) if conditions or assumed else body
    body = rewrite(body, lambda part: Name(f"?{part!r}") if part in general else part)
    Rule.read(repr(name), body)
    statement = call(heads.RULE, name, body)
    return Outcome(statement, judgement=AS_WRITTEN, declaration=Declaration(statement))

"""Vetting a statement before the scope remembers it."""

from collections.abc import Callable
from dataclasses import replace

from scarab.engine.branches.conditions import shown_conditions
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.assuming import vet_definition, vetted_assumption
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.dependents import vetted_dependence
from scarab.engine.limits import MAX_PRECISION
from scarab.engine.notation.declared_operators import declared_operator
from scarab.engine.outcome import Outcome, weakest
from scarab.engine.rules.words import Noncommuting
from scarab.engine.scope import Declaration
from scarab.engine.terms import CONSTANTS, Name, Term, as_integer, call, heads
from scarab.engine.vectors.coordinates import vetted_coordinates

_CHOICES = {"branches": ("principal", "all"), "domain": ("complex", "real")}
_SETTINGS = (*_CHOICES, "digits", "order", "coordinates")


def declare(declaration: Declaration, context: Context) -> Outcome:
    statement = declaration.statement
    if (vet := _VETTING.get(statement.head)) is not None:
        declaration = replace(declaration, statement=vet(statement, context))
    if statement.head == heads.DEFINE:
        vet_definition(declaration, context)
    return Outcome(
        term=declaration.statement,
        conditions=shown_conditions(declaration.conditions, statement, context.scope),
        judgement=weakest(context.findings.judgements),
        notes=tuple(context.findings.notes),
        declaration=declaration,
    )


def _setting(statement: Term, context: Context) -> Term:
    key, value = statement.args
    if not isinstance(key, Name) or key.name not in _SETTINGS:
        raise ScarabError(f"The settings are {', '.join(_SETTINGS)}.", key)
    if key.name in _CHOICES and value not in [Name(word) for word in _CHOICES[key.name]]:
        raise ScarabError(f"{key.name} is {' or '.join(_CHOICES[key.name])}.", value)
    if key.name == "digits":
        value = context.evaluate(value)
        if (digits := as_integer(value)) is None or digits < 1:
            raise ScarabError("digits is a whole number from 1 up.", statement.args[1])
        if digits > MAX_PRECISION:
            raise LimitError(f"The limit is {MAX_PRECISION:,} digits.", statement.args[1])
    if key.name == "coordinates":
        value = vetted_coordinates(value, context)
    if key.name == "order":
        names = {name for name in value.args if isinstance(name, Name)}
        if value.head != heads.LIST or len(names) != len(value.args):
            raise ScarabError("order is a list of different names, as in [y, x].", value)
    return call(heads.SETTING, key, value)


def _assumption(statement: Term, context: Context) -> Term:
    if context.scope.noncommuting and Noncommuting(context.scope.noncommuting)(statement):
        raise ScarabError(
            "Assumptions are about numbers. For noncommuting names, state a rule, "
            "as in rule r: B A -> A B - 1."
        )
    return vetted_assumption(statement, context)


def _operator(statement: Term, context: Context) -> Term:
    operator = declared_operator(statement).operator
    is_ours = operator.head in context.scope.vocabulary.builtin_functions
    if is_ours and declared_operator(statement).properties:
        raise ScarabError(
            f"{operator.head} is one of Scarab's functions, and cannot be given properties. "
            "Give the operator another name, as in name = mine."
        )
    return statement


def _noncommuting(statement: Term, context: Context) -> Term:
    for name in statement.args:
        if not isinstance(name, Name) or name.name in CONSTANTS:
            raise ScarabError("noncommuting takes names, as in noncommuting A, B.", name)
    return statement


def _rule(statement: Term, context: Context) -> Term:
    from scarab.engine.rules.rewriting import Rule

    Rule.read(repr(statement.args[0]), statement.args[1])
    return statement


_VETTING: dict[str, Callable[[Term, Context], Term]] = {
    heads.ASSUME: _assumption,
    heads.SETTING: _setting,
    heads.DEPENDS: vetted_dependence,
    heads.OPERATOR: _operator,
    heads.NONCOMMUTING: _noncommuting,
    heads.RULE: _rule,
}

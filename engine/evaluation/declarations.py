"""Vetting a statement before the scope remembers it."""

from collections.abc import Callable
from dataclasses import replace

from scarab.engine.branches.conditions import shown_conditions
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.assuming import vet_definition, vetted_assumption
from scarab.engine.evaluation.context import Context
from scarab.engine.limits import MAX_PRECISION
from scarab.engine.outcome import Outcome, weakest
from scarab.engine.scope import Declaration
from scarab.engine.terms import Name, Term, as_integer, call, heads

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
    if key.name == "order":
        names = {name for name in value.args if isinstance(name, Name)}
        if value.head != heads.LIST or len(names) != len(value.args):
            raise ScarabError("order is a list of different names, as in [y, x].", value)
    return call(heads.SETTING, key, value)


_VETTING: dict[str, Callable[[Term, Context], Term]] = {
    heads.ASSUME: vetted_assumption,
    heads.SETTING: _setting,
}

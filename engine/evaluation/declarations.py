"""Vetting a statement before the scope remembers it."""

from collections.abc import Callable
from dataclasses import replace

from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.truth import truth
from scarab.engine.limits import MAX_PRECISION
from scarab.engine.outcome import Outcome, weakest
from scarab.engine.scope import Declaration
from scarab.engine.terms import Name, Term, as_integer, call, heads, operands_of

_CHOICES = {"branches": ("principal", "all"), "domain": ("complex", "real")}
_SETTINGS = (*_CHOICES, "digits", "coordinates")


def declare(declaration: Declaration, context: Context) -> Outcome:
    statement = declaration.statement
    if (vet := _VETTING.get(statement.head)) is not None:
        declaration = replace(declaration, statement=vet(statement, context))
    return Outcome(
        term=declaration.statement,
        conditions=declaration.conditions,
        judgement=weakest(context.findings.judgements),
        notes=tuple(context.findings.notes),
        declaration=declaration,
    )


def _assumption(statement: Term, context: Context) -> Term:
    claim = context.evaluate(statement.args[0])
    for part in operands_of(heads.AND, claim):
        if part.head not in heads.RELATIONS | heads.CONNECTIVES | {heads.MEMBER}:
            raise ScarabError("Assume a relation, such as x > 0 or n in Integers.", part)
        if truth(part, context) is False:
            raise ScarabError("This is false, so it cannot be assumed.", part)
    return call(heads.ASSUME, claim)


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
    return call(heads.SETTING, key, value)


_VETTING: dict[str, Callable[[Term, Context], Term]] = {
    heads.ASSUME: _assumption,
    heads.SETTING: _setting,
}

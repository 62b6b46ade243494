"""Folding back: writing a defined name wherever its body stands."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import taken_apart
from scarab.engine.rules.rewriting import Rewriting, Rule, wildcards
from scarab.engine.rules.staging import Staging
from scarab.engine.terms import (
    Integer,
    Name,
    Term,
    as_rational,
    free_names,
    heads,
    substitute,
)
from scarab.engine.terms.names import called, subscripted

_LARGEST_PATTERN = 400  # nodes
_STEPS_UP = (1, 2)


@dataclass
class _Folding(Rewriting):
    """It runs no command, since one might take a name that was just written for a constant."""

    def _value(self, term: Term, context: Context) -> Term:
        return term


def folded(term: Term, staging: Staging) -> Term:
    rules = sorted(dict.fromkeys(_rules(term, staging)), key=lambda rule: -rule.pattern.size)
    return _Folding(rules, staging.context.within(staging.scope)).repeated(term, times=1)


def _rules(term: Term, staging: Staging) -> Iterator[Rule]:
    trial = Staging(staging.context.aside())
    for target in dict.fromkeys(_targets(term, trial)):
        with suppress(ScarabError):
            if (body := trial.body_of(target)) is None:
                continue
            for pattern in (body, trial.value(body), trial.context.evaluate(body)):
                is_telling = pattern.args and as_rational(pattern) is None
                if (
                    is_telling
                    and pattern.size <= _LARGEST_PATTERN
                    and wildcards(pattern) == wildcards(target)
                ):
                    yield Rule("", pattern, target, defaults=False)


def _targets(term: Term, staging: Staging) -> Iterator[Term]:
    """Each plain name, each function with one case, and the members just above those present."""
    for name, clauses in staging.context.scope.definitions.items():
        target, body = clauses[-1].statement.args
        if name not in staging.held_names:
            continue
        if isinstance(target, Name) or not free_names(target):
            yield target
        elif len(clauses) == 1 and body.head != heads.IF and target.head == name:
            yield substitute(target, {n: Name(f"?{n.name}") for n in free_names(target)})
    for atom in staging.atoms(term):
        letter, indices, arguments = taken_apart(atom)
        given = [*indices, *(arguments or ())]
        for place, entry in enumerate(given):
            for step in _STEPS_UP if isinstance(entry, Integer) else ():
                assert isinstance(entry, Integer)
                raised = [*given[:place], Integer(entry.value + step), *given[place + 1 :]]
                yield _member(letter, raised[: len(indices)], raised[len(indices) :])


def _member(letter: str, indices: list[Term], arguments: list[Term]) -> Term:
    member: Term = Name(letter)
    for index in indices:
        member = subscripted(member, index)
    return called(member, arguments) if arguments else member

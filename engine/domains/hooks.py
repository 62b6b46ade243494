"""Where evaluation hands over to domains. No backend is loaded until one is met."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from scarab.engine.terms import Apply, Name, Term, contains, heads, is_packed, subterms
from scarab.engine.terms.domain_names import CONSTRUCTORS, HOMOMORPHISM

if TYPE_CHECKING:
    from scarab.engine.commands.declaration import Command
    from scarab.engine.commands.parameters import Parameter
    from scarab.engine.evaluation.context import Context
    from scarab.engine.evaluation.steps import Steps
    from scarab.engine.scope import Declaration, Scope

FORM_HEADS = CONSTRUCTORS | {heads.CONVERT}
_TYPED = frozenset({heads.CONVERT, HOMOMORPHISM})
_MAKING = _TYPED | {"convert", "quaternion", "compute_over"}


def is_typed(term: Term) -> bool:
    """Whether it is an element or a homomorphism."""
    return term.head in _TYPED


def domain_form(term: Term, context: Context) -> Steps:
    """`e :: D`, or a domain's constructor. Generators' names stay clear of definitions."""
    from scarab.engine.domains.conversion import converted, evaluated_domain

    yield from ()
    if term.head == heads.CONVERT:
        return converted(term.args[0], term.args[1], context)
    return evaluated_domain(term, context).term


def element_arithmetic(term: Apply, context: Context) -> Term | None:
    if is_packed(term) or term.head == heads.LIST:
        return None
    if not any(part.head in _TYPED or part.head in CONSTRUCTORS for part in term.args):
        return None
    from scarab.engine.domains.arithmetic import reduced

    return reduced(term, context)


def command_on_elements(
    command: Command, pairs: Sequence[tuple[Parameter, Term]], context: Context
) -> Term | None:
    """The command's value if it is given an element; None if it is to run as usual."""
    held, evaluated = pairs[: command.holds], pairs[command.holds :]
    if not any(contains(argument, is_typed) for _, argument in evaluated) and not any(
        _may_give_element(argument, context.scope) for _, argument in held
    ):
        return None
    from scarab.engine.domains.dispatch import dispatched

    return dispatched(command, pairs, context)


def _may_give_element(term: Term, scope: Scope) -> bool:
    """Whether this, or a definition behind it, makes an element."""
    by_stem: dict[str, list[Declaration]] = {}
    for defined, clauses in scope.definitions.items():
        by_stem.setdefault(defined.partition("_")[0], []).extend(clauses)
    waiting, seen = [term], set[str]()
    while waiting:
        for part in subterms(waiting.pop(), open_packed=False):
            if part.head in _MAKING:
                return True
            name = part.name if isinstance(part, Name) else part.head
            if (stem := name.partition("_")[0]) not in seen:  # p_3 may lead to p_n, and so to p_0
                seen.add(stem)
                waiting += [clause.statement for clause in by_stem.get(stem, ())]
    return False


def is_about_elements(claim: Term) -> bool:
    is_claim = claim.head in heads.RELATIONS or claim.head == heads.MEMBER
    return is_claim and contains(claim, lambda p: p.head in _TYPED or p.head in CONSTRUCTORS)


def has_variable_elements(term: Term) -> bool:
    """An equation between such may be one to solve, although its sides differ."""
    return contains(term, lambda part: part.head == "Polynomials")


def truth_about_elements(claim: Term, context: Context) -> bool | None:
    from scarab.engine.domains.claims import decided

    return decided(claim, context)


def elements_at(term: Term, values: Mapping[Name, Term], context: Context) -> Term:
    """`p where x = 2` evaluates a polynomial, although its variable is bound."""
    if not values or not contains(term, is_typed):
        return term
    from scarab.engine.domains.values import with_values

    return with_values(term, values, context)

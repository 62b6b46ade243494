"""Vetting what is assumed: it must be a claim, and one that can hold along with the others."""

from collections.abc import Sequence

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.scope import NUMBER_SETS, Declaration, Scope, conjuncts, subjects
from scarab.engine.terms import Name, Term, all_of, call, heads, subterms

CLAIMS = heads.RELATIONS | heads.CONNECTIVES | {heads.MEMBER}


def vetted_assumption(statement: Term, context: Context) -> Term:
    _vet_memberships(statement, context.scope)
    claim = context.evaluate(statement.args[0])
    scope = context.scope
    for part in conjuncts(claim):
        if part.head not in CLAIMS:
            raise ScarabError("Assume a relation, such as x > 0 or n in Integers.", part)
        try:
            refuse_contradiction(part, scope)
        except ScarabError:
            _refuse_against_definitions(statement.args[0], part, context.scope)
            raise
        scope = scope.assuming(part)
    return call(heads.ASSUME, claim)


def _vet_memberships(statement: Term, scope: Scope) -> None:
    for part in subterms(statement, open_packed=False):
        if part.head != heads.MEMBER:
            continue
        member, domain = part.args
        if domain.head in (heads.LIST, heads.TUPLE) and len(domain.args) == 2:
            order = "<=" if domain.head == heads.LIST else "<"
            low, high, name = map(term_text, (*domain.args, member))
            raise ScarabError(
                f"Write an interval as {low} {order} {name} {order} {high}, "
                f"or two values as {name} in {{{low}, {high}}}.",
                domain,
            )
        if (
            isinstance(domain, Name)
            and domain not in NUMBER_SETS
            and domain.name not in scope.definitions
        ):
            known = ", ".join(name.name for name in NUMBER_SETS)
            raise ScarabError(f"After “in” comes one of {known}, or a set.", domain)


def _refuse_against_definitions(written: Term, false_part: Term, scope: Scope) -> None:
    defined = sorted(name.name for name in subjects(written) if name.name in scope.definitions)
    if defined and not subjects(false_part):
        clauses = [term_text(scope.definitions[name][-1].statement) for name in defined]
        raise ScarabError(f"{term_text(written)} contradicts {' and '.join(clauses)}.", written)


def refuse_contradiction(claim: Term, scope: Scope) -> None:
    if (culprits := _conflicting(claim, scope.assumptions)) is None:
        return
    if not culprits:
        raise ScarabError(f"{term_text(claim)} is false, so it cannot be assumed.", claim)
    noun = "assumption" if len(culprits) == 1 else "assumptions"
    listed = " and ".join(map(term_text, culprits))
    raise ScarabError(f"{term_text(claim)} contradicts the {noun} {listed}.", claim)


def _conflicting(claim: Term, assumptions: Sequence[Term]) -> list[Term] | None:
    """Assumptions that rule the claim out, none of them spare; None if no conflict is found."""
    from scarab.engine.branches.reasoning import bearing_on, is_contradictory

    needed = list(bearing_on(claim, tuple(assumptions)))
    if not is_contradictory([*needed, claim]):
        return None
    for assumption in list(needed):
        fewer = [other for other in needed if other is not assumption]
        if is_contradictory([*fewer, claim]):
            needed = fewer
    return needed


def vet_definition(declaration: Declaration, context: Context) -> None:
    """A value for a name must meet what is assumed of the name."""
    target = declaration.statement.args[0]
    about = [claim for claim in context.scope.assumptions if target in subjects(claim)]
    if not about:
        return
    others = [claim for claim in context.scope.assumptions if claim not in about]
    after = Context(context.scope.after(declaration).retracting(about))
    for claim in about:
        try:
            special = after.evaluate(claim)
        except ScarabError:
            return  # definitions come in any order, so this one may not have a value yet
        if (culprits := _conflicting(special, others)) is not None:
            assumed = term_text(all_of([claim, *culprits]))
            raise ScarabError(
                f"{term_text(declaration.statement)} contradicts the assumption {assumed}. "
                f"Enter “forget {term_text(target)}” first.",
                declaration.statement.args[1],
            )

"""What a step takes over from the earlier results that it is built on."""

from collections.abc import Iterable
from dataclasses import replace

from scarab.engine.evaluation.calls import is_command_call
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.reach import approaches
from scarab.engine.evaluation.references import value_of
from scarab.engine.evaluation.truth import truth
from scarab.engine.knowledge.functions import functions
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.scope import NUMBER_SETS, Scope, mentioned_names
from scarab.engine.terms import (
    INFINITY,
    Apply,
    Name,
    Term,
    all_of,
    call,
    free_names,
    heads,
    is_packed,
    operands_of,
    rewrite,
    substitute,
    subterms,
)
from scarab.engine.terms.binding import bound_variable

DEPENDS_ON_RULE = "This depends on the rule"  # later steps inherit the notes that start so
_RANGING = frozenset({"integrate", "limit", "sum", "product"})


def opening(scope: Scope, formula: Term | None, earlier: Iterable[Outcome] = ()) -> Context:
    """The context for a step on this formula, or with None for a declaration.

    It has the earlier results' verdicts and integers. Their conditions are not in it:
    use `conditional`, or require `conditions_of` each.
    """
    sources = list(earlier)
    scope = scope.with_members([name for s in sources for name in s.integers], "Integers")
    names: set[Name] = set()
    if formula is not None and (scope.assumptions or scope.real_domain):
        names = scope.names_behind(mentioned_names(formula))
        if scope.real_domain:
            scope = scope.with_members(_variables(formula, names, scope), "Reals")
    context = Context(scope)
    context.findings.names |= names
    owners = [name for s in {s.term: s for s in sources}.values() for name in s.integers]
    for name in dict.fromkeys(name for name in owners if owners.count(name) > 1):
        context.note(f"{name.name} is in several of these results, and is one integer in them all.")
    for source in sources:
        notes = tuple(note for note in source.notes if note.startswith(DEPENDS_ON_RULE))
        bare = replace(source, conditions=(), latent=(), notes=notes, solutions=None, complete=None)
        context.record(bare)
        if source.judgement.verdict is Verdict.REFUTED:
            context.note("This is built on a step that was refuted.")
    return context


def _variables(statement: Term, names: set[Name], scope: Scope) -> list[Name]:
    """Those of the names that stand for numbers, and not for functions, domains or options."""
    words: set[Term] = {*NUMBER_SETS, *[Name(n) for n, f in functions().items() if f.bare]}
    bodies = [clause.statement for clauses in scope.definitions.values() for clause in clauses]
    for part in subterms(Apply(heads.LIST, [statement, *bodies]), open_packed=False):
        words.add(Name(part.head))
        if is_command_call(part) and part.head != "solve":
            words |= {
                w for option in part.args[1:] if option.head == heads.EQUAL for w in option.args
            }
    return sorted((name for name in names if name not in words), key=lambda name: name.name)


def conditions_of(earlier: Outcome) -> tuple[Term, ...]:
    return (*earlier.conditions, *earlier.latent)


def conditional(earlier: Outcome) -> Term:
    """With its conditions inside the term, a value that is put in reaches them too."""
    value, conditions = value_of(earlier), conditions_of(earlier)
    return call(heads.IF, value, all_of(conditions)) if conditions else value


def settle_bound_conditions(statement: Term, context: Context) -> Term:
    """A condition on a name cannot outlive the integral, sum or limit that binds the name.

    It is dropped if the range meets it, and otherwise flagged.
    """

    def settled(binder: Term) -> Term:
        if binder.head not in _RANGING or (variable := bound_variable(binder)) is None:
            return binder

        def unguarded(part: Term) -> Term:
            if part.head != heads.IF:
                return part
            conditions = operands_of(heads.AND, part.args[1])
            kept = [c for c in conditions if variable not in free_names(c)]
            for condition in conditions:
                if condition not in kept and not _holds_throughout(condition, binder, context):
                    context.flag(
                        condition,
                        f"The earlier result was worked out for {term_text(condition)}, "
                        f"which {term_text(variable)} may not meet here.",
                    )
            return call(heads.IF, part.args[0], all_of(kept)) if kept else part.args[0]

        body = rewrite(binder.args[0], unguarded, stop=lambda p: is_packed(p) or p.head == "cases")
        return call(binder.head, body, *binder.args[1:])

    return rewrite(statement, settled, stop=is_packed)


def _holds_on_the_way(condition: Term, limit: Term, context: Context) -> bool:
    """One side will do, as it does for an assumption; and a sequence goes where its curve does."""
    _, variable, point, *options = limit.args
    is_whole = condition.head == heads.MEMBER and condition.args[0] is variable
    if is_whole and point is INFINITY:
        return True
    if truth(substitute(condition, {Name(repr(variable)): point}), context):
        return True
    named = {repr(option.args[-1]) for option in options if option.args}
    scope = context.scope.without(variable)
    return any(
        truth(condition, context.within(scope.assuming(*near)))
        for side, near in approaches(variable, point).items()
        if side in named or not named & {"left", "right"}
    )


def _holds_throughout(condition: Term, binder: Term, context: Context) -> bool:
    _, variable, start, *rest = binder.args
    is_continuous = binder.head in ("integrate", "limit")
    if is_continuous and condition.head == heads.UNEQUAL:
        return True  # single points change no limit and no integral
    if binder.head == "limit":
        return _holds_on_the_way(condition, binder, context)
    order = heads.LESS if is_continuous else heads.AT_MOST
    inside = [call(order, start, variable), call(order, variable, rest[0])]
    scope = context.scope.without(variable).assuming(*inside)
    scope = scope if is_continuous else scope.with_members([variable], "Integers")
    return bool(truth(condition, context.within(scope)))

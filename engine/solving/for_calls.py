"""Solving for a function or a derivative, such as y″(x), as for a name."""

from dataclasses import replace

from scarab.engine.calculus.unknown_functions.placeholders import Placeholders, is_unknown_call
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.dependents import without_dependence
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome, Solution
from scarab.engine.solving import answers
from scarab.engine.terms import Name, Term, heads, subterms
from scarab.engine.terms.names import split_derived


def solve_for_calls(problem: Term, unknowns: Term, context: Context) -> Outcome | None:
    """None if this is a problem in plain names."""
    dependence = context.scope.vocabulary.dependence
    is_several = unknowns.head in (heads.LIST, heads.SET, heads.TUPLE)
    given = unknowns.args if is_several else (unknowns,)
    wanted = [dependence.opened(u if isinstance(u, Name) else context.evaluate(u)) for u in given]
    if all(isinstance(part, Name) for part in wanted):
        return None
    opened = dependence.opened(problem)
    calls = [part for part in subterms(opened, open_packed=False) if is_unknown_call(part)]
    for written, part in zip(given, wanted, strict=True):
        if not isinstance(part, Name) and not is_unknown_call(part):
            message = "The unknowns of solve must be names, or functions such as y(x) or y''(x)."
            raise ScarabError(message, written)
        if not isinstance(part, Name) and part not in calls:
            context.note(f"{term_text(written)} does not occur in what is to be solved.")
        elif any(_is_derivative_of(other, part) and other not in wanted for other in calls):
            context.note(
                f"The derivatives of {term_text(written)} were taken as given. "
                "To solve the differential equation, use dsolve."
            )
    own = {dependence.opened(name): name for name in dependence.variables}
    places, style = Placeholders([*wanted, *calls], own), dependence.style_of(problem, unknowns)
    names = list(dict.fromkeys(map(places.name_of, wanted)))
    outcome = answers.solve(places.hidden(opened), names, without_dependence(context.scope))

    def shown(term: Term) -> Term:
        return dependence.closed(places.shown(term), style)

    def solution(found: Solution) -> Solution:
        values = tuple((Name(term_text(shown(name))), shown(value)) for name, value in found.values)
        return Solution(values, tuple(map(shown, found.conditions)), found.integers)

    def in_words(note: str) -> str:
        for name in map(places.name_of, [*wanted, *calls]):
            note = note.replace(name.name, term_text(shown(name)))
        return note

    return replace(
        outcome,
        notes=tuple(map(in_words, outcome.notes)),
        term=shown(outcome.term),
        conditions=tuple(map(shown, outcome.conditions)),
        solutions=outcome.solutions and tuple(map(solution, outcome.solutions)),
    )


def _is_derivative_of(term: Term, function: Term) -> bool:
    if isinstance(function, Name) or term.args != function.args:
        return False
    (name, orders), (other, lower) = split_derived(term), split_derived(function)
    return name == other and sum(orders) > sum(lower)

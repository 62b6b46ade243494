"""Solutions of an equation that came with conditions, such as one that has lost a pole."""

from dataclasses import replace

from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import Outcome, Solution
from scarab.engine.solving.answers import solutions_term
from scarab.engine.solving.narrowing import truth_at
from scarab.engine.solving.values import exact, names_in
from scarab.engine.terms import Term


def within_conditions(outcome: Outcome, context: Context) -> Outcome:
    """Without those at which the steps that gave the equation do not hold."""
    conditions = dict.fromkeys(context.findings.conditions)

    def broken_by(solution: Solution) -> Term | None:
        point = {name: exact(value) for name, value in solution.values if not names_in(value)}
        own = [c for c in conditions if names_in(c) and point.keys() >= set(names_in(c))]
        return next((c for c in own if truth_at(c, point) is False), None)

    kept, notes = [], []
    for solution in outcome.solutions or ():
        if not conditions or (broken := broken_by(solution)) is None:
            kept.append(solution)
        else:
            shown = term_text(solutions_term([replace(solution, conditions=())]))
            notes.append(f"{shown} is left out: the equation was found for {term_text(broken)}.")
    if not notes:
        return outcome
    # Notes that number the solutions would now point at the wrong ones.
    others = [note for note in outcome.notes if not note.startswith("Solution ")]
    return replace(
        outcome, term=solutions_term(kept), solutions=tuple(kept), notes=(*notes, *others)
    )

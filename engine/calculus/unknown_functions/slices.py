"""u(x, t) as a function of x alone, for the commands that know only functions of one variable."""

from collections.abc import Callable
from dataclasses import replace

from scarab.engine.calculus.unknown_functions.placeholders import is_unknown_call
from scarab.engine.outcome import Outcome
from scarab.engine.terms import Apply, Name, Term, free_names, is_packed, rewrite
from scarab.engine.terms.names import derived_head, split_derived


def on_slices(formula: Term, variable: Name, run: Callable[[Term], Outcome]) -> Outcome:
    """Run a command with a new function of the variable for each such call, and undo that."""
    slices: dict[Term, str] = {}  # each call, undifferentiated by the variable, with its new name

    def sliced(part: Term) -> Term:
        if not is_unknown_call(part) or len(part.args) < 2:
            return part
        if [a for a in part.args if variable in free_names(a)] != [variable]:
            return part
        (function, orders), place = split_derived(part), part.args.index(variable)
        whole = Apply(derived_head(function, [*orders[:place], 0, *orders[place + 1 :]]), part.args)
        name = slices.setdefault(whole, f"{function}slice{len(slices)}x")
        return Apply(derived_head(name, [orders[place]]), [variable])

    def restored(part: Term) -> Term:
        if not is_unknown_call(part) or (whole := calls.get(split_derived(part)[0])) is None:
            return part
        (function, orders), (order,) = split_derived(whole), split_derived(part)[1]
        counts = [order if a is variable else n for a, n in zip(whole.args, orders, strict=True)]
        arguments = [part.args[0] if a is variable else a for a in whole.args]
        return Apply(derived_head(function, counts), arguments)

    outcome = run(rewrite(formula, sliced, stop=is_packed))
    if not slices:
        return outcome
    calls = {name: whole for whole, name in slices.items()}
    term, *conditions = (
        rewrite(t, restored, stop=is_packed) for t in (outcome.term, *outcome.conditions)
    )
    notes = outcome.notes
    for name, whole in calls.items():
        notes = tuple(note.replace(name, split_derived(whole)[0]) for note in notes)
    return replace(outcome, term=term, conditions=tuple(conditions), notes=notes)

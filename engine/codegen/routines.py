"""What definitions and formulas come to, as routines. This runs commands, so it is the worker's."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from scarab.engine.codegen.form import LOOPS
from scarab.engine.codegen.options import Output, Routine
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.calls import is_command_call
from scarab.engine.evaluation.conclusion import conclude
from scarab.engine.evaluation.context import Context
from scarab.engine.plotting.description import plot_of
from scarab.engine.scope import Declaration, Scope
from scarab.engine.terms import (
    INFINITY,
    TRUE,
    Apply,
    Name,
    Term,
    all_of,
    call,
    contains,
    fold,
    free_names,
    heads,
    is_packed,
    list_of,
    rewrite,
    sorted_names,
    substitute,
    subterms,
    with_operands,
)

_HELD = "held "


def evaluated(term: Term, scope: Scope) -> tuple[Term, tuple[Term, ...]]:
    """The value and its conditions. A finite sum stays a sum, to become a loop."""

    def is_loop(part: Term) -> bool:
        is_finite = not any(contains(end, lambda p: p is INFINITY) for end in part.args[2:])
        is_free = len(part.args) == 4 and not context.scope.vocabulary.is_users(repr(part.args[1]))
        return part.head in LOOPS and is_finite and is_free

    def hold(part: Term, operands: list[Term]) -> Term:
        return (
            Apply(_HELD + part.head, operands) if is_loop(part) else with_operands(part, operands)
        )

    def release(part: Term) -> Term:
        return (
            Apply(part.head.removeprefix(_HELD), part.args) if part.head.startswith(_HELD) else part
        )

    def is_needed_whole(part: Term) -> bool:
        return (
            is_packed(part)
            or part.head == heads.WHERE
            or (is_command_call(part) and not is_loop(part))
        )

    context = Context(scope)
    value = context.evaluate(fold(term, hold, stop=is_needed_whole))
    outcome = conclude(rewrite(value, release, stop=is_packed), context, lambda early: None)
    return outcome.term, outcome.conditions


def routine_of(
    outputs: Sequence[Output],
    name: str,
    first: Sequence[Name] = (),
    conditions: Iterable[Term] = (),
) -> Routine:
    """Its arguments are `first`, then whatever else the outputs depend on, in order of name."""
    others = [n for n in sorted_names(*[output.term for output in outputs]) if n not in first]
    return Routine(name, (*first, *others), tuple(outputs), tuple(dict.fromkeys(conditions)))


def routine_of_formula(term: Term, conditions: Sequence[Term], scope: Scope) -> Routine:
    """For a result or a part of one: `y(t) = …` and `k = …` give their names to the code."""
    if (plot := plot_of(term)) is not None:  # what it shows
        term = term.args[0] if plot.kind != "parametric" else list_of(plot.subjects[0].args)
    if term.head == heads.DEFINE:
        name = Declaration(term).defined_name
        assert name is not None
        known = scope.after(Declaration(term))
        return routines_of_definitions(known, [name])[0]
    if term.head != heads.EQUAL:
        return routine_of([Output("f", term)], "f", conditions=conditions)
    target, value = term.args
    if isinstance(target, Name) and target not in free_names(value):
        return routine_of([Output(target.name, value)], target.name, conditions=conditions)
    parameters = [part for part in target.args if isinstance(part, Name)]
    is_unknown = target.head not in scope.vocabulary.builtin_functions and target.head.isalnum()
    if not is_unknown or len(parameters) < len(target.args):
        raise ScarabError("Select one side of this equation, or solve it for a name first.")
    return routine_of([Output(target.head, value)], target.head, parameters, conditions)


def routines_of_definitions(scope: Scope, names: Sequence[str] | None = None) -> list[Routine]:
    """In dependency order: a routine for each function, and one for all the values.

    By default, values come out only if there is no function, which would have them built in.
    """
    ordered = [name for name in _in_dependency_order(scope) if names is None or name in names]
    targets = {name: scope.definitions[name][0].statement.args[0] for name in ordered}
    functions = [name for name in ordered if heads.is_function(targets[name].head)]
    used = {used for name in functions for used in _needs(scope, name)}
    values = [n for n in ordered if isinstance(targets[n], Name) and (names or n not in used)]
    routines = [_function(scope, name) for name in functions]
    if values:
        results = [evaluated(Name(name), scope) for name in values]
        outputs = [Output(name, term) for name, (term, _) in zip(values, results, strict=True)]
        conditions = [condition for _, needed in results for condition in needed]
        title = values[0] if len(values) == 1 else "model"
        routines.append(_with_assumptions(routine_of(outputs, title, conditions=conditions), scope))
    if not routines:
        raise ScarabError("There is nothing to export. Give a definition, such as f(x) := x^2.")
    return routines


def _mentions(scope: Scope, name: str) -> set[str]:
    found = set()
    for declaration in scope.definitions[name]:
        target, body = declaration.statement.args
        found |= {used.name for used in free_names(body) if used not in target.args}
        found |= {part.head for part in subterms(body, open_packed=False)}
    return (found & scope.definitions.keys()) - {name}


def _needs(scope: Scope, name: str) -> set[str]:
    found, waiting = set[str](), [name]
    while waiting:
        waiting += (new := _mentions(scope, waiting.pop()) - found)
        found |= new
    return found


def _in_dependency_order(scope: Scope) -> list[str]:
    graph = {name: sorted(_mentions(scope, name)) for name in scope.definitions}
    try:
        return list(TopologicalSorter(graph).static_order())
    except CycleError as error:
        raise ScarabError(f"These definitions are circular: {' → '.join(error.args[1])}.") from None


def _function(scope: Scope, name: str) -> Routine:
    """A function given by several clauses becomes cases, the most specific first."""
    clauses = [declaration.statement.args for declaration in scope.definitions[name]]
    general = max((target for target, _ in clauses), key=lambda t: len(free_names(t)))
    parameters = [part for part in general.args if isinstance(part, Name)]
    if len(set(parameters)) < len(general.args) or any(
        len(t.args) != len(parameters) for t, _ in clauses
    ):
        raise ScarabError(
            f"{name} needs a clause whose parameters are all names, one count of them."
        )
    if any(contains(body, lambda part: part.head == name) for _, body in clauses):
        raise ScarabError(f"{name} is defined by a recurrence. Export a closed form or one value.")
    branches = []
    for target, body in sorted(
        clauses, key=lambda c: (len(free_names(c[0])), c[1].head != heads.IF)
    ):
        pairs = list(zip(target.args, parameters, strict=True))
        value, *guard = body.args if body.head == heads.IF else (body,)
        tests = [
            call(heads.EQUAL, own, given) for given, own in pairs if not isinstance(given, Name)
        ]
        renaming = {
            given: own for given, own in pairs if isinstance(given, Name) and given is not own
        }
        branches.append(substitute(call(heads.IF, value, all_of([*tests, *guard])), renaming))
    is_plain = branches[0].args[1] is TRUE
    defined = [parameter for parameter in parameters if parameter.name in scope.definitions]
    value, conditions = evaluated(
        branches[0].args[0] if is_plain else Apply("cases", branches), scope.without(*defined)
    )
    inherited = [c for declaration in scope.definitions[name] for c in declaration.conditions]
    routine = routine_of([Output(name, value)], name, parameters, [*conditions, *inherited])
    return _with_assumptions(routine, scope)


def _with_assumptions(routine: Routine, scope: Scope) -> Routine:
    leaned_on = [a for a in scope.assumptions if not free_names(a).isdisjoint(routine.arguments)]
    return replace(routine, conditions=tuple(dict.fromkeys([*routine.conditions, *leaned_on])))

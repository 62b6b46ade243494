"""Dependent names in commands and in `where`, which must not take them for constants."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from scarab.engine.calculus.unknown_functions.slices import on_slices
from scarab.engine.commands.declaration import Command, Menu
from scarab.engine.commands.parameters import Parameter
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.outcome import Outcome
from scarab.engine.scope import Declaration, Scope, mentioned_names
from scarab.engine.terms import (
    ZERO,
    Apply,
    Name,
    Term,
    call,
    free_names,
    heads,
    list_of,
    operands_of,
    rewrite,
    subterms,
)
from scarab.engine.terms.dependence import Dependence, Style, split_marks
from scarab.engine.terms.names import split_derived
from scarab.engine.terms.vector_forms import is_marked_vector, vector_stem
from scarab.engine.vectors.coordinates import USUAL_NAMES, read_coordinates

Pairs = Sequence[tuple[Parameter, Term]]
_OF_ONE_VARIABLE = ("integrate", "laplace")


def without_dependence(scope: Scope) -> Scope:
    return Scope(tuple(d for d in scope.declarations if d.statement.head != heads.DEPENDS))


def keeping_dependence(narrowed: Scope, scope: Scope) -> Scope:
    """The narrowed scope, with all that `depends` declared in the wider one."""
    declared = [d for d in scope.declarations if d.statement.head == heads.DEPENDS]
    return Scope((*without_dependence(narrowed).declarations, *declared)) if declared else narrowed


def depending(scope: Scope, functions: Sequence[Term]) -> Scope:
    """The scope in which y is short for y(x), for each such call."""
    statements = [call(heads.DEPENDS, list_of([Name(f.head)]), list_of(f.args)) for f in functions]
    return Scope((*scope.declarations, *map(Declaration, statements)))


def vetted_dependence(statement: Term, context: Context) -> Term:
    for side in statement.args:
        names = operands_of(heads.LIST, side)
        for name in names:
            if not isinstance(name, Name) or split_marks(name)[1] or names.count(name) > 1:
                raise ScarabError("depends takes different names: depends u, v on x, y.", name)
    functions, variables = statement.args
    given = [operands_of(heads.LIST, side) for side in (functions, variables)]
    found = [part for name in given[0] for part in _with_components(name, given[1], context.scope)]
    statement = call(heads.DEPENDS, list_of(dict.fromkeys(found)), variables)
    dependence = Dependence.declared_by([*context.scope.statements(heads.DEPENDS), statement])
    for name in dependence.variables:
        if name in dependence.behind(name):
            raise ScarabError(f"That would make {name.name} depend on itself.", name)
    return statement


def _with_components(name: Term, variables: Sequence[Term], scope: Scope) -> list[Term]:
    """What is declared of a vector is declared of its components."""
    if clauses := scope.definitions.get(repr(name)):
        body = clauses[-1].statement.args[1]
        cells = [cell for row in body.args for cell in operands_of(heads.LIST, row)]
        entries = [entry for entry in cells if isinstance(entry, Name)]
        own = [e for e in entries if e not in variables and e.name not in scope.definitions]
        return [*own] if body.head == heads.LIST and own else [name]
    if not is_marked_vector(name):
        return [name]
    system, places = scope.setting("coordinates"), [v for v in variables if v is not Name("t")]
    is_usual = set(places) <= set(USUAL_NAMES)
    axes = read_coordinates(system).names if system else USUAL_NAMES if is_usual else places
    return [name, *[Name(f"{vector_stem(name)}_{axis!r}") for axis in axes]]


def closed_outcome(outcome: Outcome, dependence: Dependence, style: Style) -> Outcome:
    conditions = tuple(dependence.closed(c, style) for c in outcome.conditions)
    return replace(outcome, term=dependence.closed(outcome.term, style), conditions=conditions)


def respecting_dependence(
    command: Command, pairs: Pairs, context: Context, run: Callable[[Pairs], Outcome]
) -> Outcome:
    """Run a command of calculus with each dependent name of its formula written as a call."""
    is_calculus = command.menu is Menu.CALCULUS or command.name == "residue"
    if not is_calculus or not pairs or not any(p.kind == "variable" for p in command.parameters):
        return run(pairs)
    (parameter, formula), rest = pairs[0], pairs[1:]
    dependence, variables = context.scope.vocabulary.dependence, _variables(rest)

    def on(term: Term) -> Outcome:
        return run([(parameter, term), *rest])

    if command.holds and dependence:
        names = context.scope.names_behind(mentioned_names(formula))
        behind = set[Name]().union(*map(dependence.behind, names))
        if not behind or (variables and behind.isdisjoint(variables)):
            return run(pairs)
        formula = context.evaluate(formula)  # a definition may hide a dependent name
    opened = dependence.opened(formula, variables)
    if command.name in _OF_ONE_VARIABLE and variables:
        outcome = on_slices(opened, variables[0], on)
    else:
        outcome = on(opened)
    if opened is not formula:
        return closed_outcome(outcome, dependence, dependence.style_of(formula))
    return _with_warning(outcome, pairs, context.scope) if command.name == "diff" else outcome


def _variables(pairs: Pairs) -> list[Name]:
    given = [term for parameter, term in pairs if parameter.kind == "variable" or parameter.repeats]
    firsts = [first for term in given for first in operands_of(heads.LIST, term)[:1]]  # of [x, n]
    return [first for first in firsts if isinstance(first, Name)]


def _with_warning(outcome: Outcome, pairs: Pairs, scope: Scope) -> Outcome:
    """Whoever writes dy/dx does not mean 0."""
    name, variable = pairs[0][1], pairs[1][1] if len(pairs) > 1 else None
    if outcome.term is not ZERO or not isinstance(name, Name) or not isinstance(variable, Name):
        return outcome
    defined = [part for body in scope.statements(heads.DEFINE) for part in subterms(body)]
    if name is variable or any(p.head == "diff" and name in p.args[1:] for p in defined):
        return outcome  # it is itself a variable, as q is in a Poisson bracket
    return replace(outcome, notes=(*outcome.notes, constant_warning(name, [variable])))


def constant_warning(name: Name, variables: Sequence[Name]) -> str:
    listed = ", ".join(variable.name for variable in variables)
    return (
        f"{name.name} was taken as a constant. If it varies, "
        f"first write: depends {split_marks(name)[0].name} on {listed}"
    )


def waiting_for_dependents(body: Term, parameters: Sequence[Term], scope: Scope) -> Term:
    """After `depends u on x`, the value for x in `f(x) := u + x` must reach u too."""
    dependence = scope.vocabulary.dependence
    if not dependence:
        return body
    behind = set[Name]().union(*map(dependence.behind, scope.names_behind(free_names(body))))
    bindings = [call(heads.EQUAL, name, name) for name in parameters if name in behind]
    return call(heads.WHERE, body, *bindings) if bindings else body


def put_in_dependents(
    general: Term, values: Mapping[Name, Term], functions: Sequence[Term], context: Context
) -> tuple[Term, dict[Name, Term]]:
    """Give dependent names their formulas, in derivatives too. Returns the values that are left.

    A dependent name whose variable gets a value becomes a call, which takes that value.
    """
    dependence, left = context.scope.vocabulary.dependence, dict(values)
    if not dependence:
        return general, left
    style = dependence.style_of(general)
    formulas = {
        name: left.pop(name)
        for name, value in values.items()
        if name in dependence.variables and _is_formula(name, value, values, dependence)
    }
    for definition in functions:
        target, body = definition.args
        if dependence.variables.get(Name(target.head)) == target.args:
            formulas[Name(target.head)] = body
    marked = [name for name in left if split_marks(name)[0] in dependence.variables]
    opened = dependence.opened(general, [*marked, *dependence.intermediates])
    if formulas:
        opened = context.evaluate(_with_formulas(opened, formulas, dependence))
    moved = Dependence(tuple(p for p in dependence.pairs if left.keys().isdisjoint(p[1])))
    return moved.closed(
        dependence.opened(opened, [*marked, *dependence.intermediates]), style
    ), left


def _is_formula(name: Name, value: Term, values: Mapping[Name, Term], known: Dependence) -> bool:
    """In `where x = 1, y = 2`, 2 is the value of y at one point, which says nothing of y′."""
    variables = known.behind(name)
    if any(part in variables or known.behind(part) for part in free_names(value)):
        return True
    is_start = any(other is not name and split_marks(other)[0] is name for other in values)
    return variables.isdisjoint(values) and not is_start


def _with_formulas(term: Term, formulas: Mapping[Name, Term], dependence: Dependence) -> Term:
    def filled(part: Term) -> Term:
        if isinstance(part, Name):
            return formulas.get(part, part)
        name = Name(split_derived(part)[0]) if heads.is_function(part.head) else None
        if name not in formulas or name is None:
            return part
        variables, value = dependence.variables[name], formulas[name]
        for variable, order in zip(variables, split_derived(part)[1], strict=True):
            for _ in range(order):
                value = call("partial", value, variable)
        pairs = [pair for pair in zip(variables, part.args, strict=True) if pair[0] is not pair[1]]
        return call(heads.WHERE, value, *[Apply(heads.EQUAL, p) for p in pairs]) if pairs else value

    return rewrite(term, filled)

"""Running a command that a statement calls."""

from collections.abc import Sequence
from dataclasses import replace

from scarab.engine.algebra.ordering import in_order
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.commands.declaration import Command
from scarab.engine.commands.parameters import Parameter, match_arguments, python_arguments
from scarab.engine.commands.registry import commands
from scarab.engine.domains import hooks
from scarab.engine.domains.in_commands import with_over_applied
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.defined_functions import with_functions_varying
from scarab.engine.evaluation.dependents import respecting_dependence
from scarab.engine.evaluation.reach import scope_inside
from scarab.engine.evaluation.sidewise import relation_after, with_constant
from scarab.engine.evaluation.steps import Steps
from scarab.engine.knowledge.functions import functions
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.scope import Scope, mentioned_names
from scarab.engine.terms import (
    Apply,
    Constant,
    Name,
    Term,
    as_integer,
    contains,
    free_names,
    fresh_name,
    heads,
    is_packed,
    operands_of,
    rewrite,
    substitute,
)
from scarab.engine.terms.binding import as_variables, bound_variable, is_bound_in
from scarab.engine.terms.names import with_primes_on_letter

Pairs = Sequence[tuple[Parameter, Term]]
_COSTLY_POWER = 60  # its exponent times its number of names
_MAPPED = heads.RELATIONS | heads.CONNECTIVES | {heads.LIST}


def is_command_call(term: Term) -> bool:
    """`hermite(A)` calls the command, and `hermite(n, x)` the function of that name."""
    command = commands().get(term.head)
    if command is None or term.head not in functions():
        return command is not None
    places = [parameter for parameter in command.parameters if not parameter.is_option]
    options = {Name(parameter.name) for parameter in command.parameters if parameter.is_option}
    given = [a for a in term.args if not (a.head == heads.EQUAL and a.args[0] in options)]
    return len(given) <= len(places) or any(parameter.repeats for parameter in places)


def variables_of(term: Term) -> list[Name]:
    """The names that a command's call takes as variables, and does not bind."""
    if not is_command_call(term) or bound_variable(term) is not None:
        return []
    pairs = match_arguments(
        term.head, commands()[term.head].parameters, with_over_applied(term).args
    )
    return _variables(pairs)


def _variables(pairs: Pairs) -> list[Name]:
    given: list[Term] = []
    for parameter, argument in pairs:
        if parameter.kind.startswith("variable"):
            entries = operands_of(heads.LIST, argument)
            given += entries if parameter.kind == "variables" else entries[:1]  # diff's [x, n]
    return [Name(variable.name) for variable in given if isinstance(variable, Name | Constant)]


def run_call(command: Command, term: Term, context: Context) -> Steps:
    term = _with_bound_name_clear(with_over_applied(term), context)
    pairs = list(match_arguments(command.name, command.parameters, term.args))
    pairs = [(p, _listed(a, context) if p.kind == "variables" else a) for p, a in pairs]
    for index, (parameter, argument) in enumerate(pairs):
        if parameter.kind.startswith("variable") and argument.head == heads.INDEX:
            pairs[index] = (parameter, (yield argument))  # the q[k] of diff(g, q[k])
    variables = _variables(pairs)
    if shadowed := [name.name for name in variables if name.name in ("e", "i", "pi")]:
        pairs[0] = (pairs[0][0], as_variables(pairs[0][1], shadowed))
    inner = _shadowing(command, variables, context)
    if (scope := scope_inside(term, variables, inner.scope)) is not inner.scope:
        inner = inner.within(scope)
    # Newton's method strays, so its formula must hold beyond what is assumed of the root.
    is_straying = term.head == "nsolve" and inner.scope.assumptions
    reader = inner.within(inner.scope.without(*variables)) if is_straying else inner
    for index, (parameter, argument) in enumerate(pairs):
        is_held = index < command.holds
        if (
            index == 0
            and not is_held
            and term.head == "integrate"
            and len(term.args) == 4
            and bound_variable(term)
        ):
            from scarab.engine.calculus.integration.nested import evaluated_integrand

            integral = Apply(term.head, [argument, *term.args[1:]])
            pairs[index] = (parameter, evaluated_integrand(integral, inner))
        elif not is_held and parameter.kind in ("term", "integer"):
            value = (yield argument) if reader is context else reader.evaluate(argument)
            pairs[index] = (parameter, value)
    if variables and (not command.holds or term.head == "limit"):
        pairs[0] = (pairs[0][0], with_functions_varying(term.head, pairs[0][1], variables, inner))
    if (
        command.name == "simplify"
        and len(pairs) == 1
        and _has_swollen(term.args[0], pairs[0][1], inner)
    ):
        staged = yield Apply("simplify_staged", term.args)
        context.findings.conditions += lost_conditions(pairs[0][1], staged, context.scope)
        return staged
    if (element := hooks.command_on_elements(command, pairs, inner)) is not None:
        return element
    value = _mapped(command, pairs, inner)
    is_by_a_derivative = inner.scope.set_aside - context.scope.set_aside
    return (yield value) if is_by_a_derivative and term.head in ("diff", "partial") else value


def _has_swollen(written: Term, value: Term, context: Context) -> bool:
    """Whether definitions brought in a power of a sum that is costly to multiply out."""

    def is_costly(part: Term) -> bool:
        is_power = part.head == heads.POWER and part.args[0].head == heads.ADD
        return is_power and (as_integer(part.args[1]) or 0) * len(free_names(part)) > _COSTLY_POWER

    is_plain = not context.scope.definitions or value.head in _MAPPED or context.scope.noncommuting
    return not is_plain and contains(value, is_costly) and not contains(written, is_costly)


def _listed(argument: Term, context: Context) -> Term:
    """After `v := [x, y]`, v stands for those variables. `[x_k for k in 1..3]` is written out."""
    clauses = context.scope.definitions.get(argument.name, ()) if isinstance(argument, Name) else ()
    bodies = [clause.statement.args[1] for clause in clauses]
    meant = bodies[-1] if bodies else argument
    if meant.head in (heads.TABLE, heads.JOINED):
        return context.evaluate(meant)
    return meant if meant.head == heads.LIST else argument


def _with_bound_name_clear(term: Term, context: Context) -> Term:
    """Rename a bound name that is also defined, so that neither captures the other."""
    variable = bound_variable(term)
    if not isinstance(variable, Name) or not context.scope.vocabulary.is_users(variable.name):
        return term
    taken = {*free_names(term.args[0]), *map(Name, context.scope.definitions)}
    renaming = {variable: fresh_name(variable.name, taken)}
    operands = enumerate(term.args)
    return Apply(
        term.head, [substitute(a, renaming) if is_bound_in(term, n) else a for n, a in operands]
    )


def _shadowing(command: Command, variables: list[Name], context: Context) -> Context:
    defined = [name for name in variables if name.name in context.scope.vocabulary.user_names]
    for name in defined:
        context.note(
            f"{name.name} is the variable of {command.name}, so its definition was not used."
        )
    defined += filter(context.scope.may_be_implied, variables)  # the ẋ of ∂L/∂ẋ
    return context.within(context.scope.without(*defined)) if defined else context


def _mapped(command: Command, pairs: Pairs, context: Context) -> Term:
    if command.maps and pairs and not command.holds and pairs[0][1].head in _MAPPED:
        (parameter, subject), *rest = pairs
        arguments = [argument for other, argument in rest if not other.is_option]
        head = relation_after(command, subject, arguments, context)
        parts = [_mapped(command, [(parameter, part), *rest], context) for part in subject.args]
        return with_constant(command, Apply(head, parts), arguments, context)

    def run(given: Pairs) -> Outcome:
        with in_order(context.scope):
            return command.call(*python_arguments(command.name, command.parameters, given), context)

    def run_with_dependence(given: Pairs) -> Outcome:
        return respecting_dependence(command, given, context, run)

    if context.scope.noncommuting and pairs:
        from scarab.engine.rules.noncommuting import respecting_order

        outcome = respecting_order(command, pairs, context, run_with_dependence)
    else:
        outcome = run_with_dependence(pairs)
    if context.scope.vocabulary.families:
        outcome = replace(
            outcome, term=rewrite(outcome.term, with_primes_on_letter, stop=is_packed)
        )
    if outcome.judgement.verdict is Verdict.REFUTED:
        judged = [outcome.term]
        if command.name == "rewrite_as":  # it compares two values, and gives back what was typed
            judged = [context.aside().evaluate(argument) for _, argument in pairs]
        outcome = _allowing_for_declarations(outcome, Apply(heads.LIST, judged), context.scope)
    return context.record(outcome)


def _allowing_for_declarations(outcome: Outcome, judged: Term, scope: Scope) -> Outcome:
    """The checker's test functions know nothing that was declared, so they cannot refute it."""
    special = {head for head, declared in scope.operators.items() if declared.properties}
    names = [n for n in mentioned_names(judged) if n.name in special or scope.clauses_for(n)]
    if not names:
        return outcome
    why = f"What is declared of {min(map(repr, names))} does not settle this."
    return replace(outcome, judgement=Judgement(Verdict.UNCHECKED, why), notes=(why,))

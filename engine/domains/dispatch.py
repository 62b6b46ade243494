"""What a command does with an element. One that is not named here refuses it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from scarab.engine.commands.parameters import usage
from scarab.engine.domains import divisibility, equations, matrix_commands
from scarab.engine.domains.base import Domain, quoted
from scarab.engine.domains.claims import decided
from scarab.engine.domains.construction import domain_of, over
from scarab.engine.domains.elements import element_of, judged, placed, written
from scarab.engine.domains.formulas import FORMULAS
from scarab.engine.domains.functions import function_value, refusal
from scarab.engine.domains.hooks import is_typed
from scarab.engine.domains.maps import canonical_map, carry
from scarab.engine.domains.tuples import FreeModule
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    Term,
    as_integer,
    call,
    contains,
    heads,
    operands_of,
    subterms,
)
from scarab.engine.terms.domain_names import is_element

if TYPE_CHECKING:
    from scarab.engine.commands.declaration import Command
    from scarab.engine.commands.parameters import Parameter
    from scarab.engine.evaluation.context import Context

Arguments = Sequence[Term]
_MAPPED = heads.RELATIONS | heads.CONNECTIVES | {heads.LIST}
_ON_FORMULAS = frozenset({"simplify", "expand", "factor", "expand_trig", "reduce_trig"})
# The modules whose commands see to elements themselves.
_UNDERSTANDING = frozenset({"domains", "algorithms", "ideals"})


def dispatched(
    command: Command, pairs: Sequence[tuple[Parameter, Term]], context: Context
) -> Term | None:
    name = command.name
    options = [parameter.name for parameter, _ in pairs if parameter.is_option]
    family = command.function.__module__.rpartition(".")[2]
    if family in _UNDERSTANDING or name == "solution" or (name == "factor" and options):
        return None
    arguments = [argument for parameter, argument in pairs if not parameter.is_option]
    if name in ("sum", "product"):
        return _over_a_range(name, arguments, context)
    held = [context.aside().evaluate(argument) for argument in arguments[: command.holds]]
    given, arguments = arguments, [*held, *arguments[command.holds :]]
    everything = [*arguments, *[argument for parameter, argument in pairs if parameter.is_option]]
    if not any(contains(argument, is_typed) for argument in everything):
        return None
    for argument in given[: command.holds]:
        context.evaluate(argument)  # for its conditions and its verdict
    if name in _ON_FORMULAS and (changed := _part_by_part(name, arguments, context)):
        return changed
    if name not in _HANDLERS or options or _is_unfinished(arguments):
        raise _refusal(f"{name} with {options[0]}=" if options else name, everything, context)
    needed = [p for p in command.parameters if p.required and not p.kind.startswith("variable")]
    if len(arguments) < len(needed):
        missing = needed[len(arguments)].name.replace("_", " ")
        raise ScarabError(f"{name} needs its {missing}: {usage(name, command.parameters)}.")
    return _mapped(command, arguments, context)


def _part_by_part(name: str, arguments: Arguments, context: Context) -> Term | None:
    """A rewriting of an element whose entries are plain formulas."""
    if len(arguments) != 1 or not is_element(element := arguments[0]):
        return None
    domain, value = element_of(element, context.scope.digits)
    if domain is FORMULAS:
        return domain.element(context.evaluate(call(name, value)))
    if not isinstance(domain, FreeModule) or domain.base is not FORMULAS:
        return None
    return domain.element(tuple(context.evaluate(call(name, entry)) for entry in value))


def _is_unfinished(arguments: Arguments) -> bool:
    """Whether an element stands inside a formula that cannot be worked out, as in f(e) or e^n."""

    def stop(part: Term) -> bool:
        return part.head not in _MAPPED and part.head != heads.MEMBER

    parts = [part for given in arguments for part in subterms(given, open_packed=False, stop=stop)]
    return any(stop(part) and not is_typed(part) and contains(part, is_typed) for part in parts)


def _refusal(name: str, arguments: Arguments, context: Context) -> ScarabError:
    parts = (part for given in arguments for part in subterms(given, open_packed=False))
    if not is_element(first := next(filter(is_typed, parts))):
        return ScarabError(f"{name} does not apply to a homomorphism.")
    domain = element_of(first, context.scope.digits).domain
    if name in _HANDLERS:
        return ScarabError(
            f"{name} does not apply to a formula around an element of {domain.name}."
        )
    return refusal(name, domain)


def _mapped(command: Command, arguments: Arguments, context: Context) -> Term:
    subject, *rest = arguments
    if (command.maps or command.name in ("N", "mod")) and subject.head in _MAPPED:
        return Apply(subject.head, [_mapped(command, [p, *rest], context) for p in subject.args])
    if not any(contains(argument, is_typed) for argument in arguments):
        return context.evaluate(Apply(command.name, arguments))
    if command.name != "check" and not any(contains(a, is_element) for a in arguments):
        raise ScarabError(f"{command.name} does not apply to a homomorphism.")
    return _HANDLERS[command.name](arguments, context)


def _over_a_range(name: str, arguments: Arguments, context: Context) -> Term | None:
    """Term by term and in order, since factors need not commute."""
    if len(arguments) != 4:
        return None
    body, index, *ends = arguments
    first, last = (as_integer(context.evaluate(end)) for end in ends)
    if first is None or last is None:
        inner = context.within(context.scope.without(index)).aside()
        if contains(value := inner.evaluate(body), is_typed):
            raise ScarabError(f"A {name} of elements needs whole numbers for its bounds.", value)
        return None
    span = call(heads.RANGE, *ends)
    if not (parts := context.evaluate(call(heads.TABLE, body, index, span)).args):
        return ZERO if name == "sum" else ONE
    return context.reduce_all(heads.ADD if name == "sum" else heads.MULTIPLY, parts)


def _normal_form(arguments: Arguments, context: Context) -> Term:
    domain, (value,) = placed(arguments[:1], context)
    return written(domain, value, context)


def _numerical(arguments: Arguments, context: Context) -> Term:
    """The same construction over the reals or the complexes."""
    domain, (value,) = placed(arguments[:1], context)
    stated = [context.evaluate(digits) for digits in arguments[1:]]

    def rounded(part: Domain, numbers: str) -> Domain:
        if len(part.parts) == 1:
            return over(rounded(part.parts[0], numbers), part)
        return domain_of(Apply(numbers, stated), context.scope.digits)

    for numbers in ("Reals", "Complexes") if not domain.characteristic else ():
        if canonical_map(domain, target := rounded(domain, numbers)):
            return written(target, carry(value, domain, target), context)
    raise refusal("N", domain)


def _check(arguments: Arguments, context: Context) -> Term:
    claim = arguments[0]
    parts = operands_of(heads.AND, claim)
    if any(part.head not in heads.RELATIONS | {heads.MEMBER} for part in parts):
        raise ScarabError("check needs an equation or an inequality.", claim)
    truths = [decided(part, context, for_all=True) for part in parts]
    elements = filter(is_element, subterms(claim, open_packed=False))
    domains = [element_of(element, context.scope.digits).domain for element in elements]
    for domain in domains:
        judged(domain, context)
    if not all(domain.is_exact for domain in domains):
        agreement = "holds" if all(truths) else "fails"
        judgement = Judgement(Verdict.UNCHECKED, f"It {agreement} for the rounded values.")
        context.note(judgement.reason)
    elif False in truths:
        failed = quoted(parts[truths.index(False)])
        judgement = Judgement(Verdict.REFUTED, f"By exact arithmetic, {failed} is false.")
    elif None in truths:
        judgement = Judgement(Verdict.UNCHECKED, "It depends on the values of its names.")
        context.note(judgement.reason)
    elif contains(claim, lambda part: part.head == "O"):
        judgement = Judgement(Verdict.CHECKED, "The series agree as far as they are known.")
    else:
        judgement = Judgement(Verdict.PROVED, "Exact arithmetic, in the domain shown.")
    return context.record(Outcome(claim, judgement=judgement))


def _function(head: str, arguments: Arguments, context: Context) -> Term:
    return function_value(head, tuple(arguments), context)


_HANDLERS: dict[str, Callable[[Arguments, Context], Term]] = {
    **dict.fromkeys(("expand", "simplify", "cancel", "together", "rationalize"), _normal_form),
    **{head: partial(_function, head) for head in ("re", "im", "abs", "conj")},
    **{
        name: getattr(divisibility, name)
        for name in ("factor", "gcd", "lcm", "degree", "coeff", "diff", "resultant", "discriminant")
    },
    **{
        name: getattr(matrix_commands, name)
        for name in [
            "det",
            "inverse",
            "transpose",
            "trace",
            "rank",
            "rref",
            "nullspace",
            "charpoly",
            "eigenvalues",
            "eigenvectors",
            "dot",
            "cross",
        ]
    },
    "mod": divisibility.mod,
    "solve": equations.solve,
    "N": _numerical,
    "check": _check,
}

"""The commands whose answer depends on the domain, and how a chosen one is handed to them."""

from scarab.engine.commands.registry import commands
from scarab.engine.terms import (
    Apply,
    Name,
    Term,
    call,
    heads,
    is_packed,
    list_of,
    operands_of,
    rewrite,
    sorted_names,
)

_OVER, _REALS = Name("over"), Name("Reals")
# Those without an option `over` of their own, and how many of their first arguments are values.
_VALUES = {
    **dict.fromkeys(("det", "inverse", "rank", "rref", "nullspace", "charpoly"), 1),
    **dict.fromkeys(("eigenvalues", "eigenvectors", "solve", "check", "order"), 1),
    **dict.fromkeys(("expand", "cancel", "degree", "discriminant"), 1),
    **dict.fromkeys(("resultant", "quotient", "remainder"), 2),
}
# Converting their result afterwards comes to the same.
_INDIFFERENT = frozenset({"det", "inverse", "charpoly", "expand", "cancel"})


def _is_over(argument: Term) -> bool:
    return argument.head == heads.EQUAL and argument.args[0] is _OVER


def _has_option(name: str) -> bool:
    command = commands().get(name)
    return command is not None and any(p.name == _OVER.name for p in command.parameters)


def takes_a_domain(name: str) -> bool:
    """Whether it takes `over=`, although it declares no such option."""
    return name in _VALUES


def depends_on_domain(term: Term) -> bool:
    """Whether it calls such a command, and names no domain for it."""
    is_known = term.head in _VALUES or _has_option(term.head)
    return is_known and not any(map(_is_over, term.args[1:]))


def differs_in_domain(term: Term) -> bool:
    return depends_on_domain(term) and term.head not in _INDIFFERENT


def _call_over(term: Term, domain: Term) -> Term:
    if term.head not in _VALUES:
        return Apply(term.head, [*term.args, call(heads.EQUAL, _OVER, domain)])
    if term.head == "solve" and domain in (_REALS, Name("Complexes")) and term.args:
        return _solved_exactly(term, is_real=domain is _REALS)
    count = _VALUES[term.head]
    values = [call("compute_over", value, domain) for value in term.args[:count]]
    return Apply(term.head, [*values, *term.args[count:]])


def _solved_exactly(term: Term, *, is_real: bool) -> Term:
    """As elements, real and complex solutions would be rounded."""
    problem, *given = term.args
    unknowns = operands_of(heads.LIST, given[0]) if given else sorted_names(problem)
    claims = [call(heads.MEMBER, unknown, _REALS) for unknown in unknowns if is_real]
    return call("solve", list_of([*operands_of(heads.LIST, problem), *claims]), *given)


def calls_over(term: Term, domain: Term) -> Term:
    """With each such call in it made to work in the domain."""
    return rewrite(
        term,
        lambda part: _call_over(part, domain) if differs_in_domain(part) else part,
        stop=is_packed,
    )


def with_over_applied(term: Term) -> Term:
    """`rank(A, over=D)` is `rank(compute_over(A, D))`."""
    options = [argument for argument in term.args[1:] if _is_over(argument)]
    if not takes_a_domain(term.head) or len(options) != 1:
        return term
    others = [argument for argument in term.args if argument is not options[0]]
    return _call_over(Apply(term.head, others), options[0].args[1])

"""A family of functions, such as T_n(x), as the sequence of its values at one place."""

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.definitions import taken_apart
from scarab.engine.scope import Declaration, Scope
from scarab.engine.terms import Name, Term, call, free_names, heads, rewrite, substitute
from scarab.engine.terms.names import subscripted


def at_one_place(member: Term, scope: Scope) -> tuple[Term, Scope] | None:
    """T_n, and the scope in which it stands for T_n(x). None for anything but such a member."""
    letter, indices, arguments = taken_apart(member)
    if letter not in scope.vocabulary.families or len(indices) != 1 or not arguments:
        return None
    cases = []
    for clause in dict.fromkeys(scope.clauses_for(Name(letter))):
        target = clause.statement.args[0]
        _, places, parameters = taken_apart(target)
        if len(places) == 1 and parameters is not None and len(parameters) == len(arguments):
            cases.append(_as_sequence(clause.statement, letter, parameters, arguments))
    rest = scope.without(Name(letter)).declarations
    return subscripted(Name(letter), indices[0]), Scope((*rest, *map(Declaration, cases)))


def _as_sequence(
    definition: Term, letter: str, parameters: tuple[Term, ...], arguments: tuple[Term, ...]
) -> Term:
    values = {p: a for p, a in zip(parameters, arguments, strict=True) if isinstance(p, Name)}
    counters = free_names(definition.args[0]) - values.keys()
    is_clear = all(counters.isdisjoint(free_names(argument)) for argument in arguments)

    def bare(part: Term) -> Term:
        own, indices, given = taken_apart(part)
        is_member = given is not None and own.rstrip("'") == letter
        is_alike = own == letter and given == parameters and len(indices) == 1
        if part.head in ("diff", "integrate") or (is_member and not is_alike) or not is_clear:
            raise ScarabError(f"rsolve needs each {letter} of the recurrence at the same place.")
        if is_member and len(values) < len(parameters):
            raise ScarabError(f"rsolve needs {letter} defined for every argument alike.")
        if not is_member:
            return part
        if free_names(indices[0]):
            return call(heads.SUBSCRIPT, Name(letter), indices[0])
        return subscripted(Name(letter), indices[0])

    target, body = rewrite(definition, bare).args
    return call(heads.DEFINE, target, substitute(body, values))

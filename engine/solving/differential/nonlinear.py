"""Candidates for other equations: by separating the variables, and from SymPy."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice

from scarab.engine.algebra.like_terms import summands
from scarab.engine.algebra.rational import expanded
from scarab.engine.clock import attempt
from scarab.engine.errors import ScarabError
from scarab.engine.solving.cases import Search, UnsolvedError
from scarab.engine.solving.differential.problem import Differential, Family, split_jet
from scarab.engine.solving.equation import solve_equation
from scarab.engine.solving.field import Field, coefficients_in, tidy
from scarab.engine.solving.pieces import replaced
from scarab.engine.solving.polish import polished
from scarab.engine.solving.values import names_in, put, settle
from scarab.engine.terms import (
    ONE,
    Apply,
    E,
    Name,
    Term,
    call,
    contains,
    divide,
    free_names,
    heads,
    is_packed,
    multiply,
    number,
    power,
    rewrite,
    substitute,
    subtract,
)
from scarab.engine.terms.names import derived_head

_SYMPY_SECONDS = 15.0


def possible_values(
    term: Term, unknown: Name, problem: Differential, branches: Sequence[int] = (0,)
) -> list[Term]:
    """Roots without their conditions: the differential equation will judge them."""
    search = Search(problem.scope, (unknown,), generic=True)
    found = []
    for case in solve_equation(term, unknown, search):
        for branch in map(number, branches) if case.values and not case.equations else ():
            with suppress(ScarabError):
                found.append(polished(put(case.values[0][1], dict.fromkeys(case.integers, branch))))
    return list(dict.fromkeys(found))


def _split_exponent(part: Term) -> Term:
    if part.head == "exp":
        part = power(E, part.args[0])
    if part.head != heads.POWER or free_names(part.args[0]) or not free_names(part.args[1]):
        return part
    return multiply(*[power(part.args[0], piece) for piece in summands(expanded(part.args[1]))])


def separated(slope: Term, problem: Differential) -> tuple[Term, Term] | None:
    """f(x) and g(y), if the slope is their product."""
    x, y = problem.variable, problem.states[0]
    slope = rewrite(slope, _split_exponent, stop=is_packed)
    if x not in free_names(slope):
        return ONE, slope
    field = Field([slope], problem.scope)
    with_y = [field.one, field.one]
    for side, part in enumerate(field.quotient(slope)):
        for factor, count in part.factor()[1]:
            names = names_in(field.ring.term(factor))
            if y in names and x in names:
                return None
            with_y[side] *= factor**count if y in names else 1
    second = field.term(*with_y)
    return tidy(divide(slope, second)), second


def absorbed(term: Term, constant: Name) -> Term:
    """C e^x for e^(x + C), where the constant occurs in no other way."""
    marker = Name("?absorbed")
    multiples: set[Term] = set()

    def changed(part: Term) -> Term:
        if part.head == heads.POWER and part.args[0] is E and constant in free_names(part):
            line = coefficients_in(part.args[1], constant)
            if line is not None and len(line) == 2:
                multiples.add(line[1])
                return multiply(marker, power(E, line[0]))
        return part

    result = rewrite(term, changed, stop=is_packed)
    if len(multiples) != 1 or constant in free_names(result):
        return term
    return tidy(substitute(result, {marker: constant}))


def written_out(term: Term, problem: Differential) -> Term:
    """With y'(x) and the like again, for their plain names."""

    def called(part: Term) -> Term:
        found = split_jet(part)
        return call(derived_head(found[0], found[1:]), problem.variable) if found else part

    return rewrite(term, called, stop=is_packed)


def sympy_families(problem: Differential) -> Iterator[Family | Term]:
    """A family for each explicit candidate, and a relation for each implicit one."""
    import sympy

    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    calls = [call(function, problem.variable) for function in problem.functions]
    fresh = [Name(f"p{n}") for n in range(99)]
    # SymPy calls its constants C1, C2…, whatever else has such a name.
    clashing = [
        n for n in names_in(*problem.equations) if n.name[0] == "C" and n.name[1:].isdigit()
    ]
    hidden: dict[Name, Term] = dict(zip(clashing, fresh, strict=False))
    shown: dict[Name, Term] = dict(zip(fresh, clashing, strict=False))
    shown |= {Name(f"C{n}"): c for n, c in enumerate(islice(problem.constants(), 20), 1)}
    found: list[Term] = []
    with suppress(Exception):  # SymPy says that it cannot, in many ways
        given = [to_sympy(written_out(substitute(t, hidden), problem)) for t in problem.terms]
        wanted = list(map(to_sympy, calls))
        arguments = (given, wanted) if len(given) > 1 else (given[0], wanted[0])
        answer = attempt(lambda: sympy.dsolve(*arguments), _SYMPY_SECONDS, 0.6)
        relations = answer if isinstance(answer, list) else [answer] * (answer is not None)
        found = [settle(substitute(from_sympy(relation), shown)) for relation in relations]
    found = [r for r in found if not contains(r, lambda part: part.head == "O")]
    for group in [found] if len(calls) > 1 and found else [[relation] for relation in found]:
        constants = tuple(
            n for n in names_in(*group) if n not in names_in(*problem.equations, *calls)
        )
        values = {relation.args[0]: relation.args[1] for relation in group}
        if set(values) == set(calls) and not contains(
            Apply(heads.LIST, values.values()), calls.__contains__
        ):
            yield Family(tuple(_plain(values[part], constants) for part in calls), constants)
        elif len(problem.states) == 1:
            yield replaced(group[0], calls[0], problem.states[0])


def _plain(term: Term, constants: tuple[Name, ...]) -> Term:
    return polished(absorbed(term, constants[0]) if len(constants) == 1 else term)


def solved_for_function(relation: Term, problem: Differential) -> list[Term]:
    with suppress(UnsolvedError):
        return possible_values(subtract(*relation.args), problem.states[0], problem)
    return []

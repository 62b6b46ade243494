"""A differential equation with a plain name for each function and derivative."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from scarab.engine.algebra.derivative import Differentiator
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.context import Context
from scarab.engine.notation.formatter import term_text
from scarab.engine.scope import Scope
from scarab.engine.solving.answers import as_claim
from scarab.engine.solving.cases import UnsolvedError
from scarab.engine.solving.values import REALS, exact, is_in, names_in, put, settle, sign_at
from scarab.engine.terms import (
    INFINITY,
    ZERO,
    Name,
    Term,
    as_integer,
    call,
    contains,
    free_names,
    fresh_name,
    heads,
    is_packed,
    operands_of,
    rewrite,
    substitute,
    subterms,
    subtract,
)
from scarab.engine.terms.names import split_derived

AT = "@at"  # AT(jet, point): a function or a derivative at a point


def jet(function: str, order: int) -> Name:
    return Name(f"?{function}'{order}")


def split_jet(name: Term) -> tuple[str, int] | None:
    if not (isinstance(name, Name) and name.name.startswith("?") and "'" in name.name):
        return None
    function, _, order = name.name[1:].partition("'")
    return function, int(order)


@dataclass(frozen=True, slots=True)
class Family:
    """A formula for each function, with free constants."""

    values: tuple[Term, ...]
    constants: tuple[Name, ...] = ()
    conditions: tuple[Term, ...] = ()


@dataclass(frozen=True)
class Differential:
    functions: tuple[str, ...]
    variable: Name
    equations: tuple[Term, ...]
    starts: tuple[Term, ...]  # terms in AT that must be zero: the initial and boundary values
    scope: Scope

    @property
    def terms(self) -> list[Term]:
        return [subtract(*equation.args) for equation in self.equations]

    def order_of(self, function: str) -> int:
        found = filter(None, map(split_jet, names_in(*self.equations)))
        return max((order for name, order in found if name == function), default=0)

    @property
    def states(self) -> list[Name]:
        """Each function, and its derivatives below the highest."""
        return [jet(f, k) for f in self.functions for k in range(self.order_of(f))]

    @property
    def highest(self) -> list[Name]:
        return [jet(function, self.order_of(function)) for function in self.functions]

    @property
    def points(self) -> list[Term]:
        parts = [part for start in self.starts for part in subterms(start)]
        return list(dict.fromkeys(part.args[1] for part in parts if part.head == AT))

    def constants(self) -> Iterator[Name]:
        taken = {*names_in(*self.equations, *self.starts), *map(Name, self.scope.definitions)}
        return (name for n in count(1) if (name := Name(f"C_{n}")) not in taken)

    def derivative(self, term: Term, order: int = 1, by: Name | None = None) -> Term:
        by = by or self.variable
        if not order or by not in free_names(term):
            return ZERO if order else term
        real = self.scope.assuming(is_in(self.variable, REALS))
        return settle(Differentiator(by, real, settle).derivative(term, order))

    def with_solution(self, term: Term, values: Sequence[Term]) -> Term:
        """Raises ScarabError if the solution has no value at a point that is named."""
        formulas = dict(zip(self.functions, values, strict=True))

        def filled(part: Term) -> Term:
            if (found := split_jet(part)) is not None:
                return self.derivative(formulas[found[0]], found[1])
            return put(part.args[0], {self.variable: part.args[1]}) if part.head == AT else part

        def without_empty(part: Term) -> Term:
            is_definite = part.head == "integrate" and len(part.args) == 4
            is_off_peak = part.head == "diracdelta" and sign_at(part.args[0]) in (1, -1)
            return ZERO if is_off_peak or (is_definite and part.args[2] is part.args[3]) else part

        whole = rewrite(term, filled, stop=is_packed)
        return settle(rewrite(whole, without_empty, stop=is_packed))

    def integral(self, term: Term, by: Name | None = None) -> tuple[Term, tuple[Term, ...]]:
        """An antiderivative and its conditions. Raises UnsolvedError."""
        others = [c for c in self.scope.assumptions if self.variable not in free_names(c)]
        context = Context(Scope().assuming(*others))
        found = context.evaluate(call("integrate", term, by or self.variable))
        if contains(found, lambda part: part.head == "integrate"):
            if by is not None:
                raise UnsolvedError
            if self.points:  # from the initial point, so that it has a value there
                inner = fresh_name("s", [self.variable, *names_in(term, *self.starts)])
                body = substitute(term, {self.variable: inner})
                return call("integrate", body, inner, self.points[0], self.variable), ()
        return found, tuple(context.findings.conditions)


def read_problem(given: Term, wanted: Term, scope: Scope) -> Differential:
    functions, variable = _functions(given, wanted)

    def named(part: Term) -> Term:
        if isinstance(part, Name) and part.name.rstrip("'") in functions:
            return jet(part.name.rstrip("'"), part.name.count("'"))
        if part.head == "diff" and (found := split_jet(part.args[0])) and part.args[1] is variable:
            more = as_integer(part.args[2]) if len(part.args) == 3 else 1
            return jet(found[0], found[1] + (more or len(part.args) - 1))
        if not heads.is_function(part.head) or split_derived(part)[0] not in functions:
            return part
        function, orders = split_derived(part)
        if len(orders) != 1:
            raise ScarabError("dsolve takes functions of one variable.", part)
        if part.args[0] is variable:
            return jet(function, orders[0])
        if contains(part, lambda inner: inner is INFINITY):
            raise ScarabError(
                "dsolve takes no value at infinity. Leave it out, and choose the constant.", part
            )
        if variable in free_names(part):
            raise ScarabError(f"dsolve needs {function} at {variable.name} itself.", part)
        return call(AT, jet(function, orders[0]), part.args[0])

    equations, starts = [], []
    for relation in operands_of(heads.AND, as_claim(settle(exact(given)))):
        if relation.head != heads.EQUAL:
            raise ScarabError("dsolve takes equations only.", relation)
        equation = rewrite(relation, named, stop=is_packed)
        has_point = contains(equation, lambda part: part.head == AT)
        free = subterms(equation, stop=lambda part: part.head == AT)
        if has_point == any(map(split_jet, free)):
            raise ScarabError(
                f"{term_text(relation)} is neither a differential equation for"
                f" {' or '.join(functions)} nor a value at a point.",
                relation,
            )
        if has_point:
            starts.append(subtract(*equation.args))
        else:
            equations.append(equation)
    problem = Differential(functions, variable, tuple(equations), tuple(starts), scope)
    if len(equations) != len(functions):
        raise ScarabError(
            f"dsolve needs one differential equation for each function, and here are"
            f" {len(equations)} for {len(functions)}."
        )
    if not problem.states:
        raise ScarabError("There is no derivative in this: use solve.", given)
    return problem


def _functions(given: Term, wanted: Term) -> tuple[tuple[str, ...], Name]:
    parts = list(operands_of(heads.LIST, wanted))
    calls = [part for part in subterms(given) if heads.is_function(part.head)]
    for place, part in enumerate(parts):
        if isinstance(part, Name):  # `y` will do if the equation shows its variable
            own = [c for c in calls if split_derived(c)[0] == part.name]
            shown = [c.args[0] for c in own if isinstance(c.args[0], Name)]
            parts[place] = call(part.name, *shown[:1])
    variables = {part.args for part in parts}
    is_plain = len(variables) == 1 and all(heads.is_function(part.head) for part in parts)
    if not is_plain or len(parts[0].args) != 1 or not isinstance(parts[0].args[0], Name):
        raise ScarabError(
            "Name the unknown function of one variable, as in y(x) or [x(t), y(t)].", wanted
        )
    return tuple(part.head for part in parts), parts[0].args[0]

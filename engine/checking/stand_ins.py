"""Concrete functions in place of unknown ones, so that a term has values."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import prod
from random import Random
from typing import TYPE_CHECKING

from scarab.engine.algebra.gaussian import UNIT, Gaussian
from scarab.engine.commands.registry import commands
from scarab.engine.knowledge.functions import functions
from scarab.engine.terms import (
    Name,
    Term,
    add,
    call,
    heads,
    is_packed,
    multiply,
    number,
    rewrite,
    subterms,
)
from scarab.engine.terms.binding import bound_variable
from scarab.engine.terms.dependence import Dependence, split_marks
from scarab.engine.terms.names import split_derived, split_subscript

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

_BY_A_VARIABLE = frozenset({"diff", "partial", "integrate", "sum", "product", "limit"})


def _unknown_name(part: Term) -> str | None:
    if part.head == heads.SUBSCRIPT:
        return f"{part.args[0]!r}_"
    if not heads.is_function(part.head) or not part.args or bound_variable(part) is not None:
        return None
    name = split_derived(part)[0]
    is_known = name in functions() or name in commands() or name in ("integrate", "limit")
    return None if is_known else name


def _test_function(name: str, arguments: Sequence[Term], orders: Sequence[int], real: bool) -> Term:
    """A derivative of a sum of three exponentials, which is fixed by the function's name."""
    dice = Random(name)
    columns = [dice.sample(range(-11, 12, 2), 3) for _ in arguments]
    waves = []
    for row in zip(*columns, strict=True):
        rates = [Fraction(rate, 16) for rate in row]
        weight = Gaussian(
            Fraction(dice.randrange(1, 9)), Fraction(0 if real else dice.randrange(1, 5))
        )
        factors = [Gaussian(rate**order) for rate, order in zip(rates, orders, strict=True)]
        exponent = add(*map(multiply, map(number, rates), arguments))
        waves.append(multiply((weight * prod(factors, start=UNIT)).term, call("exp", exponent)))
    return add(*waves)


class StandIns:
    """A function that a constraint speaks of gets real coefficients; any other, complex ones."""

    def __init__(self, terms: Sequence[Term], constraints: Sequence[Term], scope: Scope) -> None:
        self.used: dict[str, int] = {}  # each function replaced, with its number of arguments
        parts = [p for term in (*terms, *constraints) for p in subterms(term, open_packed=False)]
        self._sequences = {part.args[0] for part in parts if part.head == heads.SUBSCRIPT}
        self._dependence = Dependence.declared_by(scope.statements(heads.DEPENDS))
        stems = [split_marks(part) for part in parts if isinstance(part, Name)]
        is_marked = any(order and stem in self._dependence.variables for stem, order in stems)
        is_called = any(
            name.name in map(_unknown_name, parts) for name in self._dependence.variables
        )
        if not (is_marked or is_called) and not any(part.head in _BY_A_VARIABLE for part in parts):
            self._dependence = Dependence()  # a function's values are as free as a name's
        # In d(x²)/dx, x is the variable, even if it depends on another.
        undone = [p for p in parts if p.head == "diff" and not isinstance(p.args[0], Name)]
        self._variables = [a for part in undone for a in part.args[1:] if isinstance(a, Name)]
        self._real = {
            _unknown_name(part) or repr(part)
            for claim in constraints
            for part in subterms(claim, open_packed=False)
        }

    def concrete(self, term: Term) -> Term:
        return rewrite(
            self._dependence.opened(term, self._variables), self._replaced, stop=is_packed
        )

    def _replaced(self, part: Term) -> Term:
        if isinstance(part, Name):
            if self._sequences and (split := split_subscript(part)) and split[0] in self._sequences:
                return self._function(f"{split[0]!r}_", split[1:])
            return part
        if (name := _unknown_name(part)) is None:
            return part
        if part.head == heads.SUBSCRIPT:
            return self._function(name, part.args[1:])
        return self._function(name, part.args, split_derived(part)[1])

    def _function(self, name: str, arguments: Sequence[Term], orders: Sequence[int] = ()) -> Term:
        self.used[name] = len(arguments)
        return _test_function(name, arguments, orders or [0] * len(arguments), name in self._real)

    def definitions(self) -> list[Term]:
        """What was put in, as equations."""
        found: list[Term] = []
        for name, count in self.used.items():
            places = [Name("t" if count == 1 else f"t_{n + 1}") for n in range(count)]
            body = _test_function(name, places, [0] * count, name in self._real)
            found.append(call(heads.EQUAL, call(name.rstrip("_"), *places), body))
        return found

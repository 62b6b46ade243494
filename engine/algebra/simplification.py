"""The shortest of several equal forms: FLINT's, which are exact, and SymPy's proposal."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

from scarab.engine.algebra import rational
from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.algebra.like_terms import sum_of
from scarab.engine.checking.balls import agreement, truth_value
from scarab.engine.clock import attempt
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.terms import (
    Integer,
    Term,
    as_integer,
    contains,
    fold,
    free_names,
    heads,
    is_packed,
    sorted_names,
)

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

_SECONDS = 20.0  # after which the form that FLINT found stands
_LARGEST_FOR_SYMPY = 2_000  # nodes
_LARGEST_TO_MULTIPLY_OUT = 200  # the exponent of a sum
# Values on each axis, on both sides of ±1, and off the axes.
_PROBES = [
    Gaussian(Fraction(real), Fraction(imag))
    for real, imag in (
        *(("-1/2", 0), ("-3", 0), ("2/5", 0), ("7", 0), ("2", 0), ("7/2", 0)),
        *((0, "-7/3"), (0, "1/3"), (0, "9/2"), ("-2", "5"), ("1/3", "-4")),
    )
]


def length(term: Term) -> int:
    """About how much there is to read. A sign costs little, and a long number more."""

    def combine(part: Term, operands: list[int]) -> int:
        if isinstance(part, Integer):
            return 4 + part.value.bit_length() // 8
        if is_packed(part):
            return 4 * part.size
        if part.head == heads.ADD:
            return sum(operands) + 4 * (len(operands) - 1)
        return sum(operands) + {heads.NEGATE: 1, heads.MULTIPLY: 2}.get(part.head, 4)

    return fold(term, combine, stop=is_packed)


def shortest_rational_form(term: Term, digits: int) -> Term:
    """The term itself, unless another form is shorter."""
    forms: list[Callable[[Term, int], Term]] = [rational.factored]
    if not contains(term, _is_huge_power):
        forms = [rational.cancelled, rational.over_common_denominator, *forms, rational.expanded]
    candidates = [term, sum_of([term])]
    for form in forms:
        with suppress(LimitError):
            candidates.append(form(term, digits))
    return min(candidates, key=length)


def _is_huge_power(part: Term) -> bool:
    if part.head != heads.POWER or part.args[0].head != heads.ADD:
        return False
    return isinstance(part.args[1], Integer) and part.args[1].value > _LARGEST_TO_MULTIPLY_OUT


def needs_identities(term: Term) -> bool:
    """Whether it holds a function or a root, about which polynomial arithmetic knows nothing."""

    def is_transcendental(part: Term) -> bool:
        return heads.is_function(part.head) or (
            part.head == heads.POWER and as_integer(part.args[1]) is None
        )

    return contains(term, is_transcendental)


def shorter_by_identities(term: Term, scope: Scope) -> Term | None:
    """SymPy's proposal, if it is shorter and no probe shows it to be wrong. That proves nothing."""
    if term.size > _LARGEST_FOR_SYMPY:
        return None
    better = [form for form in _proposals(term, scope) if length(form) < length(term)]
    return next((f for f in sorted(better, key=length) if not _differs(term, f, scope)), None)


def _proposals(term: Term, scope: Scope) -> Iterator[Term]:
    import sympy

    from scarab.engine.backends.sympy_terms import from_sympy, to_sympy

    # SymPy reports what it cannot do by these; the term then stays as it is.
    with suppress(ScarabError, NotImplementedError, TypeError, ValueError, sympy.PolynomialError):
        expression = to_sympy(term, scope)
        simplified = attempt(lambda: sympy.simplify(expression, doit=False), _SECONDS)
        if simplified is not None and not simplified.has(sympy.nan, sympy.zoo):
            yield from_sympy(simplified)


def _differs(term: Term, proposal: Term, scope: Scope) -> bool:
    names = sorted_names(term)
    claims = [claim for claim in scope.assumptions if not free_names(claim).isdisjoint(names)]
    for start in range(len(_PROBES) if names else 1):
        values = [_PROBES[(start + 3 * place) % len(_PROBES)] for place in range(len(names))]
        point = {name: value.term for name, value in zip(names, values, strict=True)}
        is_allowed = all(truth_value(claim, point) for claim in claims)
        if is_allowed and agreement(term, proposal, point) is False:
            return True
    return False

"""Simplifying modulo equations: the remainder by a Gröbner basis, in the order that is shortest."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from flint import fmpq

from scarab.engine.algebra.inside import throughout
from scarab.engine.algebra.like_terms import joined, plus_first, summands
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.rational import quotient_term
from scarab.engine.backends.polynomials import Polynomial, Ring
from scarab.engine.clock import attempt
from scarab.engine.errors import ScarabError
from scarab.engine.terms import ZERO, Term, call, free_names, heads, list_of, subtract

_SECONDS = 5.0  # for one basis
_MOST_ORDERS = 6


def modulo_equations(term: Term, equations: Sequence[Term], digits: int) -> Term:
    zeros = [subtract(*equation.args) for equation in equations]

    def change(part: Term) -> Term:
        ring = Ring([part, *zeros], digits=digits)
        relations = [ring.quotient(zero).top for zero in zeros]
        relations += [monomial - value for monomial, value in ring.relations]
        forms = []
        for rest in _remainders(ring, list(ring.quotient(part)), relations):
            if rest[1].is_zero():
                raise ScarabError("The given equations make a divisor zero.")
            forms.append(quotient_term(ring, ring.lowest_terms(*rest)))
        plain = joined(summands(part))
        tied = free_names(part) & free_names(list_of(zeros))

        def cost(form: Term) -> tuple[bool, int]:
            """Given x + y and x y, a formula in x and y is wanted without them."""
            return len(tied) < 2 or not tied.isdisjoint(free_names(form)), length(form)

        return min([plain, *map(plus_first, forms)], key=cost)

    # The sum makes a lone name or call a rational expression too.
    return throughout(call(heads.ADD, term, ZERO), change)


def _remainders(
    ring: Ring, values: list[Polynomial], relations: list[Polynomial]
) -> list[list[Polynomial]]:
    from sympy import QQ
    from sympy.polys.groebnertools import groebner
    from sympy.polys.rings import PolyRing

    count = ring.context.nvars()
    turns = [
        [(k + shift) % count for k in range(count)] for shift in range(min(count, _MOST_ORDERS))
    ]
    own_first = sorted(range(count), key=lambda k: all(v.degrees()[k] <= 0 for v in values))
    turns += [own_first] * (own_first not in turns)
    orders = [("grevlex", turns[0]), *[("lex", turn) for turn in turns]]

    def remainders(order: str, places: list[int]) -> list[Polynomial]:
        theirs = PolyRing([f"x{k}" for k in range(count)], QQ, order)

        def there(polynomial: Polynomial) -> Any:
            return theirs.from_dict(
                {
                    tuple(int(exponents[k]) for k in places): QQ(int(c.p), int(c.q))
                    for exponents, c in polynomial.terms()
                }
            )

        def back(polynomial: Any) -> Polynomial:
            return ring.context.from_dict(
                {
                    tuple(exponents[places.index(k)] for k in range(count)): fmpq(
                        int(c.numerator), int(c.denominator)
                    )
                    for exponents, c in polynomial.terms()
                }
            )

        basis = groebner([there(p) for p in relations if not p.is_zero()], theirs)
        if basis == [theirs.one]:
            raise ScarabError("The given equations contradict one another.")
        return [back(there(value).rem(basis) if basis else there(value)) for value in values]

    found = [attempt(partial(remainders, *order), _SECONDS, share=0.3) for order in orders]
    return [rest for rest in found if rest is not None]

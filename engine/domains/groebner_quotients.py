"""Quotients whose normal forms need a Gröbner basis: several variables, or no field beneath."""

from functools import cached_property
from math import gcd
from typing import Any

from flint import fmpq_mpoly_ctx, fmpq_poly, fmpz_mod_mpoly_ctx, fmpz_mpoly_ctx

from scarab.engine.domains.algebraic import NumberField
from scarab.engine.domains.base import Value
from scarab.engine.domains.numbers import INTEGERS, RATIONALS, FiniteField, Residues
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Quotient
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.ideal import Ideal


class GroebnerQuotient(Quotient):
    """FLINT's ring has one more variable, the last: an extension field's generator, or else 0."""

    def __init__(self, ring: Polynomials, relations: list[Value]) -> None:
        base, self.base = ring.base, ring
        labels = [f"x{place}" for place in range(len(ring.variables) + 1)]
        own: list[Any] = [0, 1]
        if base is RATIONALS or isinstance(base, NumberField):
            self._context = fmpq_mpoly_ctx.get(labels, "degrevlex")
        elif isinstance(base, FiniteField | Residues) and base.is_a("field"):
            prime = base.characteristic
            self._context = fmpz_mod_mpoly_ctx.get(labels, ordering="degrevlex", modulus=prime)
        elif base is INTEGERS or isinstance(base, Residues):
            self._context = fmpz_mpoly_ctx.get(labels, "degrevlex")
        else:
            raise ScarabError(
                f"Ideals of {ring.name} cannot be computed with. The coefficients must be "
                "Integers, Rationals, a number field, Mod(n) or GF(q)."
            )
        if isinstance(base, FiniteField | NumberField):
            own = base.modulus if isinstance(base, FiniteField) else base.context.modulus.coeffs()
        fixed = [
            self._context.from_dict({(*ring.constant_exponents, n): c for n, c in enumerate(own)})
        ]
        if not base.is_a("field") and base.characteristic:
            fixed.append(self._context.constant(base.characteristic))
        self._ideal = Ideal(self._context, [*fixed, *map(self._lifted, relations)])
        super().__init__(ring, relations)
        if not base.is_a("field"):
            constants = [int(p.coeffs()[0]) for p in self._ideal.basis if p.is_constant()]
            self.characteristic = gcd(*constants)
        elif base.size and (basis := self._ideal.standard_monomials()) is not None:
            self.size = base.characteristic ** len(basis)

    def _lifted(self, value: Value) -> Any:
        base = self.base.base
        terms: dict[tuple[int, ...], Any] = {}
        for powers, coefficient in self.base.terms(value).items():
            if isinstance(base, FiniteField):
                parts = base.coefficients(coefficient)
            elif isinstance(base, NumberField):
                parts = coefficient.coeffs()
            else:
                parts = [int(coefficient) if isinstance(base, Residues) else coefficient]
            terms |= {(*powers, n): part for n, part in enumerate(parts)}
        return self._context.from_dict(terms)

    def _lowered(self, polynomial: Any) -> Value:
        base = self.base.base
        terms: dict[tuple[int, ...], Value] = {}
        for (*rest, exponent), number in polynomial.terms():
            if isinstance(base, FiniteField):
                part = base.context.gen() ** int(exponent) * int(number)
            elif isinstance(base, NumberField):
                part = fmpq_poly([0] * int(exponent) + [number]) % base.context.modulus
            else:
                part = number if base is RATIONALS else base.from_integer(int(number))
            powers = tuple(map(int, rest))
            terms[powers] = base.add(terms.get(powers, base.zero), part)
        return self.base.from_terms(terms)

    @cached_property
    def monomials(self) -> list[tuple[int, ...]] | None:
        is_prime_field = self.base.base is RATIONALS or (
            isinstance(self.base.base, Residues) and self.base.base.is_a("field")
        )
        basis = self._ideal.standard_monomials() if is_prime_field else None
        return None if basis is None else [tuple(map(int, powers[:-1])) for powers in basis]

    @cached_property
    def _is_maximal(self) -> bool | None:
        return self._ideal.is_maximal()

    def scalar(self, value: Value) -> Value:
        return self._lowered(self._ideal.normal_form(self._lifted(value)))

    def reciprocal(self, value: Value) -> Value | None:
        inverse = self._ideal.inverse(self._lifted(value))
        return None if inverse is None else self.scalar(self._lowered(inverse))

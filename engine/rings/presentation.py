"""Terms as FLINT's polynomials over a chosen domain.

FLINT has the integers, the rationals and prime fields. Mod(n) is the integers with n = 0, and an
algebraic extension is a last variable with its modulus. Other names are parameters.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import gcd
from typing import Any

from flint import fmpq_mpoly_ctx, fmpq_poly, fmpz_mpoly_ctx

from scarab.engine.algebra.gaussian import DIVISION_BY_ZERO
from scarab.engine.algebra.like_terms import joined, scaled
from scarab.engine.algebra.rational import over_common_denominator
from scarab.engine.backends.polynomials import Ring, primitive, to_fraction
from scarab.engine.domains.base import quoted
from scarab.engine.errors import ScarabError
from scarab.engine.ideals.orders import Monomial, Polynomial, prime_ring
from scarab.engine.rings.extensions import Extension, dense, grouped
from scarab.engine.terms import (
    Integer,
    Name,
    Term,
    call,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    power,
    split_sign,
)
from scarab.engine.terms.domain_names import naming_operands

NO_VARIABLE = Name("?variable")  # stands in where there is none; no user's name can be this one


@dataclass(frozen=True)
class Coefficients:
    """What a domain is, as far as polynomials over it care."""

    domain: Term | None = None  # with none, whatever numbers occur
    characteristic: int = 0
    is_field: bool = True
    generator: Name | None = None  # of a finite field, which is a root of `modulus`
    modulus: tuple[int, ...] = ()
    numbers: tuple[Term, ...] | None = None  # that generate it over the rationals; None for any

    @property
    def name(self) -> str:
        return quoted(self.domain) if self.domain is not None else "the complex numbers"

    @property
    def kind(self) -> str:
        domain = self.domain
        return "" if domain is None else domain.name if isinstance(domain, Name) else domain.head


def coefficients_of(domain: Term | None) -> Coefficients:
    if domain is None:
        return Coefficients()
    if domain.head == "Polynomials":
        return coefficients_of(domain.args[0])
    if domain.head == "Fractions":
        base = coefficients_of(domain.args[0])
        return replace(base, domain=domain, is_field=True)
    found = Coefficients(domain)
    if found.kind in ("Reals", "Complexes"):
        return found
    if found.kind in ("Integers", "Rationals"):
        return Coefficients(domain, is_field=found.kind == "Rationals", numbers=domain.args)
    from scarab.engine.domains.construction import domain_of
    from scarab.engine.domains.numbers import FiniteField, Residues

    value = domain_of(domain)
    if isinstance(value, FiniteField):
        modulus = tuple(value.modulus)
        return Coefficients(value.term, value.characteristic, True, value.generator, modulus, ())
    if isinstance(value, Residues):
        return Coefficients(value.term, value.modulus, value.is_a("field"), numbers=())
    raise ScarabError(
        f"The coefficients cannot be in {value.name}. Choose Integers, Rationals, a number field, "
        "Reals, Complexes, Mod(n) or GF(q).",
        domain,
    )


def variables_of(domain: Term | None) -> list[Term]:
    """Those of a ring of polynomials, outermost first; none for another domain."""
    if domain is None or domain.head != "Polynomials":
        return []
    own = [part for operand in naming_operands(domain) for part in operand.args or (operand,)]
    return [*own, *variables_of(domain.args[0])]


class Presentation:
    """The ring's variables are `variables`, then `parameters`, then an extension's generator.

    With no variables given, each name is one; with `opaque`, so is each part such as sin(x).
    `spare` more variables go first, for work.
    """

    def __init__(
        self,
        terms: Iterable[Term],
        over: Coefficients,
        variables: Sequence[Term] = (),
        *,
        opaque: bool = False,
        spare: int = 0,
    ) -> None:
        self.over, self._ring = over, Ring([*terms, *variables])
        self._parts = [self._ring.term(g) for g in self._ring.context.gens()[: self._count]]
        numbers = [part for part in self._parts if self._is_number(part)]
        others = [part for part in self._parts if part not in numbers]
        chosen = list(variables) or [
            part for part in others if isinstance(part, Name) or (opaque and free_names(part))
        ]
        self.parameters = [part for part in others if part not in chosen]
        self._require_polynomials(chosen, others)
        self.variables = [*[Name(f"?{n}") for n in range(spare)], *(chosen or [NO_VARIABLE])]
        self.places = range(len(self.variables))
        self._symbols = [*self.variables, *self.parameters]
        self.field: Any = None
        modulus: Sequence[Any] = over.modulus
        if generators := (numbers if over.numbers is None else over.numbers):
            from scarab.engine.rings.algebraic_numbers import number_field

            self.field = number_field(*generators)
            modulus = self.field.modulus.coeffs()
        self.context = self._context(len(self._symbols) + bool(modulus))
        self.extension = Extension(self.context, modulus) if modulus else None
        self.relations = [self.extension.modulus] if self.extension else []
        if over.characteristic and not over.is_field:
            self.relations.append(self.context.constant(over.characteristic))

    @property
    def _count(self) -> int:
        return len(self._ring.generators)

    def _context(self, count: int) -> Any:
        if not self.over.is_field:
            return fmpz_mpoly_ctx.get(("v", count), "lex")
        if self.over.characteristic:
            return prime_ring(self.over.characteristic, count)
        return fmpq_mpoly_ctx.get(("v", count), "lex")

    def _is_number(self, part: Term) -> bool:
        if free_names(part):
            return part is self.over.generator
        from scarab.engine.rings.algebraic_numbers import is_algebraic_number

        if is_algebraic_number(part):
            return True
        if self.over.numbers is not None:
            raise self._foreign(part)
        return False

    def _require_polynomials(self, chosen: list[Term], others: list[Term]) -> None:
        if len(set(chosen)) < len(chosen):
            raise ScarabError("A variable is listed twice.")
        if self.over.generator in chosen:
            raise ScarabError(f"The generator of {self.over.name} cannot be a variable too.")
        for part in others:
            is_tied = part in self.parameters and not free_names(part).isdisjoint(chosen)
            if part.head and (is_tied or self.over.characteristic):
                raise ScarabError(f"{quoted(part)} cannot stand in a polynomial here.", part)
        if self.parameters and not self.over.is_field:
            name = quoted(self.parameters[0])
            raise ScarabError(f"{name} is not in {self.over.name}. List it among the variables.")

    def _foreign(self, term: Term) -> ScarabError:
        return ScarabError(f"{quoted(term)} is not in {self.over.name}.", term)

    # Reading

    def fraction(self, term: Term) -> tuple[Polynomial, Polynomial]:
        """A numerator and a denominator, of one of the terms that this was made for."""
        top, bottom = self._ring.quotient(term)
        if not bottom.is_one():
            (above, top), (below, bottom) = primitive(top), primitive(bottom)
            ratio = above / below
            top, bottom = top * ratio.numerator, bottom * ratio.denominator
        top, bottom = self._converted(top), self._converted(bottom)
        return self.lowest_terms(top, bottom) if self.over.is_field else (top, bottom)

    def cleared(self, term: Term) -> tuple[Polynomial, Polynomial]:
        """As `fraction`, where only parameters may divide."""
        top, bottom = self.fraction(term)
        if self.has_variables(bottom):
            raise ScarabError(f"{quoted(term)} is not a polynomial: a variable divides.", term)
        return top, bottom

    def lowest_terms(self, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
        """Over a field. A number is left above the bar."""
        top, bottom = self.reduced(top), self.reduced(bottom)
        if bottom.is_zero():
            raise ScarabError(DIVISION_BY_ZERO)
        common = top.gcd(bottom)
        top, bottom = top / common, bottom / common
        if self.extension is None:
            return top / bottom.leading_coefficient(), bottom / bottom.leading_coefficient()
        inverse = self.extension.inverse(self.extension.leading(bottom))
        return self.reduced(top * inverse), self.reduced(bottom * inverse)

    def has_variables(self, polynomial: Polynomial) -> bool:
        return any(degree > 0 for degree in polynomial.degrees()[: len(self.variables)])

    def reduced(self, polynomial: Polynomial) -> Polynomial:
        if self.over.is_field or not self.relations:
            return self.extension.reduced(polynomial) if self.extension else polynomial
        modulus = self.over.characteristic
        return self.context.from_dict({powers: c % modulus for powers, c in polynomial.terms()})

    def _converted(self, polynomial: Polynomial) -> Polynomial:
        images = [*self._symbols, *[self.over.generator] * (self.extension is not None)]
        places = [self._parts.index(s) if s in self._parts else None for s in images]
        kept = [place for place in places if place is not None]
        if len(kept) == self._count:
            parts = [(tuple(map(int, powers)), [c]) for powers, c in polynomial.terms()]
            at = places
        else:
            parts = [(key, self._number(c)) for key, c in grouped(polynomial, kept).items()]
            at = [None if place is None else kept.index(place) for place in places]
        terms: dict[Monomial, Any] = {}
        for powers, coordinates in parts:
            *front, last = [0 if place is None else powers[place] for place in at]
            for n, coordinate in enumerate(coordinates):
                terms[*front, last + n] = self._scalar(coordinate)
        return self.reduced(self.context.from_dict(terms))

    def _number(self, constant: Polynomial) -> list[Any]:
        from scarab.engine.rings.algebraic_numbers import number_field

        term = self._ring.term(constant)
        if (value := (self.field or number_field()).element(term)) is None:
            raise self._foreign(term)
        return list(value.coeffs())

    def _scalar(self, value: Any) -> Any:
        modulus = self.over.characteristic
        if not modulus and self.over.is_field:
            return value
        if gcd(int(value.q), modulus) != 1:
            raise self._foreign(number(to_fraction(value)))
        return int(value.p) * pow(int(value.q), -1, modulus) % modulus if modulus else value.p

    # Writing

    def term(self, polynomial: Polynomial, rank: Callable[[Monomial], Any] = tuple) -> Term:
        """By falling monomials of the variables, which `rank` compares."""
        if not (self.parameters or self.extension):
            entries = {tuple(map(int, powers)): c for powers, c in polynomial.terms()}
            return joined(
                scaled(_fraction(entries[powers]), powers_of(self.variables, powers))
                for powers in sorted(entries, key=rank, reverse=True)
            )
        groups = grouped(polynomial, self.places)
        return joined(
            times(self._coefficient(groups[powers]), powers_of(self.variables, powers))
            for powers in sorted(groups, key=rank, reverse=True)
        )

    def quotient_term(
        self, top: Polynomial, bottom: Polynomial, rank: Callable[[Monomial], Any] = tuple
    ) -> Term:
        """A polynomial whose coefficients are divided by one in the parameters."""
        if bottom.is_one():
            return self.term(top, rank)
        groups, parts = grouped(top, self.places), []
        for powers in sorted(groups, key=rank, reverse=True):
            above, below = self.lowest_terms(groups[powers], bottom)
            ratio = self._coefficient(above)
            if not below.is_one():
                ratio = divide(ratio, self._coefficient(below))
                ratio = ratio if self.over.characteristic else over_common_denominator(ratio)
            parts.append(times(ratio, powers_of(self.variables, powers)))
        return joined(parts)

    def _coefficient(self, polynomial: Polynomial) -> Term:
        groups = grouped(polynomial, range(len(self.variables), len(self._symbols)))
        return joined(
            times(self._constant(groups[powers]), powers_of(self.parameters, powers))
            for powers in sorted(groups, reverse=True)
        )

    def _constant(self, value: Polynomial) -> Term:
        if self.field is not None:
            written: Term = self.field.term(fmpq_poly(dense(value)))
            return written
        generators = [self.over.generator] if self.over.generator else []
        return joined(
            scaled(_fraction(c), powers_of(generators, powers[-1:])) for powers, c in value.terms()
        )

    def in_domain(self, term: Term) -> Term:
        """Marked with its domain where it would be false of ordinary numbers."""
        if not self.over.characteristic or self.over.domain is None:
            return term
        symbols = [symbol for symbol in self.variables if not quoted(symbol).startswith("?")]
        domain = self.over.domain
        if self.parameters and domain.head != "Fractions":
            domain = call("Fractions", call("Polynomials", domain, *self.parameters))
        domain = call("Polynomials", domain, *symbols) if symbols else domain
        if term.head != heads.LIST:
            return call(heads.CONVERT, term, domain)
        vectors = call("Vectors", domain, Integer(len(term.args)))
        return call(heads.CONVERT, term, vectors) if term.args else term


def _fraction(coefficient: Any) -> Fraction:
    return to_fraction(coefficient) if hasattr(coefficient, "q") else Fraction(int(coefficient))


def powers_of(symbols: Sequence[Term], exponents: Monomial) -> list[Term]:
    """As in `a*x^2*sin(t)`, whatever the order of the variables."""
    pairs = [(symbol, int(n)) for symbol, n in zip(symbols, exponents, strict=False) if n]
    pairs.sort(key=lambda pair: (0, pair[0].name) if isinstance(pair[0], Name) else (1, ""))
    return [power(symbol, Integer(n)) for symbol, n in pairs]


def times(coefficient: Term, factors: Sequence[Term]) -> Term:
    """A coefficient before factors, as in `sqrt(2)*x/2` and `-(1 + sqrt(5))*x`."""
    if not factors:
        return coefficient
    negative, size = split_sign(coefficient)
    if size.head == heads.ADD and all(split_sign(part)[0] for part in size.args):
        negative, size = not negative, joined(map(negate, size.args))
    top, *below = size.args if size.head == heads.DIVIDE else (size,)
    product = divide(multiply(top, *factors), multiply(*below))
    return negate(product) if negative else product

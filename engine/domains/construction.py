"""From a term such as `Polynomials(GF(5), x)` to the domain that it names."""

from collections.abc import Callable, Sequence
from functools import cache, reduce

from flint import fmpz, fmpz_mod_poly_ctx

from scarab.engine.domains.base import Domain, NoElementError, quoted
from scarab.engine.domains.formulas import FORMULAS
from scarab.engine.domains.numbers import INTEGERS, NATURALS, RATIONALS, FiniteField, Residues
from scarab.engine.domains.polynomials import FlintPolynomials, Polynomials
from scarab.engine.domains.quotients import Fractions, Quotient
from scarab.engine.domains.reading import read
from scarab.engine.domains.series import Series
from scarab.engine.domains.tuples import DirectSum, Matrices, Projective, Quaternions, Vectors
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.knowledge.types import constructors
from scarab.engine.limits import MAX_LIST_LENGTH, MAX_PRECISION
from scarab.engine.scope import DEFAULT_DIGITS
from scarab.engine.terms import (
    Constant,
    I,
    Integer,
    Name,
    Term,
    as_integer,
    as_rational,
    call,
    heads,
    operands_of,
    sorted_names,
)
from scarab.engine.terms.domain_names import QUATERNION_UNITS, USUAL_GENERATOR

_MOST_DEGREE = 10_000  # of a finite field over its prime field
_known: dict[tuple[Term, int | None], Domain] = {}


def domain_of(term: Term, digits: int = DEFAULT_DIGITS) -> Domain:
    """The term's operands are evaluated. `digits` are those of plain `Reals` and `Complexes`."""
    return _built(term, digits)


@cache
def _built(term: Term, digits: int) -> Domain:
    name = term.name if isinstance(term, Name) else term.head
    if name not in _BUILDERS:
        meant = [c.written for c in constructors().values() if name in c.aliases]
        hint = f"Write {meant[0]}." if meant else "Some are Integers, Mod(n) and Polynomials(D, x)."
        raise ScarabError(f"{quoted(term)} is not a domain. {hint}", term)
    builder, fewest, most = _BUILDERS[name]
    if not fewest <= len(term.args) <= most:
        raise ScarabError(f"Write {constructors()[name].written}.", term)
    return _kept(builder(term, digits))


def _kept(domain: Domain) -> Domain:
    return _known.setdefault((domain.term, domain.digits), domain)


def polynomials_over(base: Domain, variables: Sequence[Name]) -> Polynomials:
    base.require("ring", "Polynomials")
    _require_new(base, variables)
    kind = FlintPolynomials if FlintPolynomials.holds(base) else Polynomials
    ring = _kept(kind(base, tuple(variables)))
    assert isinstance(ring, Polynomials)
    return ring


def fractions_of(base: Domain) -> Domain:
    base.require("integral_domain", "Fractions")
    return base if base.is_a("field") else RATIONALS if base is INTEGERS else _kept(Fractions(base))


def over(base: Domain, model: Domain) -> Domain:
    """The model's construction, made over another base."""
    term = call(model.term.head, base.term, *model.term.args[1:])
    return domain_of(term, base.digits or DEFAULT_DIGITS)


def array_over(base: Domain, *shape: int) -> Domain:
    """Vectors or matrices."""
    term = call("Vectors" if len(shape) == 1 else "Matrices", base.term, *map(Integer, shape))
    return domain_of(term, base.digits or DEFAULT_DIGITS)


def _whole(term: Term, place: int, what: str, least: int, most: int | None = None) -> int:
    value = as_integer(given := term.args[place])
    if value is None or value < least:
        message = f"The {what} of {term.head} must be a whole number from {least} up."
        raise ScarabError(message, given)
    if most is not None and value > most:
        raise LimitError(f"The {what} of {term.head} is beyond the limit of {most:,}.", given)
    return value


def _name(term: Term, given: Term) -> Name:
    if not isinstance(given, Name) or given.name in _BUILDERS:
        reason = "is a constant" if isinstance(given, Constant) else "is not a name"
        raise ScarabError(f"{term.head} needs a name here, and {quoted(given)} {reason}.", given)
    return given


def _require_new(base: Domain, variables: Sequence[Name]) -> None:
    if base.rests_on("Formulas"):
        raise ScarabError("Formulas holds every name already, so it takes no variables.")
    for place, name in enumerate(variables):
        if name in base.generators or name in variables[:place]:
            raise ScarabError(f"{name.name} cannot name two generators of one domain.", name)


def _base(term: Term, digits: int, kind: str) -> Domain:
    base = domain_of(term.args[0], digits)
    base.require(kind, term.head)
    return base


def _rationals(term: Term, digits: int) -> Domain:
    given = [part for operand in term.args for part in operands_of(heads.LIST, operand)]
    if not (adjoined := tuple(dict.fromkeys(p for p in given if as_rational(p) is None))):
        return RATIONALS
    if names := sorted_names(*adjoined):
        raise ScarabError(
            f"Rationals(…) takes algebraic numbers. For a variable, write "
            f"Fractions(Polynomials(Rationals, {names[0].name})).",
            names[0],
        )
    from scarab.engine.domains.algebraic import NumberField

    return NumberField(adjoined)


def _rounded(term: Term, digits: int) -> Domain:
    from scarab.engine.domains.rounded import Rounded

    if isinstance(term, Name):
        return Rounded(term.name, digits, stated=False)
    if not term.args:
        return Rounded(term.head, digits, stated=False)
    return Rounded(term.head, _whole(term, 0, "number of digits", 1, MAX_PRECISION), stated=True)


def _residues(term: Term, digits: int) -> Domain:
    modulus = _whole(term, 0, "modulus", 2)
    return Residues(call("Mod", Integer(modulus)), modulus)


def _prime_power(size: int) -> tuple[int, int] | None:
    root, degree, trial = fmpz(size), 1, 2
    while root.is_perfect_power():
        while (lower := root.root(trial)) ** trial == root:
            root, degree = lower, degree * trial
        trial += 1
    return (int(root), degree) if root.is_probable_prime() else None


def _finite_field(term: Term, digits: int) -> Domain:
    size = as_integer(term.args[0]) or 0
    if size < 2 or (found := _prime_power(size)) is None:
        hint = f" The integers modulo {size} are Mod({size})." if 1 < size < 10**20 else ""
        raise ScarabError(
            f"There is no field with {quoted(term.args[0])} elements: "
            f"the size must be a power of a prime.{hint}",
            term.args[0],
        )
    prime, degree = found
    if degree > _MOST_DEGREE:
        raise LimitError(f"The degree of this field is beyond the limit of {_MOST_DEGREE:,}.")
    generator, modulus = _generator_and_modulus(term)
    coefficients = None if modulus is None else _modulus(modulus, generator, prime, degree)
    if degree == 1:
        return Residues(call("GF", Integer(prime)), prime)
    field = FiniteField(call("GF", Integer(size), generator), prime, degree, generator, None)
    coefficients = coefficients or field.modulus
    # Beyond the table of Conway's polynomials FLINT's choice may change, so it is written out.
    is_tabled = size < 2**32 or (prime == 2 and degree <= 64)
    if is_tabled and coefficients == field.modulus:
        return field
    option = call(heads.EQUAL, Name("modulus"), field.polynomial(coefficients))
    return FiniteField(call("GF", *field.term.args, option), prime, degree, generator, coefficients)


def _generator_and_modulus(term: Term) -> tuple[Name, Term | None]:
    names = [_name(term, part) for part in term.args[1:] if part.head != heads.EQUAL]
    options = [part.args for part in term.args[1:] if part.head == heads.EQUAL]
    if len(names) > 1 or [key for key, _ in options] not in ([], [Name("modulus")]):
        raise ScarabError("Write GF(q), GF(q, a) or GF(q, a, modulus=p).", term)
    modulus = options[0][1] if options else None
    names += sorted_names(modulus) if modulus else []
    return names[0] if names else USUAL_GENERATOR, modulus


def _modulus(modulus: Term, generator: Name, prime: int, degree: int) -> list[int]:
    ring = polynomials_over(domain_of(call("GF", Integer(prime))), [generator])
    value = read(ring, modulus)
    if ring.degree(value) != degree:
        size = f"GF({prime}^{degree})"
        raise ScarabError(f"The modulus of {size} must have degree {degree}.", modulus)
    terms = ring.terms(ring.standard(value))
    coefficients = [int(terms.get((n,), 0)) for n in range(degree + 1)]
    if not fmpz_mod_poly_ctx(prime)(coefficients).is_irreducible():
        factor = quoted(ring.write(ring.factors(value)[1][0][0]))
        message = f"The modulus must be irreducible over GF({prime}), and has the factor {factor}."
        raise ScarabError(message, modulus)
    return coefficients


def _polynomials(term: Term, digits: int) -> Domain:
    given = [part for operand in term.args[1:] for part in operands_of(heads.LIST, operand)]
    if not given:
        raise ScarabError("Polynomials needs a variable.", term)
    return polynomials_over(domain_of(term.args[0], digits), [_name(term, g) for g in given])


def _series(term: Term, digits: int) -> Domain:
    base, variable = _base(term, digits, "ring"), _name(term, term.args[1])
    _require_new(base, [variable])
    order = _whole(term, 2, "order", 1, MAX_LIST_LENGTH) if len(term.args) == 3 else None
    return Series(base, variable, order)


def _matrices(term: Term, digits: int) -> Domain:
    height = _whole(term, 1, "height", 1, MAX_LIST_LENGTH)
    width = _whole(term, -1, "width", 1, MAX_LIST_LENGTH // height)
    return Matrices(_base(term, digits, "ring"), height, width)


def _vectors(term: Term, digits: int) -> Domain:
    return Vectors(_base(term, digits, "ring"), _whole(term, 1, "length", 1, MAX_LIST_LENGTH))


def _quaternions(term: Term, digits: int) -> Domain:
    base = _base(term, digits, "commutative_ring")
    try:
        read(base, I)
    except NoElementError:
        return Quaternions(base, has_units=base.generators.keys().isdisjoint(QUATERNION_UNITS))
    return Quaternions(base, has_units=False)


def _direct_sum(term: Term, digits: int) -> Domain:
    summands = tuple(domain_of(part, digits) for part in term.args)
    for summand in summands:
        summand.require("abelian_group", "DirectSum")
    return DirectSum(summands) if len(summands) > 1 else summands[0]


def _quotient(term: Term, digits: int) -> Domain:
    ring = _base(term, digits, "commutative_ring")
    given = [part for operand in term.args[1:] for part in operands_of(heads.LIST, operand)]
    relations = [read(ring, _as_difference(part)) for part in given]
    if not (relations := [value for value in relations if not ring.is_zero(value)]):
        return ring
    if isinstance(ring, Quotient):
        relations = [*ring.relations, *relations]
        ring = ring.base
    if ring is INTEGERS or isinstance(ring, Residues):
        modulus = int(reduce(fmpz.gcd, map(int, relations), fmpz(ring.characteristic)))
        if modulus > 1:
            return domain_of(call("Mod", Integer(modulus)))
    if ring is INTEGERS or isinstance(ring, Residues) or ring.is_a("field"):
        raise ScarabError(f"That ideal is all of {ring.name}, so the quotient has 1 = 0.")
    if not isinstance(ring, Polynomials):
        raise ScarabError(f"Quotient takes Integers, Mod(n) or Polynomials, not {ring.name}.")
    if ring.is_a("euclidean_domain"):
        return Quotient(ring, relations)
    from scarab.engine.domains.groebner_quotients import GroebnerQuotient

    return GroebnerQuotient(ring, relations)


def _as_difference(relation: Term) -> Term:
    if relation.head != heads.EQUAL:
        return relation
    return call(heads.ADD, relation.args[0], call(heads.NEGATE, relation.args[1]))


def _projective(term: Term, digits: int) -> Domain:
    dimension = _whole(term, 1, "dimension", 0, MAX_LIST_LENGTH)
    return Projective(_base(term, digits, "field"), dimension)


_ANY = MAX_LIST_LENGTH
# Each with the fewest and the most operands that it takes.
_BUILDERS: dict[str, tuple[Callable[[Term, int], Domain], int, int]] = {
    "Naturals": (lambda term, digits: NATURALS, 0, 0),
    "Integers": (lambda term, digits: INTEGERS, 0, 0),
    "Formulas": (lambda term, digits: FORMULAS, 0, 0),
    "Rationals": (_rationals, 0, _ANY),
    "Reals": (_rounded, 0, 1),
    "Complexes": (_rounded, 0, 1),
    "Mod": (_residues, 1, 1),
    "GF": (_finite_field, 1, 3),
    "Polynomials": (_polynomials, 2, _ANY),
    "Fractions": (lambda term, digits: fractions_of(domain_of(term.args[0], digits)), 1, 1),
    "Series": (_series, 2, 3),
    "Matrices": (_matrices, 2, 3),
    "Vectors": (_vectors, 2, 2),
    "Quaternions": (_quaternions, 1, 1),
    "DirectSum": (_direct_sum, 1, _ANY),
    "Quotient": (_quotient, 2, _ANY),
    "Projective": (_projective, 2, 2),
}

"""The words that build domains, and the names that a written domain takes for its own."""

from scarab.engine.terms import heads
from scarab.engine.terms.term import Constant, Name, Term

CONSTRUCTORS = frozenset({"Rationals", "Reals", "Complexes", "Mod", "GF"})
CONSTRUCTORS |= {"Polynomials", "Fractions", "Series", "Quotient"}
CONSTRUCTORS |= {"Matrices", "Vectors", "Quaternions", "DirectSum", "Projective"}
NAMED_DOMAINS = frozenset(
    map(Name, ("Naturals", "Integers", "Rationals", "Reals", "Complexes", "Formulas"))
)
HOMOMORPHISM = "homomorphism"
USUAL_GENERATOR = Name("a")
QUATERNION_UNITS = (Name("i"), Name("j"), Name("k"))


def is_element(term: Term) -> bool:
    return term.head == heads.CONVERT


def is_domain(term: Term) -> bool:
    return term.head in CONSTRUCTORS or term in NAMED_DOMAINS


def naming_operands(domain: Term) -> tuple[Term, ...]:
    """Those that name a variable or a generator, singly or in a list."""
    if domain.head == "Polynomials":
        return domain.args[1:]
    is_named = domain.head in ("GF", "Series")
    return tuple(a for a in domain.args[1:2] if is_named and a.head != heads.EQUAL)


def generator_names(domain: Term) -> frozenset[Name]:
    """In `e :: domain` these are bound: no definition and no substitution reaches them."""
    if domain.head not in CONSTRUCTORS:
        return frozenset()
    given = [part for operand in naming_operands(domain) for part in operand.args or (operand,)]
    own = {Name(part.name) for part in given if isinstance(part, Name | Constant)}
    if domain.head == "GF":
        own.add(Name("modulus"))  # the option's word, which is no variable either
    if domain.head == "Quaternions":
        own.update(QUATERNION_UNITS)
    return frozenset(own).union(*map(generator_names, domain.args))


def bound_generators(term: Term) -> frozenset[Name]:
    """The names that are no variables in an element, a domain or a homomorphism."""
    if term.head in (heads.CONVERT, HOMOMORPHISM):
        return NAMED_DOMAINS.union(*map(generator_names, term.args))
    return NAMED_DOMAINS | generator_names(term) if term.head in CONSTRUCTORS else frozenset()

"""Domains, their elements, and maps between them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.commands.declaration import Action, Menu, command
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import AS_WRITTEN, EXACT, Outcome
from scarab.engine.terms import (
    FALSE,
    INFINITY,
    TRUE,
    Integer,
    Name,
    Term,
    call,
    contains,
    heads,
    is_packed,
    list_of,
    matrix_shape,
    operands_of,
    rewrite,
)
from scarab.engine.terms.domain_names import HOMOMORPHISM, is_domain, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_GROUP = "Domains"
_LARGEST_OFFERED = 2_000  # nodes
# The commands that are offered for an element, by its domain's constructor.
_ON_ELEMENTS = {
    "Matrices": "det inverse rref rank nullspace eigenvalues smith minimal_polynomial",
    "Quaternions": "conj inverse abs minimal_polynomial",
    "Polynomials": "factor expand is_prime diff inverse",
    "GF": "inverse minimal_polynomial",
    "Rationals": "inverse minimal_polynomial",
}
_ON_OTHERS = "factor expand inverse"
_TITLES = {"abs": "Length", "is_prime": "Is it irreducible?"}


def _is_arithmetic(part: Term) -> bool:
    """Whether it is made of numbers and names by + − × ÷ and powers, or is a list of such."""
    known = heads.ARITHMETIC | {heads.LIST, "sqrt", ""}
    is_plain = part.size < _LARGEST_OFFERED and not contains(part, lambda p: p.head not in known)
    return is_plain or is_element(part)


def _has_element(part: Term) -> bool:
    return is_element(part) or (part.size < _LARGEST_OFFERED and contains(part, is_element))


def _is_homomorphism(part: Term) -> bool:
    return part.head == HOMOMORPHISM


def _on_element(part: Term, scope: Scope) -> list[Action]:
    """Other commands know an element only once they are run, so their offers are made here."""
    from scarab.engine.commands.registry import commands

    if is_element(part):
        names = _ON_ELEMENTS.get(part.args[1].head, _ON_OTHERS).split()
    else:
        is_open = contains(part, lambda p: p.head == "Polynomials")
        names = ["solve"] * (is_open and operands_of(heads.LIST, part)[0].head == heads.EQUAL)
    return [
        Action(name, title=_TITLES.get(name, commands()[name].title))
        for name in (*names, "representative")
    ]


def _over_a_small_field(part: Term, scope: Scope) -> list[Action]:
    """One domain to start from: the step's argument can be edited."""
    return [Action("compute_over", (call("GF", Integer(5)),), "Compute over GF(5)")]


def _spelling(kind: str) -> str:
    return "".join(filter(str.isalnum, kind.lower())).replace("ization", "isation")


def _none(part: Term, scope: Scope) -> list[Action]:
    return []


def _done(term: Term) -> Outcome:
    """The work has recorded its own verdict."""
    return Outcome(term, judgement=AS_WRITTEN)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Compute over",
    applies=_is_arithmetic,
    offers=_over_a_small_field,
    rewrites=False,
    maps=False,
    holds=2,
    rank=95,
    aliases=("change_ring", "Modulus"),
)
def compute_over(formula: Term, domain: Term, *, context: Context) -> Outcome:
    """Work a formula out with its numbers in a domain, such as GF(5), Mod(6) or Reals(30).

    Its names become variables, so the result may be a polynomial, a fraction or a matrix.
    Commands in it, such as gcd, rank and solve, work in the domain too.

    >>> compute_over((x + 1)^5, GF(5))
    x^5 + 1 :: Polynomials(GF(5), x)
    """
    from scarab.engine.domains.conversion import computed_over

    return _done(computed_over(formula, domain, context))


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Convert to a domain",
    applies=_is_arithmetic,
    rewrites=False,
    maps=False,
    holds=2,
    aliases=("coerce", "retract", "lift"),
)
def convert(formula: Term, domain: Term, *, context: Context) -> Outcome:
    """Make an element of a domain. `e :: D` is short for this.

    An element of another domain goes by the canonical map, or else by its representative.

    >>> convert(1/2, GF(7))
    4 :: GF(7)
    """
    from scarab.engine.domains.conversion import converted

    return _done(converted(formula, domain, context))


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Representative",
    applies=_has_element,
    offers=_on_element,
    rewrites=False,
    rank=35,
)
def representative(element: Term) -> Outcome:
    """Drop the domain, and keep the plain formula that stands for the element.

    >>> representative(10 :: GF(7))
    3
    """
    plain = rewrite(
        element, lambda part: part.args[0] if is_element(part) else part, stop=is_packed
    )
    return Outcome(plain, judgement=EXACT)


@command(
    name="domain",
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Domain",
    applies=_is_arithmetic,
    offers=_none,
    rewrites=False,
    maps=False,
    aliases=("parent", "typeOf"),
)
def domain_of(formula: Term, *, context: Context) -> Outcome:
    """The domain of an element, or the least one that holds a plain formula.

    >>> domain(x^2 + 1/2)
    Polynomials(Rationals, x)
    """
    from scarab.engine.algebra.constant_terms import is_scalar
    from scarab.engine.domains.base import NoElementError
    from scarab.engine.domains.elements import placed

    if _is_homomorphism(formula):
        return Outcome(formula.args[0], judgement=EXACT)
    if is_domain(formula):
        raise ScarabError("This is a domain already.", formula)
    try:
        return Outcome(placed([formula], context)[0].term, judgement=EXACT)
    except NoElementError:
        if contains(formula, lambda part: not is_scalar(part)):
            raise
    return Outcome(Name("Formulas"), judgement=EXACT)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Is it a…",
    applies=is_domain,
    rewrites=False,
)
def is_a(domain: Term, kind: str, *, context: Context) -> Outcome:
    """Whether a domain is a field, a ring, an integral_domain, a euclidean_domain, and so on.

    >>> is_a(Polynomials(GF(5), x), euclidean_domain)
    true
    """
    from scarab.engine.domains.conversion import evaluated_domain
    from scarab.engine.knowledge.types import structures

    for name, structure in structures().items():
        if _spelling(kind) in map(_spelling, (name, structure.title, *structure.aliases)):
            kind = name
            break
    else:
        raise ScarabError(f"The kinds are {', '.join(structures())}.", Name(kind))
    found = evaluated_domain(domain, context)
    if not found.is_a(kind) and found.may_be(kind):
        raise ScarabError(f"Scarab cannot tell: {found.lacking(kind)}.")
    return Outcome(TRUE if found.is_a(kind) else FALSE, judgement=EXACT)


@command(menu=Menu.ALGEBRA, group=_GROUP, title="Elements", applies=is_domain, rewrites=False)
def elements(domain: Term, *, context: Context) -> Outcome:
    """List the elements of a finite domain.

    >>> elements(GF(3))
    [0 :: GF(3), 1 :: GF(3), 2 :: GF(3)]
    """
    from scarab.engine.domains.conversion import evaluated_domain
    from scarab.engine.domains.enumeration import all_values

    found = evaluated_domain(domain, context)
    return Outcome(list_of(map(found.element, all_values(found))), judgement=EXACT)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Order",
    applies=lambda part: is_element(part) or is_domain(part),
    rewrites=False,
    maps=False,
    rank=55,
    aliases=("MultiplicativeOrder", "zn_order"),
)
def order(element: Term, *, context: Context) -> Outcome:
    """The least power of an element that is 1. Of a finite domain, the number of its elements.

    >>> order(5 :: GF(41))
    20
    """
    from scarab.engine.domains.conversion import evaluated_domain
    from scarab.engine.domains.elements import placed
    from scarab.engine.domains.orders import order_of

    if element.head == heads.LIST and not matrix_shape(element):
        return _done(list_of(context.evaluate(call("order", e)) for e in element.args))
    if is_domain(element):
        domain = evaluated_domain(element, context)
        if domain.size is None and not domain.characteristic and domain.is_a("ring"):
            return Outcome(INFINITY, judgement=EXACT)
        if domain.size is None:
            raise ScarabError(f"{domain.name} is not known to be finite.")
        return Outcome(Integer(domain.size), judgement=EXACT)
    if not is_element(element) and contains(element, lambda part: isinstance(part, Name)):
        raise ScarabError("order needs an element of a domain, as in order(5 :: GF(41)).", element)
    domain, (value,) = placed([element], context)
    count = order_of(domain, value)
    return Outcome(Integer(count) if count else INFINITY, judgement=EXACT)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Quaternion",
    applies=_is_arithmetic,
    offers=_none,
    rewrites=False,
    maps=False,
)
def quaternion(real: Term, i: Term, j: Term, k: Term, *, context: Context) -> Outcome:
    """The quaternion with these four parts, over the least field that holds them.

    Parts with names in them stay plain formulas.

    >>> quaternion(0, 1, 0, 0) quaternion(0, 0, 1, 0)
    k :: Quaternions(Rationals)
    """
    from scarab.engine.domains.conversion import quaternion_of

    return _done(quaternion_of([real, i, j, k], context))


def _divided(dividend: Term, divisor: Term, place: int, context: Context) -> Outcome:
    from scarab.engine.domains.divisibility import long_division
    from scarab.engine.domains.elements import written

    is_plain = not is_element(dividend) and not is_element(divisor)
    if is_plain and contains(
        list_of([dividend, divisor]), lambda p: isinstance(p, Name) or is_packed(p)
    ):
        zero = call(heads.CONVERT, Integer(0), Name("Rationals"))
        dividend = context.reduce(heads.ADD, dividend, zero)
    domain, *results = long_division([dividend, divisor], context)
    element = written(domain, results[place], context)
    return _done(element.args[0] if is_plain else element)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Quotient of long division",
    applies=_is_arithmetic,
    rewrites=False,
    aliases=("quo", "PolynomialQuotient"),
)
def quotient(dividend: Term, divisor: Term, *, context: Context) -> Outcome:
    """The quotient of long division, of whole numbers, polynomials in one variable, or elements.

    >>> quotient(x^3 + 1, x - 2)
    x^2 + 2*x + 4
    """
    return _divided(dividend, divisor, 0, context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Remainder of long division",
    applies=_is_arithmetic,
    rewrites=False,
    aliases=("rem", "PolynomialRemainder"),
)
def remainder(dividend: Term, divisor: Term, *, context: Context) -> Outcome:
    """What long division leaves.

    >>> remainder(x^3 + 1 :: Polynomials(GF(5), x), x - 2)
    4 :: Polynomials(GF(5), x)
    """
    return _divided(dividend, divisor, 1, context)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Euclidean size",
    applies=is_element,
    offers=_none,
    rewrites=False,
)
def euclidean_size(element: Term, *, context: Context) -> Outcome:
    """What long division makes smaller: an integer's absolute value, a polynomial's degree.

    >>> euclidean_size(x^3 + 1 :: Polynomials(GF(5), x))
    3
    """
    from scarab.engine.domains.elements import placed

    domain, (value,) = placed([element], context)
    domain.require("euclidean_domain", "euclidean_size")
    if domain.is_zero(value):
        raise ScarabError("Zero has no Euclidean size.")
    return Outcome(Integer(domain.euclidean_size(value)), judgement=EXACT)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Homomorphism",
    applies=is_domain,
    rewrites=False,
    maps=False,
    holds=1_000,
    aliases=("hom", "ring map"),
)
def homomorphism(
    source: Term, target: Term, images: Term | None = None, *more: Term, context: Context
) -> Outcome:
    """A map of rings, given by the images of generators. It must respect their relations.

    After `phi := homomorphism(…)`, `phi(e)` applies it and `phi^2` repeats it.

    >>> homomorphism(GF(8, a), GF(8, a), a -> a^4)
    homomorphism(GF(8, a), GF(8, a), [a -> a^2 + a])
    """
    from scarab.engine.domains.homomorphisms import defined

    return _done(defined(source, target, [images or list_of([]), *more], context).term)


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Apply the homomorphism",
    applies=_is_homomorphism,
    rewrites=False,
)
def image(mapping: Term, element: Term, *, context: Context) -> Outcome:
    """The image of an element under a homomorphism.

    >>> image(homomorphism(Polynomials(Integers, x), GF(7), x -> 3), x^2 + 1)
    3 :: GF(7)
    """
    from scarab.engine.domains.homomorphisms import homomorphism_of, image_under

    return _done(image_under(homomorphism_of(mapping, context), element, context))


@command(
    menu=Menu.ALGEBRA,
    group=_GROUP,
    title="Compose homomorphisms",
    applies=_is_homomorphism,
    rewrites=False,
)
def compose(outer: Term, inner: Term, *more: Term, context: Context) -> Outcome:
    """One homomorphism after another. The last one acts first.

    >>> compose(homomorphism(GF(4), GF(4), a -> a^2), homomorphism(GF(4), GF(4), a -> a^2))
    homomorphism(GF(4, a), GF(4, a), [a -> a])
    """
    from scarab.engine.domains.homomorphisms import homomorphism_of

    result = homomorphism_of(outer, context)
    for earlier in (inner, *more):
        result = result.after(homomorphism_of(earlier, context))
    return Outcome(result.term, judgement=EXACT)

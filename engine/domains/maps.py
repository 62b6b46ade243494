"""The canonical maps between domains, and the least domain that holds two others."""

from collections.abc import Callable, Iterable
from functools import cache, reduce
from math import lcm

from scarab.engine.domains.base import Domain, Extension, Value
from scarab.engine.domains.construction import domain_of, fractions_of, over, polynomials_over
from scarab.engine.domains.formulas import FORMULAS
from scarab.engine.domains.numbers import INTEGERS, NATURALS, RATIONALS, FiniteField, Residues
from scarab.engine.domains.polynomials import Polynomials
from scarab.engine.domains.quotients import Fractions, Quotient
from scarab.engine.domains.reading import read
from scarab.engine.domains.series import Series
from scarab.engine.domains.tuples import DirectSum, FreeModule, Projective, Quaternions, Tuples
from scarab.engine.errors import ScarabError
from scarab.engine.scope import DEFAULT_DIGITS
from scarab.engine.terms import Integer, call, fresh_name

Map = Callable[[Value], Value]


@cache
def canonical_map(source: Domain, target: Domain) -> Map | None:
    """The homomorphism that needs no choice, and keeps each variable's name."""
    if source is target or (source is NATURALS and target is INTEGERS):
        return lambda value: value
    if source in (INTEGERS, NATURALS):
        return (lambda value: target.from_integer(int(value))) if target.is_a("ring") else None
    if (direct := _from_numbers(source, target) or _by_parts(source, target)) is not None:
        return direct
    if isinstance(target, Extension) and target.is_a("ring"):
        inner, scalar = canonical_map(source, target.base), target.scalar
        return inner and (lambda value: scalar(inner(value)))
    if isinstance(target, DirectSum):
        maps = [found for part in target.parts if (found := canonical_map(source, part))]
        if len(maps) == len(target.parts):
            return lambda value: tuple(found(value) for found in maps)
    return None


def _from_numbers(source: Domain, target: Domain) -> Map | None:
    if target is FORMULAS and isinstance(source, Polynomials | Fractions):
        inner = canonical_map(source.base, target)
        return inner and (lambda value: read(target, source.write(value)))
    if source.parts or source is FORMULAS or not target.is_a("ring"):
        return None
    if isinstance(source, Residues):
        fits = target.characteristic and source.modulus % target.characteristic == 0
        return (lambda value: target.from_integer(int(value))) if fits else None
    if isinstance(source, FiniteField):
        return _between_finite_fields(source, target) if isinstance(target, FiniteField) else None
    if source is RATIONALS and isinstance(target, Fractions) and not target.characteristic:
        return lambda value: read(target, source.write(value))
    if target.parts or target.characteristic or target is INTEGERS:
        return None
    if source.digits is not None:
        is_inside = source.constructor in ("Reals", target.constructor)
        fits = is_inside and target.digits is not None and target.digits <= source.digits
        return (lambda value: value) if fits else None
    try:
        for number in source.term.args:
            read(target, number)
    except ScarabError:
        return None
    return lambda value: read(target, source.write(value))


def _between_finite_fields(source: FiniteField, target: FiniteField) -> Map | None:
    """Conway's polynomials are chosen so that a power of one generator is a subfield's."""
    if source.characteristic != target.characteristic or target.degree % source.degree:
        return None
    assert source.size and target.size
    image = target.context.gen() ** ((target.size - 1) // (source.size - 1))

    def at_image(coefficients: list[int]) -> Value:
        return reduce(lambda total, c: total * image + c, reversed(coefficients), target.zero)

    if not target.is_zero(at_image(source.modulus)):
        return None
    return lambda value: at_image(source.coefficients(value))


def substitution(ring: Polynomials, target: Domain, scalar: Map, images: list[Value]) -> Map:
    """Evaluation of polynomials at one image for each variable."""

    def image(value: Value) -> Value:
        return target.sum(
            target.product([scalar(c), *map(target.power, images, powers)])
            for powers, c in ring.terms(value).items()
        )

    return image


def _by_parts(source: Domain, target: Domain) -> Map | None:
    if isinstance(source, Tuples):
        return _entry_by_entry(source, target)
    if not isinstance(source, Extension) or not target.is_a("ring"):
        return None
    if isinstance(source, Series):
        return _between_series(source, target) if isinstance(target, Series) else None
    if (inner := canonical_map(source.base, target)) is None:
        return None
    if isinstance(source, Polynomials) and set(source.variables) <= set(target.indeterminates):
        return substitution(source, target, inner, [target.generators[v] for v in source.variables])
    if isinstance(source, Quotient) and all(target.is_zero(inner(p)) for p in source.relations):
        return inner
    is_faithful = source.characteristic == target.characteristic and not target.rests_on("Quotient")
    if isinstance(source, Fractions) and isinstance(target, Fractions) and is_faithful:
        return lambda value: target.divide(*map(inner, value))
    return None


def _entry_by_entry(source: Tuples, target: Domain) -> Map | None:
    if not isinstance(target, Tuples) or not _are_alike(source, target):
        return None
    maps = [
        m for pair in zip(source.slots, target.slots, strict=True) if (m := canonical_map(*pair))
    ]
    if len(maps) < len(source.slots):
        return None
    return lambda value: tuple(m(entry) for m, entry in zip(maps, value, strict=True))


def _are_alike(left: Domain, right: Domain) -> bool:
    """Whether they differ in their parts alone."""
    count = len(left.parts)
    is_one_kind = left.constructor == right.constructor and count == len(right.parts)
    return is_one_kind and left.term.args[count:] == right.term.args[count:]


def _between_series(source: Series, target: Series) -> Map | None:
    inner = canonical_map(source.base, target.base)
    is_coarser = source.order is None or (target.order or source.order + 1) <= source.order
    if inner is None or source.variable is not target.variable or not is_coarser:
        return None
    return lambda value: target.cut({n: inner(c) for n, c in value[0].items()}, value[1])


def carry(value: Value, source: Domain, target: Domain) -> Value:
    if (found := canonical_map(source, target)) is None:
        raise ScarabError(f"There is no canonical map from {source.name} to {target.name}.")
    return found(value)


def common_domain(domains: Iterable[Domain]) -> Domain:
    return reduce(_joined, domains)


def _joined(left: Domain, right: Domain) -> Domain:
    if (found := _least(left, right)) is not None:
        return found
    reason = ""
    if left.characteristic != right.characteristic:
        reason = f" Their characteristics are {left.characteristic} and {right.characteristic}."
    raise ScarabError(
        f"{left.name} and {right.name} have no common domain: no canonical map joins them."
        f"{reason} Use convert, or a homomorphism."
    )


@cache
def _least(left: Domain, right: Domain) -> Domain | None:
    if canonical_map(right, left):
        return left
    if canonical_map(left, right):
        return right
    outer, other = sorted((left, right), key=_layer, reverse=True)
    try:
        found = _built_over(outer, other) if outer.parts else _of_numbers(left, right)
    except ScarabError:
        return None
    return found if found and canonical_map(left, found) and canonical_map(right, found) else None


def _layer(domain: Domain) -> int:
    """In a common domain, a construction of a higher layer is made over one of a lower."""
    if isinstance(domain, FreeModule):
        return 5 if isinstance(domain, Quaternions) else 6
    layers = (Polynomials, Fractions, Quotient, Series)
    return next(
        (n for n, kind in enumerate(layers, 1) if isinstance(domain, kind)), 7 * bool(domain.parts)
    )


def _built_over(outer: Domain, other: Domain) -> Domain | None:
    is_alike = _are_alike(outer, other)
    if isinstance(outer, DirectSum):
        others = other.parts if is_alike else (other,) * len(outer.parts)
        parts = [_joined(*pair) for pair in zip(outer.parts, others, strict=True)]
        digits = min(part.digits or DEFAULT_DIGITS for part in parts)
        return domain_of(call("DirectSum", *[part.term for part in parts]), digits)
    base = outer.parts[0]
    if other is FORMULAS and not isinstance(outer, FreeModule):
        return None
    if isinstance(outer, Polynomials) and isinstance(other, Polynomials):
        inner = _joined(_coefficients(outer), _coefficients(other))
        names = dict.fromkeys((*outer.indeterminates, *other.indeterminates))
        return polynomials_over(inner, [n for n in names if n not in inner.indeterminates])
    if isinstance(outer, Fractions):
        return fractions_of(_joined(base, other.base if isinstance(other, Fractions) else other))
    if isinstance(outer, Series) and isinstance(other, Polynomials | Series):
        own = other.variables if isinstance(other, Polynomials) else (other.variable,)
        if outer.variable in own:
            rest = [name for name in own if name is not outer.variable]
            other = polynomials_over(other.base, rest) if rest else other.base
        return over(_joined(base, other), outer)
    if isinstance(outer, FreeModule | Projective) and outer.constructor == other.constructor:
        return over(_joined(base, other.parts[0]), outer) if is_alike else None
    return over(_joined(base, other.parts[0] if is_alike else other), outer)


def _coefficients(domain: Domain) -> Domain:
    return _coefficients(domain.base) if isinstance(domain, Polynomials) else domain


def _of_numbers(left: Domain, right: Domain) -> Domain | None:
    if isinstance(left, FiniteField) and isinstance(right, FiniteField):
        size = Integer(left.characteristic ** lcm(left.degree, right.degree))
        return domain_of(call("GF", size, fresh_name("c", (left.generator, right.generator))))
    if left.characteristic or right.characteristic or FORMULAS in (left, right):
        return None
    rounded = [domain for domain in (left, right) if domain.digits]
    if not rounded:
        return domain_of(call("Rationals", *left.term.args, *right.term.args))
    coarsest = min(rounded, key=lambda domain: domain.digits or 0)
    return domain_of(call("Complexes", *coarsest.term.args), coarsest.digits or DEFAULT_DIGITS)

"""`convert`: into a domain, where there may be no canonical map."""

from __future__ import annotations

from typing import TYPE_CHECKING

from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.domains import linear
from scarab.engine.domains.base import Domain, NoElementError, Value, quoted
from scarab.engine.domains.construction import array_over, domain_of, polynomials_over
from scarab.engine.domains.elements import element_of, holding, placed, written
from scarab.engine.domains.formulas import FORMULAS
from scarab.engine.domains.in_commands import calls_over, differs_in_domain
from scarab.engine.domains.maps import canonical_map, common_domain
from scarab.engine.domains.numbers import INTEGERS, RATIONALS, FiniteField
from scarab.engine.domains.reading import read
from scarab.engine.domains.tuples import Matrices, Quaternions, Tuples, Vectors
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.scope import DEFAULT_DIGITS
from scarab.engine.terms import (
    Apply,
    Integer,
    Name,
    Term,
    call,
    contains,
    free_names,
    heads,
    list_of,
    matrix_shape,
    subterms,
)
from scarab.engine.terms.domain_names import CONSTRUCTORS, generator_names, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def evaluated_domain(term: Term, context: Context) -> Domain:
    if term.head not in CONSTRUCTORS:
        return domain_of(context.evaluate(term), context.scope.digits)
    if term.head == "Quotient" and term.args:
        term = Apply(term.head, [context.evaluate(term.args[0]), *term.args[1:]])
    inner = without_generators(term, context)
    operands = [
        call(heads.EQUAL, part.args[0], inner.evaluate(part.args[1]))
        if part.head == heads.EQUAL and term.head == "GF"
        else inner.evaluate(part)
        for part in term.args
    ]
    return domain_of(Apply(term.head, operands), context.scope.digits)


def without_generators(domain: Term, context: Context) -> Context:
    """After `v := [x, y]`, Polynomials(D, v) is in x and y."""
    definitions = context.scope.definitions
    defined = [
        name
        for name in generator_names(domain)
        if name.name in definitions
        and definitions[name.name][-1].statement.args[1].head != heads.LIST
    ]
    return context.within(context.scope.without(*defined)) if defined else context


def converted(term: Term, target: Term, context: Context) -> Term:
    """Neither is evaluated yet. A list goes into vectors or matrices over the domain."""
    domain = evaluated_domain(target, context)
    _note_unused_definitions(term, domain, context)
    _note_plain_commands(term, domain, context)
    try:
        return written(domain, read(domain, term, context), context)
    except NoElementError as failure:
        value = term if term.head == heads.LIST else _evaluated(term, domain, context, failure)
        if value.head in heads.RELATIONS:
            return Apply(value.head, [converted(side, domain.term, context) for side in value.args])
        if (array := _array_for(value, domain, context)) is None:
            raise _explained(failure, value, domain) from None
    return written(array, read(array, value, context), context)


def _evaluated(term: Term, domain: Domain, context: Context, failure: NoElementError) -> Term:
    try:
        return without_generators(domain.term, context).evaluate(term)
    except ScarabError:
        raise failure from None


def _array_for(value: Term, domain: Domain, context: Context) -> Domain | None:
    if isinstance(domain, Tuples) and not isinstance(domain, Quaternions):
        return None
    if is_element(value):
        source = element_of(value, context.scope.digits).domain
        value = value.args[0] if isinstance(source, Matrices | Vectors) else value
    if value.head != heads.LIST or not value.args:
        return None
    return array_over(domain, *(matrix_shape(value) or (len(value.args),)))


def _explained(failure: NoElementError, value: Term, domain: Domain) -> ScarabError:
    if failure.about is None and not is_element(value):
        return NoElementError(f"{quoted(value)} is not in {domain.name}. {failure.message}")
    if not isinstance(name := failure.about, Name) or not domain.is_a("ring"):
        return failure
    hint = f" For a variable, use Polynomials({domain.name}, {name.name})."
    return NoElementError(failure.message + hint, name)


def _note_unused_definitions(term: Term, domain: Domain, context: Context) -> None:
    """`x := x :: D` is no surprise, and nor is a generator in an earlier result."""
    for name in generator_names(domain.term) if term in domain.generators else ():
        clauses = context.scope.definitions.get(name.name, ())
        if name is term and clauses and name not in clauses[-1].statement.args[1].args:
            context.note(
                f"{name.name} is a generator of {domain.name}, so its definition was not used."
            )


def _note_plain_commands(term: Term, domain: Domain, context: Context) -> None:
    for part in filter(differs_in_domain, subterms(term, open_packed=False)):
        if not any(contains(context.aside().evaluate(a), is_element) for a in part.args[:1]):
            context.note(
                f"{part.head} ran on plain numbers, and its result was converted. "
                f"compute_over(…, {domain.name}) runs it in the domain."
            )


def carried(term: Term, target: Domain) -> Value:
    """An element's value in another domain: by the canonical map, or else by its representative."""
    source, value = element_of(term, target.digits or DEFAULT_DIGITS)
    if (found := canonical_map(source, target)) is not None:
        return found(value)
    refusal = f"{quoted(term)} cannot be converted to {target.name}."
    if isinstance(source, FiniteField) and isinstance(target, FiniteField):
        return _in_subfield(source, value, target, refusal)
    representative = source.write(value)
    if isinstance(source, Quaternions | Vectors) and isinstance(target, Quaternions | Vectors):
        head = "quaternion" if isinstance(target, Quaternions) else heads.LIST
        representative = Apply(head, source.written_entries(value))
    elif isinstance(source, Quaternions):
        if not all(map(source.base.is_zero, value[2:] if source.units else value[1:])):
            raise NoElementError(refusal, term)
        representative = representative if source.units else source.base.write(value[0])
    try:
        return read(target, representative)
    except NoElementError as failure:
        raise NoElementError(f"{refusal} {failure.message}", term) from None


def _in_subfield(source: FiniteField, value: Value, target: FiniteField, refusal: str) -> Value:
    """Equal names of generators mean nothing here: they are roots of different polynomials."""
    prime = domain_of(call("GF", Integer(source.characteristic)))
    given = source.coefficients(value)
    if not any(given[1:]):
        return target.from_integer(given[0])
    if (inclusion := canonical_map(target, source)) is not None:
        basis = [target.context.gen() ** n for n in range(target.degree)]
        columns = [*[source.coefficients(inclusion(power)) for power in basis], given]
        rows = [list(map(prime.from_integer, row)) for row in linear.transposed(columns)]
        reduced, pivots = linear.echelon(prime, rows)
        if target.degree not in pivots:
            return target.context([int(row[-1]) for row in reduced[: target.degree]])
        raise NoElementError(f"{refusal} It lies outside that subfield.")
    raise NoElementError(f"{refusal} No canonical map joins the fields: use a homomorphism.")


def computed_over(term: Term, target: Term, context: Context) -> Term:
    """In the least domain built on the target that holds the formula, which is not evaluated."""
    domain = evaluated_domain(target, context)
    inner = without_generators(domain.term, context)
    if differs_in_domain(term):  # its result may be a count, a truth or a product of factors
        return inner.evaluate(calls_over(term, domain.term))
    if contains(term, differs_in_domain):
        term = inner.evaluate(calls_over(term, domain.term))
    if _holds_claims(term):
        return Apply(term.head, [computed_over(part, domain.term, context) for part in term.args])
    if (found := _as_polynomial(term, domain, inner)) is not None:
        return found
    try:
        return converted(term, domain.term, context)
    except NoElementError:
        value = inner.evaluate(term)
    if _holds_claims(value):
        return computed_over(value, domain.term, context)
    plain = value.args[0] if is_element(value) else value
    if longest_decimal(plain) and domain.is_exact:
        raise ScarabError(f"Decimals are approximate, and have no place in {domain.name}.", plain)
    return converted(value, holding(domain, plain, context).term, context)


def _holds_claims(term: Term) -> bool:
    if term.head == heads.LIST:
        return any(part.head in heads.RELATIONS for part in term.args)
    return term.head in heads.RELATIONS | heads.CONNECTIVES


def _as_polynomial(term: Term, domain: Domain, context: Context) -> Term | None:
    """Worked out as written, so that no huge number is formed, and i j stays apart from j i."""
    names = sorted(free_names(term) - {*domain.generators}, key=lambda name: name.name)
    is_plain = not contains(term, lambda part: part.head not in heads.ARITHMETIC | {""})
    if not names or not is_plain or longest_decimal(term):
        return None
    if any(context.aside().evaluate(name) is not name for name in names):
        return None
    try:
        ring = common_domain([domain, polynomials_over(INTEGERS, names)])
        return written(ring, read(ring, term, context), context)
    except LimitError:
        raise
    except ScarabError:
        return None


def quaternion_of(parts: list[Term], context: Context) -> Term:
    """Numbers keep their exact values: `pi` is a formula, and is not rounded."""
    whole = list_of(parts)
    if any(part.head == heads.LIST for part in parts):
        raise ScarabError("The parts of a quaternion are scalars, not lists.")
    if contains(whole, is_element):
        base, values = placed(parts, context)
    elif free_names(whole):
        base, values = FORMULAS, [read(FORMULAS, part) for part in parts]
    else:
        base, (_, *values) = placed([RATIONALS.element(RATIONALS.zero), *parts], context)
        if not base.is_exact and not longest_decimal(whole):
            base, values = FORMULAS, [read(FORMULAS, part) for part in parts]
    domain = domain_of(call("Quaternions", base.term), context.scope.digits)
    return written(domain, tuple(values), context)

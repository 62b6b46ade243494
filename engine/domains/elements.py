"""Elements as terms, and the domain in which plain formulas meet them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from scarab.engine.algebra.decimals import longest_decimal, rounded_judgement
from scarab.engine.domains.base import Domain, NoElementError, Value, quoted
from scarab.engine.domains.construction import array_over, domain_of, fractions_of, polynomials_over
from scarab.engine.domains.formulas import FORMULAS
from scarab.engine.domains.maps import carry, common_domain
from scarab.engine.domains.numbers import INTEGERS, NATURALS, RATIONALS
from scarab.engine.domains.reading import read
from scarab.engine.domains.series import Series
from scarab.engine.domains.tuples import FreeModule, Matrices, Vectors
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.outcome import Judgement, Verdict
from scarab.engine.scope import DEFAULT_DIGITS
from scarab.engine.terms import (
    I,
    Integer,
    Name,
    Term,
    as_integer,
    call,
    contains,
    free_names,
    heads,
    matrix_shape,
    subterms,
)
from scarab.engine.terms.domain_names import QUATERNION_UNITS, is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


class Element(NamedTuple):
    domain: Domain
    value: Value


@lru_cache(maxsize=4096)
def element_of(term: Term, digits: int = DEFAULT_DIGITS) -> Element:
    """Of an evaluated `e :: D`."""
    domain = domain_of(term.args[1], digits)
    return Element(domain, read(domain, term.args[0]))


def written(domain: Domain, value: Value, context: Context) -> Term:
    """The element as a term, with its verdict recorded."""
    judged(domain, context)
    return domain.element(value)


def judged(domain: Domain, context: Context) -> None:
    if domain.digits is None:
        judgement = Judgement(Verdict.PROVED, "Exact arithmetic, in the domain shown.")
    else:
        judgement = rounded_judgement(domain.digits)
    if context.findings.judgements[-1:] != [judgement]:
        context.findings.judgements.append(judgement)


def placed(terms: Sequence[Term], context: Context) -> tuple[Domain, list[Value]]:
    """The least domain that holds these evaluated terms, and their values there."""
    digits = context.scope.digits
    typed = [
        element_of(part, digits).domain
        for term in terms
        for part in subterms(term, open_packed=False, stop=is_element)
        if is_element(part)
    ]
    elements = [element_of(t, digits).domain for t in terms if is_element(t)]
    domain = common_domain(elements or typed or [INTEGERS])
    for term in terms:
        if not is_element(term):
            domain = holding(domain, term, context)
    return domain, [value_in(domain, term, context) for term in terms]


def value_in(domain: Domain, term: Term, context: Context) -> Value:
    """Of a term that is known to have a place there."""
    if not is_element(term):
        return read(domain, term)
    source, value = element_of(term, context.scope.digits)
    return carry(value, source, domain)


def holding(domain: Domain, term: Term, context: Context) -> Domain:
    """The least domain that holds this one and a formula. Its names become variables."""
    if is_element(term):
        return common_domain([domain, element_of(term, context.scope.digits).domain])
    is_spelled_out = domain.constructor in ("DirectSum", "Projective") and not matrix_shape(term)
    if term.head == heads.LIST and term.args and not is_spelled_out:
        return _holding_entries(domain, term, context)
    if domain is NATURALS and not isinstance(term, Integer):
        domain = INTEGERS
    if longest_decimal(term) and domain.is_exact and not domain.rests_on("Formulas"):
        if domain.characteristic:
            raise ScarabError(f"A decimal is approximate, and has no place in {domain.name}.", term)
        domain = common_domain([domain, domain_of(Name("Reals"), context.scope.digits)])
    _mind_units(domain, term, context)
    try:
        read(domain, term)
    except NoElementError as failure:
        if not domain.is_a("ring") or contains(term, is_element):
            raise
        return _widened(domain, term, context, failure)
    return domain


def _mind_units(domain: Domain, term: Term, context: Context) -> None:
    """A plain formula has been worked out as if its factors commuted."""
    if not domain.rests_on("Quaternions"):
        return
    if I not in domain.generators and contains(term, {I, *QUATERNION_UNITS}.__contains__):
        context.note(f"In {domain.name}, i, j and k are scalars. A unit is quaternion(0, 1, 0, 0).")
    if I not in domain.generators or not (units := free_names(term) & set(QUATERNION_UNITS[1:])):
        return
    for part in subterms(term, open_packed=False):
        imaginary = [p for p in part.args if contains(p, lambda q: q is I or q in units)]
        if part.head in (heads.MULTIPLY, heads.DIVIDE) and len(imaginary) > 1:
            raise ScarabError(
                f"Plain factors commute, and i, j and k do not. Write {quoted(term)} inside "
                f"(… :: {domain.name}).",
                part,
            )
    context.note("j and k are read as the quaternion units.")


def _holding_entries(domain: Domain, term: Term, context: Context) -> Domain:
    shape = matrix_shape(term) or (len(term.args),)
    base = domain.base if isinstance(domain, Matrices | Vectors) else domain
    entries = [e for row in term.args for e in row.args] if len(shape) == 2 else term.args
    for entry in dict.fromkeys(entries):
        base = holding(base, entry, context)
    return common_domain(
        [array_over(base, *shape), domain]
        if isinstance(domain, Matrices | Vectors)
        else [array_over(base, *shape)]
    )


def _widened(domain: Domain, term: Term, context: Context, failure: NoElementError) -> Domain:
    wider = domain
    if not domain.characteristic:
        for constant in _constants(term):
            wider = _with_constant(wider, constant, context)
    if names := sorted(free_names(term) - set(wider.generators), key=lambda name: name.name):
        wider = common_domain([wider, polynomials_over(INTEGERS, names)])
    if bounds := [p for p in subterms(term, open_packed=False) if p.head == "O"]:
        variables = sorted(free_names(bounds[0]), key=lambda name: name.name)[:1]
        wider = common_domain(
            [wider, *[domain_of(call("Series", INTEGERS.term, v)) for v in variables]]
        )
    for widen in (None, _with_rationals, _with_fractions, _with_formulas):
        try:
            read(candidate := widen(wider) if widen else wider, term)
        except LimitError:
            raise
        except ScarabError:
            continue
        return candidate
    raise NoElementError(
        f"{quoted(term)} has no place in {domain.name}, or in polynomials or fractions over it."
        + ("" if failure.about else f" {failure.message}"),
        term,
    )


def _with_rationals(domain: Domain) -> Domain:
    return common_domain([domain, RATIONALS])


def _with_fractions(domain: Domain) -> Domain:
    if isinstance(domain, FreeModule | Series):
        return common_domain([domain, _with_fractions(domain.base)])
    return fractions_of(domain)


def _with_formulas(domain: Domain) -> Domain:
    """For quaternions alone, which have no plain form to fall back on."""
    return common_domain([domain, FORMULAS]) if domain.constructor == "Quaternions" else domain


def _constants(term: Term) -> list[Term]:
    """Its parts that are numbers, and that arithmetic on integers does not give."""

    def is_atom(part: Term) -> bool:
        is_root = part.head == heads.POWER and as_integer(part.args[1]) is None
        return is_root or part.head not in heads.ARITHMETIC

    atoms = [part for part in subterms(term, open_packed=False, stop=is_atom) if is_atom(part)]
    return [atom for atom in atoms if not isinstance(atom, Integer) and not free_names(atom)]


def _with_constant(domain: Domain, constant: Term, context: Context) -> Domain:
    for name in (None, "Rationals", "Reals", "Complexes"):
        try:
            if name is None:
                read(domain, constant)
                return domain
            written = call(name, constant) if name == "Rationals" else Name(name)
            numbers = domain_of(written, context.scope.digits)
            read(numbers, constant)
        except LimitError:
            raise
        except ScarabError:
            continue
        return common_domain([domain, numbers])
    return domain

"""The named functions that mean something for an element."""

from __future__ import annotations

from typing import TYPE_CHECKING

from flint.utils.flint_exceptions import DomainError

from scarab.engine.domains.base import Domain, NoElementError, Value, quoted
from scarab.engine.domains.construction import domain_of
from scarab.engine.domains.elements import placed, written
from scarab.engine.domains.numbers import FiniteField, Residues
from scarab.engine.domains.reading import read
from scarab.engine.domains.series import Series
from scarab.engine.domains.tuples import Quaternions
from scarab.engine.errors import ScarabError
from scarab.engine.terms import Apply, Term, call, heads

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_OF_NUMBERS = frozenset({"abs", "re", "im", "conj", "sign", "floor", "ceiling", "min", "max"})


def function_value(head: str, operands: tuple[Term, ...], context: Context) -> Term:
    domain, values = placed(operands, context)
    if isinstance(domain, Quaternions) and head in ("conj", "re", "im", "abs"):
        return _of_quaternion(head, domain, values[0], context)
    if head == "sqrt" and isinstance(domain, FiniteField | Residues):
        return _finite_root(domain, values[0], context)
    is_number = not domain.parts and not domain.characteristic
    is_analytic = domain.digits is not None if is_number else isinstance(domain, Series)
    is_taken = (
        is_analytic
        or domain.constructor == "Formulas"
        or (is_number and (head in _OF_NUMBERS or head == "sqrt"))
    )
    if head == heads.RANGE or domain.characteristic or not is_taken:
        what = {heads.POWER: "A power whose exponent is not a whole number", heads.RANGE: "A range"}
        raise refusal(what.get(head, head), domain)
    plain: Term = Apply(head, map(domain.write, values))
    if isinstance(domain, Series) or domain.is_exact:
        plain = context.evaluate(plain)
    return _in_or_beyond(domain, plain, context)


def refusal(operation: str, domain: Domain) -> ScarabError:
    return ScarabError(
        f"{operation} does not apply to an element of {domain.name}. "
        "To treat it as a plain formula, take representative(…) of it."
    )


def _in_or_beyond(domain: Domain, plain: Term, context: Context) -> Term:
    try:
        return written(domain, read(domain, plain), context)
    except NoElementError:
        if domain.parts:
            raise
    wider, values = placed([domain.element(domain.zero), plain], context)
    return written(wider, values[1], context)


def _of_quaternion(head: str, domain: Quaternions, value: Value, context: Context) -> Term:
    if head == "conj":
        return written(domain, domain.conjugate(value), context)
    if head == "re":
        return written(domain.base, value[0], context)
    if head == "im":
        return written(domain, (domain.base.zero, *value[1:]), context)
    base = domain.base
    if base.parts or base.characteristic or not _is_real(base):
        raise ScarabError(f"The length of a quaternion needs real entries, not {base.name}.")
    return function_value("sqrt", (base.element(domain.norm(value)),), context)


def _is_real(numbers: Domain) -> bool:
    try:
        for number in numbers.term.args if numbers.is_exact else ():
            read(domain_of(call("Reals")), number)
    except NoElementError:
        return False
    return numbers.constructor not in ("Complexes", "Formulas")


def _finite_root(field: FiniteField | Residues, value: Value, context: Context) -> Term:
    field.require("field", "sqrt")
    try:
        root = value.sqrt()
    except DomainError:
        raise ScarabError(f"{quoted(field.write(value))} is no square in {field.name}.") from None
    if not field.equal(root, -root):
        context.note("A finite field has no principal root: the negative of this is one too.")
    digits = field.coefficients if isinstance(field, FiniteField) else lambda v: [int(v)]
    return written(field, min(root, -root, key=lambda v: digits(v)[::-1]), context)

"""Bézout's identity and Chinese remainders, in any Euclidean domain."""

from __future__ import annotations

from collections.abc import Sequence
from math import lcm
from typing import TYPE_CHECKING

from scarab.engine.domains.base import Domain, Value, quoted
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.rings.placing import entries_of, euclidean_place
from scarab.engine.terms import Integer, Name, Term, as_integer, call, free_names, heads, list_of
from scarab.engine.terms.domain_names import is_element

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context


def judged(holds: bool, reason: str) -> Judgement:
    if not holds:
        raise ScarabError("The result failed its check, so it is withheld.")
    return Judgement(Verdict.PROVED, reason)


def remainder(domain: Domain, value: Value, divisor: Value) -> Value:
    return value if domain.is_zero(divisor) else domain.long_division(value, divisor)[1]


def divides(domain: Domain, divisor: Value, value: Value) -> bool:
    return domain.is_zero(remainder(domain, value, divisor))


def bezout(domain: Domain, left: Value, right: Value) -> tuple[Value, Value, Value]:
    """The standard g, with the small s and t for which g = s·left + t·right."""
    upper, lower = [left, domain.one, domain.zero], [right, domain.zero, domain.one]
    while not domain.is_zero(lower[0]):
        quotient = domain.long_division(upper[0], lower[0])[0]
        pairs = zip(upper, lower, strict=True)
        upper, lower = lower, [domain.subtract(a, domain.multiply(quotient, b)) for a, b in pairs]
    unit = domain.inverse(domain.unit_part(upper[0]))
    g, s, t = (domain.multiply(unit, value) for value in upper)
    return g, s, t


def is_bezout(domain: Domain, values: Sequence[Value], g: Value, s: Value, t: Value) -> bool:
    """A common divisor that is also a combination is the greatest."""
    total = domain.add(domain.multiply(s, values[0]), domain.multiply(t, values[1]))
    return domain.equal(total, g) and all(divides(domain, g, value) for value in values)


def extended_gcd(
    terms: Sequence[Term], variable: Name | None, over: Term | None, context: Context
) -> Outcome:
    place, values = euclidean_place(terms, over, variable, "An extended gcd", context)
    found = bezout(place.domain, *values)
    reason = "It divides both, and the combination was multiplied out."
    judgement = judged(is_bezout(place.domain, values, *found), reason)
    return Outcome(place.vector(found), place.conditions(found, context), judgement)


def joined_residues(residues: Term, context: Context) -> Outcome:
    """Of elements of Mod(m), Mod(n)…: the one element that maps to them all."""
    parts = entries_of(residues)
    if not parts or not all(is_element(p) and p.args[1].head in ("Mod", "GF") for p in parts):
        raise ScarabError("Give a list of remainders, and a list with a modulus for each.")
    if any(len(part.args[1].args) > 1 for part in parts):
        raise ScarabError("Remainders are elements of Mod(n), or of GF(p) for a prime.", residues)
    moduli = list_of(part.args[1].args[0] for part in parts)
    found = chinese_remainder(list_of(part.args[0] for part in parts), moduli, None, context)
    period = Integer(lcm(*[as_integer(modulus) or 1 for modulus in moduli.args]))
    return Outcome(call(heads.CONVERT, found.term, call("Mod", period)), judgement=found.judgement)


def chinese_remainder(
    remainders: Term, moduli: Term, over: Term | None, context: Context
) -> Outcome:
    wanted, divisors = entries_of(remainders), entries_of(moduli)
    if len(wanted) != len(divisors) or not wanted:
        raise ScarabError("Give a list of remainders, and a list with a modulus for each.")
    main = next(iter(free_names(moduli))) if len(free_names(moduli)) == 1 else None
    place, values = euclidean_place([*wanted, *divisors], over, main, "A remainder", context)
    domain, pairs = place.domain, list(zip(values, values[len(wanted) :], strict=False))
    result, period, met = domain.zero, domain.one, []
    for count, (value, modulus) in enumerate(pairs):
        if domain.is_zero(modulus):
            raise ScarabError("A modulus cannot be 0.", divisors[count])
        common, s, t = bezout(domain, period, modulus)
        met += [common, s, t, domain.standard(modulus)]
        gap, rest = domain.long_division(domain.subtract(value, result), common)
        if not domain.is_zero(rest):
            raise ScarabError(
                f"There is no solution: {quoted(wanted[count])} modulo {quoted(divisors[count])} "
                "contradicts the remainders before it."
            )
        result = domain.add(result, domain.product([period, s, gap]))
        period = domain.standard(domain.multiply(period, domain.divide(modulus, common)))
        result = remainder(domain, result, period)
    holds = all(divides(domain, m, domain.subtract(result, value)) for value, m in pairs)
    note = f"The other solutions differ by multiples of {quoted(domain.write(period))}."
    judgement = judged(holds, "Each remainder was checked.")
    return Outcome(place.term(result), place.conditions(met, context), judgement, (note,))

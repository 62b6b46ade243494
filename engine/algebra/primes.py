"""Primes and the factors of whole numbers."""

from fractions import Fraction
from math import prod

from flint import fmpz

from scarab.engine.errors import ScarabError
from scarab.engine.outcome import EXACT, Judgement, Outcome, Verdict
from scarab.engine.terms import FALSE, TRUE, ZERO, Integer, divide, multiply, negate, power

_PROVED_BITS = 1_100  # a proof for a larger prime takes many seconds, unless its form helps
_SMALL_FACTORS = 10_000
_PROBABLE = Judgement(
    Verdict.CHECKED,
    "It passed the Baillie–PSW test, which no composite number is known to pass. "
    "A proof would take too long.",
)


def prime_powers(whole: int) -> list[tuple[int, int]]:
    """Of a positive number, rising. Their product is checked."""
    counts: dict[int, int] = {}
    for prime, count in fmpz(whole).factor():
        counts[int(prime)] = counts.get(int(prime), 0) + int(count)
    if prod(prime**count for prime, count in counts.items()) != whole:
        raise ScarabError("The factors failed their check, so they are withheld.")
    return sorted(counts.items())


def factored_number(value: Fraction) -> Outcome:
    """As in `2^2*3/5`."""
    if not value:
        return Outcome(ZERO, judgement=EXACT)
    parts = [prime_powers(part) for part in abs(value).as_integer_ratio()]
    top, bottom = (multiply(*[power(Integer(p), Integer(n)) for p, n in part]) for part in parts)
    return Outcome(
        divide(negate(top) if value < 0 else top, bottom),
        judgement=Judgement(Verdict.PROVED, "The factors were multiplied back, exactly."),
    )


def primality(whole: int) -> Outcome:
    value = fmpz(whole)
    if whole < 2 or not value.is_probable_prime():
        return Outcome(FALSE, (), EXACT, _why_not(value))
    if value.bit_length() > _PROVED_BITS:
        if whole & (whole + 1):
            return Outcome(TRUE, (), _PROBABLE)
        reason = "The test of Lucas and Lehmer."
        return Outcome(
            TRUE if _is_mersenne(value) else FALSE, (), Judgement(Verdict.PROVED, reason)
        )
    judgement = Judgement(Verdict.PROVED, "A proof of primality, not only a probable test.")
    return Outcome(TRUE if value.is_prime() else FALSE, (), judgement)


def _is_mersenne(value: fmpz) -> bool:
    residue = fmpz(4)
    for _ in range(value.bit_length() - 2):
        residue = (residue * residue - 2) % value
    return bool(residue == 0)


def _why_not(value: fmpz) -> tuple[str, ...]:
    if value < 2:
        return ("A prime is a whole number above 1.",)
    divisor = next((n for n in range(2, _SMALL_FACTORS) if value % n == 0), None)
    return (f"It is divisible by {divisor}.",) if divisor else ()

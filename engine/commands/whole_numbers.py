"""Divisors, the totient and the next prime."""

from __future__ import annotations

from collections.abc import Callable
from math import prod

from scarab.engine.commands.declaration import Command, Menu, command
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.limits import MAX_LIST_LENGTH
from scarab.engine.outcome import AS_WRITTEN, EXACT, Outcome
from scarab.engine.terms import TRUE, Integer, Term, as_integer, call, free_names, list_of


def _on_number(title: str, *aliases: str) -> Callable[[Callable[..., Outcome]], Command]:
    return command(
        menu=Menu.ALGEBRA,
        group="Whole numbers",
        title=title,
        applies=lambda part: False,
        rewrites=False,
        aliases=aliases,
    )


def _of_positive(name: str, number: Term, compute: Callable[[int], Outcome]) -> Outcome:
    if free_names(number):
        return Outcome(call(name, number), (), AS_WRITTEN, ("This waits for a whole number.",))
    if (whole := as_integer(number)) is None or whole < 1:
        raise ScarabError(f"{name} needs a whole number above 0.", number)
    return compute(whole)


@_on_number("Divisors")
def divisors(number: Term) -> Outcome:
    """The positive divisors of a whole number, rising.

    >>> divisors(28)
    [1, 2, 4, 7, 14, 28]
    """
    from scarab.engine.algebra.primes import prime_powers

    def compute(whole: int) -> Outcome:
        found, powers = [1], prime_powers(whole)
        if prod(count + 1 for _, count in powers) > MAX_LIST_LENGTH:
            raise LimitError(f"It has more divisors than the limit of {MAX_LIST_LENGTH:,} entries.")
        for prime, count in powers:
            found = [divisor * prime**n for divisor in found for n in range(count + 1)]
        return Outcome(list_of(map(Integer, sorted(found))), judgement=EXACT)

    return _of_positive("divisors", number, compute)


@_on_number("Euler's totient", "EulerPhi")
def totient(number: Term) -> Outcome:
    """How many of 1, …, n have no factor in common with n.

    >>> totient(36)
    12
    """
    from scarab.engine.algebra.primes import prime_powers

    def compute(whole: int) -> Outcome:
        value = prod((prime - 1) * prime ** (count - 1) for prime, count in prime_powers(whole))
        return Outcome(Integer(value), judgement=EXACT)

    return _of_positive("totient", number, compute)


@_on_number("Next prime", "nextprime")
def next_prime(number: Term) -> Outcome:
    """The least prime above a whole number.

    >>> next_prime(100)
    101
    """
    from scarab.engine.algebra.primes import primality

    def compute(whole: int) -> Outcome:
        while (verdict := primality(whole := whole + 1)).term is not TRUE:
            pass
        return Outcome(Integer(whole), judgement=verdict.judgement)

    return _of_positive("next_prime", number, compute)

"""Products and sums written as a mathematician would, with like factors and terms collected."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction

from scarab.engine.algebra.gaussian import Gaussian
from scarab.engine.algebra.ordering import chosen_place
from scarab.engine.algebra.radicals import radical
from scarab.engine.terms import (
    ONE,
    ZERO,
    Apply,
    E,
    I,
    Integer,
    Name,
    Term,
    as_integer,
    as_rational,
    divide,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    number,
    power,
    split_sign,
)

Powers = dict[Term, Fraction]


def summands(term: Term) -> tuple[Term, ...]:
    """The operands of a sum, but a packed one stays whole."""
    return term.args if term.head == heads.ADD and not is_packed(term) else (term,)


def joined(terms: Iterable[Term]) -> Term:
    """As `add`, without opening a packed sum."""
    parts = [part for term in terms for part in summands(term) if part is not ZERO]
    return Apply(heads.ADD, parts) if len(parts) > 1 else parts[0] if parts else ZERO


def scaled(coefficient: Fraction, above: Sequence[Term], below: Sequence[Term] = ()) -> Term:
    """A coefficient times factors over factors, as one fraction: `-3x/(2y)`."""
    top = multiply(number(coefficient.numerator), *above)
    return divide(top, multiply(Integer(coefficient.denominator), *below))


def split_powers(term: Term) -> tuple[Fraction, Powers]:
    """A term as a rational times powers. Only whole powers pass into a product or a power."""
    coefficient = Fraction(1)
    powers: Powers = {}
    waiting = [(term, 1)]
    while waiting:
        part, count = waiting.pop()
        exponent = as_rational(part.args[1]) if part.head == heads.POWER else None
        if isinstance(part, Integer):
            coefficient *= (Gaussian.of(part.value) ** count).real
        elif part.head == heads.NEGATE:
            coefficient *= -1 if count % 2 else 1
            waiting.append((part.args[0], count))
        elif part.head == heads.MULTIPLY:
            waiting += [(factor, count) for factor in reversed(part.args)]
        elif part.head == heads.DIVIDE:
            waiting += [(part.args[1], -count), (part.args[0], count)]
        elif exponent is not None and exponent.denominator == 1:
            waiting.append((part.args[0], count * exponent.numerator))
        else:
            if part.head == "sqrt":
                exponent = Fraction(1, 2)
            base = part if exponent is None else part.args[0]
            powers[base] = powers.get(base, 0) + count * (exponent or Fraction(1))
    for base, total in list(powers.items()):
        value = as_rational(base)
        if base is I and total.denominator == 1:
            coefficient *= -1 if total % 4 >= 2 else 1
            powers[base] = total % 2
        elif value and total.denominator == 1:
            coefficient *= (Gaussian(value) ** total.numerator).real
            del powers[base]
    return coefficient, {base: total for base, total in powers.items() if total}


def _place(base: Term) -> tuple[int, int, str]:
    """Constants come first, then names, exponentials, sums and functions."""
    if not free_names(base):
        return 0, 0, "i" * (base is I)
    if isinstance(base, Name):
        return 1, chosen_place(base), base.name
    return {heads.POWER: 2, "exp": 2, heads.ADD: 3}.get(base.head, 4), 0, ""


def _is_exponential(term: Term) -> bool:
    return term.head == heads.POWER and term.args[0] is E and as_rational(term.args[1]) is None


def from_powers(coefficient: Fraction, powers: Mapping[Term, Fraction]) -> Term:
    if not coefficient:
        return ZERO
    above: list[Term] = []
    below: list[Term] = []
    for base in sorted(powers, key=_place):
        exponent = powers[base]
        is_whole = exponent.denominator == 1
        if _is_exponential(base) and is_whole:
            above.append(power(E, _times(exponent, base.args[1])))
        elif base.head == heads.POWER and is_whole and as_integer(base.args[1]) is None:
            raised = power(base.args[0], _times(abs(exponent), base.args[1]))
            (above if exponent > 0 else below).append(raised)
        else:
            (above if exponent > 0 else below).append(radical(base, abs(exponent)))
    return scaled(coefficient, above, below)


def _times(count: Fraction, term: Term) -> Term:
    return term if count == 1 else product_of(number(count), term)


def product_of(*factors: Term) -> Term:
    """The product, with powers of one base gathered. It cancels x/x: mind the conditions."""
    return from_powers(*split_powers(Apply(heads.MULTIPLY, factors)))


def sum_of(terms: Iterable[Term]) -> Term:
    """The sum, with like terms collected where the first of them stood."""
    collected: dict[frozenset[tuple[Term, Fraction]], tuple[Fraction, Powers]] = {}
    for term in terms:
        negative, magnitude = split_sign(term)
        for part in summands(magnitude):
            coefficient, powers = split_powers(negate(part) if negative else part)
            key = frozenset(powers.items())
            earlier, powers = collected.get(key, (Fraction(0), powers))
            collected[key] = earlier + coefficient, powers
    return joined(from_powers(*entry) for entry in collected.values())


def reciprocal(term: Term) -> Term:
    return Apply(heads.DIVIDE, [ONE, term])


def plus_first(term: Term) -> Term:
    """`-4ac + b^2` as `b^2 - 4ac`, and `-(x - 1)` as `1 - x`."""
    negative, size = split_sign(term)
    if size.head != heads.ADD or is_packed(size):
        return term
    parts = [negate(part) for part in size.args] if negative else list(size.args)
    is_reversed = [split_sign(part)[0] for part in parts] == [True, False]
    return joined(parts[::-1] if is_reversed and I not in split_powers(parts[1])[1] else parts)

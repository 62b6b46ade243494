"""The integers that number branches: merging them, and finding how many values each gives."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import gcd, lcm

from scarab.engine.algebra.like_terms import (
    from_powers,
    joined,
    product_of,
    scaled,
    split_powers,
    sum_of,
    summands,
)
from scarab.engine.terms import (
    ONE,
    PI,
    ZERO,
    E,
    I,
    Name,
    Term,
    as_rational,
    divide,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    number,
    power,
    rewrite,
    subterms,
    with_operands,
)

_PRODUCTS = (heads.MULTIPLY, heads.DIVIDE, heads.POWER)


def phase(turns: Fraction, integer: Term) -> Term:
    """e^(2πi turns n)."""
    if turns.denominator == 2:
        return power(number(-1), integer)
    return ONE if turns.denominator == 1 else power(E, scaled(2 * turns, [PI, I, integer]))


def _turns(term: Term, integer: Name) -> Fraction | None:
    """The inverse of `phase`."""
    if term.head != heads.POWER or term.args[0] not in (E, number(-1)):
        return None
    coefficient, factors = split_powers(term.args[1])
    wanted: list[Term] = [integer, PI, I] if term.args[0] is E else [integer]
    return coefficient / 2 if factors == dict.fromkeys(wanted, Fraction(1)) else None


def period(term: Term, integer: Name) -> int | None:
    """After how many steps of the integer the term repeats, if its shape shows that it does."""
    found = 1
    for part in subterms(term, stop=lambda part: _turns(part, integer) is not None):
        if part is integer:
            return None
        if (turns := _turns(part, integer)) is not None:
            found = lcm(found, turns.denominator)
    return found


def merged(term: Term, integers: Sequence[Name]) -> Term:
    """A term that takes the same values as the integers run, with as few of them as may be.

    An unwinding number beside one of them only renumbers the values, so it goes too.
    """
    for _ in range(2 * len(integers)):
        present = [integer for integer in integers if integer in free_names(term)]
        groups = [*[(integer,) for integer in present], *combinations(present, 2)]
        attempts = (_merge(term, group) for group in groups)
        if (shorter := next((new for new in attempts if new is not term), None)) is None:
            break
        term = shorter
    return term


def _merge(term: Term, group: tuple[Name, ...]) -> Term:
    for part in subterms(term, open_packed=False):
        if not free_names(part).issuperset(group) or not part.args:
            continue
        new = _in_sum(part, *group) if len(group) == 2 else _absorbing(part, *group)
        if new is None and part.head in _PRODUCTS:
            new = _in_product(part, group)
        if new is not None and free_names(_replaced(term, part, ZERO)).isdisjoint(group):
            return _replaced(term, part, new)
    return term


def _replaced(term: Term, old: Term, new: Term) -> Term:
    return rewrite(
        term, lambda part: new if part is old else part, stop=lambda p: p is old or is_packed(p)
    )


def _in_sum(term: Term, first: Name, second: Name) -> Term | None:
    """a m + b n takes the values of gcd(a, b) n."""
    if (outer := _affine(term, first)) is None or (inner := _affine(outer[1], second)) is None:
        return None
    slope, other, rest = outer[0], inner[0], inner[1]
    if ZERO in (slope, other) or second in free_names(slope):
        return None
    if (ratio := as_rational(product_of(divide(other, slope)))) is None:
        return None
    size, factors = split_powers(multiply(slope, first))
    return joined([rest, from_powers(abs(size) / ratio.denominator, factors)])


def _absorbing(term: Term, integer: Name) -> Term | None:
    """a n + a K(z) takes the values of a n."""
    if term.head != heads.ADD or (line := _affine(term, integer)) is None or line[0] is ZERO:
        return None
    parts = summands(line[1])
    kept = [part for part in parts if not _is_unwinding(divide(part, line[0]))]
    return joined([*kept, product_of(line[0], integer)]) if len(kept) < len(parts) else None


def _is_unwinding(term: Term) -> bool:
    """Whether it is a whole multiple of an unwinding number."""
    size, factors = split_powers(term)
    is_single = size.denominator == 1 and list(factors.values()) == [Fraction(1)]
    return is_single and next(iter(factors)).head == "unwind"


def _is_correcting_sign(term: Term) -> bool:
    is_power = term.head == heads.POWER and term.args[0] is number(-1)
    return term.head == "csgn" or (is_power and _is_unwinding(term.args[1]))


def _affine(term: Term, integer: Name) -> tuple[Term, Term] | None:
    """a and b, if the term is a n + b."""
    if integer not in free_names(term) or term is integer:
        return (ONE, ZERO) if term is integer else (ZERO, term)
    if term.head in (heads.ADD, heads.NEGATE):
        parts = [found for part in term.args if (found := _affine(part, integer))]
        if len(parts) < len(term.args):
            return None
        slopes, rests = zip(*parts, strict=True)
        if term.head == heads.ADD:
            return sum_of(slopes), joined(rests)
        return negate(slopes[0]), joined(map(negate, summands(rests[0])))
    places = [n for n, part in enumerate(term.args) if integer in free_names(part)]
    is_linear = term.head == heads.MULTIPLY or (term.head == heads.DIVIDE and places == [0])
    if not is_linear or len(places) > 1 or not (inner := _affine(term.args[places[0]], integer)):
        return None

    def scaled_like(value: Term) -> Term:
        operands = [value if n == places[0] else part for n, part in enumerate(term.args)]
        return ZERO if value is ZERO else with_operands(term, operands)

    return product_of(scaled_like(inner[0])), scaled_like(inner[1])


def _in_product(term: Term, group: tuple[Name, ...]) -> Term | None:
    """A product of roots of unity runs through the roots of one order."""
    if term.head == heads.POWER and as_rational(term.args[1]) is None:
        return None
    coefficient, factors = split_powers(term)
    totals = dict.fromkeys(group, Fraction(0))
    counts, others = [], {}
    for base, count in factors.items():
        involved = [integer for integer in group if integer in free_names(base)]
        if not involved:
            others[base] = count
        elif (turns := _turns(base, involved[0])) is None or count.denominator > 1:
            return None
        else:
            totals[involved[0]] += turns * count
            counts.append((count, turns))
    order = lcm(*[total.denominator for total in totals.values()])
    signs = [b for b, count in others.items() if count == 1 and _is_correcting_sign(b)]
    if signs and order % 2 == 0:
        others = {base: count for base, count in others.items() if base not in signs}
    elif len(counts) == 1 and gcd(counts[0][0].numerator, counts[0][1].denominator) == 1:
        return None
    return multiply(phase(Fraction(1, order), group[0]), from_powers(coefficient, others))

"""Expanding and combining powers and roots, with the corrections that `logarithms` explains."""

from fractions import Fraction

from scarab.engine.algebra.identities import A, Z, as_power, identities
from scarab.engine.algebra.like_terms import from_powers, product_of, split_powers, sum_of
from scarab.engine.algebra.logarithms import (
    Factors,
    factors_of,
    logarithm_sum,
    raised,
    textbook_needs,
)
from scarab.engine.algebra.rewriter import Rewriter, spread
from scarab.engine.branches.conditions import nonzero_conditions
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    E,
    Integer,
    Name,
    Term,
    as_integer,
    as_rational,
    call,
    divide,
    heads,
    is_packed,
    multiply,
    negate,
    number,
    split_sign,
)

_HALF = number(Fraction(1, 2))


def _product(factors: Factors, rewriter: Rewriter) -> Term:
    sides: tuple[list[Term], list[Term]] = [], []
    for base, exponent in factors:
        negative, size = (False, exponent) if base is E else split_sign(exponent)
        sides[negative].append(raised(base, size, rewriter))
    top, bottom = (multiply(*side) for side in sides)
    return product_of(rewriter.node(heads.DIVIDE, top, bottom))


def _correction(factors: Factors, exponent: Term, rewriter: Rewriter) -> Term:
    """The factor by which a power of the product differs from the product of the powers."""
    total = logarithm_sum(factors, rewriter)
    if (ratio := as_rational(exponent)) is not None and ratio.denominator == 2:
        turns = rewriter.reduced(rewriter.node("unwind", total))
        return rewriter.reduced(rewriter.node(heads.POWER, number(-1), turns))
    return rewriter.filled(identities()["power-exp"].right.args[-1], {Z: total, A: exponent})


def _corrected(correction: Term, plain: Term) -> Term:
    if as_rational(correction) is not None:
        return product_of(correction, plain)
    negative, size = split_sign(plain)
    top, bottom = size.args if size.head == heads.DIVIDE else (size, ONE)
    result = divide(multiply(correction, top), bottom)
    return negate(result) if negative else result


def distributed_power(term: Term, rewriter: Rewriter) -> Term | None:
    """A power of a product or of a power, as a product of powers."""
    whole = as_power(term)
    if whole.head != heads.POWER or is_packed(whole.args[0]):
        return None
    base, exponent = whole.args
    if as_integer(exponent) is not None:
        return product_of(whole) if base.args and base.head != heads.ADD else None
    if as_rational(base) is not None or not base.args:
        return None
    factors = factors_of(base, rewriter)
    if factors == [(base, ONE)]:
        return None
    is_whole = rewriter.holds(call(heads.MEMBER, exponent, Name("Integers")))
    free = [
        f for f in factors if is_whole or (rewriter.is_nonnegative(f[0]) and rewriter.is_real(f[1]))
    ]
    bound = [factor for factor in factors if factor not in free]

    def spread_over(some: Factors) -> Term:
        return _product([(z, _times(a, exponent)) for z, a in some], rewriter)

    inner: Term | None
    if not bound or [a for _, a in bound] == [ONE]:
        inner = spread_over(bound)
    elif exponent is _HALF and [a for _, a in bound] == [TWO]:
        inner = rewriter.apply(identities()["root-square"], {Z: bound[0][0]}, term)
    else:
        plain = spread_over(bound)
        general = _corrected(_correction(bound, exponent, rewriter), plain)
        inner = rewriter.choose(term, general, lambda: plain, textbook_needs(bound))
        if inner is not None and as_rational(exponent) is None:
            _require_nonzero([z for z, _ in bound], rewriter)
    if inner is None:
        if not free:
            return None
        inner = raised(_product(bound, rewriter), exponent, rewriter)
    return rewriter.reduced(product_of(spread_over(free), inner)) if free else inner


def _times(first: Term, second: Term) -> Term:
    return spread(second, first) if as_rational(second) is not None else product_of(first, second)


def _require_nonzero(bases: list[Term], rewriter: Rewriter) -> None:
    rewriter.conditions += nonzero_conditions(bases, rewriter.scope)


def expanded_power(term: Term, rewriter: Rewriter) -> Term | None:
    if term.head == "conj":
        return rewriter.by_table(term, lambda identity: identity.command == "expand_power")
    whole = as_power(term)
    if whole.head != heads.POWER:
        return None
    base, exponent = whole.args
    if exponent.head != heads.ADD or is_packed(exponent) or base is ZERO:
        return distributed_power(term, rewriter)
    pieces = [_product([(base, part)], rewriter) for part in exponent.args]
    if not all(rewriter.holds(call(heads.GREATER, part, ZERO)) for part in exponent.args):
        _require_nonzero([base], rewriter)
    pieces = [
        rewriter.throughout(p, lambda part: distributed_power(part, rewriter)) for p in pieces
    ]
    sides = [p.args if p.head == heads.DIVIDE else (p, ONE) for p in pieces]
    return rewriter.node(heads.DIVIDE, *[multiply(*side) for side in zip(*sides, strict=True)])


def combined_powers(term: Term, rewriter: Rewriter) -> Term | None:
    """Powers of one base become one, then powers with one exponent; a power of a power too."""
    whole = as_power(term)
    if whole.head == heads.POWER and as_power(whole.args[0]).head == heads.POWER:
        return distributed_power(term, rewriter)
    if term.head not in (heads.MULTIPLY, heads.DIVIDE):
        return None
    scale, powers = split_powers(term)
    exponents: dict[Term, list[Term]] = {}
    for part, count in powers.items():
        inner = as_power(part)
        opens = inner.head == heads.POWER and count.denominator == 1 and inner.args[0] is not ZERO
        base, exponent = inner.args if opens else (part, ONE)
        exponents.setdefault(base, []).append(spread(number(count), exponent))
    scale = _absorbed(scale, exponents)
    merged = [base for base, parts in exponents.items() if len(parts) > 1]
    groups: dict[Term, Factors] = {}
    for base, parts in exponents.items():
        negative, size = split_sign(sum_of(parts))
        groups.setdefault(size, []).append((base, number(-1 if negative else 1)))
    pieces = []
    changed = bool(merged)
    for size, factors in groups.items():
        apart = _product([(base, product_of(sign, size)) for base, sign in factors], rewriter)
        together = _one_power(term, factors, size, rewriter)
        changed = changed or together is not None
        pieces.append(together or apart)
    if not changed:
        return product_of(term) if product_of(term).size < term.size else None
    # At zero, z^a/z^b has no value, and z^(a-b) may have one.
    cancelling = [base for base in merged if any(split_sign(a)[0] for a in exponents[base])]
    _require_nonzero(cancelling, rewriter)
    return product_of(from_powers(scale, {}), *pieces)


def _absorbed(scale: Fraction, exponents: dict[Term, list[Term]]) -> Fraction:
    """Move whole powers of a numerical base out of the coefficient: 4·2^n is 2^(n+2)."""
    for base, parts in exponents.items():
        if isinstance(base, Integer) and base.value > 1 and None in map(as_rational, parts):
            count = 0
            while scale and scale.numerator % base.value == 0:
                scale, count = scale / base.value, count + 1
            while scale.denominator % base.value == 0:
                scale, count = scale * base.value, count - 1
            parts += [number(count)] * bool(count)
    return scale


def _one_power(term: Term, factors: Factors, exponent: Term, rewriter: Rewriter) -> Term | None:
    factors = sorted(factors, key=lambda factor: factor[1] is not ONE)
    if len(factors) < 2 or as_integer(exponent) is not None or E in dict(factors):
        return None
    if factors[0][1] is not ONE:
        factors, exponent = [(base, ONE) for base, _ in factors], negate(exponent)
    plain = _product([(_product(factors, rewriter), exponent)], rewriter)
    bound = [factor for factor in factors if not rewriter.is_nonnegative(factor[0])]
    if [sign for _, sign in bound] in ([], [ONE]):
        return plain
    general = _corrected(_correction(bound, negate(exponent), rewriter), plain)
    return rewriter.choose(term, general, lambda: plain, textbook_needs(bound))

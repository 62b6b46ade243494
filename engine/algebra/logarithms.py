"""Expanding and combining logarithms.

The corrections of a chain of steps add up to one: if e^S = X, then log X = S − 2πi K(S). So the
textbook rules give S, and the identity for log e^z corrects it.
"""

from fractions import Fraction

from flint import fmpz

from scarab.engine.algebra.identities import A, Z, as_power, identities
from scarab.engine.algebra.like_terms import (
    from_powers,
    joined,
    product_of,
    split_powers,
    sum_of,
    summands,
)
from scarab.engine.algebra.rewriter import Form, Rewriter, spread
from scarab.engine.terms import (
    ONE,
    ZERO,
    E,
    I,
    Integer,
    Term,
    as_rational,
    contains,
    divide,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    number,
    split_sign,
    substitute,
    subtract,
)

Factors = list[tuple[Term, Term]]  # bases with their exponents
_LARGEST_TO_FACTOR = 10**24
_LARGEST_EXPONENT = 200  # of a number that a multiple of its logarithm turns into


def factors_of(term: Term, rewriter: Rewriter) -> Factors:
    """Powers whose product is the term. A real base under an even power loses its sign."""
    scale, powers = split_powers(term)
    found: Factors = []
    for base, count in powers.items():
        if count.denominator == 1 and (inner := as_power(base)).head == heads.POWER:
            found.append((inner.args[0], spread(number(count), inner.args[1])))
        elif count % 2 == 0 and rewriter.is_real(base):
            found.append((rewriter.reduced(rewriter.node("abs", base)), number(count)))
        else:
            found.append((base, number(count)))
    if scale < 0:
        plain = [
            n for n, (b, count) in enumerate(found) if count in (ONE, negate(ONE)) and b is not E
        ]
        if plain:
            found[plain[0]] = negate(found[plain[0]][0]), found[plain[0]][1]
        else:
            found.insert(0, (negate(ONE), ONE))
    top, bottom = abs(scale).as_integer_ratio()
    return (
        [(Integer(top), ONE)] * (top != 1)
        + found
        + [(Integer(bottom), negate(ONE))] * (bottom != 1)
    )


def logarithm_sum(factors: Factors, rewriter: Rewriter, *base: Term) -> Term:
    """Σ a log z, whose exponential is the product of the powers z^a."""
    rule = identities()["log-power"].textbook
    assert rule is not None
    parts = []
    for factor, exponent in factors:
        if base:
            parts.append(spread(exponent, rewriter.node("log", factor, *base)))
        elif factor is E:
            parts.append(exponent)
        elif free_names(factor):
            parts.append(rewriter.filled(rule, {Z: factor, A: exponent}))
        else:
            parts.append(spread(exponent, rewriter.node("log", factor)))
    return sum_of(parts)


def textbook_needs(factors: Factors) -> list[Term]:
    """What makes Σ a log z the principal logarithm. One constant factor may be complex."""
    if len(factors) == 1 and factors[0][0] is E:
        return [substitute(need, {Z: factors[0][1]}) for need in identities()["log-exp"].needs]
    needs = identities()["log-power"].needs
    free = [n for n, (z, a) in enumerate(factors) if a is ONE and not free_names(z)][-1:]
    return [
        substitute(need, {Z: factor, A: exponent})
        for place, (factor, exponent) in enumerate(factors)
        if place not in free
        for need in needs
    ]


def _excess(total: Term, rewriter: Rewriter, base: tuple[Term, ...]) -> Term:
    """By how much the principal logarithm of e^total is more than total."""
    correction = identities()["log-exp"].right.args[-1]
    excess = rewriter.filled(correction, {Z: total})
    return product_of(divide(excess, rewriter.node("log", *base))) if base else excess


def expanded_logarithm(term: Term, rewriter: Rewriter) -> Term | None:
    if term.head == "conj":
        return rewriter.by_table(term, lambda identity: identity.command == "expand_log")
    if term.head != "log" or is_packed(term.args[0]):
        return None
    argument, base = term.args[0], term.args[1:]
    factors = prime_powers(argument) or _all_factors(argument, rewriter)
    if not factors or factors == [(argument, ONE)] or (ZERO, ONE) in factors:
        return None
    natural = logarithm_sum(factors, rewriter)
    plain = logarithm_sum(factors, rewriter, *base) if base else natural
    general = sum_of([plain, _excess(natural, rewriter, base)])
    return rewriter.choose(term, general, lambda: plain, textbook_needs(factors))


def _all_factors(term: Term, rewriter: Rewriter) -> Factors:
    """Also inside a power of a product, where that needs no correction of its own."""
    found: Factors = []
    for base, exponent in factors_of(term, rewriter):
        inner = factors_of(base, rewriter) if base.args and base.head != heads.ADD else []
        if inner not in ([], [(base, ONE)]) and rewriter.form is not Form.FREE:
            total = logarithm_sum(inner, rewriter)
            is_free = _excess(total, rewriter, ()) is ZERO
            needs = [need for need in textbook_needs(inner) if not rewriter.holds(need)]
            if (
                not is_free
                and rewriter.form is Form.TEXTBOOK
                and False not in map(rewriter.holds, needs)
            ):
                rewriter.conditions += needs
                is_free = True
        else:
            is_free = False
        found += [(b, spread(exponent, n)) for b, n in inner] if is_free else [(base, exponent)]
    return found


def prime_powers(term: Term) -> Factors:
    value = as_rational(term)
    if value is None or value <= 0 or max(value.as_integer_ratio()) > _LARGEST_TO_FACTOR:
        return []
    return [
        (Integer(int(prime)), number(sign * count))
        for whole, sign in zip(value.as_integer_ratio(), (1, -1), strict=True)
        for prime, count in sorted(fmpz(whole).factor())
    ]


def combined_logarithms(term: Term, rewriter: Rewriter) -> Term:
    """In each sum; or if none has two, a lone multiple of a logarithm."""
    total = rewriter.throughout(term, lambda part: _combined(part, rewriter, least=2))
    return total if total is not term else _combined(term, rewriter, least=1) or term


def _combined(term: Term, rewriter: Rewriter, least: int) -> Term | None:
    parts = list(summands(term))
    groups: dict[tuple[Term, ...], dict[int, tuple[Term, Term]]] = {}
    for place, part in enumerate(parts):
        if (found := _multiple_of_logarithm(part, rewriter)) is not None:
            logarithm, weight = found
            groups.setdefault(logarithm.args[1:], {})[place] = logarithm.args[0], weight
    changed = False
    for base, group in groups.items():
        choices = [group]
        if rewriter.form is Form.FREE:
            choices.append({n: f for n, f in group.items() if rewriter.is_nonnegative(f[0])})
        for chosen in choices:
            factors = list(chosen.values())
            if len(factors) < least or [weight for _, weight in factors] == [ONE]:
                continue
            if (whole := _one_logarithm(term, factors, base, rewriter)) is not None:
                for place in chosen:
                    parts[place] = whole if place == min(chosen) else ZERO
                changed = True
                break
    return sum_of(parts) if changed else None


def _multiple_of_logarithm(term: Term, rewriter: Rewriter) -> tuple[Term, Term] | None:
    scale, powers = split_powers(term)
    logarithms = [base for base in powers if contains(base, lambda part: part.head == "log")]
    if len(logarithms) != 1 or logarithms[0].head != "log" or powers.pop(logarithms[0]) != 1:
        return None
    if I in powers or (powers and rewriter.form is Form.FREE) or abs(scale) > _LARGEST_EXPONENT:
        return None
    return logarithms[0], from_powers(scale, powers)


def _one_logarithm(
    term: Term, factors: Factors, base: tuple[Term, ...], rewriter: Rewriter
) -> Term | None:
    sides: tuple[list[Term], list[Term]] = [], []
    for factor, exponent in factors:
        negative, size = split_sign(exponent)
        sides[negative].append(raised(factor, size, rewriter))
    product = rewriter.node(heads.DIVIDE, multiply(*sides[0]), multiply(*sides[1]))
    plain = rewriter.node("log", product_of(product), *base)
    excess = _excess(logarithm_sum(factors, rewriter), rewriter, base)
    general = joined(summands(subtract(plain, excess)))
    return rewriter.choose(term, general, lambda: plain, textbook_needs(factors))


def raised(base: Term, exponent: Term, rewriter: Rewriter) -> Term:
    """A power, as a square root if it is one."""
    if as_rational(exponent) == Fraction(1, 2) and base is not E:
        return rewriter.node("sqrt", base)
    return rewriter.node(heads.POWER, base, exponent)


def expanded_logarithms(term: Term, rewriter: Rewriter) -> Term:
    return rewriter.throughout(term, lambda part: expanded_logarithm(part, rewriter))

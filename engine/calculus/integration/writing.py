"""A normal form as a term, in the order and with the functions that a textbook would use."""

from __future__ import annotations

from fractions import Fraction
from math import gcd, lcm

from scarab.engine import terms
from scarab.engine.calculus.integration.expressions import (
    HALF,
    IMAGINARY,
    NUMBER,
    ONE,
    POWER,
    PRODUCT,
    SUM,
    E,
    Expr,
    add,
    as_expr,
    as_power,
    expanded,
    factors,
    node,
    parts_of,
    split_number,
    summands,
)
from scarab.engine.terms import Term

_LATE = frozenset({"log", "atan", "atanh", "asin", "asinh", "acos", "acosh", "floor", "sign"})


def written(e: Expr, x: Expr | None = None) -> Term:
    """Sums come in falling powers of x."""
    return _Writer(x).write(e)


class _Writer:
    def __init__(self, x: Expr | None) -> None:
        self.x = x
        self.done: dict[Expr, Term] = {}

    def write(self, e: Expr) -> Term:
        if e not in self.done:
            self.done[e] = self._write(e)
        return self.done[e]

    def _write(self, e: Expr) -> Term:
        if e.head == NUMBER:
            return terms.number(e.value)
        if e.head == SUM:
            parts = [self.write(part) for part in sorted(e.args, key=self._place_in_sum)]
            if [terms.split_sign(part)[0] for part in parts] == [True, False]:
                parts.reverse()
            return terms.add(*parts)
        if e.head in (PRODUCT, POWER):
            return self._product(e)
        if e.head in ("$", "±"):
            return e.term
        return terms.Apply(e.head, [self.write(part) for part in e.args])

    def _varies(self, e: Expr) -> bool:
        return bool(e.symbols) if self.x is None else e.has(self.x)

    def _place_in_sum(self, e: Expr) -> tuple[object, ...]:
        powers = [as_power(factor) for factor in factors(e) if self._varies(factor)]
        degree = sum(count.value for base, count in powers if not base.args)
        others = sum(count.value for base, count in powers if base.args)
        is_late = not degree and any(base.head in _LATE for base, _ in powers)
        is_imaginary = IMAGINARY in factors(e)
        total = sum(n.value for base, n in map(as_power, factors(e)) if base.symbols)
        return (
            not powers,
            is_late,
            -degree,
            -others,
            not e.symbols,
            -total,
            is_imaginary,
            e.is_number,
        )

    def _place_in_product(self, pair: tuple[Expr, Expr]) -> tuple[bool, int]:
        base, exponent = pair
        if not (base.symbols or exponent.symbols):
            return False, -1 if base.is_number and base.value < 0 else -3 if base.is_number else -2
        kinds = {SUM: 2, PRODUCT: 2, POWER: 2, "sin": 3, "sinh": 3}
        kind = 1 if exponent.symbols else kinds.get(base.head, 4) if base.args else 0
        return self._varies(base) or self._varies(exponent), kind + (base.head in _LATE)

    def _product(self, e: Expr) -> Term:
        coefficient, rest = split_number(e)
        powers = dict(map(as_power, factors(rest)))
        _name_bases(powers)
        _name_quotients(powers)
        _gather_roots(powers)
        coefficient *= _take_contents(powers)
        above: list[Term] = [terms.number(coefficient.numerator)]
        below: list[Term] = [terms.number(coefficient.denominator)]
        for base, exponent in sorted(powers.items(), key=self._place_in_product):
            if exponent.is_number and exponent.value < 0:
                below.append(self._raised(base, -exponent))
            else:
                above.append(self._raised(base, exponent))
        return terms.divide(terms.multiply(*above), terms.multiply(*below))

    def _raised(self, base: Expr, exponent: Expr) -> Term:
        if exponent is HALF:
            return terms.I if base is as_expr(-1) else terms.call("sqrt", self.write(base))
        return terms.power(self.write(base), self.write(exponent))


def _name_bases(powers: dict[Expr, Expr]) -> None:
    """e^(x log 2) is 2^x."""
    if E not in powers:
        return
    kept = []
    exponent = powers.pop(E)
    has_base = any(part.head == "log" for part in parts_of(exponent))
    for part in summands(expanded(exponent) if has_base else exponent):
        logs = [factor for factor in factors(part) if factor.head == "log"]
        logs.sort(key=lambda factor: len(factor.symbols))
        if logs and logs[0].args[0] is not E:
            base = logs[0].args[0]
            powers[base] = add(powers.get(base, 0), part / logs[0])
        else:
            kept.append(part)
    if kept:
        powers[E] = add(*kept)


def _name_quotients(powers: dict[Expr, Expr]) -> None:
    """sin/cos^2 is sec tan."""
    found = [base for base in powers if base.head in ("sin", "cos", "sinh", "cosh")]
    for kind, angle in dict.fromkeys((base.head[3:], base.args[0]) for base in found):
        sine, cosine = node(f"sin{kind}", [angle]), node(f"cos{kind}", [angle])
        exponents = [powers.get(base, as_expr(0)) for base in (sine, cosine)]
        if not all(exponent.is_whole for exponent in exponents):
            continue
        m, n = (exponent.value for exponent in exponents)
        shared = min(abs(m), abs(n)) if m * n < 0 else Fraction(0)
        quotient = "tan" if m > 0 else "cot"
        m, n = (k - shared if k > 0 else k + shared for k in (m, n))
        powers.pop(sine, ONE)
        powers.pop(cosine, ONE)
        counts = {"sin": m, "cos": n, "sec": -n, "csc": -m, quotient: shared}
        for name, count in counts.items():
            if count > 0:
                powers[node(name + kind, [angle])] = as_expr(count)


def _gather_roots(powers: dict[Expr, Expr]) -> None:
    """sqrt(2) sqrt(3) is sqrt(6)."""
    radicands: dict[Expr, Fraction] = {}
    for base, exponent in list(powers.items()):
        if base.is_number and base.value > 0 and exponent.is_number:
            radicands[exponent] = radicands.get(exponent, Fraction(1)) * base.value
            del powers[base]
    powers.update({as_expr(radicand): exponent for exponent, radicand in radicands.items()})


def _take_contents(powers: dict[Expr, Expr]) -> Fraction:
    """(x/2 + 1/2) y is (x + 1) y/2."""
    taken = Fraction(1)
    for base, exponent in list(powers.items()):
        if base.head == SUM and exponent.is_whole and abs(exponent.value) == 1:
            weights = [split_number(part)[0] for part in base.args]
            content = Fraction(
                gcd(*[w.numerator for w in weights]), lcm(*[w.denominator for w in weights])
            )
            content *= -1 if max(weights) < 0 else 1
            if base / content not in powers:
                powers[base / content] = powers.pop(base)
                taken *= content ** int(exponent.value)
    return taken

"""Gathering constants and powers in products, and taking common factors out of sums (Horner).

Nothing is multiplied out, and a sum in brackets stays one value.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from fractions import Fraction
from itertools import pairwise
from math import gcd
from typing import NamedTuple

from scarab.engine.codegen import form
from scarab.engine.codegen.form import AS_WRITTEN, INVERSE, SQUARE, WHOLE_POWER, Literal
from scarab.engine.terms import Apply, Integer, Term, call, fold, heads, with_operands

_LONG = 100  # terms
_UNROLLED = 3  # up to here a power is its factors, which other products may share


class Monomial(NamedTuple):
    coefficient: Fraction | int  # an int where it can be, which is much quicker
    powers: dict[Term, int]


class Factoring:
    """`kept` nodes stay whole inside others: they are results, and are computed anyway."""

    def __init__(self, switches: Collection[str], kept: Collection[Term]) -> None:
        self._folds, self._squares = "fold" in switches, "squaring" in switches
        self._factors_out, self._kept = "horner" in switches, kept
        self.has_factored = False
        self._ranks: dict[Term, int] = {}
        self._sums: dict[frozenset[tuple[Term, bool]], Term] = {}
        self._multiples: dict[Hashable, Monomial | None] = {}  # by a sum in lowest terms
        self._first_multiples: dict[tuple[Hashable, int], Monomial] = {}
        self._done: dict[Term, Monomial] = {}

    def rewritten(self, node: Term) -> Term:
        def stop(part: Term) -> bool:
            return part in self._done or part.head == AS_WRITTEN

        def combine(part: Term, operands: list[Monomial]) -> Monomial:
            if part not in self._done:
                monomial = self._monomial(part, operands)
                if part in self._kept and monomial.powers:
                    monomial = self._atom(self._term(monomial))
                self._done[part] = monomial
            return self._done[part]

        return self._term(fold(node, combine, stop=stop))

    def _atom(self, node: Term) -> Monomial:
        self._ranks.setdefault(node, len(self._ranks))
        return Monomial(1, {node: 1})

    def _monomial(self, node: Term, operands: list[Monomial]) -> Monomial:
        head = node.head
        if isinstance(node, Literal) and (self._folds or node is form.UNIT) and node.value:
            return Monomial(_lowest(node.value), {})
        if head == heads.NEGATE:
            return Monomial(-operands[0].coefficient, operands[0].powers)
        if head == heads.MULTIPLY:
            return _product(operands)
        if head == INVERSE:
            return _power(operands[0], -1)
        if head == WHOLE_POWER and isinstance(exponent := node.args[1], Integer):
            base = operands[0]
            # (x/y)^50 may be in range when x^50 is not; and (2x)^2 needs 2x once, not 4 too.
            is_simple = len(base.powers) + (abs(base.coefficient) != 1) == 1
            return _power(
                base if is_simple and base.powers else self._atom(self._term(base)), exponent.value
            )
        if head == heads.ADD:
            first, second = operands[:2]
            terms = self._factored(self._with_leading_difference(operands))
            # Where a b − c d cancels, a small third term survives only if sharing keeps it last.
            is_intact = len(terms) > 2 and terms[0] is first and terms[1] is second
            if is_intact and (first.coefficient < 0) != (second.coefficient < 0):
                terms[:2] = [self._sum(terms[:2])]
            return self._sum(terms)
        return self._atom(with_operands(node, [self._term(operand) for operand in operands]))

    def _with_leading_difference(self, operands: list[Monomial]) -> list[Monomial]:
        """In `x - y + small`, x − y is exact when it cancels. Regrouping would lose `small`."""
        first, second = operands[:2]
        is_plain = all(abs(m.coefficient) == 1 or not m.powers for m in (first, second))
        is_plain = is_plain and all(sum(map(abs, m.powers.values())) <= 1 for m in (first, second))
        if len(operands) > 2 and is_plain and (first.coefficient < 0) != (second.coefficient < 0):
            return [self._sum([first, second]), *operands[2:]]
        return operands

    def _summed(self, terms: list[Monomial]) -> Monomial:
        return self._sum(self._factored(terms))

    def _factored(self, terms: list[Monomial]) -> list[Monomial]:
        while self._factors_out and (common := _commonest_factor(terms)) is not None:
            inside = [index for index, term in enumerate(terms) if _divides(common, term)]
            if len(inside) * _LONG < len(terms):
                break  # each search reads all terms, and this one would gain too few
            self.has_factored = True
            is_long = len(inside) > _LONG and common.powers
            if common.powers and not is_long:
                common = _greatest_factor([terms[index] for index in inside])
            rest = [_quotient(terms[index], common) for index in inside]
            cofactor = self._by_powers(rest, *common.powers) if is_long else self._summed(rest)
            taken = set(inside[1:])
            terms[inside[0]] = _product([common, cofactor])
            terms = [term for index, term in enumerate(terms) if index not in taken]
        return terms

    def _by_powers(self, terms: list[Monomial], atom: Term) -> Monomial:
        """Horner's rule in one atom at a stroke, in place of a search at each of its powers."""
        groups: dict[int, list[Monomial]] = {}
        for coefficient, powers in terms:
            others = {base: n for base, n in powers.items() if base is not atom}
            groups.setdefault(powers.get(atom, 0), []).append(Monomial(coefficient, others))
        exponents = sorted(groups, key=abs, reverse=True)
        result = self._summed(groups[exponents[0]])
        for higher, lower in pairwise(exponents):
            raised = _product((result, Monomial(1, {atom: higher - lower})))
            result = self._sum([raised, self._summed(groups[lower])])
        return result

    def _sum(self, terms: list[Monomial]) -> Monomial:
        constants = [term.coefficient for term in terms if not term.powers]
        if len(constants) > 1 and self._folds and (total := sum(constants)):
            terms = [*[term for term in terms if term.powers], Monomial(_lowest(total), {})]
        if len(terms) == 1:
            return terms[0]
        wholes = [c for c, _ in terms if isinstance(c, int)]
        if not self._factors_out or len(wholes) < len(terms) or (content := gcd(*wholes)) == 1:
            return self._plain_sum(terms)
        # 3 − 6x is one product away from 1 − 2x, or from 2 − 4x, which rounds in just the same way.
        lowest = [Monomial(c // content, t.powers) for c, t in zip(wholes, terms, strict=True)]
        key = frozenset(Counter((c, frozenset(powers.items())) for c, powers in lowest).items())
        if key not in self._multiples:
            first = self._plain_sum(terms)
            is_exact = content.bit_count() == 1
            self._multiples[key] = (
                _product([first, Monomial(Fraction(1, content), {})]) if is_exact else None
            )
            self._first_multiples[key, content] = first
        if (key, content) in self._first_multiples:
            return self._first_multiples[key, content]
        unit = self._multiples[key] = self._multiples[key] or self._plain_sum(lowest)
        return _product([Monomial(content, {}), unit])

    def _plain_sum(self, terms: list[Monomial]) -> Monomial:
        signed = [(self._term(Monomial(_size(c), powers)), c < 0) for c, powers in terms]
        flipped = [(term, not negative) for term, negative in signed]
        if len(set(signed)) < len(signed):  # the keys below would lose the repeats
            return self._atom(_signed_sum(signed))
        if frozenset(flipped) in self._sums or all(negative for _, negative in signed):
            whole = self._sums.setdefault(frozenset(flipped), _signed_sum(flipped))
            return Monomial(-1, self._atom(whole).powers)
        return self._atom(self._sums.setdefault(frozenset(signed), _signed_sum(signed)))

    def _term(self, monomial: Monomial) -> Term:
        if monomial.coefficient == 1 and list(monomial.powers.values()) == [1]:
            return next(iter(monomial.powers))
        size = _size(monomial.coefficient)
        factors = []
        for atom in sorted(monomial.powers, key=self._ranks.__getitem__):
            exponent = monomial.powers[atom]
            is_unrolled = self._squares and abs(exponent) <= _UNROLLED
            raised = atom if is_unrolled else self._raised(atom, abs(exponent))
            factor = call(INVERSE, raised) if exponent < 0 else raised
            factors += [factor] * (abs(exponent) if is_unrolled else 1)
        # x/3 is as cheap as 0.333… x, and is exact more often.
        divides = size.numerator == 1 and size.denominator.bit_count() > 1 and size > 1e-6
        if divides and any(exponent > 0 for exponent in monomial.powers.values()):
            factors.append(call(INVERSE, Literal(size.denominator)))
        elif size != 1 or not factors:
            factors.insert(0, Literal(size))
        product = factors[0] if len(factors) == 1 else Apply(heads.MULTIPLY, factors)
        return call(heads.NEGATE, product) if monomial.coefficient < 0 else product

    def _raised(self, base: Term, exponent: int) -> Term:
        if not self._squares or exponent == 1:
            return form.whole_power(base, exponent)
        if exponent % 2:
            return call(heads.MULTIPLY, self._raised(base, exponent - 1), base)
        return call(SQUARE, self._raised(base, exponent // 2))


def _size(value: Fraction | int) -> Fraction | int:
    return -value if value < 0 else value


def _lowest(value: Fraction | int) -> Fraction | int:
    return value.numerator if value.denominator == 1 else value


def _signed_sum(signed: list[tuple[Term, bool]]) -> Term:
    operands = [call(heads.NEGATE, term) if negative else term for term, negative in signed]
    if signed[0][1] and not signed[1][1]:
        operands[:2] = operands[1::-1]  # b − a rounds as −a + b does, and needs no negation
    return Apply(heads.ADD, operands)


def _product(factors: Iterable[Monomial]) -> Monomial:
    coefficient: Fraction | int = 1
    powers: dict[Term, int] = {}
    for factor in factors:
        coefficient *= factor.coefficient
        if not powers:
            powers = factor.powers.copy()
            continue
        for atom, exponent in factor.powers.items():
            powers[atom] = powers.get(atom, 0) + exponent
    if 0 in powers.values():
        powers = {atom: exponent for atom, exponent in powers.items() if exponent}
    return Monomial(_lowest(coefficient), powers)


def _power(base: Monomial, exponent: int) -> Monomial:
    size = base.coefficient
    size = _lowest(Fraction(size) ** exponent) if size != 1 else 1
    return Monomial(size, {a: n * exponent for a, n in base.powers.items()})


def _quotient(term: Monomial, factor: Monomial) -> Monomial:
    if not factor.powers:
        return Monomial(1 if term.coefficient > 0 else -1, term.powers)
    taken = factor.powers
    powers = {a: left for a, n in term.powers.items() if (left := n - taken.get(a, 0))}
    return Monomial(term.coefficient, powers)


def _greatest_factor(terms: list[Monomial]) -> Monomial:
    common = terms[0].powers
    for _, powers in terms[1:]:
        common = {
            atom: n if abs(n) <= abs(other) else other
            for atom, n in common.items()
            if (other := powers.get(atom, 0)) * n > 0
        }
    return Monomial(1, common)


def _commonest_factor(terms: list[Monomial]) -> Monomial | None:
    if len(terms) < 2:
        return None
    factors = [(a, n > 0) for term in terms for a, n in term.powers.items()]
    if len(set(factors)) < len(factors):
        counts = Counter(factors)
        atom, is_positive = max(counts, key=counts.__getitem__)
        exponents = [n for term in terms if (n := term.powers.get(atom)) and (n > 0) == is_positive]
        return Monomial(1, {atom: min(exponents, key=abs)})
    sizes = [_size(c) for c, powers in terms if powers and abs(c) != 1]
    is_repeated = len(set(sizes)) < len(sizes)
    return Monomial(Counter(sizes).most_common(1)[0][0], {}) if is_repeated else None


def _divides(factor: Monomial, term: Monomial) -> bool:
    if not factor.powers:
        return bool(term.powers) and abs(term.coefficient) == factor.coefficient
    ((atom, exponent),) = factor.powers.items()
    return term.powers.get(atom, 0) * exponent > 0

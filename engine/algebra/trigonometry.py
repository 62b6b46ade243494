"""Circular and hyperbolic functions: sums of angles into products, and products into sums."""

from collections.abc import Callable
from fractions import Fraction
from math import comb

from flint import fmpz_poly

from scarab.engine.algebra.identities import A, B, W, Z, identities
from scarab.engine.algebra.inside import throughout
from scarab.engine.algebra.like_terms import (
    Powers,
    from_powers,
    joined,
    product_of,
    scaled,
    split_powers,
    sum_of,
    summands,
)
from scarab.engine.algebra.rational import cancelled, expanded
from scarab.engine.algebra.rewriter import Rewriter
from scarab.engine.commands.shapes import has_fraction
from scarab.engine.errors import LimitError, ScarabError
from scarab.engine.terms import (
    ONE,
    PI,
    I,
    Integer,
    Name,
    Term,
    divide,
    fold,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    power,
    split_sign,
    subterms,
)

CIRCULAR = frozenset({"sin", "cos", "tan", "cot", "sec", "csc"})
TRIGONOMETRIC = CIRCULAR | {f"{name}h" for name in CIRCULAR}
WAVES = frozenset({"sin", "cos", "sinh", "cosh"})
MOST_MULTIPLES = 1_000
_MOST_WAVES = 20_000  # terms of an expansion
# f(iz) is this power of i, times the function's hyperbolic twin at z.
_TURNS = {"sin": 1, "cos": 0, "tan": 1, "cot": 3, "sec": 0, "csc": 3}

Angle = dict[Term, Fraction]  # a sum of multiples


def angle_of(argument: Term) -> Angle:
    angle: Angle = {}
    if argument.head in heads.ARITHMETIC and argument.size < 200:
        argument = expanded(argument, 15)
    for part in summands(argument):
        scale, powers = split_powers(part)
        unit = from_powers(Fraction(1), powers)
        angle[unit] = angle.get(unit, 0) + scale
    return {unit: count for unit, count in angle.items() if count}


def angle_term(angle: Angle) -> Term:
    parts = [product_of(scaled(count, []), unit) for unit, count in angle.items()]
    return joined(parts)


def without_i(term: Term, rewriter: Rewriter) -> Term | None:
    """sin(ix) is i sinh(x), and so on."""
    if term.head not in TRIGONOMETRIC:
        return None
    scale, powers = split_powers(term.args[0])
    if powers.get(I) != 1:
        return None
    del powers[I]
    name = term.head if term.head in CIRCULAR else term.head[:-1]
    twin = rewriter.node(name + "h" * (term.head in CIRCULAR), from_powers(scale, powers))
    unit = product_of(power(I, Integer(_TURNS[name])))
    return multiply(unit, twin) if twin.args else product_of(unit, twin)


def in_waves(term: Term, rewriter: Rewriter) -> Term:
    """With sines and cosines in place of the other four functions, and likewise sinh and cosh."""

    def step(part: Term) -> Term | None:
        if part.head not in TRIGONOMETRIC - WAVES:
            return None
        return rewriter.by_table(part, lambda one: bool({"sincos", "sinhcosh"} & {*one.targets}))

    return rewriter.throughout(term, step)


def inverse_step(term: Term, rewriter: Rewriter) -> Term | None:
    """A function of an inverse one, or an inverse function of its own function."""
    if not term.args or not heads.is_function(term.args[0].head):
        return None
    return rewriter.by_table(
        term, lambda one: one.family == "compositions" or one.command == "expand_trig"
    )


def expanded_angles(
    term: Term, rewriter: Rewriter, unit_of: Callable[[Term, Fraction], Fraction] | None = None
) -> Term:
    """Split sums and multiples of angles. `unit_of` says in what multiple an angle is counted."""

    def step(part: Term) -> Term | None:
        if part.head not in TRIGONOMETRIC or is_packed(part.args[0]):
            return inverse_step(part, rewriter)
        pieces = []
        for unit, count in angle_of(part.args[0]).items():
            size = unit_of(unit, count) if unit_of else Fraction(1, count.denominator)
            size = abs(count) if unit is PI or (unit is ONE and not unit_of) else size
            pieces.append((angle_term({unit: size}), int(count / size)))
        if not pieces or pieces == [(part.args[0], 1)]:
            return inverse_step(part, rewriter) or without_i(part, rewriter)
        if 2 ** (len(pieces) - 1) > _MOST_WAVES or max(abs(n) for _, n in pieces) > MOST_MULTIPLES:
            raise LimitError(
                f"That is too much to expand: the limits are {_MOST_WAVES:,} terms "
                f"and {MOST_MULTIPLES:,} times an angle."
            )
        rewriter.shows_poles_of(part)
        return _Expansion(rewriter).of(part.head, tuple(pieces))

    return rewriter.throughout(term, step)


class _Expansion:
    def __init__(self, rewriter: Rewriter) -> None:
        self.rewriter = rewriter
        self.done: dict[tuple[str, tuple[tuple[Term, int], ...]], Term] = {}

    def of(self, head: str, pieces: tuple[tuple[Term, int], ...]) -> Term:
        if (head, pieces) not in self.done:
            self.done[head, pieces] = self._new(head, pieces)
        return self.done[head, pieces]

    def _new(self, head: str, pieces: tuple[tuple[Term, int], ...]) -> Term:
        name, kind = head[:3], head[3:]
        if name in ("sec", "csc"):
            return divide(ONE, self.of(("cos" if name == "sec" else "sin") + kind, pieces))
        try:
            if len(pieces) == 1:
                return self._multiple(name, kind, *pieces[0])
            return self._sum(head, {A: pieces[:1], B: pieces[1:]})
        except ScarabError:
            if head in WAVES:
                raise
            # A part is at a pole, as π/2 is in tan(x + π/2).
            sine, cosine = (self.of(wave + kind, pieces) for wave in ("sin", "cos"))
            return cancelled(divide(sine, cosine) if name == "tan" else divide(cosine, sine))

    def _sum(self, head: str, halves: dict[Name, tuple[tuple[Term, int], ...]]) -> Term:
        def combine(part: Term, operands: list[Term]) -> Term:
            if part.head in TRIGONOMETRIC:
                return self.of(part.head, halves[A if part.args[0] is A else B])
            return self.rewriter.node(part.head, *operands) if operands else part

        rule = identities()[f"{head}-sum"].right
        value = fold(rule, combine, stop=lambda part: part.head in TRIGONOMETRIC)
        if head in WAVES:
            angles = [angle for half in halves.values() for angle, _ in half]
            return joined(_by_angle(part, angles) for part in summands(expanded(value, 15)))
        if value.head != heads.DIVIDE or any(
            p.head == heads.DIVIDE for p in subterms(value.args[0])
        ):
            return cancelled(value, 15)
        return divide(*[sum_of([side]) for side in value.args])

    def _value(self, head: str, angle: Term) -> Term:
        value = self.rewriter.node(head, angle)
        return inverse_step(value, self.rewriter) or without_i(value, self.rewriter) or value

    def _multiple(self, name: str, kind: str, angle: Term, count: int) -> Term:
        if count < 0:
            value = self._multiple(name, kind, angle, -count)
            return value if name == "cos" else negate(value)
        own = self._value(name + kind, angle)
        if count == 1:
            return own
        sign = 1 if kind else -1
        if name in ("tan", "cot"):
            # The odd and the even terms of (1 + it)^n; a cotangent has the powers reversed.
            odd, even = (
                joined(
                    scaled(
                        Fraction(comb(count, k) * sign ** (k // 2)),
                        [_power(own, k if name == "tan" else count - k)],
                    )
                    for k in range(start, count + 1, 2)
                )
                for start in (1, 0)
            )
            return divide(odd, even) if name == "tan" else divide(even, odd)
        if name == "cos":
            return _polynomial(fmpz_poly.chebyshev_t(count).coeffs(), own)
        if count % 2:
            weights = fmpz_poly.chebyshev_t(count).coeffs()
            return _polynomial([abs(w) * sign ** (k // 2) for k, w in enumerate(weights)], own)
        cosine = self._value("cos" + kind, angle)
        cofactor = _polynomial(fmpz_poly.chebyshev_u(count - 1).coeffs(), cosine)
        return expanded(multiply(own, cofactor), 15)


def _by_angle(monomial: Term, angles: list[Term]) -> Term:
    """With its waves in the order of their angles, and a sine before its cosine."""

    def place(base: Term) -> tuple[int, bool]:
        if base.head not in WAVES:
            return -1, False
        angle = base.args[0]
        return angles.index(angle) if angle in angles else len(angles), base.head[0] == "c"

    scale, powers = split_powers(monomial)
    return from_powers(scale, {base: powers[base] for base in sorted(powers, key=place)})


def _power(base: Term, exponent: int) -> Term:
    return power(base, Integer(exponent)) if exponent else ONE


def _polynomial(weights: list[int], value: Term) -> Term:
    parts = [scaled(Fraction(int(w)), [_power(value, k)]) for k, w in enumerate(weights) if w]
    return expanded(joined(parts[::-1]), 15)


def reduced_waves(term: Term, rewriter: Rewriter) -> Term:
    """Products and powers of sines and cosines as sums, above and below each bar."""

    def change(part: Term) -> Term:
        if not any(p.head in WAVES for p in subterms(part, stop=_is_opaque)):
            return part
        negative, size = split_sign(part)
        if size.head == heads.DIVIDE and any(p.head in WAVES for p in subterms(size.args[1])):
            quotient = rewriter.node(heads.DIVIDE, *map(change, size.args))
            return negate(quotient) if negative else quotient
        return _linear(part, rewriter)

    return throughout(term, change)


def _is_opaque(part: Term) -> bool:
    return is_packed(part) or part.head not in heads.ARITHMETIC


def _linear(term: Term, rewriter: Rewriter) -> Term:
    order: dict[Term, None] = {}  # the angles' parts as they first occur, for signs and places
    for part in subterms(term, stop=_is_opaque):
        order |= dict.fromkeys(angle_of(part.args[0]) if part.head in WAVES else ())
    places = sorted(order, key=lambda unit: not free_names(unit))
    parts = []
    for monomial in summands(expanded(term, 15)):
        scale, powers = split_powers(monomial)
        sums = [_product_to_sum(powers, kind, places, rewriter) for kind in ("", "h")]
        rest = from_powers(scale, powers)
        parts += [product_of(rest, first, second) for first in sums[0] for second in sums[1]]
    return sum_of(parts)


def _product_to_sum(
    powers: Powers, kind: str, places: list[Term], rewriter: Rewriter
) -> list[Term]:
    """Take the waves of one kind out of `powers`, and give the terms of their product."""
    waves = [
        w
        for w, n in powers.items()
        if w.head in ("sin" + kind, "cos" + kind) and n > 0 and n.denominator == 1
    ]
    count = sum(powers[wave] for wave in waves)
    if count < 2:
        return [ONE]
    if count > MOST_MULTIPLES:
        raise LimitError(f"The power is too high: the limit is {MOST_MULTIPLES:,}.")
    # As exponentials: 2 cos a is t + 1/t, and 2i sin a or 2 sinh a is t − 1/t.
    product = {(Fraction(0),) * len(places): 1}
    sines = 0
    for wave in waves:
        angle, times = angle_of(wave.args[0]), int(powers.pop(wave))
        sign = -1 if wave.head.startswith("sin") else 1
        sines += times * (sign < 0)
        step, earlier, product = [angle.get(unit, 0) for unit in places], product, {}
        if len(earlier) * times > _MOST_WAVES:
            raise LimitError(f"This sum would be too long: the limit is {_MOST_WAVES:,} terms.")
        for k in range(times + 1):
            for key, weight in earlier.items():
                moved = tuple(a + (times - 2 * k) * b for a, b in zip(key, step, strict=True))
                product[moved] = product.get(moved, 0) + weight * comb(times, k) * sign**k
    scale = Fraction(1 if kind else (-1) ** (sines // 2), 2 ** int(count))
    head = ("sin" if sines % 2 else "cos") + kind
    found = []
    for key, weight in sorted(product.items(), key=lambda item: [abs(a) for a in item[0]]):
        leading = next(filter(None, key), 0)
        if weight and leading >= 0:
            wave = rewriter.node(
                head, angle_term({u: a for u, a in zip(places, key, strict=True) if a})
            )
            found.append(product_of(scaled(scale * weight * (2 if leading else 1), []), wave))
    return found


def combined_arctangents(term: Term, rewriter: Rewriter) -> Term | None:
    """Two inverse tangents in a sum become one, for as long as there are two."""
    found: list[tuple[Term, Term]] = []
    others = []
    for part in summands(term):
        scale, powers = split_powers(part)
        (base, count), *more = powers.items() or [(ONE, 1)]
        if (
            base.head == "atan"
            and count == 1
            and not more
            and scale.denominator == 1
            and abs(scale) <= 4
        ):
            value = base.args[0] if scale > 0 else negate(base.args[0])
            found += [(base if scale > 0 else negate(base), value)] * abs(scale.numerator)
        else:
            others.append(part)
    if len(found) < 2:
        return None
    (_, z), (_, w), *later = found
    if (pair := rewriter.apply(identities()["atan-sum"], {Z: z, W: w}, term)) is None:
        return None
    rest = [part for part, _ in later]
    total = joined([pair, *rest, *others])
    return (combined_arctangents(total, rewriter) if rest else None) or sum_of([total])


def reduced_trigonometry(term: Term, rewriter: Rewriter) -> Term:
    total = rewriter.throughout(
        term, lambda p: combined_arctangents(p, rewriter) if p.head == heads.ADD else None
    )
    if total is term:
        total = combined_arctangents(term, rewriter) or term
    if (plain := in_waves(total, Rewriter(rewriter.scope))) is not total:
        plain = throughout(plain, lambda part: cancelled(part, rewriter.scope.digits))
        total = total if has_fraction(plain) else plain  # as when tan x meets cos x
    return reduced_waves(total, rewriter)

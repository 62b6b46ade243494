"""Short forms of trigonometric fractions, by exact arithmetic modulo sin² + cos² = 1."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import product
from math import gcd, lcm

from scarab.engine.algebra import rational
from scarab.engine.algebra.like_terms import (
    from_powers,
    plus_first,
    product_of,
    split_powers,
    sum_of,
    summands,
)
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.rewriter import Form, Rewriter, spread
from scarab.engine.algebra.trigonometry import (
    TRIGONOMETRIC,
    WAVES,
    angle_of,
    expanded_angles,
    in_waves,
    reduced_waves,
)
from scarab.engine.backends.generators import is_field_element, opaque_parts
from scarab.engine.backends.polynomials import Polynomial, Quotient, Ring
from scarab.engine.commands.shapes import has_fraction
from scarab.engine.errors import LimitError
from scarab.engine.terms import PI, TWO, Term, as_integer, call, divide, heads, subterms

_MOST_TERMS = 400  # in a normal form that is worth writing out in several ways
_HIGHEST_DEGREE = 40
_MOST_CHOICES = 3  # angles for which both sin² and cos² are tried as the one to remove

_Circle = tuple[Polynomial, Polynomial, int]  # sine and cosine, with cos² + sign·sin² = 1


def shortest_wave_form(term: Term, rewriter: Rewriter) -> Term:
    """The term itself, unless another form is shorter. Its lost poles are the caller's to state."""
    if not is_field_element(term) or not any(p.head in TRIGONOMETRIC for p in opaque_parts(term)):
        return term
    own = Rewriter(rewriter.scope, Form.FREE)
    candidates = [term]
    with suppress(LimitError):
        plain = in_waves(term, own)
        for start in dict.fromkeys([plain, *_in_common_angles(plain, own)]):
            for form in _forms(start, own):
                if not form.args:
                    return form
                candidates.append(form)
    return min(candidates, key=length)


def _in_common_angles(term: Term, rewriter: Rewriter) -> Iterator[Term]:
    """With each angle counted in the largest unit that its occurrences share, then in half that."""
    counts: dict[Term, list[Fraction]] = {}
    angles = [angle_of(part.args[0]) for part in opaque_parts(term) if part.head in WAVES]
    for angle in angles:
        for unit, count in angle.items():
            counts.setdefault(unit, []).append(count)
    sizes = {
        unit: Fraction(gcd(*[c.numerator for c in some]), lcm(*[c.denominator for c in some]))
        for unit, some in counts.items()
    }
    for angle in angles:
        degrees = [abs(count / sizes[unit]) for unit, count in angle.items() if unit is not PI]
        if sum(degrees) > _HIGHEST_DEGREE or len(angle) > 4:
            return
    if _degree(term) > _HIGHEST_DEGREE:
        return
    yield expanded_angles(term, rewriter, lambda unit, count: sizes.get(unit, abs(count)))
    if len(sizes) == 1 and len(angles) > 1 and has_fraction(term):
        yield expanded_angles(term, rewriter, lambda unit, count: sizes.get(unit, abs(count)) / 2)


def _degree(term: Term) -> int:
    exponents = [as_integer(p.args[1]) or 0 for p in subterms(term) if p.head == heads.POWER]
    return max(map(abs, exponents), default=1)


def _forms(term: Term, rewriter: Rewriter) -> Iterator[Term]:
    if _degree(term) > _HIGHEST_DEGREE:
        return
    pairs = dict.fromkeys((p.head[3:], p.args[0]) for p in opaque_parts(term) if p.head in WAVES)
    waves = [(call("sin" + kind, x), call("cos" + kind, x)) for kind, x in pairs]
    ring = Ring([term, *[wave for pair in waves for wave in pair]], digits=rewriter.scope.digits)
    value = ring.quotient(term)
    circles = [
        (ring.polynomial(sine), ring.polynomial(cosine), 1 if sine.head == "sin" else -1)
        for sine, cosine in waves
    ]
    seen: list[Quotient] = []
    for form in _normal_forms(ring, value, circles):
        if form not in seen and len(form.top) + len(form.bottom) <= _MOST_TERMS:
            seen.append(form)
    seen.sort(key=lambda form: len(form.top) + len(form.bottom))
    for form in seen[:3]:
        yield from _spellings(ring, form, rewriter)


def _normal_forms(ring: Ring, value: Quotient, circles: list[_Circle]) -> Iterator[Quotient]:
    yield value
    general = ring.relations
    each = len(circles) <= _MOST_CHOICES
    for choice in product((True, False), repeat=len(circles) if each else 1):
        flags = choice if each else choice * len(circles)
        rules = [
            (s**2, sign * (1 - c**2)) if drops_sine else (c**2, 1 - sign * s**2)
            for (s, c, sign), drops_sine in zip(circles, flags, strict=True)
        ]
        ring.relations = [*general, *rules]
        form = ring.lowest_terms(*map(ring.reduced, value))
        found = [form]
        # A conjugate clears a wave from the denominator, which may show a common factor.
        for (s, c, _), drops_sine in zip(circles[:_MOST_CHOICES], flags, strict=False):
            wave = s if drops_sine else c
            if not form.bottom.derivative(list(wave.degrees()).index(1)).is_zero():
                turned = form.bottom.compose(*[-g if g == wave else g for g in ring.context.gens()])
                form = ring.lowest_terms(*[ring.reduced(part * turned) for part in form])
        ring.relations = general
        for top, bottom in [*found, form]:
            yield ring.lowest_terms(_with_squares(top, circles), _with_squares(bottom, circles))
    ring.relations = general


def _with_squares(polynomial: Polynomial, circles: list[_Circle]) -> Polynomial:
    """A factor 1 − cos² becomes sin², and a factor 1 − sin² becomes cos²."""
    for s, c, sign in circles:
        for factor, square in ((1 - c**2, sign * s**2), (1 - sign * s**2, c**2)):
            while not polynomial.is_zero() and (parts := divmod(polynomial, factor))[1].is_zero():
                polynomial = parts[0] * square
    return polynomial


def _spellings(ring: Ring, value: Quotient, rewriter: Rewriter) -> Iterator[Term]:
    digits = rewriter.scope.digits
    top, bottom = map(ring.term, value)
    whole = divide(top, bottom)
    if not whole.args:
        yield whole
        return
    factored = rational.factored(whole, digits)
    sums = [reduced_waves(part, rewriter) for part in (top, bottom)]
    forms = [factored, rational.cancelled(whole, digits), rational.factored(divide(*sums), digits)]
    if len(value.bottom) == 1:
        forms += [rational.expanded(part, digits) for part in (whole, divide(*sums))]
    scale, powers = split_powers(factored)
    shorter = {min(b, reduced_waves(b, rewriter), key=length): n for b, n in powers.items()}
    if len(shorter) == len(powers):
        forms.append(product_of(from_powers(scale, shorter)))
    for form in forms:
        folded = sum_of(_with_tangents(part) for part in summands(form))
        yield plus_first(rewriter.with_numbers(folded))


def _with_tangents(monomial: Term) -> Term:
    """sin/cos as tan, cos/sin as cot, and sin·cos as half the sine of the double angle."""
    scale, powers = split_powers(monomial)
    for sine in [base for base in powers if base.head in ("sin", "sinh")]:
        kind, angle = sine.head[3:], sine.args[0]
        cosine = call("cos" + kind, angle)
        m, n = powers[sine], powers.get(cosine, Fraction(0))
        if m.denominator != 1 or n.denominator != 1 or not n or (m * n > 0 and m != n):
            continue
        shared = min(abs(m), abs(n))
        if m == n:
            joint, shared = call(sine.head, spread(TWO, angle)), m
            scale /= Fraction(2) ** int(m)
            powers[sine] = powers[cosine] = Fraction(0)
        else:
            joint = call(("tan" if m > 0 else "cot") + kind, angle)
            powers[sine] -= shared if m > 0 else -shared
            powers[cosine] -= shared if n > 0 else -shared
        powers[joint] = powers.get(joint, 0) + shared
    return from_powers(scale, {base: count for base, count in powers.items() if count})

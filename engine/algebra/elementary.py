"""Simplifying elementary functions by the identities that need no correction."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction

from scarab.engine.algebra import rational
from scarab.engine.algebra.complex_parts import Plane, conjugated, has_parts
from scarab.engine.algebra.conversion import converted
from scarab.engine.algebra.decimals import longest_decimal
from scarab.engine.algebra.denominators import rationalized, with_whole_roots
from scarab.engine.algebra.identities import as_power
from scarab.engine.algebra.inside import throughout
from scarab.engine.algebra.like_terms import (
    from_powers,
    joined,
    product_of,
    split_powers,
    summands,
)
from scarab.engine.algebra.logarithms import (
    combined_logarithms,
    expanded_logarithm,
    expanded_logarithms,
    prime_powers,
    raised,
)
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.part_functions import worked_out
from scarab.engine.algebra.powers import combined_powers, distributed_power, expanded_power
from scarab.engine.algebra.radicals import split_root
from scarab.engine.algebra.rewriter import Form, Rewriter, spread
from scarab.engine.algebra.simplification import shortest_rational_form
from scarab.engine.algebra.trig_forms import shortest_wave_form
from scarab.engine.algebra.trigonometry import (
    TRIGONOMETRIC,
    WAVES,
    combined_arctangents,
    inverse_step,
    without_i,
)
from scarab.engine.backends.generators import is_field_element
from scarab.engine.branches.conditions import lost_conditions, nonzero_conditions
from scarab.engine.commands.shapes import has_fraction
from scarab.engine.errors import LimitError
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    PI,
    ZERO,
    E,
    I,
    Integer,
    Term,
    as_integer,
    as_rational,
    call,
    contains,
    divide,
    free_names,
    heads,
    multiply,
    negate,
    number,
    power,
    subterms,
)

_ROUNDS = 4
_LARGEST_RADICAND = 300  # nodes, for it to be factored in search of squares

_Route = Callable[[Term, Rewriter], Term]


def shortest_elementary_form(term: Term, rewriter: Rewriter) -> Term:
    """Each route is tried on the best form so far, until none shortens it."""
    best = _undone_inverses(term, rewriter)
    tried: set[tuple[_Route, Term]] = set()
    for _ in range(_ROUNDS):
        for route in _routes(best):
            if (route, best) in tried:
                continue
            tried.add((route, best))
            trial = Rewriter(rewriter.scope, Form.FREE)
            with suppress(LimitError):
                if (found := route(best, trial)) is best:
                    continue
                found = _undone_inverses(_rational(found, trial), trial)
                if length(found) < length(best):
                    best = found
                    rewriter.conditions += trial.conditions
    return best


def changed_poles(before: Term, after: Term, scope: Scope) -> list[Term]:
    """Those lost and those brought in, unless one is both, as cosh x = 0 is e^(2x) = −1."""
    lost, gained = lost_conditions(before, after, scope), lost_conditions(after, before, scope)
    twins: list[Term] = []
    for pole in (*lost, *gained):
        others = gained if pole in lost else lost
        if others and pole.args[1:] == (ZERO,) and pole.args[0].head in WAVES:
            same = nonzero_conditions([converted(pole.args[0], "exp", Rewriter(scope))])
            twins += [pole, *same] if same and set(same) <= set(others) else []
    return [pole for pole in (*lost, *gained) if pole not in twins]


def _rational(term: Term, rewriter: Rewriter) -> Term:
    digits = rewriter.scope.digits
    return rewriter.with_numbers(
        throughout(
            term,
            lambda part: shortest_rational_form(part, digits),
            lambda part: rewriter.node(part.head, *part.args),
        )
    )


def _undone_inverses(term: Term, rewriter: Rewriter) -> Term:
    """Remove each function that undoes another, even if what is left is no shorter."""
    found = rewriter.reduced(rewriter.throughout(term, lambda part: _undone(part, rewriter)))
    return term if found is term else rewriter.reduced(_rational(found, rewriter))


def _undone(term: Term, rewriter: Rewriter) -> Term | None:
    if term.head in ("re", "im", "abs", "arg", "conj"):
        return worked_out(term, rewriter)
    if term.head == "log":
        return _logarithm(term, rewriter)
    whole = as_power(term)
    if whole.head == heads.POWER and as_integer(whole.args[1]) is None:
        base, exponent = whole.args
        return _exponential(base, exponent, rewriter) or _root(term, base, exponent, rewriter)
    if len(term.args) != 1 or not heads.is_function(term.head):
        return None
    plain = rewriter.node(term.head, *term.args) if term.args[0].head == heads.NEGATE else term
    if plain is not term and plain.head != term.head:
        return negate(_undone(negate(plain), rewriter) or negate(plain))
    return inverse_step(plain, rewriter) or without_i(plain, rewriter) or plain


def _logarithm(term: Term, rewriter: Rewriter) -> Term | None:
    argument, base = term.args[0], term.args[1] if len(term.args) > 1 else E
    whole = as_power(argument)
    if whole.head == heads.POWER and whole.args[0] is base:
        return expanded_logarithm(term, rewriter)
    return None


def _exponential(base: Term, exponent: Term, rewriter: Rewriter) -> Term | None:
    """e^(a log z) is z^a, by the definition of a power."""
    if not contains(exponent, lambda part: part.head == "log"):
        return None
    factors, rest = [], []
    for part in summands(exponent):
        scale, powers = split_powers(part)
        own = [
            b
            for b, n in powers.items()
            if b.head == "log" and n == 1 and b.args[1:] == (() if base is E else (base,))
        ]
        if len(own) == 1:
            del powers[own[0]]
            factors.append(raised(own[0].args[0], from_powers(scale, powers), rewriter))
        else:
            rest.append(part)
    if not factors:
        return None
    return product_of(*factors, rewriter.node(heads.POWER, base, joined(rest)))


def _root(term: Term, base: Term, exponent: Term, rewriter: Rewriter) -> Term | None:
    """Take out of a root what comes out whole, as |x − 1| does from √(x² − 2x + 1)."""
    ratio = as_rational(exponent)
    if ratio is None or not base.args or base.size > _LARGEST_RADICAND:
        return None
    if not free_names(base):
        return _denested(base, rewriter) if ratio == Fraction(1, 2) else None
    if not is_field_element(base):
        return None
    factored = rational.factored(base, rewriter.scope.digits)
    scale = split_powers(factored)[0]
    outside = split_root(abs(scale), ratio.denominator)[0] if scale else Fraction(1)
    if outside != 1 and scale.denominator == 1 and not longest_decimal(base):
        size = number(outside**ratio.denominator)
        rest = shortest_rational_form(product_of(divide(factored, size)), 0)
        inside = raised(rest, exponent, rewriter)
        return product_of(number(outside**ratio.numerator), _undone(inside, rewriter) or inside)
    inner = [as_power(part) for part in split_powers(factored)[1]]
    has_square = any(
        (count * ratio).denominator == 1 for count in split_powers(factored)[1].values()
    )
    if not has_square and not any(p.head == heads.POWER and p.args[0] is E for p in inner):
        return None
    found = distributed_power(raised(factored, exponent, rewriter), rewriter)
    return found if found is not None and length(found) < length(term) else None


def _denested(radicand: Term, rewriter: Rewriter) -> Term | None:
    """√(a ± √b) is √((a + d)/2) ± √((a − d)/2), where d = √(a² − b) is rational."""
    parts = sorted(summands(radicand), key=lambda part: as_rational(part) is None)
    if len(parts) != 2 or (a := as_rational(parts[0])) is None or a <= 0:
        return None
    scale, powers = split_powers(parts[1])
    if list(powers.values()) != [Fraction(1, 2)] or (under := as_rational(*powers)) is None:
        return None
    if under <= 0 or a * a <= scale * scale * under:
        return None
    gap, rest = split_root(a * a - scale * scale * under, 2)
    if rest != 1:
        return None
    large, small = (rewriter.node("sqrt", number((a + d) / 2)) for d in (gap, -gap))
    return joined([large, small if scale > 0 else negate(small)])


def _routes(term: Term) -> Iterator[_Route]:
    parts = [as_power(part) for part in subterms(term, open_packed=False)]
    found = {part.head for part in parts}
    powers = [p for p in parts if p.head == heads.POWER and as_integer(p.args[1]) is None]
    exponentials = [part for part in powers if part.args[0] is E]
    if found & TRIGONOMETRIC:
        yield _by_waves
        if exponentials or I in parts or found & {"sinh", "cosh"}:
            yield _by_exponentials
    if len(exponentials) > 1 or (exponentials and has_fraction(term)):
        yield _by_hyperbolas
    if "log" in found:
        yield from (combined_logarithms, _by_expanded_logarithms)
    if powers:
        yield from (_by_combined_powers, _by_expanded_powers)
    if any(part.args[0].head == heads.ADD for part in powers):
        yield _by_whole_roots
    if sum(isinstance(part.args[0], Integer) for part in powers) > 1:
        yield _by_prime_bases
    if {"asin", "acos"} <= found or {"erf", "erfc"} <= found:
        yield _by_complements
    if powers and not free_names(term):
        yield _by_conjugates
    if (powers or found & TRIGONOMETRIC) and not free_names(term):
        yield _by_minimal_polynomial
    if I in parts and not free_names(term):
        yield _by_parts
    if "abs" in found:
        yield _by_squared_moduli
    if "atan" in found:
        yield from (_by_reciprocal_slopes, _by_arctangents)


def _by_waves(term: Term, rewriter: Rewriter) -> Term:
    def shifted(part: Term) -> Term | None:
        """A call by itself may be shorter too, as sin(x + π) is."""
        has_turn = part.head in TRIGONOMETRIC and contains(part, lambda leaf: leaf is PI)
        return shortest_wave_form(part, rewriter) if has_turn else None

    plain = rewriter.throughout(term, shifted)
    return throughout(plain, lambda part: shortest_wave_form(part, rewriter))


def _by_exponentials(term: Term, rewriter: Rewriter) -> Term:
    return _by_combined_powers(_rational(converted(term, "exp", rewriter), rewriter), rewriter)


def _by_hyperbolas(term: Term, rewriter: Rewriter) -> Term:
    waves = converted(converted(term, "sincos", rewriter), "sinhcosh", rewriter)
    return _by_waves(waves, rewriter)


def _by_expanded_logarithms(term: Term, rewriter: Rewriter) -> Term:
    """Twice, since the first pass sets free the numbers that the second factors."""
    apart = _rational(expanded_logarithms(expanded_logarithms(term, rewriter), rewriter), rewriter)
    return min(apart, combined_logarithms(apart, rewriter), key=length)


def _by_combined_powers(term: Term, rewriter: Rewriter) -> Term:
    return rewriter.throughout(term, lambda part: combined_powers(part, rewriter))


def _by_expanded_powers(term: Term, rewriter: Rewriter) -> Term:
    apart = rewriter.throughout(term, lambda part: expanded_power(part, rewriter))
    return term if apart is term else _by_combined_powers(_rational(apart, rewriter), rewriter)


def _by_whole_roots(term: Term, rewriter: Rewriter) -> Term:
    return throughout(term, lambda part: with_whole_roots(part, rewriter.scope.digits))


def _by_prime_bases(term: Term, rewriter: Rewriter) -> Term:
    """12^n is 2^(2n) 3^n."""

    def step(part: Term) -> Term | None:
        if part.head != heads.POWER or as_integer(part.args[1]) is not None:
            return None
        primes = prime_powers(part.args[0])
        powers = [power(prime, spread(count, part.args[1])) for prime, count in primes]
        return multiply(*powers) if powers else None

    return _by_combined_powers(rewriter.throughout(term, step), rewriter)


def _by_complements(term: Term, rewriter: Rewriter) -> Term:
    wanted = ("acos-asin", "erfc-erf")
    return rewriter.throughout(term, lambda p: rewriter.by_table(p, lambda one: one.name in wanted))


def _by_conjugates(term: Term, rewriter: Rewriter) -> Term:
    return throughout(term, lambda part: rationalized(part, rewriter.scope.digits))


def _by_minimal_polynomial(term: Term, rewriter: Rewriter) -> Term:
    """Nested roots, or cosines of parts of a turn, may come to the root of a quadratic."""
    if term.size > _LARGEST_RADICAND or longest_decimal(term):
        return term
    from scarab.engine.algebra.quadratic_numbers import as_quadratic_number

    return as_quadratic_number(term) or term


def _by_parts(term: Term, rewriter: Rewriter) -> Term:
    found = Plane(rewriter).rectangular(term) if is_field_element(term) else term
    return term if has_parts(found) else found


def _by_squared_moduli(term: Term, rewriter: Rewriter) -> Term:
    """|z|² is z times its conjugate."""

    def step(part: Term) -> Term | None:
        exponent = as_integer(part.args[1]) if part.head == heads.POWER else None
        if exponent is None or exponent % 2 or part.args[0].head != "abs":
            return None
        z = part.args[0].args[0]
        return product_of(power(multiply(z, conjugated(z, rewriter)), number(exponent // 2)))

    return rewriter.throughout(term, step)


def _by_reciprocal_slopes(term: Term, rewriter: Rewriter) -> Term:
    """atan(1/z) is π/2 − atan z in the right half-plane, and −π/2 − atan z in the left."""

    def step(part: Term) -> Term | None:
        if part.head != "acot" and (part.head != "atan" or part.args[0].head != heads.DIVIDE):
            return None
        z = part.args[0] if part.head == "acot" else product_of(divide(*part.args[0].args[::-1]))
        for sign, relation in ((1, heads.GREATER), (-1, heads.LESS)):
            if rewriter.holds(call(relation, call("re", z), ZERO)):
                quarter = product_of(number(Fraction(sign, 2)), PI)
                return joined([quarter, negate(rewriter.node("atan", z))])
        return None

    return rewriter.throughout(term, step)


def _by_arctangents(term: Term, rewriter: Rewriter) -> Term:
    return rewriter.throughout(
        term, lambda p: combined_arctangents(p, rewriter) if p.head == heads.ADD else None
    )

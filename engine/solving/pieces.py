"""Functions that are defined piece by piece, and those that see real and imaginary parts."""

from __future__ import annotations

from scarab.engine.backends.generators import generator
from scarab.engine.solving.cases import Search, Step, UnsolvedError
from scarab.engine.solving.field import Field
from scarab.engine.solving.inverses import at_most, less, not_negative, positive
from scarab.engine.solving.values import HALF, equal, sign_at
from scarab.engine.terms import (
    ONE,
    TRUE,
    TWO,
    ZERO,
    I,
    Name,
    Term,
    add,
    call,
    divide,
    free_names,
    heads,
    is_packed,
    multiply,
    negate,
    power,
    rewrite,
    subterms,
    subtract,
)

BY_PARTS = frozenset({"abs", "re", "im", "conj"})
STEPPED = frozenset({"floor", "ceiling", "frac", "mod"})
PIECEWISE = BY_PARTS | STEPPED | {"sign", "heaviside", "min", "max", "cases"}


def piecewise_parts(term: Term, unknown: Name) -> list[Term]:
    """Innermost first."""
    return [p for p in subterms(term) if p.head in PIECEWISE and unknown in free_names(p)]


def replaced(term: Term, old: Term, new: Term) -> Term:
    return rewrite(term, lambda part: new if part is old else part, stop=lambda part: part is old)


def split_piece(term: Term, part: Term, search: Search) -> list[Step]:
    """The term on each piece of one part, whose arguments are taken to be real."""
    return [Step(replaced(term, part, value), where) for value, where in _pieces(part, search)]


def _pieces(part: Term, search: Search) -> list[tuple[Term, tuple[Term, ...]]]:
    if part.head == "cases":
        failed = [call(heads.NOT, branch.args[1]) for branch in part.args]
        return [
            (value, (*failed[:n], *[condition] * (condition is not TRUE)))
            for n, (value, condition) in enumerate(branch.args for branch in part.args)
        ]
    if part.head in ("min", "max"):
        order = heads.AT_MOST if part.head == "min" else heads.AT_LEAST
        return [
            (value, tuple(call(order, value, other) for other in part.args if other is not value))
            for value in part.args
        ]
    inner = part.args[0]
    if part.head in STEPPED:
        whole = search.integer()
        if part.head == "ceiling":
            return [(whole, (less(subtract(whole, ONE), inner), at_most(inner, whole)))]
        size = part.args[1] if part.head == "mod" else ONE
        ratio = call(heads.DIVIDE, inner, size)
        value = (
            whole if part.head == "floor" else subtract(inner, call(heads.MULTIPLY, whole, size))
        )
        return [(value, (at_most(whole, ratio), less(ratio, add(whole, ONE))))]
    below, at, above = (less(inner, ZERO),), (equal(inner),), (positive(inner),)
    table: dict[str, list[tuple[Term, tuple[Term, ...]]]] = {
        "abs": [(negate(inner), (at_most(inner, ZERO),)), (inner, (not_negative(inner),))],
        "sign": [(negate(ONE), below), (ZERO, at), (ONE, above)],
        "heaviside": [(ZERO, below), (HALF, at), (ONE, above)],
        "im": [(ZERO, ())],
    }
    return table.get(part.head, [(inner, ())])


def real_and_imaginary(terms: list[Term], search: Search) -> tuple[list[Term], list[Name]]:
    """Real equations for complex ones whose names are all real, and a new name for each |…|."""
    moduli: dict[Name, Term] = {}

    def opened(part: Term) -> Term:
        if part.head not in BY_PARTS:
            return part
        real, imaginary = _split(part.args[0])
        if part.head == "abs":
            size = search.variable()
            moduli[size] = subtract(power(size, TWO), add(power(real, TWO), power(imaginary, TWO)))
            return size
        return {"re": real, "im": imaginary}.get(part.head, subtract(real, multiply(imaginary, I)))

    parts = [part for term in terms for part in _split(rewrite(term, opened, stop=is_packed))]
    return [*parts, *moduli.values()], list(moduli)


def _split(term: Term) -> tuple[Term, Term]:
    field = Field([term, I])
    for part in field.ring.generators:
        base, exponent = part.args
        is_name = isinstance(base, Name) and exponent is ONE
        if not is_name and base is not I and sign_at(power(base, exponent)) is None:
            raise UnsolvedError
    (a, b), (c, d) = (
        [*field.coefficients(side, generator(I)), side * 0][:2] for side in field.quotient(term)
    )
    norm = field.term(c * c + d * d)
    return divide(field.term(a * c + b * d), norm), divide(field.term(b * c - a * d), norm)

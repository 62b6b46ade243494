"""Complex arithmetic as pairs of reals, for a language that has no complex type."""

from functools import reduce

from scarab.engine.codegen import form
from scarab.engine.codegen.form import AS_WRITTEN, COMPLEX, INVERSE, NOUGHT, SELECT, UNIT
from scarab.engine.terms import Apply, Integer, Term, call, fold, heads, subterms, with_operands

Pair = tuple[Term, Term]


def split(node: Term, types: form.Types) -> Pair:
    """The real and imaginary parts. Only `c.re` and `c.im` of an argument stay complex."""

    def combine(part: Term, pairs: list[Pair]) -> Pair:
        reals, imaginaries = [pair[0] for pair in pairs], [pair[1] for pair in pairs]
        head = part.head
        if head in ("c.re", "c.im"):
            return pairs[0][head == "c.im"], NOUGHT
        if head in (heads.EQUAL, heads.UNEQUAL) and any(map(types.is_complex, part.args)):
            both = heads.AND if head == heads.EQUAL else heads.OR
            return call(both, Apply(head, reals), Apply(head, imaginaries)), NOUGHT
        if not types.is_complex(part):
            return with_operands(part, reals), NOUGHT
        if isinstance(part, form.Variable) and part in states:
            return _halves(part)
        if not head or head == heads.INDEX:
            whole = Apply(head, [part.args[0], *reals[1:]]) if head else part
            return call("c.re", whole), call("c.im", whole)
        if head == COMPLEX:
            return reals[0], reals[1]
        if head == heads.ADD:
            return _sum(*reals), _sum(*imaginaries)
        if head in (heads.NEGATE, AS_WRITTEN):
            return Apply(head, reals), NOUGHT if imaginaries == [NOUGHT] else Apply(
                head, imaginaries
            )
        if head == heads.MULTIPLY:
            return reduce(_times, pairs)
        if head == INVERSE:
            (a, b), size = pairs[0], call(INVERSE, call("hypot", *pairs[0]))
            return _product(a, size, size), _negative(_product(b, size, size))
        if head == form.WHOLE_POWER and isinstance(exponent := part.args[1], Integer):
            return _raised(pairs[0], exponent.value)
        if head == SELECT:
            return Apply(head, reals), call(head, reals[0], *imaginaries[1:])
        if head == "sum":
            return Apply(head, reals), call(head, imaginaries[0], *reals[1:])
        if head == "product":
            state = _halves(form.Variable((f"product {part.args[1]!r}", "complex")))
            return _recurrence([state, *pairs[1:], state, (UNIT, NOUGHT), _times(state, pairs[0])])
        assert head == form.RECURRENCE
        return _recurrence(pairs)

    loops = [part for part in subterms(node) if part.head == form.RECURRENCE]
    states = {state for loop in loops for state, _, _ in form.states_of(loop)}
    return fold(node, combine)


def _halves(state: form.Variable) -> Pair:
    real, imaginary = (form.Variable((f"{state.key[0]} {half}", "real")) for half in ("re", "im"))
    return real, imaginary


def _recurrence(pairs: list[Pair]) -> Pair:
    """Each half of the result has the whole loop, in which each state is two."""
    operands = [pair[0] for pair in pairs[1:4]]
    for start in range(4, len(pairs), 3):
        operands += [pair[half] for half in (0, 1) for pair in pairs[start : start + 3]]
    real, imaginary = (call(form.RECURRENCE, result, *operands) for result in pairs[0])
    return real, imaginary


def _sum(*terms: Term) -> Term:
    kept = [term for term in terms if term is not NOUGHT] or [NOUGHT]
    return kept[0] if len(kept) == 1 else Apply(heads.ADD, kept)


def _product(*factors: Term) -> Term:
    kept = [factor for factor in factors if factor is not UNIT] or [UNIT]
    return NOUGHT if NOUGHT in kept else kept[0] if len(kept) == 1 else Apply(heads.MULTIPLY, kept)


def _negative(term: Term) -> Term:
    return term if term is NOUGHT else call(heads.NEGATE, term)


def _times(left: Pair, right: Pair) -> Pair:
    (a, b), (c, d) = left, right
    return _sum(_product(a, c), _negative(_product(b, d))), _sum(_product(a, d), _product(b, c))


def _raised(base: Pair, exponent: int) -> Pair:
    result = base
    for bit in bin(exponent)[3:]:
        result = _times(result, result)
        if bit == "1":
            result = _times(result, base)
    return result

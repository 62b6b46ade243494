"""The parts of a term that oscillate along an approach, and what is bounded in them."""

from scarab.engine.algebra.like_terms import split_powers
from scarab.engine.checking.approach import Approach, is_unbounded
from scarab.engine.checking.balls import Point, ball_value, truth_value
from scarab.engine.terms import (
    ZERO,
    E,
    Name,
    Term,
    add,
    as_rational,
    call,
    free_names,
    heads,
    multiply,
    rewrite,
    subterms,
)

UNBOUNDED_WAVES = frozenset({"tan", "cot", "sec", "csc"})
_PERIODIC = UNBOUNDED_WAVES | {"sin", "cos", "floor", "ceiling", "frac", "mod"}


def waves_in(term: Term, approach: Approach, values: Point) -> list[Term]:
    """The parts that go round and round along the approach."""

    def turns(angle: Term) -> bool:
        if not is_unbounded(angle, approach, values):
            return False
        return bool(abs(ball_value(angle, approach.at(values, 8), 256).imag) < 8)

    def is_wave(part: Term) -> bool:
        if approach.variable not in free_names(part):
            return False
        if part.head in _PERIODIC:
            return turns(part.args[0])
        if part.head == "exp" or (part.head == heads.POWER and part.args[0] is E):
            return turns(call("im", part.args[-1]))
        if part.head == heads.POWER and not free_names(part.args[0]):
            is_positive = truth_value(call(heads.GREATER, part.args[0], ZERO), {})
            return is_positive is False and turns(part.args[1])
        return False

    return list(filter(is_wave, subterms(term, open_packed=False)))


def with_waves_named(term: Term, waves: list[Term]) -> tuple[Term, list[Name]]:
    """The term with a name, which lies between −1 and 1, for what is bounded in each wave."""
    names = [Name(f"?wave{n}") for n in range(len(waves))]
    standing: dict[Term, Term] = {}
    for wave, name in zip(waves, names, strict=True):
        if wave.head in ("floor", "ceiling"):
            standing[wave] = add(wave.args[0], name)
        elif wave.head == "mod":
            standing[wave] = multiply(wave.args[1], name)
        elif wave.head == "exp" or (wave.head == heads.POWER and wave.args[0] is E):
            standing[wave] = multiply(call("exp", call("re", wave.args[-1])), name)
        elif wave.head == heads.POWER:
            size = call(heads.POWER, call("abs", wave.args[0]), wave.args[1])
            standing[wave] = name if as_rational(wave.args[0]) == -1 else multiply(size, name)
        else:
            standing[wave] = name
    return rewrite(term, lambda part: standing.get(part, part), stop=standing.__contains__), names


def divisors_with(term: Term, names: list[Name]) -> list[Term]:
    """The factors that hold one of the names, of all that the term divides by or takes logs of."""
    found: list[Term] = []
    for part in subterms(term):
        is_reciprocal = part.head == heads.POWER and part.args[1].head == heads.NEGATE
        # |sin x|^(1/x) is exp(log |sin x| / x).
        is_logarithmic = part.head == heads.POWER and bool(free_names(part.args[1]))
        if part.head == heads.DIVIDE or is_reciprocal or is_logarithmic or part.head == "log":
            found += split_powers(part.args[part.head == heads.DIVIDE])[1]
    return [base for base in found if not free_names(base).isdisjoint(names)]

"""Writing functions in terms of others: the work of `rewrite`."""

from scarab.engine.algebra.identities import as_power, identities
from scarab.engine.algebra.like_terms import from_powers, joined, product_of, split_powers, summands
from scarab.engine.algebra.rational import expanded
from scarab.engine.algebra.rewriter import Rewriter
from scarab.engine.branches.conditions import lost_conditions, nonzero_conditions
from scarab.engine.terms import (
    ONE,
    PI,
    TRUE,
    TWO,
    ZERO,
    E,
    I,
    Term,
    as_integer,
    as_rational,
    call,
    divide,
    heads,
    multiply,
    negate,
    number,
    power,
    subtract,
)

# A sine cannot be had without its cosine, so either name asks for both.
_FAMILIES = {"sin": "sincos", "cos": "sincos", "trig": "sincos", "ln": "log"}
_FAMILIES |= {"sinh": "sinhcosh", "cosh": "sinhcosh"}


def targets() -> list[str]:
    listed = {target for identity in identities().values() for target in identity.targets}
    return sorted(listed | _FAMILIES.keys() | {"cases"})


def converted(term: Term, target: str, rewriter: Rewriter) -> Term:
    family = _FAMILIES.get(target, target)

    def step(part: Term) -> Term | None:
        value = _special(part, family, rewriter)
        value = value or rewriter.by_table(part, lambda identity: family in identity.targets)
        if value is None or family == "sinhcosh":
            return value
        # What a formula brings in may itself be open to one, as the acos in asec z is.
        kept = {*part.args}
        return _again(value, kept)

    def _again(value: Term, kept: set[Term]) -> Term:
        if value in kept or not value.args or value.head in ("unwind", "csgn", "cases"):
            return value
        operands = [_again(operand, kept) for operand in value.args]
        rebuilt = value if operands == list(value.args) else rewriter.node(value.head, *operands)
        if rebuilt.head == heads.DIVIDE and rebuilt.args[1].head == heads.DIVIDE:
            rebuilt = product_of(rebuilt)
        return (step(rebuilt) if heads.is_function(rebuilt.head) else None) or rebuilt

    result = rewriter.throughout(term, step)
    if result is term and target in ("sin", "cos", "sinh", "cosh"):
        result = rewriter.throughout(term, lambda part: _by_pythagoras(part, target))
        return rewriter.throughout(result, lambda part: _twin(part, target, rewriter))
    return result


def _special(term: Term, family: str, rewriter: Rewriter) -> Term | None:
    whole = as_power(term)
    if whole.head == heads.POWER:
        base, exponent = whole.args
        if family == "exp" and base not in (E, ZERO) and as_rational(exponent) is None:
            rewriter.conditions += nonzero_conditions([base], rewriter.scope)
            return power(E, product_of(exponent, rewriter.node("log", base)))
        if family == "sincos" and base is E:
            return euler_form(exponent, rewriter)
    if family == "cases" and term.head == "abs" and rewriter.is_real(x := term.args[0]):
        upper = call(heads.IF, x, call(heads.AT_LEAST, x, ZERO))
        return call("cases", upper, call(heads.IF, joined(map(negate, summands(x))), TRUE))
    if family in ("gamma", "factorial") and term.head == "binomial":
        n, k = term.args
        below = [rewriter.node("factorial", part) for part in (k, subtract(n, k))]
        quotient = divide(rewriter.node("factorial", n), multiply(*below))
        rewriter.conditions += lost_conditions(quotient, term, rewriter.scope)
        return quotient
    return None


def euler_form(exponent: Term, rewriter: Rewriter) -> Term | None:
    """e^(a + ib) as e^a (cos b + i sin b); None if the exponent shows no i."""
    turning, growing = [], []
    for part in summands(expanded(exponent, 15)):
        scale, powers = split_powers(part)
        if powers.get(I) == 1:
            del powers[I]
            turning.append(from_powers(scale, powers))
        else:
            growing.append(part)
    if not turning:
        return None
    cosine, sine = (rewriter.node(head, joined(turning)) for head in ("cos", "sin"))
    circle = rewriter.node(heads.ADD, cosine, product_of(I, sine))
    return multiply(rewriter.node(heads.POWER, E, joined(growing)), circle)


def _by_pythagoras(term: Term, target: str) -> Term | None:
    """An even power of the target's partner: cos² x is 1 − sin² x."""
    partner = ("cos" if target.startswith("sin") else "sin") + target[3:]
    if term.head != heads.POWER or term.args[0].head != partner:
        return None
    if (exponent := as_integer(term.args[1])) is None or exponent % 2:
        return None
    square = power(call(target, *term.args[0].args), TWO)
    values = {"sinh": joined([square, ONE]), "cosh": subtract(square, ONE)}
    return power(values.get(target, subtract(ONE, square)), number(exponent // 2))


def _twin(term: Term, target: str, rewriter: Rewriter) -> Term | None:
    """One wave as another, when nothing else was there to convert: cos x is sin(x + π/2)."""
    if term.head == target or term.head not in ("sin", "cos", "sinh", "cosh"):
        return None
    angle = term.args[0]
    if term.head[:3] == target[:3]:
        value = call(target, product_of(I, angle))
        return value if target.startswith("cos") else multiply(negate(I), value)
    if {term.head, target} != {"sin", "cos"}:
        return None
    quarter = divide(PI, TWO)
    return call(target, joined([angle, quarter if target == "sin" else negate(quarter)]))

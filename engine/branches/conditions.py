"""Conditions read off a term. FLINT is imported only to factor a sum that must not vanish."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from typing import TYPE_CHECKING

from scarab.engine.algebra.like_terms import (
    from_powers,
    product_of,
    reciprocal,
    split_powers,
    sum_of,
    summands,
)
from scarab.engine.terms import (
    ONE,
    TWO,
    ZERO,
    E,
    Name,
    Term,
    add,
    all_of,
    any_of,
    as_rational,
    call,
    free_names,
    heads,
    is_packed,
    negate,
    number,
    operands_of,
    subterms,
    subtract,
)
from scarab.engine.terms.binding import bound_variable

if TYPE_CHECKING:
    from scarab.engine.scope import Scope

# The function whose zeros are this one's poles.
_POLES = {"tan": "cos", "sec": "cos", "cot": "sin", "csc": "sin"}
_POLES |= {f"{name}h": f"{other}h" for name, other in _POLES.items()}
# The function whose zeros are this one's zeros.
_ZEROS = {"tan": "sin", "cot": "cos", "tanh": "sinh", "coth": "cosh"}
_NEVER_ZERO = frozenset({"exp", "sec", "csc", "sech", "csch", "gamma", "factorial"})
_ZERO_WITH_ARGUMENT = frozenset(
    {"sqrt", "root", "abs", "conj", "sign", "csgn", "asin", "atan", "asinh", "atanh"}
)
# The values of the last argument at which a function is undefined.
_SINGULAR_AT: dict[str, tuple[Term, ...]] = {
    **dict.fromkeys(("arg", "asec", "acsc", "asech", "acsch", "ei", "ci", "chi"), (ZERO,)),
    **dict.fromkeys(("mod", "root", "bessely", "besselk"), (ZERO,)),
    **dict.fromkeys(("atanh", "acoth"), (ONE, negate(ONE))),
    **dict.fromkeys(("li", "elliptic_k"), (ONE,)),
}
_GAMMA_LIKE = frozenset({"gamma", "loggamma", "digamma", "polygamma", "factorial"})
_LARGEST_READ = 2_000  # nodes of a result that is searched for the conditions it shows
_LARGEST_WITH_ROOT = 40
_MOST_REDUCED = 2_000
_MOST_COMPARED = 12  # conditions that are each tried against the others


def unequal(left: Term, right: Term = ZERO) -> Term:
    return call(heads.UNEQUAL, left, right)


def domain_conditions(term: Term, scope: Scope | None = None) -> tuple[Term, ...]:
    """Where the term is defined, as far as the assumptions do not already say so."""
    return lost_conditions(term, ZERO, scope)


def lost_conditions(before: Term, after: Term, scope: Scope | None = None) -> tuple[Term, ...]:
    """What `before` needs in order to be defined, and `after` no longer makes plain."""
    shown = _gamma_conditions(after)
    others = [condition for condition in _gamma_conditions(before) if condition not in shown]
    needed = list(_divisors(before))
    return (*nonzero_conditions(needed, scope, _divisors(after) if needed else ()), *others)


def nonzero_conditions(
    terms: Iterable[Term], scope: Scope | None = None, known: Iterable[Term] = ()
) -> tuple[Term, ...]:
    """Relations, in lowest terms, that say no term is zero, given that none of `known` is."""
    assumptions = scope.assumptions if scope else ()
    given = _factors([*known, *filter(None, map(_assumed_nonzero, assumptions))])
    wanted = [factor for factor in _factors(terms) if factor not in given]
    if any(factor.head == heads.ADD for factor in wanted + list(given)) and wanted:
        from scarab.engine.algebra.rational import new_irreducible_factors

        pieces = _factors(new_irreducible_factors(wanted, list(given)))
        wanted = [factor for factor in pieces if factor not in given]
    conditions = dict.fromkeys(map(_solved, wanted))
    if not (assumptions and conditions):
        return tuple(conditions)
    from scarab.engine.branches.reasoning import follows

    return tuple(condition for condition in conditions if not follows(condition, assumptions))


def reduce_conditions(conditions: Iterable[Term], scope: Scope | None = None) -> tuple[Term, ...]:
    """The conditions, less what the assumptions or the others imply. A false one stays."""
    parts = dict.fromkeys(part for c in conditions for part in operands_of(heads.AND, c))
    if not parts:
        return ()
    if len(parts) > _MOST_REDUCED:
        return tuple(parts)
    from scarab.engine.branches.reasoning import follows

    assumed = scope.assumptions if scope else ()
    opened = [part for c in parts for part in operands_of(heads.AND, _open_part(c, assumed))]
    kept = [part for part in dict.fromkeys(opened) if not follows(part, assumed)]
    if 1 < len(kept) <= _MOST_COMPARED:
        for condition in kept[::-1]:
            # A condition is judged where it is defined, so it cannot stand in for its own poles.
            others = [c for c in kept if c is not condition and _may_imply(c, condition)]
            if others and follows(condition, (*assumed, *others)):
                kept.remove(condition)
    return tuple(kept)


def solved_conditions(condition: Term) -> tuple[Term, ...]:
    """`y + 1 != 1` gives y ≠ 0. What is not of that kind stays as it is."""
    if (
        condition.head != heads.UNEQUAL
        or condition.size > _LARGEST_READ
        or not _is_entire(condition)
    ):
        return (condition,)
    gap = sum_of([condition.args[0], negate(condition.args[1])])
    return nonzero_conditions([gap]) or (condition,)


def chained(conditions: Iterable[Term]) -> list[Term]:
    """For display: 0 < x and x < 1, one after the other, become 0 < x < 1."""
    chains: list[list[Term]] = []
    for part in conditions:
        last = chains[-1][-1] if chains else None
        is_rising = last and {last.head, part.head} <= {heads.LESS, heads.AT_MOST}
        is_falling = last and {last.head, part.head} <= {heads.GREATER, heads.AT_LEAST}
        if last and (is_rising or is_falling) and last.args[1] is part.args[0]:
            chains[-1].append(part)
        else:
            chains.append([part])
    return [all_of(chain) for chain in chains]


def shown_conditions(
    conditions: Iterable[Term], result: Term, scope: Scope, stated: Container[Term] = ()
) -> tuple[Term, ...]:
    """Reduced, and without those that the result makes plain, as 1/x does x ≠ 0.

    One that a command has `stated` shows all the same: its input may have had a value there.
    """
    reduced = reduce_conditions(conditions, scope)
    # x = b/a does not show that a = 0 was a case of the equation before.
    is_claim = result.head in heads.RELATIONS | heads.CONNECTIVES
    if not reduced or is_claim or result.size > _LARGEST_READ:
        return reduced
    divisors, poles = list(_divisors(result)), _gamma_conditions(result)

    def is_plain(condition: Term) -> bool:
        if condition.head != heads.UNEQUAL or not divisors:
            return condition in poles
        gap = subtract(*condition.args)
        return bool(nonzero_conditions([gap])) and not nonzero_conditions([gap], None, divisors)

    return tuple(c for c in reduced if c in stated or not is_plain(c))


def _open_part(condition: Term, assumed: tuple[Term, ...]) -> Term:
    """Without the alternatives that are ruled out and the demands that are met."""
    from scarab.engine.branches.reasoning import follows

    if condition.head not in (heads.AND, heads.OR) or follows(condition, assumed) is not None:
        return condition
    parts = [_open_part(part, assumed) for part in condition.args if follows(part, assumed) is None]
    return (all_of if condition.head == heads.AND else any_of)(parts) if parts else condition


def _may_imply(premise: Term, condition: Term) -> bool:
    if premise.head == condition.head == heads.UNEQUAL:
        is_same_size = abs(premise.size - condition.size) <= 4
        return is_same_size and free_names(premise) == free_names(condition) and _is_entire(premise)
    return premise.head != heads.UNEQUAL or _is_entire(premise)


def _is_entire(term: Term) -> bool:
    return not any(map(free_names, _divisors(term)))


def hides_conditions(term: Term) -> bool:
    """Whether the poles of its operands are not its own: it has cases, or binds a name."""
    return is_packed(term) or term.head == "cases" or bound_variable(term) is not None


def _open_parts(term: Term) -> Iterator[Term]:
    return (part for part in subterms(term, stop=hides_conditions) if not hides_conditions(part))


def _divisors(term: Term) -> Iterator[Term]:
    """Terms at whose zeros this one is undefined."""
    for part in _open_parts(term):
        if part.head == heads.DIVIDE:
            yield part.args[1]
        elif part.head == heads.POWER and part.args[1].head == heads.NEGATE:
            yield part.args[0]
        elif part.head == "log":
            yield from part.args
            yield from (subtract(base, ONE) for base in part.args[1:])
        elif part.head in _POLES:
            yield call(_POLES[part.head], *part.args)
        elif part.head in ("atan", "acot") and part.args:
            yield add(call(heads.POWER, part.args[0], TWO), ONE)
        elif part.head == "zeta" and part.args:
            yield subtract(part.args[0], ONE)
        elif part.args:
            yield from (subtract(part.args[-1], at) for at in _SINGULAR_AT.get(part.head, ()))


def _gamma_conditions(term: Term) -> list[Term]:
    """The poles at whole numbers, which no single divisor describes."""
    conditions = []
    for part in _open_parts(term):
        if part.head in _GAMMA_LIKE and part.args and free_names(argument := part.args[-1]):
            whole = call(heads.NOT, call(heads.MEMBER, argument, Name("Integers")))
            relation = heads.AT_LEAST if part.head == "factorial" else heads.GREATER
            conditions.append(call(heads.OR, whole, call(relation, call("re", argument), ZERO)))
    return list(dict.fromkeys(conditions))


def _factors(terms: Iterable[Term]) -> dict[Term, None]:
    """The plainest terms that have the same zeros between them, in order."""
    found: dict[Term, None] = {}
    seen: set[Term] = set()
    waiting = list(terms)[::-1]
    while waiting:
        part = waiting.pop()
        if part in seen or not free_names(part) or part.head in _NEVER_ZERO:
            continue
        seen.add(part)
        if part.head in (heads.MULTIPLY, heads.NEGATE):
            waiting += reversed(part.args)
        elif part.head == heads.POWER:
            if part.args[0] is not E and part.args[1].head != heads.NEGATE:
                waiting.append(part.args[0])
        elif part.head == heads.DIVIDE or part.head in _ZERO_WITH_ARGUMENT:
            waiting.append(part.args[0])
        elif part.head == "log":
            waiting.append(subtract(part.args[0], ONE))
        elif (part.head, part.args[0].head if part.args else "") in (
            ("cos", "asin"),
            ("sin", "acos"),
        ):
            waiting += [combine(part.args[0].args[0], ONE) for combine in (add, subtract)]
        elif not _has_reciprocal(part):
            found[call(_ZEROS[part.head], *part.args) if part.head in _ZEROS else part] = None
    return found


def _has_reciprocal(term: Term) -> bool:
    """z + √(z² + 1) is never zero, since its product with z − √(z² + 1) is a number."""
    if term.head != heads.ADD or term.size > _LARGEST_WITH_ROOT:
        return False
    parts = {part: split_powers(part) for part in summands(term)}
    roots = [
        p for p, (_, powers) in parts.items() if any(n.denominator == 2 for n in powers.values())
    ]
    if len(roots) != 1 or len(parts) < 2:
        return False
    from scarab.engine.algebra.rational import expanded

    scale, powers = parts.pop(roots[0])
    square = from_powers(scale**2, {base: 2 * count for base, count in powers.items()})
    return bool(as_rational(expanded(subtract(call(heads.POWER, add(*parts), TWO), square))))


def _solved(factor: Term) -> Term:
    """`2x - 1` gives x ≠ 1/2, `x - y` gives x ≠ y, and a longer sum stays whole."""
    first, *others = summands(factor)
    if not others or (len(others) > 1 and any(map(free_names, others))):
        return unequal(factor)
    coefficient, _ = split_powers(first)
    scale = reciprocal(number(coefficient))
    right = add(*[product_of(negate(scale), other) for other in others])
    return unequal(product_of(scale, first), right)


def _assumed_nonzero(assumption: Term) -> Term | None:
    if assumption.head not in (heads.UNEQUAL, heads.LESS, heads.GREATER):
        return None
    return subtract(*assumption.args)

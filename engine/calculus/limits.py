"""Limits along the real direction: both sides, and the cases that a parameter decides."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from typing import TYPE_CHECKING

from scarab.engine.branches.conditions import reduce_conditions
from scarab.engine.branches.reasoning import decide, is_contradictory
from scarab.engine.calculus.decimals import exact, rounded_like
from scarab.engine.calculus.one_sided import NoLimitError, one_sided_limit, unchecked_limit
from scarab.engine.calculus.parameter_ranges import Region, regions
from scarab.engine.calculus.riemann_sums import as_integral
from scarab.engine.calculus.series.order_terms import Centre
from scarab.engine.checking.approach import Approach
from scarab.engine.checking.balls import agreement, truth_value
from scarab.engine.checking.parameter_values import parameter_values
from scarab.engine.checking.terms_of_sums import rational_function
from scarab.engine.clock import attempt
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.reach import open_sides
from scarab.engine.notation.formatter import term_text
from scarab.engine.outcome import AS_WRITTEN, Judgement, Outcome, Verdict, weakest
from scarab.engine.terms import (
    INFINITY,
    ONE,
    ZERO,
    Apply,
    I,
    Name,
    Term,
    add,
    all_of,
    any_of,
    as_rational,
    call,
    contains,
    free_names,
    heads,
    number,
    sorted_names,
    split_sign,
    substitute,
    subterms,
    subtract,
)

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context
    from scarab.engine.scope import Scope

_MOST_BREAKS = 7
_SECONDS_FOR_CASES = 20.0
_NOT_FOUND = "No value was found for this limit that passes the check along the approach."


def undone_limit(term: Term, variable: Name, point: Term, side: str | None) -> Outcome:
    option = [call(heads.EQUAL, Name("side"), Name(side))] if side else []
    return Outcome(
        call("limit", term, variable, point, *option),
        judgement=Judgement(Verdict.UNCHECKED, _NOT_FOUND),
        notes=(_NOT_FOUND,),
    )


def limit_of_written(
    formula: Term, variable: Name, point: Term, side: str | None, context: Context
) -> Outcome:
    """Evaluate the formula first. What that requires of the variable says how it may approach."""
    side, context = _as_assumed(variable, point, side, context)
    conditions = context.findings.conditions
    known_before = len(conditions)
    value = context.evaluate(formula)
    bound = [c for c in conditions[known_before:] if variable in free_names(c)]
    conditions[known_before:] = [c for c in conditions[known_before:] if c not in bound]
    needed = [c for c in bound if c.head != heads.UNEQUAL]
    signs = {"left": [-1], "right": [1]}.get(side or "", [-1, 1])
    approaches = [Approach(variable, point, number(sign), is_whole=False) for sign in signs]
    if split_sign(point)[1] is INFINITY:
        approaches = [Approach(variable, point, is_whole=True)]
    for condition in needed:
        if all(truth_value(condition, each.at({}, 40)) is False for each in approaches):
            raise ScarabError(f"The formula needs {term_text(condition)}, which fails there.")
    inner = context.within(context.scope.assuming(*needed))

    def mapped(part: Term) -> Term:
        if part.head in (heads.LIST, heads.EQUAL):
            return Apply(part.head, [mapped(entry) for entry in part.args])
        if part.head in heads.RELATIONS | heads.CONNECTIVES:
            raise ScarabError("A limit is taken of a formula or an equation.", part)
        found = limit_of(part, variable, point, side, inner)
        if found is None and point is INFINITY:
            # A closed form may have hidden that it is a Riemann sum.
            written = dict.fromkeys([part, formula if part is value else part])
            found = next(filter(None, (as_integral(w, variable, inner) for w in written)), None)
        return context.record(found or undone_limit(part, variable, point, side))

    result = mapped(value)
    context.supersede(value, result)
    return Outcome(result, judgement=AS_WRITTEN)


def _as_assumed(
    variable: Name, point: Term, side: str | None, context: Context
) -> tuple[str | None, Context]:
    """The side to take, and what is known on the way there.

    What is assumed of the variable may say how it approaches. It never holds where it is false.
    """
    scope = context.scope
    if not scope.assumptions:
        return side, context
    inside = scope.without(variable)
    if split_sign(point)[1] is INFINITY:
        is_whole = decide(whole := call(heads.MEMBER, variable, Name("Integers")), scope)
        return side, context.within(inside.assuming(whole) if is_whole else inside)
    if side is None and len(sides := open_sides(variable, point, scope)) == 1:
        side = sides[0]
        context.note(f"By what is assumed of {variable.name}, it approaches from the {side}.")
    return side, context.within(inside)


def limit_of(
    term: Term, variable: Name, point: Term, side: str | None, context: Context
) -> Outcome | None:
    """The checked limit, or None if none was found. Raises ScarabError if there is none."""
    if variable in free_names(point):
        raise ScarabError(f"The point of a limit cannot depend on {variable.name}.", point)
    centre = Centre(variable, exact(point))
    if contains(point, lambda part: part is INFINITY) and not centre.is_infinite:
        raise ScarabError("The point of a limit is a number, inf or -inf.", point)
    if variable not in free_names(term) and not contains(term, lambda part: part.head == "O"):
        reason = f"It does not depend on {variable.name}."
        return Outcome(term, judgement=Judgement(Verdict.PROVED, reason))
    sides = [side] if side or centre.is_infinite else _open_sides(centre, context.scope)
    found = []
    for each in sides:
        approached = replace(centre, from_left=each == "left" and not centre.is_infinite)
        if (outcome := _with_cases(exact(term), approached, context)) is None:
            return None
        found.append(outcome)
    whole = found[0] if len(found) == 1 else _joined(found[0], found[1], context.scope)
    return rounded_like(call(heads.TUPLE, term, point), whole, context)


def _open_sides(centre: Centre, scope: Scope) -> list[str | None]:
    """Assumptions such as x > 0 leave only one side of 0."""
    x, a = centre.variable, centre.point
    for side, inside in (("right", heads.AT_LEAST), ("left", heads.AT_MOST)):
        if scope.assumptions and decide(call(inside, x, a), scope):
            return [side]
    return ["left", "right"]


def _sides_differ(left: Outcome, right: Outcome) -> NoLimitError:
    return NoLimitError(
        f"The limit from the left is {term_text(left.term)}, and from the right it is "
        f"{term_text(right.term)}. Choose one, with side=left or side=right."
    )


def _where_both_agree(left: Outcome, right: Outcome, scope: Scope) -> Outcome:
    def branches(side: Outcome) -> list[tuple[Term, ...]]:
        if side.term.head == "cases":
            return [case.args for case in side.term.args]
        return [(side.term, all_of(side.conditions))]

    common = [
        (value, all_of(reduce_conditions([here, there], scope)))
        for value, here in branches(left)
        for other, there in branches(right)
        if value is other and not is_contradictory([here, there])
    ]
    if not common:
        raise _sides_differ(left, right)
    cases = Apply("cases", [call(heads.IF, *branch) for branch in common])
    covered = any_of(where for _, where in common)
    judgement = weakest([left.judgement, right.judgement])
    return Outcome(cases if len(common) > 1 else common[0][0], (covered,), judgement)


def _joined(left: Outcome, right: Outcome, scope: Scope) -> Outcome:
    conditions = tuple(dict.fromkeys([*left.conditions, *right.conditions]))
    if left.term is not right.term and "cases" in (left.term.head, right.term.head):
        return _where_both_agree(left, right, scope)
    if left.term is not right.term:
        claims = [*scope.assumptions, *conditions]
        points = parameter_values(sorted_names(left.term, right.term), claims, 12)
        answers = {agreement(left.term, right.term, point) for point in points}
        if False in answers or True not in answers:
            raise _sides_differ(left, right)
    judgement = weakest([left.judgement, right.judgement])
    if judgement.verdict is Verdict.CHECKED:
        judgement = replace(
            judgement,
            reason=f"{judgement.reason} Both sides were taken.",
            points=left.judgement.points + right.judgement.points,
        )
    shorter = min(right.term, left.term, key=lambda term: term.size)
    return Outcome(shorter, conditions, judgement, tuple(dict.fromkeys(left.notes + right.notes)))


def _with_cases(term: Term, centre: Centre, context: Context) -> Outcome | None:
    parameters = [name for name in sorted_names(term) if name is not centre.variable]
    refusal = general = None
    try:
        general = one_sided_limit(term, centre, context.scope)
        # A formula in complex logarithms is right, but the cases say more.
        if general and not (_has_complex_logarithm(general.term) and len(parameters) == 1):
            return general
    except NoLimitError as error:
        refusal = error

    def by_parameters() -> Outcome | None:
        if len(parameters) == 1 and not free_names(centre.point):
            found = _by_regions(term, centre, parameters[0], context)
            if found is not None:
                return found
        return _for_positive(term, centre, parameters, context.scope)

    found = attempt(by_parameters, _SECONDS_FOR_CASES) if parameters else None
    if found is None and refusal is not None:
        raise refusal
    return found or general


def _has_complex_logarithm(value: Term) -> bool:
    return contains(value, lambda part: part.head == "log" and contains(part, lambda p: p is I))


def _for_positive(term: Term, centre: Centre, names: list[Name], scope: Scope) -> Outcome | None:
    """With as few of the parameters positive as will decide it."""
    wishes = [call(heads.GREATER, name, ZERO) for name in names]
    wishes = [wish for wish in wishes if decide(wish, scope) is None]
    counts = range(1, len(wishes) + 1) if len(wishes) < 5 else [len(wishes)]
    for chosen in (chosen for count in counts for chosen in combinations(wishes, count)):
        with suppress(NoLimitError):
            if (found := one_sided_limit(term, centre, scope.assuming(*chosen))) is not None:
                return replace(found, conditions=(*chosen, *found.conditions))
    return None


def _breaks(term: Term, variable: Name, name: Name) -> list[Fraction]:
    """Where a part that holds the parameter is 0 or ±1, or meets another exponent or base."""
    parts = list(subterms(term))
    inner = [p for p in parts if variable in free_names(p)]
    fixed = {operand for part in inner for operand in part.args if free_names(operand) == {name}}
    powers = [part for part in inner if part.head == heads.POWER]
    found = set()
    for part in fixed:
        rivals: list[Term] = [ZERO]
        for place in (0, 1):
            if any(name in free_names(raised.args[place]) for raised in powers):
                others = [r.args[place] for r in powers if as_rational(r.args[place]) is not None]
                rivals += [ONE, *others, *[other for other in fixed if other is not part]]
        for difference in [combine(part, rival) for rival in rivals for combine in (add, subtract)]:
            if (quotient := rational_function(difference, name)) is not None:
                roots = [root for side in quotient if side for root, _ in side.roots()]
                found |= {Fraction(int(root.p), int(root.q)) for root in roots}
    return sorted(sorted(found, key=abs)[:_MOST_BREAKS]) or [Fraction(0)]


def _by_regions(term: Term, centre: Centre, name: Name, context: Context) -> Outcome | None:
    runs: list[tuple[Region, Outcome | None]] = []
    for region in regions(_breaks(term, centre.variable, name)):
        if decide(region.condition(name), context.scope) is False:
            continue
        found = _in_region(term, centre, name, region, context)
        if found and runs and (last := runs[-1][1]) and last.term is found.term:
            joined = replace(runs[-1][0], high=region.high, has_high=region.has_high)
            runs[-1] = joined, replace(found, judgement=weakest([last.judgement, found.judgement]))
        else:
            runs.append((region, found))
    known = [(region.condition(name), found) for region, found in runs if found is not None]
    if not any(found and region.low != region.high for region, found in runs) and len(runs) > 1:
        return None
    if not known:
        return None
    judgement = weakest(found.judgement for _, found in known)
    if len(known) == 1:
        return Outcome(known[0][1].term, (known[0][0],), judgement)
    cases = Apply("cases", [call(heads.IF, found.term, where) for where, found in known])
    return Outcome(cases, (_covered(runs, name),), judgement)


def _covered(runs: list[tuple[Region, Outcome | None]], name: Name) -> Term:
    spans: list[Region] = []
    follows = False
    for region, found in runs:
        if found and follows:
            spans[-1] = replace(spans[-1], high=region.high, has_high=region.has_high)
        elif found:
            spans.append(region)
        follows = found is not None
    return any_of(span.condition(name) for span in spans)


def _in_region(
    term: Term, centre: Centre, name: Name, region: Region, context: Context
) -> Outcome | None:
    with suppress(ScarabError):
        inside, *near_ends = (
            context.aside().evaluate(substitute(term, {name: number(value)}))
            for value in region.probes()
        )
        found = one_sided_limit(inside, centre, context.scope)
        if found and all(
            unchecked_limit(t, centre, context.scope) is found.term for t in near_ends
        ):
            reason = "It was found and checked inside each range, and found again near its ends."
            is_sure = found.judgement.verdict is not Verdict.UNCHECKED
            judgement = Judgement(Verdict.CHECKED, reason, 1) if is_sure else found.judgement
            return replace(found, judgement=judgement)
        if found and near_ends:
            found = one_sided_limit(term, centre, context.scope.assuming(region.condition(name)))
            return found if found and not found.conditions else None
    return None

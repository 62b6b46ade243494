"""Laplace transforms, term by term.

Impulses and unknown functions go by their rules. SymPy proposes the rest, and quadrature checks it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import sympy as sp

from scarab.engine.algebra.measure import length
from scarab.engine.backends.sympy_terms import from_sympy, symbol_for, to_sympy
from scarab.engine.branches.reasoning import decide
from scarab.engine.calculus.decimals import exact, rounded_like
from scarab.engine.calculus.sympy_routes import proposed
from scarab.engine.checking.laplace_integral import judge_pair
from scarab.engine.errors import ScarabError
from scarab.engine.knowledge.functions import functions
from scarab.engine.outcome import Judgement, Outcome, Verdict
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    INFINITY,
    ZERO,
    I,
    Name,
    Term,
    add,
    call,
    contains,
    divide,
    free_names,
    fresh_name,
    heads,
    multiply,
    negate,
    number,
    operands_of,
    power,
    sorted_names,
    split_sign,
)
from scarab.engine.terms.names import derived_head, split_derived

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_BY_RULE = Judgement(Verdict.PROVED, "By the rules for derivatives and impulses.")
_NOT_FOUND = "No transform was found that passes the check by quadrature."


def _undone(head: str, formula: Term, *variables: Name) -> Outcome:
    judgement = Judgement(Verdict.UNCHECKED, _NOT_FOUND)
    return Outcome(call(head, formula, *variables), judgement=judgement, notes=(_NOT_FOUND,))


def _beside(known: Term, found: Outcome) -> Outcome:
    return replace(found, term=add(known, found.term))


def _require_distinct(formula: Term, old: Name, new: Name) -> None:
    if new is old or new in free_names(formula):
        raise ScarabError(f"The new variable, {new.name}, must not occur in the formula.", new)


def _narrowing(names: list[Name], scope: Scope) -> Iterator[list[Term]]:
    """No conditions on the parameters; then one positive; then all real, and all positive."""
    positive = [call(heads.GREATER, name, ZERO) for name in names]
    positive = [wish for wish in positive if decide(wish, scope) is None]
    real = [call(heads.MEMBER, name, Name("Reals")) for name in names]
    ways = [[], *[[wish] for wish in positive if len(positive) > 1], real, positive]
    return map(list, dict.fromkeys(map(tuple, ways)))


def _is_unknown(part: Term) -> bool:
    return heads.is_function(part.head) and part.head not in functions()


def _by_linearity(
    formula: Term, variable: Name, rule: Callable[[Term], Term | None]
) -> tuple[Term, Term]:
    """The image of the terms that are a constant times what the rule knows, and the other terms."""
    done, rest = [], []
    for part in operands_of(heads.ADD, formula):
        negative, magnitude = split_sign(part)
        factors = operands_of(heads.MULTIPLY, magnitude)
        varying = [factor for factor in factors if variable in free_names(factor)]
        if len(varying) == 1 and (image := rule(varying[0])) is not None:
            image = multiply(*[factor for factor in factors if factor is not varying[0]], image)
            done.append(negate(image) if negative else image)
        else:
            rest.append(part)
    return add(*done), add(*rest)


def _of_unknown(part: Term, time: Name, frequency: Name) -> Term | None:
    if not _is_unknown(part) or part.args != (time,):
        return None
    name, (order,) = split_derived(part)
    image = call("laplace", call(name, time), time, frequency)
    starts = [call(derived_head(name, [n]), ZERO) for n in range(order)]
    scales = [[power(frequency, number(n))] if n else [] for n in range(order, -1, -1)]
    first, *others = (multiply(*s, t) for s, t in zip(scales, [image, *starts], strict=True))
    return add(first, *map(negate, others))


def transform(formula: Term, time: Name, frequency: Name, context: Context) -> Outcome:
    _require_distinct(formula, time, frequency)
    known, rest = _by_linearity(formula, time, lambda part: _of_unknown(part, time, frequency))
    if rest is ZERO:
        return Outcome(known, judgement=_BY_RULE)
    scope = context.scope.without(time)
    names = [name for name in sorted_names(rest) if name is not time]
    ways = [(wishes, _by_tables) for wishes in _narrowing(names, scope)]
    ways += [] if names else [([], _by_integrating)]
    for wishes, propose in () if contains(rest, _is_unknown) else ways:
        inner = scope.assuming(*wishes)
        found = proposed(partial(_forward, exact(rest), time, frequency, inner, propose))
        if found is not None:
            found = replace(found, conditions=(*wishes, *found.conditions))
            return _beside(known, rounded_like(rest, found, context))
    return _beside(known, _undone("laplace", rest, time, frequency))


def _impulses(function: Any, t: Any, s: Any) -> tuple[Any, Any] | None:
    """The transform of its impulses, and the rest. None unless each is known to be at t ≥ 0."""
    image, rest = sp.S.Zero, sp.S.Zero
    for part in sp.Add.make_args(
        sp.expand_mul(function) if function.has(sp.DiracDelta) else function
    ):
        if not (impulses := part.atoms(sp.DiracDelta)):
            rest += part
            continue
        impulse = impulses.pop()
        rate, order = impulse.args[0].diff(t), impulse.args[1] if len(impulse.args) > 1 else 0
        place, weight = sp.expand(t - impulse.args[0] / rate), part / impulse * sp.exp(-s * t)
        if (
            weight.has(sp.DiracDelta)
            or rate.has(t)
            or not (place.is_nonnegative or place.is_negative)
        ):
            return None
        if place.is_nonnegative:
            image += weight.diff(t, order).subs(t, place) / ((-rate) ** order * abs(rate))
    return image, rest


def _by_tables(function: Any, t: Any, s: Any) -> Any:
    """The image, the abscissa of convergence, and a condition."""

    def stepped(part: Any) -> Any:
        (inner,) = part.args
        is_line = inner.diff(t).is_number and inner.subs(t, 0).is_real
        return inner * (2 * sp.Heaviside(inner) - 1) if is_line else part

    plain = function.replace(lambda p: isinstance(p, sp.Abs) and p.has(t), stepped).replace(
        lambda p: p.is_Pow and not p.base.has(t) and p.exp.has(t),
        lambda p: sp.exp(p.exp * sp.log(p.base), evaluate=False),
    )
    found = sp.laplace_transform(plain, t, s)
    if found[0].has(sp.LaplaceTransform) and sp.denom(sp.together(plain)) == t:
        image, *region = sp.laplace_transform(sp.numer(sp.together(plain)), t, s)
        if image.is_rational_function(s):  # dividing by t integrates the image from s on
            rising = sp.integrate(sp.apart(image, s), s)
            return sp.limit(rising, s, sp.oo) - rising, *region
    return found


def _by_integrating(function: Any, t: Any, s: Any) -> Any:
    """For positive s. Whether it holds in the right half-plane is for the check to say."""
    from scarab.engine.evaluation.context import Context

    rate = fresh_name("s", map(Name, map(str, function.free_symbols)))
    integrand = from_sympy(function * sp.exp(-symbol_for(rate) * t))
    trial = Context(Scope().assuming(call(heads.GREATER, rate, ZERO)))
    found = trial.evaluate(call("integrate", integrand, Name(t.name), ZERO, INFINITY))
    if trial.findings.conditions or contains(found, lambda part: part is INFINITY):
        raise ScarabError(_NOT_FOUND)
    # On the negative axis ei has its cut, where expint has none.
    image = to_sympy(found).replace(sp.Ei, lambda z: -sp.expint(1, -z))
    return image.subs(symbol_for(rate), s), sp.S.Zero, sp.true


def _forward(
    formula: Term, time: Name, frequency: Name, scope: Scope, propose: Callable[..., Any]
) -> Outcome | None:
    t, s = symbol_for(time), sp.Dummy(frequency.name)
    if (parts := _impulses(to_sympy(formula, scope), t, s)) is None:
        return None
    sifted, smooth = parts
    if smooth == 0:
        return Outcome(from_sympy(sifted), judgement=_BY_RULE)
    image, abscissa, condition = propose(smooth, t, s)
    if image.has(sp.LaplaceTransform, sp.Integral):
        return None
    conditions = [] if condition == sp.true else list(operands_of(heads.AND, from_sympy(condition)))
    if abscissa != -sp.oo:
        conditions.append(call(heads.GREATER, call("re", frequency), from_sympy(abscissa)))
    forms = [from_sympy(sp.powsimp(f)) for f in (image, sp.simplify(image), sp.factor(image))]
    if (image := sp.together(image)).is_rational_function(s):
        top, bottom = (sp.Poly(side, s) for side in sp.fraction(sp.cancel(image)))
        forms.insert(
            0, divide(*[from_sympy(side.as_expr() / bottom.LC()) for side in (top, bottom)])
        )
        forms.append(from_sympy(sp.factor(top.as_expr() / bottom.as_expr())))
        if bottom.degree() == bottom.length() == 2 and bottom.TC():  # s² − a², as tables have it
            del forms[1:]
    best = min(forms, key=lambda form: (contains(form, lambda part: part is I), length(form)))
    function = from_sympy(smooth) if sifted != 0 else formula
    claims = [*scope.without(frequency).assumptions, *conditions]
    judgement = judge_pair(function, time, best, frequency, claims)
    if judgement.verdict is not Verdict.CHECKED:
        return None
    return Outcome(add(from_sympy(sifted), best), tuple(conditions), judgement)


def inverse_transform(formula: Term, frequency: Name, time: Name, context: Context) -> Outcome:
    _require_distinct(formula, frequency, time)

    def undoing(part: Term) -> Term | None:
        is_image = part.head == "laplace" and part.args[1:] == (time, frequency)
        return part.args[0] if is_image else None

    known, rest = _by_linearity(formula, frequency, undoing)
    if rest is ZERO:
        return Outcome(known, judgement=_BY_RULE)
    scope = context.scope.without(time, frequency)
    names = [name for name in sorted_names(rest) if name is not frequency]
    for wishes in () if contains(rest, _is_unknown) else _narrowing(names, scope):
        found = proposed(partial(_backward, exact(rest), frequency, time, scope, wishes))
        if found is not None:
            return _beside(known, rounded_like(rest, found, context))
    return _beside(known, _undone("inverse_laplace", rest, frequency, time))


def _inverted(image: Any, s: Any, t: Any) -> Any:
    if image.has(sp.log, sp.atan, sp.acot) and image.diff(s).is_rational_function(s):
        return -_inverted(sp.together(image.diff(s)), s, t) / t
    found = _by_residues(image, s, t) if image.is_rational_function(s) else None
    return sp.inverse_laplace_transform(image, s, t) if found is None else found


def _by_residues(image: Any, s: Any, t: Any) -> Any:
    """For simple poles, where all are plain or SymPy's partial fractions would not split them."""
    top, bottom = (sp.Poly(side, s) for side in sp.fraction(sp.cancel(image)))
    factors = [factor for factor, _ in bottom.factor_list()[1]]
    if top.degree() >= bottom.degree() or sum(f.degree() for f in factors) < bottom.degree():
        return None
    highest = max(factor.degree() for factor in factors)
    if highest == 2 or (highest > 2 and not bottom.domain.is_ZZ):
        return None
    poles = list(sp.roots(bottom, cubics=False, quartics=False))
    residue = top.as_expr() / bottom.diff(s).as_expr()
    if len(poles) < bottom.degree():
        poles = bottom.all_roots(radicals=False)
        return sum((residue * sp.exp(s * t)).xreplace({s: pole}) for pole in poles)
    total = sum(sp.factor(residue.subs(s, pole)) * sp.exp(pole * t) for pole in poles)
    is_real = highest > 2 and top.domain.is_ZZ
    return sp.expand(sp.re(sp.expand_complex(total))) if is_real else total


def _backward(
    formula: Term, frequency: Name, time: Name, scope: Scope, wishes: list[Term]
) -> Outcome | None:
    """SymPy is asked for positive parameters. Its answer is checked under the `wishes` alone."""
    names = [name for name in sorted_names(formula) if name is not frequency]
    hopes = [call(heads.GREATER, name, ZERO) for name in names]
    hopeful = scope.assuming(*[hope for hope in hopes if decide(hope, scope) is None])
    t, s = sp.Symbol(time.name, real=True), symbol_for(frequency)
    function = _inverted(given := to_sympy(formula, hopeful), s, t).subs(sp.Heaviside(t), 1)
    if (parts := _impulses(function, t, s)) is None:
        return None
    sifted, smooth = parts
    impulses = sp.expand_mul(function - smooth) if sifted != 0 else sp.S.Zero
    positive = sp.Symbol(time.name, positive=True)
    smooth = smooth.subs(t, positive)
    opened = sp.expand_mul(smooth)
    forms = [smooth, opened, sp.collect(opened, opened.atoms(sp.Heaviside) or opened.atoms(sp.exp))]
    if not (smooth.has(sp.Heaviside) or given.is_rational_function(s)):
        forms.append(sp.simplify(smooth))
    best = min(map(from_sympy, forms), key=length)
    # Quadrature does not see the impulses, which may be delayed only by a positive time.
    delays = {name.name for part in impulses.atoms(sp.DiracDelta) for name in part.free_symbols}
    needed = [hope for name, hope in zip(names, hopes, strict=True) if name.name in delays]
    wishes = list(dict.fromkeys([*wishes, *needed]))
    image = add(formula, negate(from_sympy(sifted)))
    if smooth == 0:
        is_all = sp.simplify(to_sympy(image, hopeful)) == 0
        judgement = _BY_RULE if is_all else Judgement(Verdict.REFUTED)
    else:
        judgement = judge_pair(best, time, image, frequency, [*scope.assumptions, *wishes])
    if judgement.verdict not in (Verdict.PROVED, Verdict.CHECKED):
        return None
    span = call(heads.GREATER if impulses == 0 else heads.AT_LEAST, time, ZERO)
    return Outcome(add(from_sympy(impulses), best), (*wishes, span), judgement)

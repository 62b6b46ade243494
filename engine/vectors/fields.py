"""Running a ∇: finding its coordinates, vetting its fields, tidying and checking its value."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, partial
from typing import TYPE_CHECKING

from scarab.engine.algebra.derivative import Differentiator
from scarab.engine.algebra.like_terms import product_of, reciprocal, sum_of, summands
from scarab.engine.algebra.measure import length
from scarab.engine.algebra.outcomes import polynomial_judgement, settled
from scarab.engine.algebra.rational import cancelled
from scarab.engine.algebra.simplification import needs_identities, shortest_rational_form
from scarab.engine.branches.conditions import lost_conditions
from scarab.engine.calculus.unknown_functions.placeholders import is_unknown_call
from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.defined_functions import usual_call
from scarab.engine.evaluation.dependents import closed_outcome, without_dependence
from scarab.engine.matrices.shapes import describe_shape, is_list
from scarab.engine.outcome import AS_WRITTEN, Judgement, Outcome
from scarab.engine.scope import Declaration, Scope, mentioned_names
from scarab.engine.terms import (
    ONE,
    ZERO,
    Name,
    Term,
    call,
    contains,
    free_names,
    heads,
    is_packed,
    list_of,
    matrix_shape,
    negate,
    operands_of,
    rewrite,
    split_sign,
)
from scarab.engine.terms.dependence import with_derivatives_outside
from scarab.engine.vectors.coordinates import (
    OPERATORS,
    USUAL_NAMES,
    Coordinates,
    cartesian,
    read_coordinates,
)
from scarab.engine.vectors.operators import Nabla, rank_of
from scarab.engine.vectors.products import is_unknown_vector

if TYPE_CHECKING:
    from scarab.engine.evaluation.context import Context

_LARGEST_SIMPLIFIED = 400  # nodes
_LARGEST_FULLY_CHECKED = 120
_CURVILINEAR = frozenset(map(Name, ("r", "theta", "phi", "varphi", "x_1", "x_2")))
_COORDINATE_LIKE = (*USUAL_NAMES, Name("r"))


def apply_nabla(
    operator: str, given: Sequence[Term], system: Term | None, context: Context
) -> Outcome:
    """The fields come unevaluated, since a coordinate's own definition must not be used."""
    stated = _stated(system, context)
    names = stated.names if stated else USUAL_NAMES
    defined = [name for name in names if name.name in context.scope.definitions]
    for name in defined:
        context.note(f"{name.name} is a coordinate, so its definition was not used.")
    inner = context.within(context.scope.without(*defined)) if defined else context
    if (at_a_point := _at_a_point(operator, given, system, names, inner)) is not None:
        return Outcome(inner.evaluate(at_a_point), judgement=AS_WRITTEN)
    in_space = inner.within(_with_unit_vectors(names, _with_usual_calls(given, names, inner)))
    fields = [in_space.evaluate(field) for field in given]
    if stated:
        stated = Coordinates(names, tuple(map(inner.evaluate, stated.scales)))
    if fields[-1].head == heads.EQUAL:
        sides = [[*fields[:-1], side] for side in fields[-1].args]
        values = [inner.record(_on_fields(operator, s, stated, system, inner)) for s in sides]
        return Outcome(call(heads.EQUAL, *values), judgement=AS_WRITTEN)
    return _on_fields(operator, fields, stated, system, inner)


def _at_a_point(
    operator: str,
    given: Sequence[Term],
    system: Term | None,
    names: Sequence[Name],
    context: Context,
) -> Term | None:
    """∇f(1, 2) is ∇f at that point, and not the gradient of a number."""
    field, scope = given[-1], context.scope
    if len(given) > 1 or not is_unknown_call(field) or not field.args:
        return None
    reached = scope.names_reached(mentioned_names(list_of(field.args)))
    if reached & {*names} or any(map(scope.vocabulary.dependence.behind, reached)):
        return None
    usual = usual_call(Name(field.head), names, context)
    if usual is None and field.head not in scope.definitions and len(field.args) == len(names):
        usual = call(field.head, *names)
    if usual is None or len(usual.args) != len(field.args):
        return None
    values = [call(heads.EQUAL, *pair) for pair in zip(usual.args, field.args, strict=True)]
    return call(heads.WHERE, call(operator, usual, *filter(None, [system])), *values)


def _with_usual_calls(given: Sequence[Term], names: Sequence[Name], context: Context) -> Scope:
    """After `f(x, y) := …`, ∇f is ∇f(x, y)."""
    scope = context.scope
    bare = free_names(list_of(given))
    for name in sorted(bare, key=repr) if scope.vocabulary.user_functions else ():
        if (whole := usual_call(name, names, context)) is not None:
            scope = scope.after(Declaration(call(heads.DEFINE, name, whole)))
    return scope


def _with_unit_vectors(names: Sequence[Name], scope: Scope) -> Scope:
    """Under ∇ the coordinates are real, and r̂ is the unit vector of r."""
    hats = [[f"{name.name}_hat"] for name in names]
    if tuple(names) == USUAL_NAMES:
        hats = [[*own, f"{letter}_hat"] for own, letter in zip(hats, "ijk", strict=True)]
    for axis, spellings in enumerate(hats):
        unit = list_of(ONE if other == axis else ZERO for other in range(len(names)))
        for hat in map(Name, spellings):
            if hat.name not in scope.definitions and hat not in scope.noncommuting:
                scope = scope.after(Declaration(call(heads.DEFINE, hat, unit)))
    return scope.with_members(names, "Reals")


def _stated(system: Term | None, context: Context) -> Coordinates | None:
    if isinstance(system, Name):
        clauses = context.scope.definitions.get(system.name, ())
        system = clauses[-1].statement.args[1] if clauses else list_of([system])
    system = system or context.scope.setting("coordinates")
    return None if system is None else read_coordinates(system)


def _on_fields(
    operator: str,
    fields: list[Term],
    stated: Coordinates | None,
    system: Term | None,
    context: Context,
) -> Outcome:
    sizes = [len(field.args) for field in fields if is_list(field)]
    coordinates = stated or cartesian(USUAL_NAMES[: sizes[0] if sizes and sizes[0] else 3])
    dependence = context.scope.vocabulary.dependence
    opened = [dependence.opened(field, coordinates.names) for field in fields]
    if (why := _why_undone(operator, opened, coordinates)) is not None:
        undone = call(operator, *fields, *filter(None, [system]))
        return Outcome(undone, judgement=AS_WRITTEN, notes=(why,))
    _require_shapes(operator, opened, coordinates)
    _warn_of_constants(opened[-1], coordinates, stated is not None, context)
    if operator == "curl" and len(coordinates.names) == 2:
        context.note("In the plane, the curl is its one component, which is normal to the plane.")
    inner = context.within(without_dependence(context.scope))
    outcome = _computed(operator, opened, coordinates, inner)
    return closed_outcome(outcome, dependence, dependence.style_of(*fields))


def _warn_of_constants(
    field: Term, coordinates: Coordinates, is_stated: bool, context: Context
) -> None:
    """Names that look as if they vary, and are taken not to."""
    listed, own = ", ".join(name.name for name in coordinates.names), set(coordinates.names)
    others = free_names(field) - own
    rows = operands_of(heads.LIST, field)
    entries = [split_sign(entry)[1] for row in rows for entry in operands_of(heads.LIST, row)]
    if bare := [entry for entry in dict.fromkeys(entries) if entry in others]:
        names = ", ".join(map(repr, bare))
        context.note(f"∇ takes {names} as constant. If not, write: depends {names} on {listed}")
    elif is_stated and (foreign := [name for name in _COORDINATE_LIKE if name in others]):
        if any(scale is not ONE for scale in coordinates.scales) or foreign[0] not in USUAL_NAMES:
            names = ", ".join(map(repr, foreign))
            context.note(f"The coordinates are {listed}, so ∇ takes {names} as constant.")
    elif not is_stated and others and (others & _CURVILINEAR or others == free_names(field)):
        context.note(f"The coordinates are {listed}. For others, write set coordinates = …")


def _why_undone(operator: str, fields: list[Term], coordinates: Coordinates) -> str | None:
    """A name that nothing is known of is more likely a field than a constant."""
    listed = ", ".join(name.name for name in coordinates.names)
    for place, field in enumerate(fields):
        if contains(field, lambda part: part.head in OPERATORS or is_unknown_vector(part)):
            return "A vector here has no components yet, so ∇ stays as written."
        is_constant = free_names(field).isdisjoint(coordinates.names)
        if is_constant and free_names(field) and not is_list(field):
            name = min(part.name for part in free_names(field))
            if operator in ("div", "curl") or place < len(fields) - 1:
                return f"To work this out, give the vector its components, as in {name} := […]."
            if isinstance(field, Name):
                return f"To work this out, define {name}, or write: depends {name} on {listed}"
    return None


def _require_shapes(operator: str, fields: list[Term], coordinates: Coordinates) -> None:
    size = len(coordinates.names)
    if operator == "curl" and size not in (2, 3):
        raise ScarabError(f"curl needs two or three coordinates, and there are {size}.")
    for place, field in enumerate(fields):
        is_vector = operator == "curl" or place < len(fields) - 1
        rank, shape = rank_of(field), describe_shape(field)
        if field.head in heads.RELATIONS | heads.CONNECTIVES:
            raise ScarabError("An inequality or a condition has no derivative.", field)
        if (is_vector and rank != 1) or (operator == "div" and not rank):
            advice = "" if rank else " Give its components, and put a product in brackets: ∇·(ρv)."
            raise ScarabError(f"{operator} needs a vector, and this is {shape}.{advice}", field)
        lengths = matrix_shape(field) or (len(field.args),)
        is_ragged = rank > 2 or (rank == 1 and any(map(is_list, field.args)))
        if is_list(field) and (is_ragged or len(lengths) < rank or set(lengths) != {size}):
            listed = ", ".join(name.name for name in coordinates.names)
            raise ScarabError(f"This is {shape}, but the coordinates are {listed}.", field)


def _computed(
    operator: str, fields: list[Term], coordinates: Coordinates, context: Context
) -> Outcome:
    settle = partial(settled, context=context)
    by_name = {name: Differentiator(name, context.scope, settle) for name in coordinates.names}

    def tidy(term: Term) -> Term:
        return rewrite(sum_of(_multiplied_out(term)), settle, stop=is_packed)

    nabla = Nabla(coordinates, cache(lambda term, name: by_name[name].derivative(term)), tidy)
    value = _shortest(getattr(nabla, operator)(*fields), context)
    conditions = [c for differentiator in by_name.values() for c in differentiator.conditions]
    conditions += lost_conditions(list_of(fields), value, context.scope)
    needed = tuple(dict.fromkeys(conditions))
    if all(differentiator.is_rational for differentiator in by_name.values()):
        return Outcome(value, needed, polynomial_judgement(list_of(fields), context))

    def check() -> Judgement:
        """Against differences of values, which use no rule of differentiation."""
        from scarab.engine.checking.identity import compare

        undone = Nabla(coordinates, _undone_derivative, lambda term: term)
        wanted, is_long = getattr(undone, operator)(*fields), value.size > _LARGEST_FULLY_CHECKED
        return compare(wanted, value, context.scope, needed, quick=is_long)

    return Outcome(value, needed, check=check)


def _undone_derivative(term: Term, name: Name) -> Term:
    return call("diff", term, name) if name in free_names(term) else ZERO


def _multiplied_out(term: Term) -> list[Term]:
    """The terms of a sum with its brackets opened, as textbooks print it. Powers stay whole."""
    negative, size = split_sign(term)
    if is_packed(size):
        parts = [size]
    elif size.head == heads.ADD:
        parts = [part for summand in summands(size) for part in _multiplied_out(summand)]
    elif size.head == heads.DIVIDE:
        parts = [product_of(top, reciprocal(size.args[1])) for top in _multiplied_out(size.args[0])]
    elif size.head == heads.MULTIPLY and sum(f.head == heads.ADD for f in size.args) <= 2:
        parts = _multiplied_out(size.args[0])
        for factor in size.args[1:]:
            parts = [product_of(left, right) for left in parts for right in _multiplied_out(factor)]
    else:
        parts = [size]
    return [negate(part) for part in parts] if negative else parts


def _shortest(value: Term, context: Context) -> Term:
    """Terms with unknown functions stay apart, unless they all cancel."""
    if is_list(value):
        return list_of(_shortest(entry, context) for entry in value.args)
    if contains(value, is_unknown_call):
        if value.head == heads.ADD and cancelled(value, context.scope.digits) is ZERO:
            return ZERO
        return rewrite(value, with_derivatives_outside, stop=is_packed)
    if value.head != heads.ADD or value.size > _LARGEST_SIMPLIFIED:
        return value
    shorter = shortest_rational_form(value, context.scope.digits)
    if needs_identities(shorter):
        from scarab.engine.algebra.elementary import shortest_elementary_form
        from scarab.engine.algebra.rewriter import Form, Rewriter

        rewriter = Rewriter(context.scope, Form.FREE)
        found = shortest_elementary_form(shorter, rewriter)
        shorter = shorter if rewriter.conditions else found
    return shorter if 4 * length(shorter) < 3 * length(value) else value

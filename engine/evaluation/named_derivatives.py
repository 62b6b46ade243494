"""Names with a value that no definition states: ẋ and y′ of a defined name, u_xx of a dependent
one, and a dependent vector, which stands for its components."""

from collections.abc import Callable
from itertools import takewhile

from scarab.engine.scope import Scope
from scarab.engine.terms import Integer, Name, Term, call, heads, list_of
from scarab.engine.terms.dependence import by_variables, split_marks
from scarab.engine.terms.vector_forms import is_marked_vector, vector_stem

_TIME, _PLACE = Name("t"), Name("x")


def derivative_named(name: Name, scope: Scope, has_value: Callable[[Name], bool]) -> Term | None:
    """None if the name stands for itself."""
    stem, order = split_marks(name)
    if has_value(name) or name in scope.set_aside:
        return None
    if name in scope.vocabulary.dependence.variables:
        return _components(name, scope)
    if not order:
        return None if has_value(Name(name.name.rpartition("_")[0])) else _by_subscript(name, scope)
    if not has_value(stem) and _components(stem, scope) is None:
        return None
    is_primed = "'" in name.name
    if (variable := _variable(stem, is_primed, scope)) is None:
        return None
    derivative = call("diff", stem, variable, Integer(order))
    return call("prime_form" if is_primed else "dot_form", derivative)


def _components(name: Name, scope: Scope) -> Term | None:
    """`depends` has listed them after the vector."""
    if not is_marked_vector(name):
        return None
    prefix = f"{vector_stem(name)}_"
    for statement in reversed(scope.statements(heads.DEPENDS)):
        if name in (declared := statement.args[0].args):
            later = declared[declared.index(name) + 1 :]
            own = takewhile(lambda n: repr(n).startswith(prefix) and not is_marked_vector(n), later)
            return list_of(entries) if (entries := list(own)) else None
    return None


def _variable(stem: Name, is_primed: bool, scope: Scope) -> Name | None:
    """A dot is for time and a prime for x, unless `depends` has named one other variable."""
    names, dependence = scope.names_behind([stem]), scope.vocabulary.dependence
    declared = set[Name]().union(*map(dependence.behind, names)) - dependence.variables.keys()
    if not is_primed and _TIME in names | declared:
        return _TIME
    if len(declared) == 1:
        return declared.pop()
    usual = [name for name in (_PLACE, _TIME) if name in names]
    return usual[0] if is_primed and not declared and len(usual) == 1 else None


def _by_subscript(name: Name, scope: Scope) -> Term | None:
    stem, _, label = name.name.rpartition("_")
    variables = scope.vocabulary.dependence.variables.get(Name(stem), ())
    if len(variables) < 2:  # with one variable, y_x and v_t are likelier to be labels
        return None
    orders = dict.fromkeys(variables, 0)
    for variable in sorted(variables, key=lambda variable: -len(variable.name)):
        orders[variable] = label.count(variable.name)
        label = label.replace(variable.name, " ")
    if label.strip():
        return None
    return call("partial", Name(stem), *by_variables(variables, list(orders.values())))

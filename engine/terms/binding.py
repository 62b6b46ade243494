"""Bound and free names, and substitution that captures none."""

from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import count
from weakref import WeakKeyDictionary

from scarab.engine.terms import heads
from scarab.engine.terms.domain_names import CONSTRUCTORS, HOMOMORPHISM, bound_generators
from scarab.engine.terms.names import (
    closed_subscript,
    derived_head,
    is_slot,
    split_derived,
    split_indices,
    subscripted,
)
from scarab.engine.terms.packed import Packed
from scarab.engine.terms.term import Apply, Constant, Integer, Name, Term
from scarab.engine.terms.walk import fold, is_packed, rewrite, subterms, with_operands

# Heads whose operand 1 is a name bound in operand 0, with the least number of operands for that.
# An indefinite integral and a derivative bind nothing: their value still depends on the name.
_BINDERS = {
    "sum": 4,
    "product": 4,
    "integrate": 4,
    "limit": 3,
    "root_of": 3,
    "laplace": 3,
    "inverse_laplace": 3,
    heads.TABLE: 3,
}
_COUNTING = frozenset({"sum", "product", heads.TABLE})
# Heads whose later operands must stay names, so that a value cannot be put in for them.
_BY_A_VARIABLE = frozenset({"diff", "partial", "integrate"})
# Heads that may name generators of their own, as the a of GF(4, a).
_GENERATING = CONSTRUCTORS | {heads.CONVERT, HOMOMORPHISM}
SCOPED = frozenset({*_BINDERS, *_BY_A_VARIABLE, *_GENERATING, heads.WHERE})

_free: WeakKeyDictionary[Term, frozenset[Name]] = WeakKeyDictionary()


def bound_variable(term: Term) -> Term | None:
    """The name that this node binds, as `k` in `sum(k^2, k, 1, n)`."""
    least = _BINDERS.get(term.head)
    if least is None or len(term.args) < least or not isinstance(term.args[1], Name | Constant):
        return None
    return term.args[1]


def is_bound_in(term: Term, index: int) -> bool:
    """Whether the node's bound name reaches this operand."""
    return index < 2 or (term.head == heads.TABLE and index == 3)


def free_names(term: Term) -> frozenset[Name]:
    if not isinstance(term, Apply):
        return frozenset([term] if isinstance(term, Name) else ())
    if type(term) is Apply and (found := _free.get(term)) is not None:
        return found

    def known(part: Term) -> bool:
        return not isinstance(part, Apply) or isinstance(part, Packed) or part in _free

    def combine(part: Term, inner: list[frozenset[Name]]) -> frozenset[Name]:
        if not isinstance(part, Apply):
            return frozenset([part] if isinstance(part, Name) else [])
        if isinstance(part, Packed):
            return part.names
        if part not in _free:
            if (variable := bound_variable(part)) is not None:
                inner = [
                    names - {variable} if is_bound_in(part, index) else names
                    for index, names in enumerate(inner)
                ]
            names = frozenset[Name]().union(*inner)
            _free[part] = (
                names.difference(bound_generators(part)) if part.head in _GENERATING else names
            )
        return _free[part]

    return combine(term, []) if known(term) else fold(term, combine, stop=known)


def sorted_names(*terms: Term) -> list[Name]:
    return sorted({name for term in terms for name in free_names(term)}, key=lambda n: n.name)


def fresh_name(stem: str, taken: Iterable[Term]) -> Name:
    """`stem`, or else the first of `stem_1`, `stem_2`… that is not taken."""
    used = set(taken)
    if Name(stem) not in used:
        return Name(stem)
    return next(name for n in count(1) if (name := Name(f"{stem}_{n}")) not in used)


def substitute(term: Term, values: Mapping[Name, Term], *, entering: bool = False) -> Term:
    """Put values in for free names, all at once, renaming bound names that would capture one.

    The variable of an undone derivative or antiderivative cannot take a value, so such a part
    becomes `part where x = value`. So does one in which a value with x would start to vary, unless
    the values are `entering`, as the argument of `D(u) := diff(u, x)` is.
    """

    def untouched(part: Term) -> bool:
        return free_names(part).isdisjoint(values) if part.head else part not in values

    def stop(part: Term) -> bool:
        return untouched(part) or part.head in SCOPED

    def combine(part: Term, operands: list[Term]) -> Term:
        if isinstance(part, Name):
            return values.get(part, part)
        if not operands:
            return part if untouched(part) else _substitute_in_binder(part, values, entering)
        if part.head == heads.SUBSCRIPT and isinstance(operands[1], Integer):
            return subscripted(*operands)
        rebuilt = with_operands(part, operands)
        return closed_subscript(rebuilt) if part.head == heads.CALL else rebuilt

    return fold(term, combine, stop=stop)


def _substitute_in_binder(term: Term, values: Mapping[Name, Term], entering: bool) -> Term:
    values = {name: value for name, value in values.items() if name in free_names(term)}
    incoming = {name for value in values.values() for name in free_names(value)}
    variable = bound_variable(term)
    if isinstance(variable, Name):
        inside = {name: value for name, value in values.items() if name is not variable}
        if variable in incoming:
            inside[variable] = fresh_name(variable.name, incoming | free_names(term.args[0]))
        operands = [
            substitute(operand, inside if is_bound_in(term, index) else values, entering=entering)
            for index, operand in enumerate(term.args)
        ]
        return Apply(term.head, operands)
    if term.head == heads.WHERE:
        return _substitute_in_where(term, values, entering)
    if term.head in _BY_A_VARIABLE:
        variables = {part for part in term.args[1:] if isinstance(part, Name)}
        are_renamed = all(isinstance(values[name], Name) for name in variables & values.keys())
        if not (are_renamed if entering else variables.isdisjoint(incoming | values.keys())):
            return _at_point(term, values)
    return Apply(
        term.head, [substitute(operand, values, entering=entering) for operand in term.args]
    )


def _at_point(term: Term, values: Mapping[Name, Term]) -> Term:
    """An undone derivative or integral where its variable has a value. No slot's name shows."""
    slots = [name for name in values if is_slot(name)]
    if slots and (derived := _by_position(term)) is not None:
        return substitute(derived, values)
    taken: set[Term] = {*free_names(term), *(n for v in values.values() for n in free_names(v))}
    renamed: dict[Name, Term] = {}
    for name in slots:
        renamed[name] = fresh_name("t", {*taken, *renamed.values()})
    bindings = [Apply(heads.EQUAL, [renamed.get(n, n), value]) for n, value in values.items()]
    body = substitute(term, renamed, entering=True) if renamed else term
    return Apply(heads.WHERE, [body, *bindings])


def _by_position(term: Term) -> Term | None:
    """`diff(f(x, y), x)` as a derivative by the first argument."""
    called = term.args[0]
    if term.head != "diff" or not heads.is_function(called.head) or called.head in SCOPED:
        return None
    function, before = split_derived(called)
    orders, place = list(before), 0
    for part in term.args[1:]:
        if isinstance(part, Integer):
            orders[place] += part.value - 1
        elif [a for a in called.args if part in free_names(a)] == [part]:
            place = called.args.index(part)
            orders[place] += 1
        else:
            return None
    return Apply(derived_head(function, orders), called.args)


def _substitute_in_where(term: Term, values: Mapping[Name, Term], entering: bool) -> Term:
    put_in = partial(substitute, entering=entering)
    body, *clauses = term.args
    local = {clause.args[0] for clause in clauses if clause.head == heads.EQUAL}
    rebuilt = [
        Apply(heads.EQUAL, [clause.args[0], put_in(clause.args[1], values)])
        if clause.head == heads.EQUAL
        else put_in(clause, values)
        for clause in clauses
    ]
    outer = {name: value for name, value in values.items() if name not in local}
    if all(local.isdisjoint(free_names(value)) for value in outer.values()):
        return Apply(heads.WHERE, [put_in(body, outer), *rebuilt])
    # A clause's values go in all at once, so as further clauses these cannot be captured.
    numbers = {name: value for name, value in outer.items() if not free_names(value)}
    further = [Apply(heads.EQUAL, pair) for pair in outer.items() if pair[0] not in numbers]
    return Apply(heads.WHERE, [put_in(body, numbers), *rebuilt, *further])


def as_variables(term: Term, names: Iterable[str]) -> Term:
    """Read the constants with these names as variables: the `i` of `sum(i^2, i, 1, n)`."""
    wanted = set(names)
    return rewrite(
        term,
        lambda part: (
            Name(part.name) if isinstance(part, Constant) and part.name in wanted else part
        ),
        stop=is_packed,
    )


def open_subscripts(term: Term, indices: Iterable[Term]) -> Term:
    """Turn names such as `a_k` into SUBSCRIPTs, for the given indices, so that they vary with k."""
    wanted = set(indices)

    return rewrite(term, lambda part: with_open_indices(part, wanted.__contains__), stop=is_packed)


def with_open_indices(node: Term, is_index: Callable[[Term], bool]) -> Term:
    """The name `a_k` or the call `P_k(x)` with its subscripts as operands, from the first index."""
    spelling = node.name if isinstance(node, Name) else node.head
    stem = spelling.rstrip("'")
    if "_" not in stem or not stem[0].isalpha() or stem.startswith("elliptic_"):
        return node
    letter, indices = split_indices(Name(stem))
    if not any(map(is_index, indices)) or (isinstance(node, Name) and stem != spelling):
        return node
    opened: Term = Name(f"{letter!r}{spelling[len(stem) :]}")
    for index in indices:
        is_open = is_index(index)
        opened = Apply(heads.SUBSCRIPT, [opened, index]) if is_open else subscripted(opened, index)
    return opened if isinstance(node, Name) else Apply(heads.CALL, [opened, *node.args])


def settle_bound_names(term: Term) -> Term:
    """Make each binder's name a variable inside it, and an index where it is a subscript."""

    def settled(part: Term) -> Term:
        variable = bound_variable(part)
        if not isinstance(variable, Name | Constant):
            return part
        operands = list(part.args)
        for index, operand in enumerate(operands):
            if is_bound_in(part, index):
                operands[index] = as_variables(operand, [variable.name])
                if part.head in _COUNTING:
                    operands[index] = open_subscripts(operands[index], [Name(variable.name)])
        return Apply(part.head, operands)

    if not any(part.head in _BINDERS for part in subterms(term, open_packed=False)):
        return term
    return rewrite(term, settled, stop=is_packed)

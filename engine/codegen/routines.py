"""What definitions and formulas come to, as routines. This runs commands, so it is the worker's."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import count

from scarab.engine.codegen.families import Families, Family
from scarab.engine.codegen.form import LOOPS, RECURRENCE
from scarab.engine.codegen.options import Output, Routine
from scarab.engine.codegen.recurrences import as_loop
from scarab.engine.codegen.values import (
    evaluated,
    in_plain_terms,
    is_undone,
    with_lists_outermost,
    without_orders,
)
from scarab.engine.errors import ScarabError
from scarab.engine.plotting.description import plot_of
from scarab.engine.scope import Declaration, Scope, mentioned_names
from scarab.engine.terms import (
    Apply,
    Name,
    Term,
    as_rational,
    call,
    contains,
    fold,
    free_names,
    heads,
    is_packed,
    list_of,
    operands_of,
    substitute,
    subterms,
    with_operands,
)
from scarab.engine.terms.binding import bound_variable
from scarab.engine.terms.names import closed_subscript


class _Builder:
    """Writes out the members that evaluation left, since it could not tell which clause fits."""

    def __init__(self, scope: Scope, conditions: Iterable[Term] = ()) -> None:
        self._scope, self._families = scope, Families(scope)
        self._conditions, self._serials = list(conditions), count()

    def value(self, term: Term, scope: Scope) -> Term:
        value, conditions = evaluated(term, scope)
        self._conditions += conditions
        return self.written_out(value)

    def written_out(self, term: Term) -> Term:
        if not self._scope.definitions:
            return term
        counters = set(map(bound_variable, subterms(term, open_packed=False)))

        def combine(part: Term, operands: list[Term]) -> Term:
            rebuilt = with_operands(part, operands)
            if (member := self._families.member(rebuilt)) is None:
                return rebuilt
            family, given = member
            labels = [i for i in given[: family.indices] if not i.head and i not in counters]
            is_name = part.head in ("", heads.SUBSCRIPT)
            if is_name and labels and not self._families.is_indexed(family):
                return closed_subscript(rebuilt)  # x_max, beside x_1 := 2
            if not part.head and self._families.choice(family, given) is None:
                return rebuilt
            return self.member(family, given)

        result = fold(term, combine, stop=is_packed)
        can_go_on = result is not term and not contains(result, lambda p: p.head == RECURRENCE)
        if can_go_on and contains(result, lambda p: is_undone(p) or p.head == heads.LIST):
            result, conditions = evaluated(result, self._scope)
            self._conditions += conditions
        return result

    def member(self, family: Family, given: Sequence[Term], is_own: bool = False) -> Term:
        """With `is_own`, `given` are its parameters, of which the assumptions may speak."""
        serial, known = next(self._serials), len(self._conditions)
        recurs = bool(self._families.cycle(family))
        names = [
            own
            if is_own
            and not recurs
            and isinstance(own, Name)
            and own.name not in self._scope.definitions
            else Name(f"place{serial}of{n}")
            for n, own in enumerate(given)
        ]
        if recurs:
            value, index = as_loop(self._families, family, names, self.value)
            self._conditions.append(_is_whole(index))
        else:
            value = self.value(self._families.choice(family, names) or Apply("cases"), self._scope)
        values = dict(zip(names, given, strict=True))
        self._conditions[known:] = [substitute(c, values) for c in self._conditions[known:]]
        return substitute(value, {name: own for name, own in values.items() if name is not own})

    def routine(self, outputs: Sequence[Output], name: str, first: Sequence[Name] = ()) -> Routine:
        """Its arguments are `first`, then whatever else the outputs depend on, in order of name."""
        terms = in_plain_terms([with_lists_outermost(output.term) for output in outputs])
        terms, dropped = without_orders(terms)
        outputs = [replace(o, term=term) for o, term in zip(outputs, terms, strict=True)]
        whole = Apply(heads.LIST, [output.term for output in outputs])
        arguments = (*first, *sorted(free_names(whole).difference(first), key=_natural_order))
        if strays := self._scope.noncommuting.intersection(arguments):
            raise ScarabError(f"{min(map(repr, strays))} does not commute, so it is no number.")
        loops = [part for part in subterms(whole, open_packed=False) if part.head in LOOPS]
        needed = self._conditions + [_is_whole(end) for loop in loops for end in loop.args[2:]]
        leaned_on = [a for a in self._scope.assumptions if not free_names(a).isdisjoint(arguments)]
        conditions = [c for c in needed if not _goes_without_saying(c, arguments)] + leaned_on
        return Routine(name, arguments, tuple(outputs), tuple(dict.fromkeys(conditions)), dropped)


def _natural_order(name: Name) -> list[tuple[str, int]]:
    """x2 before x10."""
    return [(text, int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d*)", name.name)]


def _is_whole(term: Term) -> Term:
    return call(heads.MEMBER, term, Name("Integers"))


def _goes_without_saying(condition: Term, arguments: Sequence[Name]) -> bool:
    """That a loop's own counter is whole, or a floor, or a number."""
    if condition is not _is_whole(subject := (condition.args or [condition])[0]):
        return False
    is_rounded = subject.head in ("floor", "ceiling")
    return is_rounded or not free_names(subject) or not free_names(subject) <= set(arguments)


def routine_of(
    outputs: Sequence[Output],
    name: str,
    first: Sequence[Name] = (),
    conditions: Iterable[Term] = (),
    scope: Scope | None = None,
) -> Routine:
    """For outputs that have been evaluated in `scope`."""
    builder = _Builder(scope or Scope(), conditions)
    written = [replace(output, term=builder.written_out(output.term)) for output in outputs]
    meaning = (scope or Scope(), tuple(output.term for output in outputs))
    return replace(builder.routine(written, name, first), meaning=meaning)


def routine_of_formula(term: Term, conditions: Sequence[Term], scope: Scope) -> Routine:
    """For a result or a part of one: `y(t) = …` and `k = …` give their names to the code."""
    if (plot := plot_of(term)) is not None:  # what it shows
        term = term.args[0] if plot.kind != "parametric" else list_of(plot.subjects[0].args)
    if term.head == heads.DEFINE:
        name = Declaration(term).defined_name
        assert name is not None
        return routines_of_definitions(scope.after(Declaration(term)), [name])[-1]
    if (solved := _solved(term)) is not None:
        title = solved[0].name if len(solved) == 1 else "solution"
        return routine_of(solved, title, (), conditions, scope)
    is_defined = any(map(scope.clauses_for, mentioned_names(term)))
    if term.head != heads.EQUAL and (is_defined or contains(term, is_undone)):  # part of an input
        term, more = evaluated(term, scope)
        conditions = [*conditions, *more]
    if term.head != heads.EQUAL:
        return routine_of([Output("f", term)], "f", (), conditions, scope)
    target, value = term.args
    if isinstance(target, Name) and target not in free_names(value):
        return routine_of([Output(target.name, value)], target.name, (), conditions, scope)
    parameters = [part for part in target.args if isinstance(part, Name)]
    is_unknown = target.head not in scope.vocabulary.builtin_functions and target.head.isalnum()
    if not is_unknown or len(parameters) < len(target.args):
        raise ScarabError("Select one side of this equation, or solve it for a name first.")
    return routine_of([Output(target.head, value)], target.head, parameters, conditions, scope)


def _solved(term: Term) -> list[Output] | None:
    """`x = a and y = b` is two results. With `or`, each is a vector with an entry a solution."""
    if term.head not in (heads.AND, heads.OR, heads.LIST):
        return None
    solutions = []
    for solution in operands_of(heads.OR, term):
        parts = solution.args if solution.head in (heads.AND, heads.LIST) else [solution]
        if not parts or any(
            p.head != heads.EQUAL or not isinstance(p.args[0], Name) for p in parts
        ):
            return None
        solutions.append([(part.args[0], part.args[1]) for part in parts])
    unknowns = [name for name, _ in solutions[0]]
    values = [[value for _, value in solution] for solution in solutions]
    is_regular = all([name for name, _ in solution] == unknowns for solution in solutions)
    is_explicit = all(free_names(value).isdisjoint(unknowns) for row in values for value in row)
    if not is_regular or not is_explicit or len(set(unknowns)) < len(unknowns):
        return None
    return [
        Output(repr(name), list_of(column) if column[1:] else column[0])
        for name, column in zip(unknowns, zip(*values, strict=True), strict=True)
    ]


def exported_names(scope: Scope) -> list[str]:
    """The definitions in dependency order, but for those that are built into the others.

    These are the values that a function uses, and the starting values of a family.
    """
    families = Families(scope)
    targets = {name: ds[0].statement.args[0] for name, ds in scope.definitions.items()}

    def is_start(name: str) -> bool:
        member = families.member(targets[name])
        is_own = member is not None and (member[0].letter == name or _is_label(*member))
        return member is not None and not is_own and families.is_indexed(member[0])

    reached = {name: {n.name for n in scope.names_reached([Name(name)])} for name in targets}
    used = {other for name, target in targets.items() if target.head for other in reached[name]}
    names = [n for n in targets if (targets[n].head or n not in used) and not is_start(n)]
    ordered: dict[str, None] = {}
    for name in names:  # what a name needs reaches fewer names than it does
        needs = [other for other in names if other in reached[name]]
        ordered |= dict.fromkeys(sorted(needs, key=lambda other: len(reached[other])))
    return list(ordered)


def _is_label(family: Family, given: Sequence[Term]) -> bool:
    return family.indices == 1 and as_rational(given[0]) is None


def routines_of_definitions(scope: Scope, names: Sequence[str] | None = None) -> list[Routine]:
    """A routine for each function or family, and one for all the values."""
    families, routines, values = Families(scope), [], []
    for name in exported_names(scope) if names is None else names:
        if name not in scope.definitions:
            raise ScarabError(f"{name} is not defined.")
        targets = [declaration.statement.args[0] for declaration in scope.definitions[name]]
        members = [
            member for target in targets if target.head and (member := families.member(target))
        ]
        for family, given in dict(members).items():
            fixed = given[: family.indices] if family.letter != name else ()
            routines.append(_function(scope, name, family, fixed))
        values += [name] * any(not target.head for target in targets)
    if values:
        routines.append(_model(scope, values))
    if not routines:
        raise ScarabError("There is nothing to export. Give a definition, such as f(x) := x^2.")
    return routines


def _function(scope: Scope, name: str, family: Family, fixed: Sequence[Term]) -> Routine:
    """`fixed` has the index of `P_1(x) := …`, where that member alone is wanted."""
    builder = _Builder(scope)
    parameters = Families(scope).parameters(family)[len(fixed) :]
    given = [*fixed, *parameters]
    value = builder.member(family, given, is_own=True)
    routine = builder.routine([Output(name, value)], name, parameters)
    return replace(routine, meaning=(scope, (family.member(given),)))


def _model(scope: Scope, names: Sequence[str]) -> Routine:
    def body(name: str) -> Term:
        """Its own sums become loops only if they are met before the name is looked up."""
        declaration = scope.definitions[name][-1]
        target, value = declaration.statement.args
        is_plain = not target.head and not declaration.conditions
        return value if is_plain and contains(value, lambda p: p.head in LOOPS) else Name(name)

    results = [evaluated(body(name), scope) for name in names]
    outputs = [Output(name, value.term) for name, value in zip(names, results, strict=True)]
    conditions = [condition for value in results for condition in value.conditions]
    return routine_of(outputs, names[0] if len(names) == 1 else "model", (), conditions, scope)

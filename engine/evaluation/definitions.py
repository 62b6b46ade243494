"""Applying the user's definitions: names, functions, and indexed families by cases."""

from collections.abc import Generator, Sequence
from functools import cached_property

from scarab.engine.errors import ScarabError
from scarab.engine.evaluation.calls import variables_of
from scarab.engine.evaluation.clauses import Clause, call_of_value
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.dependents import waiting_for_dependents
from scarab.engine.evaluation.named_derivatives import derivative_named
from scarab.engine.evaluation.steps import Steps, values_of
from scarab.engine.evaluation.truth import truth
from scarab.engine.notation.symbols import GREEK
from scarab.engine.scope import Declaration, Scope, mentioned_names
from scarab.engine.terms import (
    Apply,
    Constant,
    Integer,
    Name,
    Term,
    all_of,
    as_rational,
    call,
    contains,
    free_names,
    heads,
    is_packed,
    rewrite,
    subterms,
)
from scarab.engine.terms.binding import as_variables, with_open_indices
from scarab.engine.terms.dependence import split_marks
from scarab.engine.terms.names import called, slot, split_derived, split_indices, subscripted
from scarab.engine.vectors.coordinates import implicit_variables

# A letter, its number of indices, and whether it takes arguments.
Family = tuple[str, int, bool]


def taken_apart(term: Term) -> tuple[str, tuple[Term, ...], tuple[Term, ...] | None]:
    """The letter, the indices and the arguments of `p_n`, `f(x)` or `P_(n-1)(x)`."""
    arguments: tuple[Term, ...] | None = None
    if isinstance(term, Name):
        letter, _, label = term.name.partition("_")
        if label.isdecimal() and label[0] != "0":  # as at each level of a recurrence
            return letter, (Integer(int(label)),), None
    elif term.head == heads.CALL and term.args:
        term, arguments = term.args[0], term.args[1:]
    elif heads.is_function(term.head):
        term, arguments = Name(term.head), term.args
    base, indices = split_indices(term)
    return base.name if isinstance(base, Name) else "", indices, arguments


class Definitions:
    """The definitions of one scope, ready to apply."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self._declared = context.scope.definitions
        self._has_dependents = bool(context.scope.statements(heads.DEPENDS))
        self._clauses: dict[Family, list[Clause]] = {}
        self._derivatives: dict[Name, Term | None] = {}

    @cached_property
    def _families(self) -> dict[Family, list[Declaration]]:
        """`p_n := …` together with `p_0 := …`. A function is a family without indices."""
        found: dict[Family, list[Declaration]] = {}
        labelled: list[tuple[Family, Declaration]] = []
        for declaration in [d for clauses in self._declared.values() for d in clauses]:
            target = declaration.statement.args[0]
            letter, indices, arguments = taken_apart(target)
            family = (letter, len(indices), arguments is not None)
            is_open = target.head in (heads.SUBSCRIPT, heads.CALL)
            if not is_open and any(isinstance(index, Name) for index in indices):
                labelled.append((family, declaration))
            elif indices or arguments is not None:
                found.setdefault(family, []).append(declaration)
        for family, declaration in labelled:
            if family[1] > 1 and family in found:  # the n of C_(n, 0) := 1, beside C_(n, k) := …
                found[family].append(declaration)
        return found

    @cached_property
    def _letters(self) -> frozenset[str]:
        return frozenset(letter for letter, count, _ in self._families if count)

    def _value(self, name: str) -> Declaration | None:
        if name not in self._declared:
            return None
        plain = [d for d in self._declared[name] if d.statement.args[0] is Name(name)]
        return plain[-1] if plain else None

    def _is_member(self, term: Term) -> bool:
        if not self._letters:
            return False
        if isinstance(term, Name) and term.name.partition("_")[0] not in self._letters:
            return False
        letter, indices, arguments = taken_apart(term)
        if isinstance(term, Name) and any(map(self._is_label, indices)):
            return False
        family = (letter.rstrip("'") if arguments else letter, len(indices), arguments is not None)
        return bool(indices) and family in self._families

    def _is_label(self, index: Term) -> bool:
        """Beside `E_n := …`, E_max is a name of its own."""
        is_word = isinstance(index, Name) and len(index.name) > 2 and index.name.isalpha()
        return is_word and repr(index) not in GREEK and repr(index) not in self._declared

    def is_of_a_family(self, term: Term) -> bool:
        """Whether it is a member of a family with a general case, or the derivative of one."""
        spelling = term.name if isinstance(term, Name) else split_derived(term)[0]
        member = Apply(spelling, term.args) if heads.is_function(term.head) else term
        letter, indices, arguments = taken_apart(member)
        if not self._is_member(member):
            return False
        if self.is_defined(spelling) and not all(isinstance(i, Integer) for i in indices):
            return False  # a label, as in c_p
        clauses = self.clauses((letter.rstrip("'"), len(indices), arguments is not None))
        return any(free_names(pattern) for c in clauses for pattern in c.patterns[: len(indices)])

    def of_family(self, letter: str) -> list[Clause]:
        families = [family for family in self._families if family[0] == letter and family[1]]
        return [clause for family in families for clause in self.clauses(family)]

    def of_function(self, name: str) -> list[Clause]:
        own = [d for d in self._declared.get(name, ()) if d.statement.args[0].head == name]
        return sorted([self._clause(d, 0) for d in own], key=lambda clause: clause.generality)

    def derivative_named(self, name: Name) -> Term | None:
        """What `x_dot`, `y'` or `u_xx` stands for, if it is no name in its own right."""
        if name not in self._derivatives:
            self._derivatives[name] = derivative_named(name, self.context.scope, self._has_value)
        return self._derivatives[name]

    def _has_value(self, name: Name) -> bool:
        return self._value(name.name) is not None or self._is_member(name)

    def covers(self, term: Term) -> bool:
        """Whether a definition may have something to say about this node."""
        if isinstance(term, Name) and (self._declared or self._has_dependents):
            return self._has_value(term) or self.derivative_named(term) is not None
        if not self._declared:
            return False
        if isinstance(term, Constant):
            return self._value(term.name) is not None
        if term.head in (heads.SUBSCRIPT, heads.CALL):
            return self._is_member(term)
        if not heads.is_function(term.head):
            return False
        function = split_derived(term)[0]
        return self.is_defined(function) or (
            "_" in function
            and (self._is_member(Apply(function, term.args)) or self._dotted(term) is not None)
        )

    def _dotted(self, term: Term) -> Term | None:
        """x′(t) for ẋ(t), where x is a defined function."""
        stem, order = split_marks(Name(term.head))
        if not order or "'" in term.head or len(term.args) != 1 or self.is_defined(term.head):
            return None
        return call(stem.name + "'" * order, *term.args) if self.of_function(stem.name) else None

    def is_defined(self, name: str) -> bool:
        """Whether the name itself has a value or takes arguments, its family apart."""
        targets = [d.statement.args[0] for d in self._declared.get(name, ())]
        return any(target.head == name or target is Name(name) for target in targets)

    def with_indices_open(self, term: Term) -> Term:
        """`p_n` as a SUBSCRIPT where p is a family, so that a value for n reaches it."""

        def opened(part: Term) -> Term:
            spelling = part.name if isinstance(part, Name) else part.head.rstrip("'")
            if "_" not in spelling or self.is_defined(spelling) or not self.covers(part):
                return part
            return with_open_indices(part, lambda index: isinstance(index, Name))

        return rewrite(term, opened, stop=is_packed) if self._letters else term

    def runs_away(self, levels: Sequence[Term]) -> bool:
        """Whether these successive levels go by a fixed step, away from each starting value."""
        parts = [taken_apart(level) for level in levels]
        families = {(letter, len(indices), given is not None) for letter, indices, given in parts}
        places = [place for _, indices, given in parts for place in [*indices, *(given or ())][:1]]
        values = [value for place in places if (value := as_rational(place)) is not None][-3:]
        if len(families) != 1 or len(values) != 3 or values[2] - values[1] != values[1] - values[0]:
            return False
        step, clauses = values[2] - values[1], self.clauses(families.pop())
        starts = [as_rational(clause.patterns[0]) for clause in clauses]
        general = [c for c, start in zip(clauses, starts, strict=True) if start is None]
        if not step or len(general) != 1 or general[0].guard is not None:
            return False
        may_stop = any(not isinstance(later, Name) for c in clauses for later in c.patterns[1:])
        if may_stop or contains(general[0].body, _may_end):
            return False
        if any(len(set(c.patterns)) < len(c.patterns) for c in clauses):
            return False
        return all(start is None or (start - values[2]) * step < 0 for start in starts)

    def apply(self, term: Term) -> Steps:
        evaluated, body = yield from self.one_level(term)
        return evaluated if body is None else (yield body)

    def one_level(self, term: Term) -> Generator[Term, Term, tuple[Term, Term | None]]:
        """The node with its operands evaluated, and what stands for it, if anything does."""
        if isinstance(term, Name | Constant) and (declaration := self._value(term.name)):
            return term, _with_conditions(declaration.statement.args[1], declaration)
        if isinstance(term, Name) and not self._is_member(term):
            return term, self.derivative_named(term)
        if term.head not in (heads.SUBSCRIPT, heads.CALL, ""):
            function, orders = split_derived(term)
            if "_" in function and (primed := self._dotted(term)) is not None:
                return term, primed
            if any(orders) or self.is_defined(function):
                return (yield from self._call(term))
        letter, indices, arguments = taken_apart(term)
        given = [*indices, *(arguments or ())]
        if not (isinstance(term, Name) and all(isinstance(i, Integer) for i in indices)):
            given = yield from values_of(given)
            evaluated = _put_together(letter, given[: len(indices)], arguments, given)
            if evaluated is not term:
                return evaluated, evaluated  # so that each member is computed once
        if "'" in letter:
            return term, None
        return term, (
            yield from self._case_for((letter, len(indices), arguments is not None), given)
        )

    def _call(self, term: Term) -> Generator[Term, Term, tuple[Term, Term | None]]:
        function, orders = split_derived(term)
        arguments = yield from values_of(term.args)
        if (evaluated := Apply(term.head, arguments)) is not term:
            return evaluated, evaluated
        if any(orders):
            return term, _derivative(function, orders, arguments)
        own = [d for d in self._declared[function] if d.statement.args[0].head == function]
        if not own:
            return term, call_of_value(function, (yield Name(function)), arguments)
        letter, indices, _ = taken_apart(term)
        if all(isinstance(index, Integer) for index in indices):
            return term, (
                yield from self._case_for((letter, len(indices), True), [*indices, *arguments])
            )
        labelled = (function, 0, True)  # as c_p(T) is
        self._families.setdefault(labelled, own)
        return term, (yield from self._case_for(labelled, arguments))

    def clauses(self, family: Family) -> list[Clause]:
        """The most specific first."""
        if family not in self._clauses:
            clauses = [self._clause(d, family[1]) for d in self._families.get(family, ())]
            self._clauses[family] = sorted(clauses, key=lambda clause: clause.generality)
        return self._clauses[family]

    def _clause(self, declaration: Declaration, index_count: int) -> Clause:
        target, body = declaration.statement.args
        _, indices, arguments = taken_apart(target)
        patterns = (*indices[:index_count], *(arguments or ()))
        body = as_variables(body, [name.name for name in indices if isinstance(name, Name)])
        body, guard = body.args if body.head == heads.IF else (body, None)
        names = frozenset[Name]().union(*map(free_names, patterns))
        body = self.with_indices_open(_with_conditions(body, declaration))
        body = waiting_for_dependents(body, patterns, self.context.scope)
        opened = guard and self.with_indices_open(guard)
        kept = _with_variables_kept(body, names, self.context.scope)
        if kept is body or not (variables := _of_an_operator(body, names, self.context.scope)):
            return Clause(patterns, kept, opened)
        return Clause(patterns, kept, opened, variables, body)

    def _case_for(
        self, family: Family, given: Sequence[Term]
    ) -> Generator[Term, Term, Term | None]:
        """The body of the first clause that holds. One that may hold leaves the term as it is."""
        clauses = self.clauses(family)
        fitting = [clause for clause in clauses if len(clause.patterns) == len(given)]
        if clauses and not fitting:
            count = len(clauses[0].patterns) - family[1]
            noun = "argument" if count == 1 else "arguments"
            raise ScarabError(
                f"{family[0]} is defined with {count} {noun}, not {len(given) - family[1]}."
            )
        for clause in fitting:
            if (found := clause.match(given)) is None:
                continue
            values, tests = found
            holds = truth(all_of((yield from values_of(tests))), self.context) if tests else True
            if holds is None:
                return None
            if holds:
                self._warn_of_bound_names(family[0], clause, values)
                return clause.filled(values)
        return None

    def _warn_of_bound_names(self, name: str, clause: Clause, values: dict[Name, Term]) -> None:
        """After `mean(u) := integrate(u, x, 0, 1)`, mean(x^2) is x², which few expect."""
        for variable, parameter in clause.under_binders:
            if variable in free_names(values[parameter]):
                self.context.note(
                    f"The {variable!r} in the argument of {name} is not the {variable!r} that its "
                    f"definition binds. To pass a function, write {parameter!r}({variable!r}) "
                    "there, and give the function's name."
                )

    def as_cases(self, term: Term) -> Term | None:
        """A call that no case is known to fit, as `cases(…)`. None if a case leads back to it."""
        letter, indices, arguments = taken_apart(term)
        if arguments is None or "'" in term.head or not self.covers(term):
            return None
        scope, given = self.context.scope, [*indices, *arguments]
        is_member = all(isinstance(index, Integer) for index in indices)
        clauses = self.clauses((letter, len(indices), True)) if is_member else []
        branches = []
        for clause in clauses or self.of_function(term.head):
            reached = scope.names_reached(mentioned_names(clause.body) - clause.parameters)
            if any(name.name.partition("_")[0] == letter for name in reached):
                return None
            at = given[len(given) - len(clause.patterns) :]
            if (found := clause.match(at)) is not None:
                branches.append(call(heads.IF, clause.filled(found[0]), all_of(found[1])))
        return Apply("cases", branches) if branches else None


def _may_end(part: Term) -> bool:
    return part.head in ("cases", "sum", "product", heads.TABLE)


def _put_together(
    letter: str, indices: list[Term], arguments: tuple[Term, ...] | None, given: list[Term]
) -> Term:
    member: Term = Name(letter)
    for index in indices:
        is_number = isinstance(index, Integer)
        member = subscripted(member, index) if is_number else call(heads.SUBSCRIPT, member, index)
    return member if arguments is None else called(member, given[len(indices) :])


def _derivative(function: str, orders: tuple[int, ...], arguments: list[Term]) -> Term:
    slots = [slot(n) for n in range(len(arguments))]
    derivative: Term = Apply(function, slots)
    for variable, order in zip(slots, orders, strict=True):
        if order:
            derivative = call("diff", derivative, variable, Integer(order))
    bindings = [call(heads.EQUAL, *pair) for pair in zip(slots, arguments, strict=True)]
    return call(heads.WHERE, derivative, *bindings)


def _with_conditions(body: Term, declaration: Declaration) -> Term:
    conditions = declaration.conditions
    return call(heads.IF, body, all_of(conditions)) if conditions else body


def _of_an_operator(body: Term, parameters: frozenset[Name], scope: Scope) -> frozenset[Name]:
    """The parameters that are variables, if a command would be idle but for the other arguments."""
    found, is_idle = set[Name](), False
    for part in subterms(body, open_packed=False):
        if variables := parameters.intersection(variables_of(part)):
            behind = scope.names_behind(mentioned_names(part.args[0]) - parameters)
            if not variables.isdisjoint(behind):
                return frozenset()
            found |= variables
            is_idle |= not variables <= free_names(part.args[0])
    return frozenset(found if is_idle else ())


def _with_variables_kept(body: Term, parameters: frozenset[Name], scope: Scope) -> Term:
    """In `f(x) := series(e^x, x, 0, 3)`, the value for x must wait until the command has run."""

    def kept(part: Term) -> Term:
        variables = dict.fromkeys([*variables_of(part), *implicit_variables(part, scope)])
        bindings = [call(heads.EQUAL, name, name) for name in variables if name in parameters]
        return call(heads.WHERE, part, *bindings) if bindings else part

    return rewrite(body, kept, stop=is_packed)

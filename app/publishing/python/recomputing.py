"""One step as Python: Scarab's result, then SymPy's way to it and how the two are compared."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from scarab.app.publishing.article import Entry
from scarab.app.publishing.python.expressions import UntranslatableError, is_python_integer
from scarab.app.publishing.python.names import Names
from scarab.engine.commands.registry import commands
from scarab.engine.errors import ScarabError
from scarab.engine.outcome import Outcome, Verdict
from scarab.engine.scope import conjuncts
from scarab.engine.terms import (
    ZERO,
    Apply,
    Name,
    Term,
    call,
    contains,
    divide,
    free_names,
    heads,
    list_of,
    multiply,
    replace_selected,
    rewrite,
    sorted_names,
    subterms,
    subtract,
)
from scarab.engine.terms.names import split_derived

# SymPy has no such operations, but each keeps the formula's value, and that can be tested.
_KEEPING_VALUE = {"complete_square", "distribute", "reorder", "rewrite_as"}
_KEEPING_VALUE |= {"by_parts", "change_variable", "leibniz", "prime_form", "dot_form"}
_KEEPING_VALUE |= {"hold", "unfold", "fold_back", "simplify_staged"}
_COMPARISONS = {
    "eigenvalues": "same_in_any_order",
    "gcd": "same_but_for_a_number",
    "lcm": "same_but_for_a_number",
}
_TAKING_EQUATIONS = {"solve", "dsolve", "nsolve", "check", "substitute", "both_sides", "eliminate"}
_TAKING_EQUATIONS |= {"components"}


@dataclass(frozen=True)
class _Trial:
    compute: str
    by: str = ""
    expected: str = ""
    remark: str = ""
    given: tuple[Term, ...] = ()


def step_code(entry: Entry, outcome: Outcome, names: Names, stored: dict[int, Term]) -> list[str]:
    """`stored` has the results that the script holds so far, and gains this one."""
    number = entry.number
    names.enter(entry.scope.with_members(outcome.integers, "Integers"))
    value = outcome.term.args[-1] if outcome.declaration else outcome.term
    lines = []
    try:
        text = names.write(value, computes=bool(outcome.declaration))
        lines.append(f"step[{number}] = {f'S({text})' if is_python_integer(value) else text}")
        stored[number] = value
        if entry.is_stale:
            raise UntranslatableError("it is out of date in the worksheet")
        if entry.recipe not in (None, outcome.term) and not outcome.declaration:
            lines += _comparison(entry, outcome, _Recomputation(entry, outcome, names, stored))
    except ScarabError as error:
        lines.append(f"state({number}, {error.message!r})")
    return [*names.take_lines(), *lines]


def _comparison(entry: Entry, outcome: Outcome, recomputation: "_Recomputation") -> list[str]:
    trial, given = recomputation.trial(), []
    claims = [c for condition in outcome.conditions for c in conjuncts(condition)]
    mentioned = free_names(list_of([outcome.term, recomputation.recipe, *claims]))
    claims += [c for c in entry.scope.assumptions if not free_names(c).isdisjoint(mentioned)]
    for claim in dict.fromkeys((*claims, *trial.given)):
        is_in_symbol = claim in entry.scope.assumptions and _is_told(claim)
        if not is_in_symbol and not _numbers_a_branch(claim, outcome):
            given.append(recomputation.names.write(claim))
    options = {"by": trial.by, "given": given and f"[{', '.join(given)}]"}
    options |= {"expected": trial.expected, "note": trial.remark and repr(trial.remark)}
    spelt = "".join(f", {key}={text}" for key, text in options.items() if text)
    return [f"compare({entry.number}, lambda: {trial.compute}{spelt})"]


def _is_told(claim: Term) -> bool:
    """Whether the symbol's own assumptions say as much."""
    if claim.head == heads.MEMBER:
        return isinstance(claim.args[0], Name)
    has_name = any(isinstance(side, Name) for side in claim.args)
    return claim.head in heads.INEQUALITIES and ZERO in claim.args and has_name


def _numbers_a_branch(claim: Term, outcome: Outcome) -> bool:
    return claim.head == heads.MEMBER and claim.args[0] in outcome.integers


class _Recomputation:
    def __init__(
        self, entry: Entry, outcome: Outcome, names: Names, stored: dict[int, Term]
    ) -> None:
        assert entry.recipe is not None
        self.names, self._entry, self._outcome, self._stored = names, entry, outcome, stored
        self.recipe = entry.recipe

    def trial(self) -> _Trial:
        entry, write, recipe = self._entry, self.names.write, self.recipe
        if entry.scope.all_branches:
            raise UntranslatableError("SymPy works with principal values only")
        for part in subterms(recipe, open_packed=False):
            if part.head == heads.REFERENCE and self._value(part) is part:
                raise UntranslatableError("it needs a result that SymPy has no form for")
        command = recipe.head if recipe.head not in entry.scope.definitions else ""
        special: dict[str, Callable[..., _Trial]] = {
            "solve": self._solve,
            "dsolve": self._dsolve,
            "nsolve": self._nsolve,
            "check": self._check,
            "isolate": self._isolate,
            "move_term": self._move_term,
            "move_factor": self._move_factor,
        }
        if command in special and recipe.args:
            return special[command](*self._inlined(recipe).args)
        if command in _KEEPING_VALUE:
            remark = f"SymPy has no {command}, so this only tests that the value is unchanged."
            return _Trial(write(self._placed(recipe.args[0])), remark=remark)
        by, given = _COMPARISONS.get(command, ""), tuple[Term, ...]()
        if command == "integrate" and len(recipe.args) == 2:
            by = f"same_derivative({write(recipe.args[1])})"
        if command == "inverse_laplace" and len(recipe.args) == 3:
            given = (call(heads.GREATER, recipe.args[2], ZERO),)
        return _Trial(write(self._placed(rewrite(recipe, self._sidewise))), by, given=given)

    def _placed(self, part: Term) -> Term:
        """The whole formula, with this in the place of what was selected."""
        if self._entry.context is None:
            return part
        return replace_selected(*self._entry.context, part)[0]

    def _value(self, term: Term) -> Term:
        if term.head != heads.REFERENCE:
            return term
        return self._stored.get(getattr(term.args[0], "value", 0), term)

    def _inlined(self, term: Term) -> Term:
        return rewrite(term, self._value)

    def _sidewise(self, term: Term) -> Term:
        """SymPy does no arithmetic on equations, so it is done on each side."""
        if term.head in (heads.WHERE, "substitute"):
            return Apply(term.head, [term.args[0], *map(self._value, term.args[1:])])
        if term.head == "both_sides" and len(term.args) == 2:
            relation, side = self._value(term.args[0]), Name("side")
            operation = rewrite(term.args[1], lambda part: relation if part is side else part)
            return rewrite(operation, self._sidewise)
        is_command = term.head in commands()
        acts = term.head in heads.ARITHMETIC or heads.is_function(term.head)
        if not acts or term.head in _TAKING_EQUATIONS or term.head == "cases":
            return term
        values = [self._value(operand) for operand in term.args]
        mapped = values[:1] if is_command else values
        if any(value.head in heads.INEQUALITIES for value in mapped) and not is_command:
            raise UntranslatableError("SymPy does no arithmetic on inequalities")
        if not is_command and any(map(self._names_an_equation, values)):
            raise UntranslatableError("SymPy does no arithmetic on named equations")
        if not any(value.head == heads.EQUAL for value in mapped):
            return term
        sides = [
            [v.args[n] if v.head == heads.EQUAL and v in mapped else v for v in values]
            for n in (0, 1)
        ]
        return call(heads.EQUAL, *[Apply(term.head, operands) for operands in sides])

    def _names_an_equation(self, term: Term) -> bool:
        clauses = [self._entry.scope.definitions.get(name.name, ()) for name in free_names(term)]
        bodies = [found[-1].statement.args[1] for found in clauses if found]
        is_named = isinstance(term, Name) or term.head in (heads.LIST, heads.INDEX)
        return is_named and any(body.head in (heads.EQUAL, "components") for body in bodies)

    def _residuals(self, problem: Term) -> list[Term]:
        parts = problem.args if problem.head in (heads.LIST, heads.AND) else (problem,)
        if any(part.head in heads.INEQUALITIES | {heads.UNEQUAL, heads.OR} for part in parts):
            raise UntranslatableError("SymPy does not solve such a mixed system")
        return [subtract(*part.args) if part.head == heads.EQUAL else part for part in parts]

    def _listed(self, terms: Sequence[Term]) -> str:
        return f"[{', '.join(self.names.write(rewrite(t, self._sidewise)) for t in terms)}]"

    def _solve(self, problem: Term, *rest: Term) -> _Trial:
        write, solutions = self.names.write, self._outcome.solutions or ()
        unknowns = list(rest[0].args or rest[:1]) if rest else list[Term](sorted_names(problem))
        if problem.head in heads.INEQUALITIES and len(unknowns) == 1:
            real = call(heads.MEMBER, unknowns[0], Name("Reals"))
            return _Trial(f"solve({write(problem)}, {write(unknowns[0])})", given=(real,))
        residuals = self._listed(self._residuals(problem))
        values = [dict[Term, Term](solution.values) for solution in solutions]
        is_narrowed = self._entry.scope.real_domain or any(
            not free_names(claim).isdisjoint(unknowns) for claim in self._entry.scope.assumptions
        )
        if is_narrowed or any(
            s.integers or s.conditions or len(s.values) != len(unknowns) for s in solutions
        ):
            return self._put_back(problem, "The solutions come in families or cases")
        found = f"solve({residuals}, {self._listed(unknowns)}, dict=True)"
        picked = ", ".join(f"_s[{write(unknown)}]" for unknown in unknowns)
        expected = ", ".join(self._listed([each[u] for u in unknowns]) for each in values)
        return _Trial(f"[[{picked}] for _s in {found}]", "same_in_any_order", f"[{expected}]")

    def _put_back(self, problem: Term, why: str) -> _Trial:
        """Each solution that holds without further equations goes into the problem."""
        solutions = [
            s
            for s in self._outcome.solutions or ()
            if s.values and all(c.head in (heads.UNEQUAL, heads.MEMBER) for c in s.conditions)
        ]
        if not solutions:
            raise UntranslatableError("SymPy does not give solutions case by case")
        parts = problem.args if problem.head in (heads.LIST, heads.AND) else (problem,)
        sides = [part.args if part.head == heads.EQUAL else (part, ZERO) for part in parts]
        left, right = (
            [
                call(heads.WHERE, pair[n], *[call(heads.EQUAL, *value) for value in each.values])
                for each in solutions
                for pair in sides
            ]
            for n in (0, 1)
        )
        remark = f"{why}, so they are only put back into the equations."
        return _Trial(self._listed(left), expected=self._listed(right), remark=remark)

    def _dsolve(self, problem: Term, *rest: Term) -> _Trial:
        write, answer = self.names.write, self._outcome.term
        if answer.head != heads.EQUAL or len(rest) > 1 or len(answer.args[0].args) != 1:
            raise UntranslatableError("this use of dsolve is not translated to SymPy")
        function = answer.args[0]
        equation, *conditions = problem.args if problem.head == heads.LIST else (problem,)
        orders = [split_derived(p)[1][0] for p in subterms(equation) if _is_of(p, function)]
        residual = write(self._residuals(equation)[0])
        if len(conditions) < max([1, *orders]) or any(c.head != heads.EQUAL for c in conditions):
            put = f"({residual}).subs({write(function)}, step[{self._entry.number}].rhs)"
            remark = "SymPy's constants would differ, so the solution is only put back in."
            return _Trial(f"simplify({put}.doit())", expected="0", remark=remark)

        def held(value: Term) -> str:
            if not (_is_of(value, function) and (order := split_derived(value)[1][0])):
                return write(value)
            x = write(function.args[0])
            return f"{write(function)}.diff({x}, {order}).subs({x}, {write(value.args[0])})"

        pairs = ", ".join(f"{held(c.args[0])}: {write(c.args[1])}" for c in conditions)
        return _Trial(f"dsolve({residual}, {write(function)}, ics={{{pairs}}})")

    def _nsolve(self, problem: Term, *rest: Term) -> _Trial:
        if len(rest) != 2 or not isinstance(rest[0], Name):
            raise UntranslatableError("this use of nsolve is not translated to SymPy")
        write, (unknown, start) = self.names.write, rest
        root = f"nsolve({write(self._residuals(problem)[0])}, {write(unknown)}, {write(start)})"
        is_equation = self._outcome.term.head == heads.EQUAL
        return _Trial(f"equation({write(unknown)}, {root})" if is_equation else root)

    def _check(self, claim: Term, *_: Term) -> _Trial:
        write, judgement = self.names.write, self._outcome.judgement
        if claim.head != heads.EQUAL or judgement.verdict is Verdict.UNCHECKED:
            raise UntranslatableError("only a verdict on an equation is tested with SymPy")
        if judgement.verdict is not Verdict.REFUTED:
            remark = "The two sides should be equal."
            return _Trial(write(claim.args[0]), expected=write(claim.args[1]), remark=remark)
        point = [call(heads.EQUAL, *value) for value in judgement.counterexample]
        sides = [call(heads.WHERE, side, *point) if point else side for side in claim.args]
        remark = "The two sides should differ at the counterexample."
        return _Trial(write(sides[0]), "different", write(sides[1]), remark)

    def _equation(self, before: Term) -> tuple[Term, Term]:
        after = self._outcome.term
        if not before.head == after.head == heads.EQUAL:
            raise UntranslatableError("SymPy does not rearrange inequalities")
        return subtract(*before.args), subtract(*after.args)

    def _isolate(self, before: Term, *_: Term) -> _Trial:
        self._equation(before)
        write, (part, value) = self.names.write, self._outcome.term.args
        if contains(value, lambda inner: inner is part):
            raise UntranslatableError("SymPy cannot isolate one of several like parts")
        left, right = (call(heads.WHERE, side, self._outcome.term) for side in before.args)
        remark = "SymPy has no isolate, so the result is only put back into the equation."
        if not isinstance(part, Name):
            raise UntranslatableError("SymPy isolates names only")
        return _Trial(write(left), expected=write(right), remark=remark)

    def _move_term(self, before: Term, *_: Term) -> _Trial:
        self._equation(before)
        remark = "SymPy has no move_term, so this only tests that the equation is the same."
        return _Trial(self.names.write(before), "same_equation", remark=remark)

    def _move_factor(self, before: Term, factor: Term, *_: Term) -> _Trial:
        old, new = self._equation(before)
        is_divisor = contains(before, lambda p: p.head == heads.DIVIDE and _holds(p, factor))
        scaled = multiply(old, factor) if is_divisor else divide(old, factor)
        remark = "SymPy has no move_factor, so this only tests left side minus right side."
        return _Trial(self.names.write(scaled), expected=self.names.write(new), remark=remark)


def _holds(fraction: Term, factor: Term) -> bool:
    below = fraction.args[1]
    return below is factor or (below.head == heads.MULTIPLY and factor in below.args)


def _is_of(part: Term, function: Term) -> bool:
    return part.head.partition("'")[0] == function.head and len(part.args) == 1

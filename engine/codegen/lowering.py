"""Terms into the intermediate form, using only the functions that a language has."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import reduce
from math import e, pi

from scarab.engine.codegen import form
from scarab.engine.codegen.form import AS_WRITTEN, COMPLEX, INVERSE, NOUGHT, SELECT, UNIT, Variable
from scarab.engine.codegen.language import Language
from scarab.engine.codegen.options import Options
from scarab.engine.codegen.rewrites import DOMAINS, parsed_rule, rewrite_of, whole_rewrite_of
from scarab.engine.errors import ScarabError
from scarab.engine.notation.formatter import term_text
from scarab.engine.terms import (
    CATALAN,
    EULER_GAMMA,
    FALSE,
    INFINITY,
    PI,
    TRUE,
    Apply,
    Decimal,
    E,
    I,
    Integer,
    Name,
    Term,
    all_of,
    any_of,
    as_rational,
    call,
    contains,
    fold,
    heads,
    rewrite,
    subterms,
)

_LEAVE_THE_REALS = frozenset(
    {"sqrt", "log", "pow", "asin", "acos", "acosh", "atanh", "asec", "acsc", "asech", "acoth"}
    | {"loggamma", "lambertw"}
)
_STEPPED = frozenset(["floor", "ceiling", "frac", "mod", "sign", "heaviside", "csgn", "unwind"])
_OF_REALS = frozenset(["min", "max", "mod", "heaviside"])
_SEE_THE_IMAGINARY = frozenset(["im", "arg", "csgn", "unwind"])
_CONSTANTS: dict[Term, float] = {
    E: e,
    PI: pi,
    EULER_GAMMA: 0.5772156649015329,
    CATALAN: 0.915965594177219,
}
_LOGIC = heads.RELATIONS | heads.CONNECTIVES
_NOT_VALUES = _LOGIC | {heads.IF, heads.LIST}
_TRUE_OF = {-1: "<≤≠", 0: "=≤≥", 1: ">≥≠"}  # by the sign of the difference
_PARAMETERS = (Name("x"), Name("y"))
_MOST_SQUARINGS = 2**12
_NEEDS_COMPLEX = "This has a complex value. Export it as complex code (--complex)."


class Lowering:
    def __init__(self, language: Language, options: Options) -> None:
        self._language, self._options = language, options
        self._outputs: Term | None = None
        self._depth = 0  # of loops
        self._has_statements = options.form != "expression" and language.branches
        self.types = form.Types()

    def lower_all(self, outputs: Apply) -> list[Term]:
        """The entries of a list, in one walk."""
        self._outputs = outputs
        return list(self.lower(outputs).args)

    def lower(
        self, term: Term, bound: Mapping[Term, Term] | None = None, ours: bool = False
    ) -> Term:
        """`ours` is for a rewrite, where a real value stays real: `log(abs(x))`."""
        values = bound or {}

        constants = _constant_parts(term, not ours and "fold" in self._options.switches)

        def stop(part: Term) -> bool:
            return part in constants or part.head in form.BLOCKS

        def combine(part: Term, operands: list[Term]) -> Term:
            if part in values:
                return values[part]
            if part.head in form.LOOPS:
                return self._loop(part, values)
            if part.head == form.RECURRENCE:
                return self._recurrence(part, values)
            if part in constants:
                return self._constant(part)
            return self._node(part, operands, ours) if part.head else self._leaf(part)

        return fold(term, combine, stop=stop)

    def _constant(self, term: Term) -> Term:
        if (value := as_rational(term)) is not None:
            return form.literal(value)
        from scarab.engine.codegen.constants import constant_value

        real, imaginary = map(form.literal, constant_value(term))
        return real if imaginary is NOUGHT else self._complex(real, imaginary, term)

    def _complex(self, real: Term, imaginary: Term, about: Term) -> Term:
        if not self._options.is_complex:
            raise ScarabError(_NEEDS_COMPLEX, about)
        return call(COMPLEX, real, imaginary)

    def _leaf(self, term: Term) -> Term:
        match term:
            case Integer(value):
                return form.literal(value)
            case Decimal(text) if len(text.partition("e")[2]) < 6:
                return form.literal(Fraction(text))
            case Name(name):
                return Variable((name, "complex" if self._options.is_complex else "real"))
        if term is I:
            return self._complex(NOUGHT, UNIT, term)
        if term in _CONSTANTS:
            return form.literal(Fraction(_CONSTANTS[term]))
        if term in (TRUE, FALSE):
            return term
        if term is INFINITY:
            return self._function("infinity", [], term, ours=True)
        raise ScarabError(f"{term!r} has no value that code could hold.", term)

    def _node(self, term: Term, operands: list[Term], ours: bool) -> Term:
        head = term.head
        if head in (heads.ADD, heads.MULTIPLY, heads.NEGATE, AS_WRITTEN, COMPLEX):
            return Apply(head, operands)
        if head == heads.IF or (head == heads.LIST and term is self._outputs):
            return Apply(head, operands)
        if head == heads.DIVIDE:
            return call(heads.MULTIPLY, operands[0], call(INVERSE, operands[1]))
        if head == heads.POWER and term.args[0] is E:
            return self._function("exp", operands[1:], term, ours)
        if head in (heads.POWER, "root"):
            return self._power(term, operands, ours)
        if head in _LOGIC:
            return self._claim(head, operands)
        if head == "cases":
            return self._cases(operands)
        if head == heads.INDEX and operands[0].head == heads.INDEX:  # A[j][k]
            return Apply(heads.INDEX, [*operands[0].args, *map(self._real, operands[1:])])
        if head == heads.INDEX and isinstance(operands[0], Variable):
            return Apply(heads.INDEX, [operands[0], *map(self._real, operands[1:])])
        is_real = not ours and not self._options.is_complex
        if is_real and head in _SEE_THE_IMAGINARY and contains(operands[0], _may_leave_the_reals):
            raise ScarabError(_NEEDS_COMPLEX.replace("This has", "A part of this may have"), term)
        if head == "log" and len(operands) == 2:
            top, bottom = (self._function("log", [part], term, ours) for part in operands)
            return call(heads.MULTIPLY, top, call(INVERSE, bottom))
        return self._function(head, operands, term, ours)

    def _power(self, term: Term, operands: list[Term], ours: bool) -> Term:
        base, exponent = operands
        ratio = as_rational(term.args[1])
        if term.head == "root":
            ratio, exponent = 1 / ratio if ratio else None, call(INVERSE, exponent)
        if ratio is None or ratio.denominator > 2 or abs(ratio) > _MOST_SQUARINGS:
            return self._function("pow", [base, exponent], term, ours)
        if ratio.denominator == 2:
            base = self._function("sqrt", [base], term, ours)
        return form.whole_power(base, ratio.numerator)

    def _claim(self, head: str, operands: list[Term]) -> Term:
        if head == heads.NOT:
            known: dict[Term, Term] = {TRUE: FALSE, FALSE: TRUE}
            return known.get(operands[0], Apply(head, operands))
        if head in heads.CONNECTIVES:
            return self._in_turn((all_of if head == heads.AND else any_of)(operands))
        if head in heads.INEQUALITIES and any(map(self.types.is_complex, operands)):
            # It holds between reals only.
            parts = [self._function("im", [side], side, ours=True) for side in operands]
            are_real = [self._claim(heads.EQUAL, [part, NOUGHT]) for part in parts]
            return all_of([*are_real, self._claim(head, list(map(self._real, operands)))])
        left, right = map(form.literal_value, operands)
        if left is not None and right is not None:
            return TRUE if head in _TRUE_OF[(left > right) - (left < right)] else FALSE
        return Apply(head, map(_as_written, operands))

    def _in_turn(self, claim: Term) -> Term:
        """In `x > 0 and log(x) < 1`, a shared log(x) must not be computed first, if it raises."""
        is_at_risk = (
            self._language.raises and self._has_statements and claim.head in (heads.AND, heads.OR)
        )
        if not is_at_risk or not any(contains(part, _may_raise) for part in claim.args[1:]):
            return claim
        is_all = claim.head == heads.AND
        flag = UNIT if is_all else NOUGHT
        for part in reversed(claim.args):
            flag = call(SELECT, part, flag, NOUGHT) if is_all else call(SELECT, part, UNIT, flag)
        return call(heads.EQUAL, flag, UNIT)

    def _cases(self, branches: list[Term]) -> Term:
        result: Term | None = None
        for value, condition in [branch.args for branch in reversed(branches)]:
            if condition is not FALSE:
                fallback = result or call("undefined")
                result = value if condition is TRUE else call(SELECT, condition, value, fallback)
        return result or call("undefined")

    def _loop(self, term: Term, values: Mapping[Term, Term]) -> Term:
        if len(term.args) != 4 or not isinstance(index := term.args[1], Name):
            raise ScarabError(f"This {term.head} needs its index and both limits.", term)
        if any(end is INFINITY or end.args == (INFINITY,) for end in term.args[2:]):
            raise ScarabError(f"An infinite {term.head} cannot be a loop.", term)
        with self._counter(index.name) as counter:
            body = self.lower(term.args[0], {**values, index: counter})
        return call(term.head, body, counter, *self._ends(term, values))

    def _recurrence(self, term: Term, values: Mapping[Term, Term]) -> Term:
        result, index = term.args[:2]
        assert isinstance(index, Variable)
        states, kind = form.states_of(term), "complex" if self._options.is_complex else "real"
        starts = [self.lower(start, values) for _, start, _ in states]
        with self._counter("k") as counter:
            inside = {**values, index: counter}
            for n, (state, _, _) in enumerate(states):
                inside[state] = Variable((f"state {self._depth} {n}", kind))
            triples = [
                (inside[state], start, self.lower(following, inside))
                for (state, _, following), start in zip(states, starts, strict=True)
            ]
        rest = [part for triple in triples for part in triple]
        return call(form.RECURRENCE, inside[result], counter, *self._ends(term, values), *rest)

    @contextmanager
    def _counter(self, name: str) -> Iterator[Term]:
        """It differs from the counters of the loops round it."""
        self._depth += 1
        try:
            yield Variable((name + "'" * (self._depth - 1), "integer"))
        finally:
            self._depth -= 1

    def _ends(self, loop: Term, values: Mapping[Term, Term]) -> list[Term]:
        return [_as_written(self._real(self.lower(end, values))) for end in loop.args[2:4]]

    def _real(self, node: Term) -> Term:
        return self._function("re", [node], node, ours=True)

    def _function(self, name: str, operands: list[Term], about: Term, ours: bool) -> Term:
        if name in ("re", "im") and operands[0].head == COMPLEX:
            return operands[0].args[name == "im"]
        if name in _OF_REALS:
            operands = list(map(self._real, operands))
        if name in ("min", "max") and len(operands) != 2:
            return reduce(lambda *pair: self._function(name, list(pair), about, ours), operands)
        if name == "atan2" and not any(map(self.types.is_complex, operands)):
            # ours is π on the whole negative axis
            operands = [call("unsigned", operands[0]), operands[1]]
        if name in _STEPPED:
            operands = list(map(_as_written, operands))
        is_complex = any(map(self.types.is_complex, operands))
        may_leave = self._options.is_complex and not ours and name in _LEAVE_THE_REALS
        is_safe = name in ("sqrt", "log", "pow") and isinstance(operands[0], form.Literal)
        if may_leave and not self.types.is_complex(operands[0]) and not is_safe:
            operands, is_complex = [call(COMPLEX, operands[0], NOUGHT), *operands[1:]], True
        head = f"c.{name}" if is_complex else name
        given: dict[Term, Term] = dict(zip(_PARAMETERS, operands, strict=False))
        by_loop = whole_rewrite_of(name) if self._options.form != "expression" else None
        has_gamma = name == "factorial" and self._language.template("gamma", 1) is not None
        if by_loop and _is_whole(operands[-1]) and not has_gamma:
            return self.lower(by_loop, given, ours=True)
        if self._language.template(head, len(operands)) is not None:
            return self._within_its_domain(Apply(head, operands), ours)
        rule = rewrite_of(name, is_complex) if len(operands) <= 2 else None
        general = None
        try:
            general = rule and self.lower(rule, given, ours=True)
        except ScarabError as error:
            if ours or error.message == _NEEDS_COMPLEX:
                raise
        if general and by_loop and self._has_statements and not has_gamma and not is_complex:
            count = operands[-1]
            is_whole = call(heads.EQUAL, self._function("floor", [count], about, True), count)
            return call(SELECT, is_whole, self.lower(by_loop, given, ours=True), general)
        if general:
            return general
        kind = "complex " * is_complex
        what = f"{kind}function {name}" if heads.is_function(name) else f"form of {_quoted(about)}"
        raise ScarabError(
            f"{self._language.title} has no {what}, and it cannot be rewritten.", about
        )

    def _within_its_domain(self, node: Term, ours: bool) -> Term:
        language = self._language
        domain = DOMAINS.get(node.head) or DOMAINS.get(f"{language.name} {node.head}")
        can_choose = self._has_statements or "select" in language.functions
        if (
            not can_choose
            or (ours and node.head == "loggamma")
            or not (test := parsed_rule(domain))
        ):
            return node
        if _is_whole(node.args[0]) and isinstance(node.args[0], form.Literal) and node.args[1:]:
            return node  # a degree
        holds = self.lower(test, {_PARAMETERS[0]: node.args[0]}, ours=True)
        return self._cases([call(heads.IF, node, holds)])


def _quoted(term: Term) -> str:
    with suppress(ScarabError):
        if term.size < 30 and not contains(term, lambda part: isinstance(part, Variable)):
            return term_text(term)
    return "this part"


def _may_leave_the_reals(node: Term) -> bool:
    return node.head in _LEAVE_THE_REALS


def _may_raise(node: Term) -> bool:
    return node.head in (INVERSE, heads.INDEX) or (
        heads.is_function(node.head) and node.head != "abs"
    )


def _is_whole(node: Term) -> bool:
    if isinstance(node, Variable):
        return node.key[1] == "integer"
    if isinstance(node, form.Literal):
        return node.value.denominator == 1
    is_closed = node.head in (heads.ADD, heads.MULTIPLY, heads.NEGATE, form.WHOLE_POWER)
    return isinstance(node, Integer) or (is_closed and all(map(_is_whole, node.args)))


def _as_written(node: Term) -> Term:
    """At a step, one rounding decides the answer: 49 × (1/49) is below 1."""

    def is_ratio(part: Term) -> bool:
        below = part.value.denominator if isinstance(part, form.Literal) else 1
        return below.bit_count() > 1 and below < 2**24

    def by_division(part: Term) -> Term:
        if part.head != heads.MULTIPLY or not any(map(is_ratio, part.args)):
            return part
        factors: list[Term] = []
        for factor in part.args:
            if isinstance(factor, form.Literal) and is_ratio(factor):
                above, below = map(form.literal, factor.value.as_integer_ratio())
                factors += [above] * (above is not UNIT) + [call(INVERSE, below)]
            else:
                factors.append(factor)
        return Apply(heads.MULTIPLY, factors)

    node = rewrite(node, by_division)
    divides = node.head != AS_WRITTEN and contains(node, lambda part: part.head == INVERSE)
    return call(AS_WRITTEN, node) if divides else node


def _constant_parts(term: Term, folds: bool) -> set[Term]:
    """Those to work out now. One that holds a name or infinity is no number."""
    varying, constants = set[Term]([INFINITY]), set[Term]()
    for part in subterms(term, stop=lambda part: part.head == "root_of"):
        if part.head == "root_of":
            constants.add(part)
        elif isinstance(part, Name | Variable) or not varying.isdisjoint(part.args):
            varying.add(part)
        elif folds and part.head and part.head not in _NOT_VALUES:
            constants.add(part)
    return constants

"""One case of a definition: whether it fits some arguments, and its body for them."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import prod

from scarab.engine.errors import ScarabError
from scarab.engine.terms import (
    FALSE,
    TRUE,
    Apply,
    Integer,
    Name,
    Term,
    as_rational,
    call,
    contains,
    free_names,
    heads,
    is_packed,
    number,
    operands_of,
    rewrite,
    split_sign,
    substitute,
    subterms,
)
from scarab.engine.terms.binding import SCOPED, bound_variable
from scarab.engine.terms.names import closed_subscript

_SMALL = 2**63
_OVER_FUNCTIONS = frozenset({"integrate", "limit", "laplace"})
_ARITHMETIC: dict[str, Callable[..., int]] = {
    heads.ADD: lambda *values: sum(values),
    heads.MULTIPLY: lambda *values: prod(values),
    heads.NEGATE: operator.neg,
}
_COMPARISONS: dict[str, Callable[..., int]] = {
    heads.EQUAL: operator.eq,
    heads.UNEQUAL: operator.ne,
    heads.LESS: operator.lt,
    heads.AT_MOST: operator.le,
    heads.GREATER: operator.gt,
    heads.AT_LEAST: operator.ge,
}


class Template:
    """A term to fill in many times. It does the arithmetic of indices, as in n − 1, on the way.

    A guard has its comparisons of whole numbers decided too.
    """

    def __init__(self, term: Term, parameters: frozenset[Name], *, is_guard: bool = False) -> None:
        self._operations = _ARITHMETIC | _COMPARISONS if is_guard else _ARITHMETIC
        self._term = term
        spellings = {name.name for name in parameters}
        self._calls_a_parameter = contains(term, lambda part: part.head in spellings)

        def is_whole(part: Term) -> bool:
            return is_packed(part) or part.head in SCOPED

        parts = list(subterms(term, stop=is_whole))
        self._moving = [(p, is_whole(p)) for p in parts if p.head and free_names(p) & parameters]
        self._numbers = {p: value for p in parts if (value := _small(p)) is not None}

    def filled(self, values: Mapping[Name, Term]) -> Term:
        if self._calls_a_parameter:
            return substitute(_with_calls_filled(self._term, values), values, entering=True)
        terms: dict[Term, Term] = dict(values.items())
        numbers = self._numbers.copy()
        for name, value in values.items():
            if (whole := _small(value)) is not None:
                numbers[name] = whole

        def term_of(part: Term) -> Term:
            if part in terms or part not in numbers:
                return terms.get(part, part)
            return number(numbers[part])

        for part, is_whole in self._moving:
            head = part.head
            if is_whole:
                terms[part] = substitute(part, values, entering=True)
            elif head in self._operations and all(map(numbers.__contains__, part.args)):
                result = self._operations[head](*[numbers[a] for a in part.args])
                if head in heads.RELATIONS:
                    terms[part] = TRUE if result else FALSE
                else:
                    numbers[part] = result
            elif head == heads.SUBSCRIPT and _is_plain_member(part, numbers):
                terms[part] = Name(f"{part.args[0]!r}_{numbers[part.args[1]]}")
            else:
                node = Apply(head, [term_of(operand) for operand in part.args])
                is_settled = head == heads.CALL or (
                    head == heads.SUBSCRIPT and part.args[1] in numbers
                )
                terms[part] = closed_subscript(node) if is_settled else node
        return term_of(self._term)


def _is_plain_member(part: Term, numbers: Mapping[Term, int]) -> bool:
    letter, index = part.args
    is_plain = isinstance(letter, Name) and "'" not in letter.name and letter not in numbers
    return is_plain and 0 <= numbers.get(index, -1) < 10**18


def _small(term: Term) -> int | None:
    negative = term.head == heads.NEGATE
    magnitude = term.args[0] if negative else term
    if not isinstance(magnitude, Integer) or magnitude.value >= _SMALL:
        return None
    return -magnitude.value if negative else magnitude.value


def _with_calls_filled(body: Term, values: Mapping[Name, Term]) -> Term:
    """As `g(1)` is in `F(g) := g(1)`."""
    by_name = {name.name: value for name, value in values.items()}

    def filled(part: Term) -> Term:
        if part.head not in by_name:
            return part
        value = by_name[part.head]
        if isinstance(value, Name):
            return Apply(value.name, part.args)
        return call_of_value(part.head, Name(part.head), list(part.args))

    return rewrite(body, filled, stop=is_packed)


def call_of_value(name: str, value: Term, arguments: list[Term]) -> Term:
    """Brackets after a name that has a value: a product, unless the value names a function."""
    if isinstance(value, Name) and value.name != name:
        return Apply(value.name, arguments)
    if len(arguments) != 1:
        raise ScarabError(f"{name} is not a function.")
    return call(heads.MULTIPLY, value, arguments[0])


@dataclass(frozen=True)
class Clause:
    """`patterns` are the indices and then the arguments. Each is a name, `2n + 1`, or a value."""

    patterns: tuple[Term, ...]
    body: Term
    guard: Term | None
    # In D(u, x) := diff(u, x), a name given for x is the variable of what is given for u.
    variables: frozenset[Name] = frozenset()
    as_operator: Term | None = None

    @cached_property
    def _linear(self) -> list[tuple[Name, Fraction, Fraction] | None]:
        return [linear_pattern(pattern) for pattern in self.patterns]

    @cached_property
    def parameters(self) -> frozenset[Name]:
        return frozenset(found[0] for found in self._linear if found)

    @property
    def generality(self) -> tuple[int, int, bool]:
        strided = sum(abs(found[1]) != 1 for found in self._linear if found)
        return len(self.parameters), -strided, self.guard is None

    @cached_property
    def under_binders(self) -> list[tuple[Name, Name]]:
        """The variable of each definite integral or limit, with each parameter within it."""
        binders = [p for p in subterms(self.body, open_packed=False) if p.head in _OVER_FUNCTIONS]
        return [
            (variable, parameter)
            for part in binders
            if isinstance(variable := bound_variable(part), Name)
            for parameter in sorted(self.parameters & free_names(part.args[0]), key=repr)
            if parameter is not variable
        ]

    @cached_property
    def template(self) -> Template:
        return Template(self.body, self.parameters)

    def filled(self, values: Mapping[Name, Term]) -> Term:
        if self.as_operator is None:
            return self.template.filled(values)
        later = [name for name in self.variables if not isinstance(values[name], Name)]
        now = {name: value for name, value in values.items() if name not in later}
        body = Template(self.as_operator, frozenset(now)).filled(now)
        bindings = [call(heads.EQUAL, name, values[name]) for name in sorted(later, key=repr)]
        return call(heads.WHERE, body, *bindings) if bindings else body

    @cached_property
    def _guard(self) -> Template | None:
        return Template(self.guard, self.parameters, is_guard=True) if self.guard else None

    def match(self, arguments: Sequence[Term]) -> tuple[dict[Name, Term], list[Term]] | None:
        """The parameters' values, and what must hold for the clause to fit. None if it cannot."""
        values: dict[Name, Term] = {}
        tests: list[Term] = []
        for pattern, found, argument in zip(self.patterns, self._linear, arguments, strict=True):
            if found is None or found[0] in values:
                wanted = substitute(pattern, values) if found else pattern
                if wanted is argument:
                    continue
                if isinstance(wanted, Integer) and isinstance(argument, Integer):
                    return None
                tests.append(call(heads.EQUAL, argument, wanted))
            elif pattern is found[0]:
                values[found[0]] = argument
            else:
                name, stride, shift = found
                values[name] = _solved(argument, stride, shift)
                if abs(stride) != 1:
                    tests.append(call(heads.MEMBER, values[name], Name("Integers")))
        if self._guard is not None and (guard := self._guard.filled(values)) is not TRUE:
            tests.append(guard)
        return values, tests


def _solved(argument: Term, stride: Fraction, shift: Fraction) -> Term:
    if (value := as_rational(argument)) is not None:
        return number((value - shift) / stride)
    moved = call(heads.ADD, argument, number(-shift)) if shift else argument
    return moved if stride == 1 else call(heads.DIVIDE, moved, number(stride))


def linear_pattern(pattern: Term) -> tuple[Name, Fraction, Fraction] | None:
    """n, 2 and 1, for `2n + 1`."""
    summands = operands_of(heads.ADD, pattern)
    moving = [part for part in summands if as_rational(part) is None]
    if len(moving) != 1:
        return None
    shift = sum((as_rational(part) or Fraction(0) for part in summands), Fraction(0))
    negative, magnitude = split_sign(moving[0])
    *scale, name = operands_of(heads.MULTIPLY, magnitude)
    stride = as_rational(scale[0]) if len(scale) == 1 else None if scale else Fraction(1)
    if not isinstance(name, Name) or not stride:
        return None
    return name, -stride if negative else stride, shift

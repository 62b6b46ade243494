"""What `depends` declares, and the two spellings of a dependent name.

After `depends u on x, t`, the name `u` is short for the call `u(x, t)`, and `diff(u, x)` for the
derivative of that call by its first argument. A command works on the calls, in which no function
can be taken for a constant, and its result is written with the short names again.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cached_property

from scarab.engine.terms import heads
from scarab.engine.terms.binding import bound_variable, free_names
from scarab.engine.terms.build import call, divide, multiply, operands_of
from scarab.engine.terms.names import derived_head, split_derived
from scarab.engine.terms.term import Apply, Integer, Name, Term
from scarab.engine.terms.walk import fold, with_operands

_DOTS = ("dot", "ddot", "dddot")


class Style(Enum):
    """How a derivative of a function of one variable is written: dy/dx, y′ or ẏ."""

    LEIBNIZ = "leibniz"
    PRIMES = "primes"
    DOTS = "dots"


def split_marks(name: Name) -> tuple[Name, int]:
    """The name under the primes or dots, and their number."""
    stem, _, accent = name.name.rpartition("_")
    if stem and accent in _DOTS:
        return Name(stem), _DOTS.index(accent) + 1
    if (parts := name.name.split("_"))[1:2] and parts[1] in _DOTS and len(parts) == 3:
        return Name(f"{parts[0]}_{parts[2]}"), _DOTS.index(parts[1]) + 1  # the dot under an index
    return Name(name.name.replace("'", "")), name.name.count("'")


def orders_in(derivative: Term) -> list[tuple[Name, int]] | None:
    """Each variable of a `diff` or `partial` with its order, if those are all numbers."""
    orders: list[tuple[Name, int]] = []
    for argument in derivative.args[1:]:
        if isinstance(argument, Name):
            orders.append((argument, 1))
        elif isinstance(argument, Integer) and orders:
            orders[-1] = (orders[-1][0], argument.value)
        else:
            return None
    return orders


def by_variables(variables: Sequence[Term], orders: Sequence[int]) -> Iterator[Term]:
    """The arguments that follow the formula in a `diff`."""
    for variable, order in zip(variables, orders, strict=True):
        yield from (variable, Integer(order))[: min(order, 2)]


def _is_derivative(factor: Term) -> bool:
    base = factor.args[0] if factor.head == heads.POWER else factor
    return (
        bool(split_marks(base)[1]) if isinstance(base, Name) else base.head in ("diff", "partial")
    )


def with_derivatives_outside(term: Term) -> Term:
    """(u/r) ∂v/∂r in place of a fraction with another in its numerator."""

    def is_stacked(factor: Term) -> bool:
        base = factor.args[0] if factor.head == heads.POWER else factor
        return base.head in ("diff", "partial") or ("'" in base.head and len(base.args) > 1)

    if term.head != heads.DIVIDE or is_stacked(term.args[1]):
        return term
    factors = operands_of(heads.MULTIPLY, term.args[0])
    if not (stacked := list(filter(is_stacked, factors))):
        return term
    rest = multiply(*[factor for factor in factors if factor not in stacked])
    return multiply(divide(rest, term.args[1]), *stacked)


@dataclass(frozen=True)
class Dependence:
    """Each dependent name with its variables. It is false when nothing is declared."""

    pairs: tuple[tuple[Name, tuple[Name, ...]], ...] = ()

    @classmethod
    def declared_by(cls, statements: Iterable[Term]) -> Dependence:
        """A later statement about a name replaces an earlier one."""
        found: dict[Name, tuple[Name, ...]] = {}
        for statement in statements:
            functions, variables = (
                tuple(name for name in operands_of(heads.LIST, side) if isinstance(name, Name))
                for side in statement.args
            )
            found |= dict.fromkeys(functions, variables)
        return cls(tuple(found.items()))

    def __bool__(self) -> bool:
        return bool(self.pairs)

    @cached_property
    def variables(self) -> Mapping[Name, tuple[Name, ...]]:
        return dict(self.pairs)

    @cached_property
    def intermediates(self) -> frozenset[Name]:
        """The dependent names on which others depend."""
        return frozenset(v for _, own in self.pairs for v in own if v in self.variables)

    def behind(self, name: Name) -> set[Name]:
        """All that a name depends on, directly or not."""
        found, waiting = set[Name](), [split_marks(name)[0]]
        while waiting:
            new = set(self.variables.get(waiting.pop(), ())) - found
            found |= new
            waiting += new
        return found

    def is_chained(self, variable: Term) -> bool:
        """Whether the total and the partial derivative by this variable may differ."""
        return any(variable in self.behind(name) for name in self.intermediates)

    def style_of(self, *terms: Term) -> Style:
        for name in sorted({n for term in terms for n in free_names(term)}, key=repr):
            stem, order = split_marks(name)
            if order and stem in self.variables:
                return Style.PRIMES if "'" in name.name else Style.DOTS
        return Style.LEIBNIZ

    def _is_in(self, term: Term) -> bool:
        return any(split_marks(name)[0] in self.variables for name in free_names(term))

    def opened(self, term: Term, kept: Collection[Name] = ()) -> Term:
        """With a call for each dependent name and its derivatives, but for the names kept."""
        names = {self._call(name, kept): name for name in kept if self._is_in(name)}

        def combine(part: Term, operands: list[Term]) -> Term:
            if isinstance(part, Name):
                whole = self._call(part, kept)
            elif (derivative := self._by_position(part, kept)) is not None:
                whole = derivative
            elif part.head in ("diff", "partial") and operands:
                whole = Apply(part.head, [operands[0], *part.args[1:]])
            elif operands and isinstance(bound := bound_variable(part), Name):
                whole = Apply(part.head, [self.opened(a, (*kept, bound)) for a in part.args])
            else:
                whole = with_operands(part, operands) if operands else part
            return names.get(whole, whole)

        return fold(term, combine, stop=lambda part: not self._is_in(part)) if self else term

    def _call(self, name: Name, kept: Collection[Name], orders: Sequence[int] = ()) -> Term:
        stem, marks = split_marks(name)
        variables = self.variables.get(stem)
        if variables is None or (marks and len(variables) > 1 and "'" in name.name):
            return name
        counts = list(orders) or [0] * len(variables)
        if marks:  # a dot is for time
            time = Name("t") if len(variables) > 1 else variables[0]
            if time not in variables:
                return name
            counts[variables.index(time)] += marks
        arguments = [v if v in kept else self._call(v, kept) for v in variables]
        return Apply(derived_head(stem.name, counts), arguments)

    def _by_position(self, part: Term, kept: Collection[Name]) -> Term | None:
        if part.head not in ("diff", "partial") or not isinstance(name := part.args[0], Name):
            return None
        variables = self.variables.get(split_marks(name)[0], ())
        orders = orders_in(part)
        if not orders or any(variable not in variables for variable, _ in orders):
            return None
        if part.head == "diff" and any(self._is_tied(v, variables) for v, _ in orders):
            return None
        counts = [sum(n for v, n in orders if v is variable) for variable in variables]
        return self._call(name, kept, counts)

    def _is_tied(self, variable: Name, variables: Iterable[Name]) -> bool:
        return any(variable in self.behind(other) for other in variables)

    def closed(self, term: Term, style: Style = Style.LEIBNIZ) -> Term:
        """With the short names again. A call at a bound variable stays a call."""

        def combine(part: Term, operands: list[Term]) -> Term:
            if not operands:
                return part
            if heads.is_function(part.head):
                function, orders = split_derived(part)
                if self.variables.get(name := Name(function)) == tuple(operands):
                    return self._short(name, orders, style)
            if part.head == heads.MULTIPLY and tuple(operands) != part.args:
                operands = sorted(operands, key=_is_derivative)  # y dy/dx, and not dy/dx y
            whole = with_operands(part, operands)
            return whole if whole is part else with_derivatives_outside(whole)

        def is_whole(part: Term) -> bool:
            return not isinstance(part, Apply) or bound_variable(part) is not None

        return fold(term, combine, stop=is_whole) if self else term

    def _short(self, name: Name, orders: Sequence[int], style: Style) -> Term:
        variables = self.variables[name]
        if not any(orders):
            return name
        if len(variables) == 1 and style is Style.PRIMES:
            return Name(name.name + "'" * orders[0])
        if len(variables) == 1 and style is Style.DOTS and orders[0] <= len(_DOTS):
            stem, bar, index = name.name.partition("_")
            return Name(f"{stem}_{_DOTS[orders[0] - 1]}{bar}{index}")
        pairs = zip(variables, orders, strict=True)
        is_tied = any(order and self._is_tied(variable, variables) for variable, order in pairs)
        return call("partial" if is_tied else "diff", name, *by_variables(variables, orders))

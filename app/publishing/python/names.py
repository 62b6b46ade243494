"""Python names for a worksheet's names, and the lines that bind them.

Scarab resolves a name when it is used, and Python when it is assigned. So a name is bound just
before the first step that needs it, and again whenever what is known of it has changed.
"""

import builtins
import keyword
import re
import unicodedata

import sympy

from scarab.app.publishing.python import comparing, fields
from scarab.app.publishing.python.expressions import UntranslatableError, Writer
from scarab.engine.evaluation.clauses import Clause
from scarab.engine.evaluation.context import Context
from scarab.engine.evaluation.definitions import Definitions
from scarab.engine.rules.words import Noncommuting
from scarab.engine.scope import Scope
from scarab.engine.terms import (
    FALSE,
    ZERO,
    Name,
    Term,
    as_rational,
    call,
    contains,
    fresh_name,
    heads,
    sorted_names,
    subterms,
)
from scarab.engine.vectors.coordinates import OPERATORS

_SETS = {
    "Naturals": ("integer", "nonnegative"),
    "Integers": ("integer",),
    "Rationals": ("rational",),
    "Reals": ("real",),
}
_SIGNS = {
    heads.GREATER: ("positive", "negative"),
    heads.AT_LEAST: ("nonnegative", "nonpositive"),
    heads.LESS: ("negative", "positive"),
    heads.AT_MOST: ("nonpositive", "nonnegative"),
}
_DIFFERENTIATING = frozenset({"diff", "partial", *OPERATORS})
Key = tuple[str, str]  # a role (name, function or family) and the name in the worksheet


class Names:
    def __init__(self) -> None:
        self._taken = {*sympy.__all__, *dir(builtins), *dir(comparing), *keyword.kwlist, "sys"}
        self._taken |= {"plotting", "SHOW_PLOTS", *dir(fields)}
        self._identifiers: dict[Key, str] = {}
        self._bound: dict[Key, tuple[str, tuple[object, ...]]] = {}
        self._lines: list[str] = []
        self._open: list[Key] = []  # definitions that are being written
        self._used: list[object] = []
        self.enter(Scope())

    def enter(self, scope: Scope) -> None:
        self._scope = scope
        self._definitions = Definitions(Context(scope))

    def take_lines(self) -> list[str]:
        """The bindings that what has been written since the last call needs."""
        lines, self._lines = self._lines, []
        return lines

    def write(self, term: Term, *, computes: bool = True) -> str:
        known = self._definitions
        writer = Writer(self._spell, known.is_defined, known.is_of_a_family, self._scope, computes)
        return writer(term)

    def _identifier(self, key: Key) -> str:
        if key not in self._identifiers:
            text = unicodedata.normalize("NFKC", key[1].replace("'", "_prime"))
            text = re.sub(r"\W", "_", text).lstrip("_")
            text = text if text.isidentifier() else "name"
            while text in self._taken:
                text += "_"
            self._taken.add(text)
            self._identifiers[key] = text
        return self._identifiers[key]

    def _spell(self, role: str, name: str) -> str:
        key = (role, name)
        identifier = self._identifier(key)
        if key in self._open:
            if role == "name":
                raise UntranslatableError(f"{name} is defined by itself")
            return identifier
        outer, self._used = self._used, []
        self._open.append(key)
        try:
            binding = (self._binding(role, name, identifier), tuple(self._used))
        finally:
            self._open.pop()
            self._used = outer
        if self._bound.get(key) != binding:
            self._bound[key] = binding
            self._lines.append(binding[0])
        outer.append(binding)
        return identifier

    def _binding(self, role: str, name: str, identifier: str) -> str:
        clauses = [clause.statement for clause in self._scope.definitions.get(name, ())]
        if role == "family" and (cases := self._definitions.of_family(name)):
            return self._by_cases(identifier, name, cases)
        if (declared := self._scope.operators.get(name)) and declared.properties:
            raise UntranslatableError("SymPy does not know an operator's declared properties")
        if role == "function" and (cases := self._definitions.of_function(name)):
            if any(map(_is_operator, cases)):
                return self._by_cases(identifier, name, cases)
            return self._function(identifier, name, cases)
        is_ordered = Noncommuting(self._scope.noncommuting).is_declared(Name(name))
        order = ", commutative=False" * is_ordered
        if role != "name":
            return f"{identifier} = Function({name!r}{order})"
        if values := [c.args[1] for c in clauses if not c.args[0].args]:
            return f"{identifier} = S({self.write(values[-1])})"
        if (derivative := self._definitions.derivative_named(Name(name))) is not None:
            return f"{identifier} = {self.write(derivative)}"
        dependence = self._scope.vocabulary.dependence
        if variables := dependence.variables.get(Name(name)):
            listed = ", ".join(map(self.write, variables))
            return f"{identifier} = Function({name!r}{order})({listed})"
        if (derivative := dependence.closed(dependence.opened(Name(name)))).args:  # of ẏ or y′
            return f"{identifier} = {self.write(derivative)}"
        options = order or "".join(f", {word}=True" for word in self._assumed(Name(name)))
        return f"{identifier} = declare({name!r}{options})"

    def _assumed(self, name: Name) -> list[str]:
        """What SymPy can be told of it. The rest narrows the sample points only."""
        words = ["real"] if self._scope.real_domain else []
        for claim in self._scope.assumptions:
            if name not in claim.args:
                continue
            place = claim.args.index(name)
            other = claim.args[1 - place]
            if claim.head == heads.MEMBER and isinstance(other, Name):
                words += _SETS.get(other.name, ())
            elif claim.head in _SIGNS:
                word, bound = _SIGNS[claim.head][place], as_rational(other)
                is_above = word in ("positive", "nonnegative")
                has_sign = bound is not None and (other is ZERO or (bound > 0) == is_above)
                words.append(word if has_sign else "real")
        return list(dict.fromkeys(words))

    def _function(self, identifier: str, name: str, clauses: list[Clause]) -> str:
        first = clauses[0]
        is_plain = len(first.parameters) == len(first.patterns) and first.guard is None
        if len(clauses) > 1 or not is_plain or not first.parameters.issuperset(first.patterns):
            general = next((c for c in clauses if c.parameters.issuperset(c.patterns)), first)
            cases = self._definitions.as_cases(call(name, *general.patterns))
            if cases is None or not general.parameters.issuperset(general.patterns):
                return self._by_cases(identifier, name, clauses)
            return self._lambda(identifier, general, cases)
        return self._lambda(identifier, first, self._scope.definitions[name][-1].statement.args[1])

    def _lambda(self, identifier: str, first: Clause, body: Term) -> str:
        parameters = "".join(f"{self._parameter(pattern)}, " for pattern in first.patterns)
        return f"{identifier} = Lambda(({parameters.rstrip()}), {self.write(body)})"

    def _parameter(self, name: Term) -> str:
        if repr(name) in self._scope.definitions:
            raise UntranslatableError("a parameter has the name of something that is defined")
        return self.write(name)

    def _by_cases(self, identifier: str, name: str, clauses: list[Clause]) -> str:
        """Each case is a test and a value, as Python functions of the indices and arguments."""
        lines = [f"{identifier} = by_cases(", f"    {name!r},"]
        for clause in clauses:
            slots: list[Term] = []
            for pattern in clause.patterns:
                own = [name for name in sorted_names(pattern) if name not in slots]
                taken = [*slots, *clause.parameters, *sorted_names(clause.body)]
                slots.append(own[0] if own else fresh_name("at", taken))
            values, tests = clause.match(slots) or ({}, [FALSE])
            start = f"lambda {', '.join(map(self._parameter, slots))}:"
            test = ", ".join(f"{self.write(test)}" for test in tests)
            value = self.write(clause.filled(values))
            lines.append(f"    ({start} [{test}], {start} {value}),")
        return "\n".join([*lines, ")"])


def _is_operator(clause: Clause) -> bool:
    """A Lambda would differentiate its parameter before the argument is there."""
    derivatives = [part for part in subterms(clause.body) if part.head in _DIFFERENTIATING]
    has_formula = any(not clause.parameters.isdisjoint(sorted_names(d)) for d in derivatives)
    return has_formula and not contains(clause.body, lambda part: part.head == heads.WHERE)

"""Python names for a worksheet's names, and the lines that bind them.

Scarab resolves a name when it is used, and Python when it is assigned. So a name is bound just
before the first step that needs it, and again whenever what is known of it has changed.
"""

import builtins
import keyword
import re
import unicodedata
from collections.abc import Callable

import sympy

from scarab.app.publishing.python import comparing
from scarab.app.publishing.python.expressions import UntranslatableError, Writer
from scarab.engine.scope import Scope
from scarab.engine.terms import ZERO, Integer, Name, Term, as_rational, heads, sorted_names
from scarab.engine.terms.names import split_subscript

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
Key = tuple[str, str]  # a role (name, function or family) and the name in the worksheet


class Names:
    def __init__(self) -> None:
        self._taken = {*sympy.__all__, *dir(builtins), *dir(comparing), *keyword.kwlist, "sys"}
        self._taken |= {"plotting", "SHOW_PLOTS"}
        self._identifiers: dict[Key, str] = {}
        self._bound: dict[Key, tuple[str, tuple[object, ...]]] = {}
        self._lines: list[str] = []
        self._open: list[Key] = []  # definitions that are being written
        self._used: list[object] = []
        self._scope = Scope()

    def enter(self, scope: Scope) -> None:
        self._scope = scope

    def take_lines(self) -> list[str]:
        """The bindings that what has been written since the last call needs."""
        lines, self._lines = self._lines, []
        return lines

    def write(self, term: Term, *, computes: bool = True) -> str:
        return Writer(self._spell, self._is_users, self._scope.digits, computes)(term)

    def _is_users(self, name: str) -> bool:
        """With an underscore at its end, it asks about a family."""
        if name.endswith("_"):
            return bool(self._family(name[:-1]))
        return name in self._scope.definitions and not self._family(name)

    def _family(self, name: str) -> list[Term]:
        clauses = [clause.statement for clause in self._scope.definitions.get(name, ())]
        return [clause for clause in clauses if clause.args[0].head == heads.SUBSCRIPT]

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
        if role == "family" and self._family(name):
            return self._by_cases(identifier, [*self._first_members(name), *self._family(name)])
        if role == "function" and (clauses := [c for c in clauses if c.args[0].head == name]):
            return self._function(identifier, clauses)
        if role != "name":
            return f"{identifier} = Function({name!r})"
        if values := [c.args[1] for c in clauses if not c.args[0].args]:
            return f"{identifier} = S({self.write(values[-1])})"
        for statement in self._scope.statements(heads.DEPENDS):
            if Name(name) in statement.args[0].args:
                variables = ", ".join(map(self.write, statement.args[1].args))
                return f"{identifier} = Function({name!r})({variables})"
        options = "".join(f", {word}=True" for word in self._assumed(Name(name)))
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

    def _first_members(self, family: str) -> list[Term]:
        """`p_0 := 1` as a clause of p."""
        found = []
        for name, clauses in self._scope.definitions.items():
            parts = split_subscript(Name(name))
            if parts and parts[0] is Name(family) and isinstance(parts[1], Integer):
                found.append(clauses[-1].statement)
        return found

    def _function(self, identifier: str, clauses: list[Term]) -> str:
        target, body = clauses[0].args
        is_plain = all(isinstance(a, Name) for a in target.args) and body.head != heads.IF
        if len(clauses) > 1 or not is_plain:
            return self._by_cases(identifier, clauses)
        write = self._local_writer(list(target.args))
        parameters = "".join(f"{self.write(parameter)}, " for parameter in target.args)
        return f"{identifier} = Lambda(({parameters.rstrip()}), {write(body)})"

    def _local_writer(self, parameters: list[Term]) -> Callable[[Term], str]:
        if any(isinstance(p, Name) and p.name in self._scope.definitions for p in parameters):
            raise UntranslatableError("a parameter has the name of something that is defined")
        return self.write

    def _by_cases(self, identifier: str, clauses: list[Term]) -> str:
        """A Python function that tries the clauses with fixed arguments first."""
        lines = ["@cacheit", f"def {identifier}(*_at):"]
        for clause in sorted(clauses, key=lambda clause: len(sorted_names(*_arguments(clause)))):
            arguments, body = _arguments(clause), clause.args[1]
            write, tests = self._local_writer(list(arguments)), []
            for place, argument in enumerate(arguments):
                if isinstance(argument, Name):
                    lines.append(f"    {write(argument)} = S(_at[{place}])")
                elif sorted_names(argument):
                    raise UntranslatableError("this form of definition is not translated")
                else:
                    tests.append(f"_at[{place}] == {write(argument)}")
            if body.head == heads.IF:
                body, guard = body.args
                tests.append(write(guard))
            result = f"return S({write(body)})"
            lines += [f"    if {' and '.join(tests)}:", f"        {result}"] if tests else []
            lines += [] if tests else [f"    {result}"]
        return "\n".join(lines)


def _arguments(clause: Term) -> tuple[Term, ...]:
    target = clause.args[0]
    member = split_subscript(target)
    return member[1:] if member else target.args

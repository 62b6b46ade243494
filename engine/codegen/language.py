"""What describes a language: a table of templates, and a function that wraps a body.

In a template `{0}` is an operand, and `{a0}` the same in brackets unless it is atomic. `{f}` and
`{type}` depend on the precision. A template's result must be atomic, or a power.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property

from scarab.engine.terms import heads


@dataclass(frozen=True)
class Slot:
    """An argument or a result, under its name in the code. A length of 0 is not known."""

    name: str
    shape: tuple[int, ...] = ()
    first: tuple[int, ...] = ()  # for an argument, the formula's indices of its first entry


@dataclass(frozen=True)
class Function:
    """A routine, ready to wrap. `locals` maps each type to the names that need declaring."""

    name: str
    arguments: Sequence[Slot]
    results: Sequence[Slot]
    body: Sequence[str]
    locals: dict[str, list[str]]
    comments: Sequence[str]
    type: str
    is_complex: bool
    single: bool

    @property
    def returns_scalar(self) -> bool:
        return len(self.results) == 1 and not self.results[0].shape


@dataclass(frozen=True)
class Statements:
    """Templates over `name`, `type`, `value`, `first` and `last`. An empty one prints nothing."""

    define: str = "{name} = {value}"
    declare: str = ""
    start: str = "{name} = {value}"  # a variable that will change
    assign: str = "{name} = {value}"
    if_: str = "if {value}"
    else_if: str = "elseif {value}"
    else_: str = "else"
    end_if: str = "end"
    loop: str = "for {name} = {first}:{last}"
    end_loop: str = "end"
    fail: str = ""  # for a language without NaN, where no case applies


_OPERATORS = {
    heads.EQUAL: "==",
    heads.UNEQUAL: "!=",
    heads.LESS: "<",
    heads.AT_MOST: "<=",
    heads.GREATER: ">",
    heads.AT_LEAST: ">=",
    heads.AND: "&&",
    heads.OR: "||",
    heads.NOT: "!",
}


@dataclass(frozen=True)
class Language:
    """`functions` is keyed by head, or by `head/2` where the number of operands matters.

    Beside mathematics it has `whole_power`, `select`, `to_real`, `to_integer` and `element`.
    """

    name: str
    title: str
    lexer: str  # Pygments' name for it
    suffixes: tuple[str, ...]
    comment: str
    keywords: str
    functions: Mapping[str, str]
    types: Mapping[str, tuple[str, ...]]  # `real` and `complex`: double, then any single
    statements: Statements
    clear: Callable[[Slot, Function], list[str]]  # make an array of zeros
    wrap: Callable[[Sequence[Function]], list[str]]  # the whole file
    literal: Callable[[str, bool], str] = lambda digits, single: digits
    library: str = ""  # names that a variable may have, but that a whole function keeps clear of
    operators: Mapping[str, str] = field(default_factory=dict)
    fold_line: Callable[[str], list[str]] = lambda line: [line]
    index_base: int = 0
    nests_indices: bool = False  # a[i][j], not a[i, j]
    flattens: bool = False  # a matrix is one run of memory, in an order that the user may choose
    ignores_case: bool = False
    declares_first: bool = False
    branches: bool = True  # False where both sides of a choice are computed, as for arrays
    raises: bool = False  # outside a function's domain, in place of giving NaN
    has_complex: bool = True
    has_complex_powers: bool = True
    indent: str = "    "

    def template(self, head: str, count: int) -> str | None:
        found = self.functions.get(f"{head}/{count}") or self.functions.get(head)
        return found if found and _operand_count(found) == count else None

    def operator(self, head: str) -> str:
        return self.operators.get(head, _OPERATORS[head])

    @cached_property
    def reserved(self) -> frozenset[str]:
        """Its keywords, and every word that our own code in it may use."""
        types = [name for names in self.types.values() for name in names]
        return _words([*self.functions.values(), *types, self.keywords, self.library])

    def reserved_beside(self, used: Collection[str]) -> frozenset[str]:
        """Among the user's own statements a name must stand, unless code for these heads has it."""
        keys = [key for key in self.functions if key.split("/")[0].split()[-1] in used]
        return _words([*[self.functions[key] for key in keys], self.keywords])


def _words(templates: Sequence[str]) -> frozenset[str]:
    plain = re.sub(r"\{(a?\d|type|zero|one)\}", " ", " ".join(templates))
    both = f"{plain.replace('{f}', '')} {plain.replace('{f}', 'f')}"
    return frozenset(re.findall(r"(?<![\w.:])[A-Za-z_]\w*", both))


@cache
def _operand_count(template: str) -> int:
    return len(set(re.findall(r"\{a?(\d)\}", template)))


def calls(names: str, pattern: str = "{name}") -> dict[str, str]:
    """Templates for plain calls. `abs=fabs` renames, and `atan2/2` takes two operands."""
    found = {}
    for entry in names.split():
        key, _, count = entry.partition("/")
        ours, _, theirs = key.partition("=")
        operands = ", ".join(f"{{{n}}}" for n in range(int(count or 1)))
        spelling = pattern.replace("{name}", theirs or ours.removeprefix("c."))
        found[f"{ours}/{count or 1}"] = f"{spelling}({operands})"
    return found


def indented(lines: Sequence[str], indent: str = "    ") -> list[str]:
    return [indent + line if line else line for line in lines]


def broken(line: str, width: int, ending: str = "", start: str = "    ") -> list[str]:
    """Break a statement after its operators or commas, where every language allows it."""
    margin = line[: len(line) - len(line.lstrip())][: width // 3]
    lines: list[str] = []
    line = margin + line.lstrip()
    while len(line) > width:
        room = line[: width - len(ending)]
        floor = len(margin) + len(start) + 1
        wide = max(room.rfind(mark) + 2 for mark in (" + ", " - "))
        tight = [
            m.end()
            for m in re.finditer(r"(?<=[\w)\]])[*/](?![*/=])|,| [-+=](?= )|\((?=\w)", room[:-1])
        ]
        cut = wide if wide > width // 2 else max(tight, default=0)
        if cut <= floor:
            break
        lines.append(line[:cut].rstrip() + ending)
        line = margin + start + line[cut:].lstrip()
    return [*lines, line]

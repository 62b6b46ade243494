"""A source file with `<* statements *>` in it, filled in.

Each `y = …` gives assignments. So does `y := …` at the end of a block, where `f(x) := …` gives a
function and a formula an expression, unless `;` follows.
"""

import re
from dataclasses import replace
from typing import NamedTuple

from scarab.engine.codegen.generation import generate
from scarab.engine.codegen.languages import LANGUAGES
from scarab.engine.codegen.options import Form, Options, Output, Routine
from scarab.engine.codegen.routines import routine_of, routines_of_definitions
from scarab.engine.codegen.scripts import Script, on_line
from scarab.engine.codegen.values import evaluated
from scarab.engine.errors import ScarabError
from scarab.engine.reading import split_statements
from scarab.engine.scope import Declaration
from scarab.engine.terms import Name, Term, free_names, heads

_BLOCK = re.compile(r"<\*(.*?)(\*>|\Z)", re.DOTALL)
_DECLARATIONS = re.compile(r"^[ \t]*<\*\s*declarations\s*\*>", re.MULTILINE)
_WORD = re.compile(r"[A-Za-z_]\w*")
_PREVIOUS = re.compile(r"%(?!\w)")
_BRACED = ("c", "rust", "javascript")
_MARK = "\0declarations"


def fill_template(template: str, options: Options) -> str:
    filler = _Filler(options, set(_WORD.findall(template)))
    template = _DECLARATIONS.sub(_MARK, template)
    pieces: list[str] = []
    declared: dict[int, list[str]] = {}  # by the number of marks above the code that needs them
    end = 0
    for block in _BLOCK.finditer(template):
        before, line = template[: block.start()], template.count("\n", 0, block.start()) + 1
        if not block[2] or "<*" in block[1]:
            raise ScarabError(f"line {line}: This <* is never closed by *>.")
        lead = before[before.rfind("\n") + 1 :]
        trail = template[block.end() :].partition("\n")[0]
        filler.read(block[1], line, can_declare=_MARK in before)
        declared.setdefault(before.count(_MARK), []).extend(filler.undeclared)
        pieces.append(template[end : block.start()])
        end = block.end()
        if filler.expression is not None:
            pieces.append(f"\1{filler.expression}")
        elif filler.lines:
            pieces[-1] = pieces[-1].removesuffix(lead) if not lead.strip() else pieces[-1]
            pieces.append(filler.placed(lead, line))
        elif not lead.strip() and not trail.strip():  # a block that only defines leaves no line
            pieces[-1] = pieces[-1].removesuffix(lead)
            end += len(trail) + 1
    first, *sections = "".join([*pieces, template[end:]]).split(_MARK)
    text = first + "".join("\n".join(declared.get(n, ())) + s for n, s in enumerate(sections, 1))
    return "\n".join(map(filler.folded, text.split("\n")))


class _Assignment(NamedTuple):
    output: Output
    conditions: tuple[Term, ...]
    line: int


class _Filler:
    """After `read`, a block's code is in `lines` or `expression`, and `undeclared`."""

    def __init__(self, options: Options, words: set[str]) -> None:
        self._options, self._words, self._script = options, words, Script()
        self._is_fixed_form, self._can_declare = options.language == "fortran77", False
        self._waiting: list[_Assignment] = []  # to be optimised together
        self.lines: list[str] = []
        self.undeclared: list[str] = []
        self.expression: str | None = None

    def read(self, block: str, line: int, can_declare: bool) -> None:
        self.lines, self.undeclared, self.expression = [], [], None
        self._can_declare = can_declare
        statements = [
            (line + offset - 1, part)
            for offset, text in split_statements(block)
            for part in re.split(r"(?<!\\);", text)
        ]
        for index, (number, text) in enumerate(statements):
            later = [text for _, text in statements[index + 1 :]]
            is_referred_to = _PREVIOUS.search(next(filter(str.strip, later), "")) is not None
            try:
                if text.strip():
                    self._statement(text, number, not later, is_referred_to)
            except ScarabError as error:
                raise on_line(error, number) from None
        self._assign_waiting()

    def _statement(self, text: str, line: int, is_last: bool, is_referred_to: bool) -> None:
        script = self._script
        term = script.read(text)
        if term.head == heads.EQUAL and not is_referred_to:
            self._assignment(term.args[0], term.args[1], line)
            return
        self._assign_waiting()
        if is_last and not heads.is_statement(term.head):
            if self.lines:
                raise ScarabError("A block gives assignments or an expression, not both.")
            value, conditions = evaluated(term, script.scope)
            routine = routine_of([Output("out", value)], "f", (), conditions, script.scope)
            code = self._generated([routine], "expression")
            is_compound = re.search(r"[-+*/^ ]", re.sub(r"\([^()]*\)", "", code))
            self.expression = f"({code})" if is_compound else code  # any operator may be beside it
        script.run(text)
        if is_last and (name := Declaration(term).defined_name) is not None:
            routines = routines_of_definitions(script.scope, [name])
            form: Form = "function" if term.args[0].args else "assignments"
            self.lines += self._generated(routines, form).splitlines()

    def _assignment(self, target: Term, formula: Term, line: int) -> None:
        if not isinstance(target, Name):
            raise ScarabError("Left of = stands the name to assign to.")
        value, conditions = evaluated(formula, self._script.scope)
        assigned = {Name(one.output.name) for one in self._waiting}
        mentioned = self._script.scope.names_reached(free_names(value))
        if target in assigned or not assigned.isdisjoint(mentioned):
            self._assign_waiting()
        self._waiting.append(_Assignment(Output(target.name, value), conditions, line))

    def _assign_waiting(self) -> None:
        waiting, self._waiting = self._waiting, []
        try:
            self.lines += self._assignments(waiting) if waiting else []
        except ScarabError as error:
            for one in waiting:  # to find the line that is at fault
                try:
                    self._assignments([one])
                except ScarabError as own:
                    raise on_line(own, one.line) from None
            raise on_line(error, waiting[0].line) from None

    def _assignments(self, group: list[_Assignment]) -> list[str]:
        conditions = [condition for one in group for condition in one.conditions]
        routine = routine_of([one.output for one in group], "f", (), conditions, self._script.scope)
        return self._generated([routine], "assignments").splitlines()

    def _generated(self, routines: list[Routine], form: Form) -> str:
        options = replace(self._options, form=form)
        if form == "function":
            options = replace(options, index_base=None)
        elif self._is_fixed_form and not self._can_declare:
            options = replace(options, switches=options.switches - {"share", "squaring", "sparse"})
        source = generate(routines, options, self._words)
        if source.undeclared and not self._can_declare:
            raise ScarabError(
                "This needs temporaries. Put <* declarations *> among the declarations."
            )
        self.undeclared += source.undeclared
        self._words.update(_WORD.findall(source.text))
        return source.text

    def placed(self, lead: str, line: int) -> str:
        """At the block's indentation. Fixed form has its own columns."""
        if not lead.strip():
            indent = "" if self._is_fixed_form else lead
            return "\n".join(indent + text if text else text for text in self.lines)
        if self._is_fixed_form and lead.strip().isdecimal():  # a label
            return "\n".join([" " * (6 - len(lead)) + "continue", *self.lines])
        if len(self.lines) == 1:
            return f"\1{self.lines[0].strip()}"
        if lead.rstrip()[-1] not in "{;" or self._options.language not in _BRACED:
            # After `if (c)`, only the first would depend on c.
            raise ScarabError(f"line {line}: This gives several lines, so it must start a line.")
        indent = lead[: len(lead) - len(lead.lstrip())]
        return "".join(f"\n{indent}{text}" for text in self.lines)

    def folded(self, line: str) -> str:
        """Only a line that code went into is broken; the rest stand as written."""
        if "\1" not in line:
            return line
        line, language = line.replace("\1", ""), LANGUAGES.get(self._options.language)
        if language is None or not language.declares_first:
            return line
        if not self._is_fixed_form:
            code, comment = _without_comment(line)
            return "\n".join(language.fold_line(code)) + comment
        if line[0] in "Cc*!":
            return line
        code, comment = _without_comment(line[6:])
        first, *later = language.fold_line(code)
        return "\n".join([line[:6] + first[6:], *later]) + comment


def _without_comment(line: str) -> tuple[str, str]:
    """For Fortran."""
    found = re.match(r"""(?:[^!'"]|'[^']*'|"[^"]*")*?(?=\s*!)""", line)
    return (found[0], line[found.end() :]) if found else (line, "")

"""A source file with `<* statements *>` in it, filled in.

The last statement of a block gives its code, unless `;` follows it: a formula gives an expression,
`y = …` or `y := …` assignments, and `f(x) := …` a function.
"""

import re
from dataclasses import replace

from scarab.engine.codegen.generation import generate
from scarab.engine.codegen.languages import LANGUAGES
from scarab.engine.codegen.options import Options, Output, Source
from scarab.engine.codegen.routines import evaluated, routine_of, routines_of_definitions
from scarab.engine.codegen.scripts import Script, on_line
from scarab.engine.errors import ScarabError
from scarab.engine.reading import split_statements
from scarab.engine.scope import Declaration
from scarab.engine.terms import Name, heads

_BLOCK = re.compile(r"<\*(.*?)(\*>|\Z)", re.DOTALL)
_DECLARATIONS = re.compile(r"^[ \t]*<\*\s*declarations\s*\*>", re.MULTILINE)
_MARK = "\0declarations"


def fill_template(template: str, options: Options) -> str:
    filler = _Filler(options, set(re.findall(r"[A-Za-z_]\w*", _BLOCK.sub(" ", template))))
    template = _DECLARATIONS.sub(_MARK, template)
    pieces: list[str] = []
    declared: dict[int, list[str]] = {}  # by the number of marks above the code that needs them
    end = 0
    for block in _BLOCK.finditer(template):
        before, line = template[: block.start()], template.count("\n", 0, block.start()) + 1
        if not block[2]:
            raise ScarabError(f"line {line}: This <* is never closed by *>.")
        lead = before[before.rfind("\n") + 1 :]
        source, is_expression = filler.code(block[1], line, can_declare=_MARK in before)
        declared.setdefault(before.count(_MARK), []).extend(source.undeclared)
        pieces.append(template[end : block.start()])
        end = block.end()
        if not source.text and not lead.strip() and not template[end:].partition("\n")[0].strip():
            pieces[-1] = pieces[-1].removesuffix(lead)  # a block that only defines leaves no line
            end += len(template[end:].partition("\n")[0]) + 1
        elif is_expression:
            pieces.append(f"\1{source.text}")
        else:
            pieces[-1] = pieces[-1].removesuffix(lead) if not lead.strip() else pieces[-1] + "\n"
            pieces.append(filler.placed(source.text, lead))
    first, *sections = "".join([*pieces, template[end:]]).split(_MARK)
    text = first + "".join("\n".join(declared.get(n, ())) + s for n, s in enumerate(sections, 1))
    return "\n".join(map(filler.folded, text.split("\n")))


class _Filler:
    def __init__(self, options: Options, words: set[str]) -> None:
        self._options, self._words, self._script = options, words, Script()
        self._is_fixed_form = options.language == "fortran77"

    def code(self, block: str, line: int, can_declare: bool) -> tuple[Source, bool]:
        """The block's code, and whether it is an expression."""
        statements = [
            (line + offset - 1, part)
            for offset, text in split_statements(block)
            for part in re.split(r"(?<!\\);", text)
        ]
        source, is_expression = Source(""), False
        for index, (number, text) in enumerate(statements):
            try:
                if text.strip() and index < len(statements) - 1:
                    self._script.run(text)
                elif text.strip():
                    source, is_expression = self._last(text, can_declare)
            except ScarabError as error:
                raise on_line(error, number) from None
        self._words.update(re.findall(r"[A-Za-z_]\w*", source.text))
        return source, is_expression

    def _last(self, text: str, can_declare: bool) -> tuple[Source, bool]:
        script, options = self._script, self._options
        term = script.read(text)
        if self._is_fixed_form and not can_declare:
            options = replace(options, switches=options.switches - {"share", "squaring", "sparse"})
        if heads.is_statement(term.head):
            script.run(text)
            if (name := Declaration(term).defined_name) is None:
                return Source(""), False
            routines = routines_of_definitions(script.scope, [name])
            options = replace(options, form="function" if term.args[0].args else "assignments")
        else:
            target = term.args[0] if term.head == heads.EQUAL else None
            if target is not None and not isinstance(target, Name):
                raise ScarabError("Left of = stands the name to assign to.")
            value, conditions = evaluated(term.args[1] if target else term, script.scope)
            routines = [
                routine_of([Output(target.name if target else "out", value)], "f", (), conditions)
            ]
            options = replace(options, form="assignments" if target else "expression")
            if target is None:
                script.run(text)
        source = generate(routines, options, self._words)
        if source.undeclared and not can_declare:
            raise ScarabError(
                "This needs temporaries. Put <* declarations *> among the declarations."
            )
        if options.form == "expression" and re.search(
            r"[-+*/ ]", re.sub(r"\([^()]*\)", "", source.text)
        ):
            source = replace(source, text=f"({source.text})")  # it may stand beside any operator
        return source, options.form == "expression"

    def placed(self, text: str, lead: str) -> str:
        """At the block's indentation. Fixed form has its own columns."""
        indent = "" if self._is_fixed_form else lead[: len(lead) - len(lead.lstrip())]
        return "\n".join(indent + line if line else line for line in text.rstrip("\n").split("\n"))

    def folded(self, line: str) -> str:
        """Only a line that an expression went into is broken; the rest stand as written."""
        if "\1" not in line:
            return line
        line, language = line.replace("\1", ""), LANGUAGES.get(self._options.language)
        if language is None or not language.declares_first:
            return line
        if not self._is_fixed_form:
            return "\n".join(language.fold_line(line))
        first, *later = language.fold_line(line[6:])
        return "\n".join([line[:6] + first[6:], *later])

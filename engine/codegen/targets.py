"""Everything that can be exported to, and the quick form for the clipboard."""

from pathlib import PurePath

from scarab.engine.codegen.algebra_systems import SYSTEMS, System
from scarab.engine.codegen.generation import generate
from scarab.engine.codegen.language import Language
from scarab.engine.codegen.languages import LANGUAGES
from scarab.engine.codegen.options import Options, Output, Routine
from scarab.engine.errors import ScarabError
from scarab.engine.terms import I, Term, contains, heads, sorted_names

TARGETS: dict[str, Language | System] = {**LANGUAGES, **SYSTEMS}
SPELLINGS = {"c++": "c", "cpp": "c", "f77": "fortran77", "f90": "fortran", "js": "javascript"}
SPELLINGS |= {"matlab": "octave", "wolfram": "mathematica"}


def target_of_file(path: PurePath) -> str:
    """By the last suffix that names a language, so `solver.c.in` is C."""
    for suffix in reversed(path.suffixes):
        for name, target in TARGETS.items():
            if suffix.lower() in target.suffixes:
                return name
    raise ScarabError(f"The name {path.name} does not say which language it is. Give --to.")


def python_expression(term: Term) -> str:
    """The term as written, with no backend loaded. A list or an equation keeps its shape."""
    if term.head == heads.LIST:
        return f"[{', '.join(map(python_expression, term.args))}]"
    if term.head in (heads.EQUAL, heads.DEFINE):
        is_call = term.head == heads.DEFINE and heads.is_function(term.args[0].head)
        if is_call:
            parameters = ", ".join(map(python_expression, term.args[0].args))
            return f"lambda {parameters}: {python_expression(term.args[1])}"
        return (" == " if term.args[0].args else " = ").join(map(python_expression, term.args))
    is_complex = contains(term, lambda part: part is I)
    routine = Routine("f", tuple(sorted_names(term)), (Output("out", term),))
    return generate(
        [routine], Options("python", "expression", is_complex, switches=frozenset())
    ).text

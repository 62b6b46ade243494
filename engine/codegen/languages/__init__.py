"""The programming languages. Each module is a table and a short printer of whole functions."""

from scarab.engine.codegen.language import Language
from scarab.engine.codegen.languages import c, fortran, javascript, julia, octave, python, rust
from scarab.engine.errors import ScarabError

LANGUAGES = {
    language.name: language
    for language in (
        c.C,
        fortran.FORTRAN,
        fortran.FORTRAN_77,
        python.PYTHON,
        python.NUMPY,
        julia.JULIA,
        rust.RUST,
        javascript.JAVASCRIPT,
        octave.OCTAVE,
    )
}


def language_named(name: str) -> Language:
    if name not in LANGUAGES:
        raise ScarabError(f"There is no export to {name}.")
    return LANGUAGES[name]
